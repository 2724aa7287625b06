from random import Random

import numpy as np
import pytest

from solvers import Budget, Solution, check, solve
from solvers.kernels.problem import problem_of
from solvers.kernels.rng import new_rng
from solvers.lns.anneal import Cooling, anneal
from solvers.lns.crossover import alternating_cycles, trade_edges
from solvers.lns.objective import Prices, trucks_cost
from solvers.lns.plan import Routes, load_routes, new_plan, routes_of
from solvers.lns.reconnect import new_mileposts, reconnect
from solvers.lns.workspace import new_workspace
from support.brute_force import optimum
from support.instances import KINDS, random_instance


def random_routes(instance, random):
    vehicles = [[] for _ in range(instance.trucks + instance.drones)]
    for customer in random.sample(range(1, instance.customers + 1), instance.customers):
        vehicles[random.randrange(len(vehicles) if instance.eligible[customer] else instance.trucks)].append(
            customer
        )
    return Routes(vehicles[: instance.trucks], vehicles[instance.trucks :])


def loaded(instance, seed):
    problem = problem_of(instance)
    plan = new_plan(problem)
    load_routes(problem, plan, random_routes(instance, Random(seed)))
    return problem, plan, new_workspace(problem, plan, new_rng(seed), np.inf), new_mileposts(problem)


def assert_loads_are_true(instance, plan):
    verdict = check(instance, Solution(*routes_of(plan)))
    assert verdict.ok
    assert plan.loads == pytest.approx([*verdict.truck_times, *verdict.drone_times], abs=1e-6)


@pytest.mark.parametrize("kind", KINDS)
def test_it_finds_the_brute_force_optimum(kind):
    for seed in range(24):
        instance = random_instance(seed, 8 - seed % 3, 1 + seed % 3, (seed // 3) % 4, kind)
        assert solve(instance, budget=Budget(iterations=20_000)).makespan == pytest.approx(optimum(instance))


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("trucks", [1, 3])
def test_the_running_loads_stay_true_through_steps_and_roll_backs(kind, trucks):
    instance = random_instance(1, 70, trucks, 3, kind)
    problem, plan, space, posts = loaded(instance, 1)
    best = loaded(instance, 1)[1]
    start = best.loads.max()
    anneal(
        problem, plan, best, space, posts, Prices(0.0, 0.1, 1.0, 0.5, 0.25), Cooling(3000, 30.0, 1.0, np.inf)
    )
    assert_loads_are_true(instance, plan)
    assert_loads_are_true(instance, best)
    assert best.loads.max() < 0.7 * start


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("trucks", [1, 3])
def test_a_cold_sweep_of_reconnections_only_improves(kind, trucks):
    instance = random_instance(2, 40, trucks, 1, kind)
    problem, plan, space, posts = loaded(instance, 2)
    prices = Prices(0.8 * plan.loads.max(), 0.1, 1.0, 0.5, 0.25)
    costs = [trucks_cost(prices, plan)]
    for customer in list(range(1, 41)) * 3:
        reconnect(problem, plan, space._replace(focus=np.array([customer], np.uint32)), posts, prices, 0.0)
        costs.append(trucks_cost(prices, plan))
    assert_loads_are_true(instance, plan)
    assert np.diff(costs).max() < 1e-9 < costs[0] - costs[-1]


@pytest.mark.parametrize("kind", ["metric", "asymmetric"])
@pytest.mark.parametrize("seed", range(12))
def test_every_child_of_any_two_plans_is_a_solution(kind, seed):
    instance, random = random_instance(seed, 4 + 2 * seed, 1 + seed % 4, seed % 3, kind), Random(seed)
    problem, mother, father = problem_of(instance), *(random_routes(instance, random) for _ in range(2))
    cycles = alternating_cycles(problem, mother, father, random)
    assert cycles
    assert not alternating_cycles(problem, mother, mother, random)
    for cycle in cycles:
        child, _ = trade_edges(problem, mother, cycle)
        assert len(child.trucks) == instance.trucks
        assert check(instance, Solution(*child)).ok


def test_no_truck_stays_idle_when_fast_drones_could_take_everyone():
    instance = random_instance(5, 60, trucks=4, drones=4, eligible_share=1)
    result = solve(instance, budget=Budget(iterations=30_000))
    assert min(check(instance, result.solution).truck_times) > 0.8 * result.makespan


def test_the_same_seed_and_iterations_give_the_same_solution_through_breeding():
    instance = random_instance(3, 40, trucks=2, drones=2)
    first, again = (solve(instance, budget=Budget(iterations=60_000), seed=4) for _ in range(2))
    assert first.counters["children"] > 0
    assert (first.solution, first.iterations) == (again.solution, 60_000)
