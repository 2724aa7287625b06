"""What all of the thesis's heuristics promise."""

import dataclasses

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from instance_gen import InputError, Instance
from solvers import Budget, solve
from solvers.registry import get_solver
from support.brute_force import optimum
from support.instances import KINDS, random_instance

ONE_TRUCK = ("two-step", "two-step-ms", "murray-chu")
HYBRIDS = tuple(name + suffix for name in ("hm", "hmb", "ms") for suffix in ("", "-ll", "-ub"))
ALL = ONE_TRUCK + HYBRIDS


def fleet_for(solver, trucks):
    return 1 if solver in ONE_TRUCK else trucks


def on_a_line(positions, trucks, drones, eligible=True):
    points = np.array([0.0, *positions])
    flags = np.array([False] + [eligible] * len(positions))
    return Instance(np.abs(points[:, None] - points), np.abs(points), flags, trucks=trucks, drones=drones)


@pytest.mark.parametrize("solver", ALL)
@settings(max_examples=40)
@given(st.integers(0, 10**6), st.integers(1, 6), st.integers(1, 3), st.integers(0, 3), st.sampled_from(KINDS))
def test_on_any_times_the_makespan_is_right_and_never_below_the_optimum(
    solver, seed, size, trucks, drones, kind
):
    instance = random_instance(seed, size, fleet_for(solver, trucks), drones, kind)
    result = solve(instance, solver, budget=Budget(iterations=10), seed=seed)
    assert result.status == "feasible", result.error
    assert result.makespan >= optimum(instance) - 1e-9


@pytest.mark.parametrize("solver", ALL)
@pytest.mark.parametrize(
    ("positions", "trucks", "drones", "eligible", "makespan"),
    [
        pytest.param([], 2, 1, True, 0, id="no customer"),
        pytest.param([5], 1, 1, True, 5, id="one customer"),
        pytest.param([5, 2, 7], 2, 2, False, 14, id="none eligible"),
        pytest.param([5, 2, 7], 2, 0, True, 14, id="no drone"),
        pytest.param([4, 4, 4, 4, 4], 2, 1, True, 8, id="duplicate points"),
        pytest.param([0, 3], 1, 1, True, 3, id="a customer on the depot"),
        pytest.param([0, 0, 0, 0], 2, 1, True, 0, id="everyone on the depot"),
        pytest.param([1, -2, 3], 9, 9, True, 3, id="more vehicles than customers"),
    ],
)
def test_degenerate_cases_are_solved(solver, positions, trucks, drones, eligible, makespan):
    instance = on_a_line(positions, fleet_for(solver, trucks), drones, eligible)
    result = solve(instance, solver, budget=Budget(iterations=10))
    assert result.makespan == makespan


@pytest.mark.parametrize("solver", ALL)
@pytest.mark.parametrize("closed", [1e9, 1e18])
def test_huge_times_for_closed_roads_leave_the_makespan_right(solver, closed):
    instance = random_instance(3, 25, fleet_for(solver, 3), 2, "asymmetric")
    is_closed = (np.random.default_rng(3).random((26, 26)) < 0.3) & (instance.truck_times > 0)
    instance = dataclasses.replace(instance, truck_times=np.where(is_closed, closed, instance.truck_times))
    result = solve(instance, solver, budget=Budget(iterations=30))
    assert result.status == "feasible", result.error
    assert result.makespan < closed


@pytest.mark.parametrize("solver", ALL)
def test_the_same_seed_and_iterations_give_the_same_solution(solver):
    instance = random_instance(5, 40, fleet_for(solver, 3), 2)
    first, second = (solve(instance, solver, budget=Budget(iterations=8), seed=7) for _ in range(2))
    assert first.solution == second.solution
    assert first.iterations == second.iterations <= 8


@pytest.mark.parametrize("solver", ("two-step-ms", *HYBRIDS))
def test_seeds_differ(solver):
    instance = random_instance(5, 60, fleet_for(solver, 3), 2)
    results = [solve(instance, solver, budget=Budget(iterations=8), seed=seed) for seed in range(4)]
    assert len({result.solution for result in results}) > 1


@pytest.mark.parametrize("solver", ALL)
def test_a_deadline_that_has_passed_still_leaves_only_valid_solutions(solver):
    result = solve(random_instance(5, 300, fleet_for(solver, 3), 2), solver, budget=1e-9)
    assert result.status in ("feasible", "timeout"), result.error
    assert result.iterations <= 1


@pytest.mark.parametrize("solver", ONE_TRUCK)
def test_a_one_truck_solver_refuses_several(solver):
    with pytest.raises(InputError, match="is for one truck"):
        solve(random_instance(1, 5, trucks=2), solver)


@pytest.mark.parametrize("solver", ALL)
def test_nothing_compiles_after_the_warm_up(solver):
    from numba.core import event

    get_solver(solver).warm_up()
    with event.install_recorder("numba:compiler_lock") as recorder:
        for kind in KINDS:
            solve(random_instance(2, 40, fleet_for(solver, 4), 3, kind), solver, budget=Budget(iterations=5))
    assert recorder.buffer == []
