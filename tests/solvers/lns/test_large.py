from dataclasses import replace

import numpy as np
import pytest

from instance_gen import Instance, generate
from solvers import Budget, solve
from solvers.kernels.problem import problem_of
from solvers.lns import large, style
from solvers.lns.outline import outline_of
from solvers.lns.plan import Routes
from support.brute_force import optimum
from support.instances import KINDS, random_instance


@pytest.fixture
def everything_is_large(monkeypatch):
    monkeypatch.setattr(style, "LARGE", 4)
    monkeypatch.setattr(style, "LARGE_FOR_ONE_TRUCK", 4)
    monkeypatch.setattr(large, "DISTRICTS", 3)


def test_an_outline_has_each_driven_customer_in_one_district():
    problem, driven = problem_of(random_instance(0, 300, 3, 2)), np.arange(1, 301, 2, dtype=np.int32)
    outline = outline_of(problem, driven, 20, 7)
    tours = outline.tours(Routes([range(1, 9), range(9, 21), []], []))
    assert len(outline.problem.times) == 21
    assert sorted(np.concatenate(tours)) == list(driven)


@pytest.mark.parametrize("kind", KINDS)
def test_the_course_for_long_tours_comes_close_to_brute_force(kind, everything_is_large):
    for seed in range(6):
        instance = random_instance(seed, 8, 1 + seed % 3, seed // 2, kind)
        # Tours this short cannot be levelled, so a run may end on the best rounded makespan instead.
        results = [solve(instance, budget=Budget(iterations=20_000), seed=each) for each in range(2)]
        assert min(result.makespan for result in results) == pytest.approx(optimum(instance), rel=0.02)


def test_customers_who_share_one_place_make_one_district(everything_is_large):
    times = np.zeros((9, 9))
    times[0, 1:] = times[1:, 0] = 5
    instance = Instance(times, np.zeros(9), np.zeros(9, bool), trucks=3, drones=0)
    assert solve(instance, budget=Budget(iterations=5000)).makespan == 10


@pytest.fixture(scope="module")
def town():
    return generate(layout="clustered", customers=750, trucks=3, drones=2, drone_speed=2)


@pytest.mark.parametrize("iterations", [1, 150_000])
def test_outlines_spend_the_runs_own_iterations_and_repeat(town, iterations):
    first, again = (solve(town, budget=Budget(iterations=iterations)) for _ in range(2))
    assert (first.solution, first.iterations) == (again.solution, iterations)


def test_a_start_for_a_smaller_fleet_is_improved(town):
    start = solve(replace(town, drones=1), budget=Budget(iterations=50_000))
    result = solve(town, budget=Budget(iterations=50_000), start=start.solution, workers=2)
    assert result.makespan < start.makespan


def test_idle_trucks_relieve_the_one_that_has_the_farthest_customer():
    town = generate(customers=300, trucks=14, drones=0, depot="corner", truck_metric="euclidean")
    result = solve(town, budget=Budget(iterations=60_000))
    assert result.makespan == pytest.approx((town.truck_times[0] + town.truck_times[:, 0]).max())
