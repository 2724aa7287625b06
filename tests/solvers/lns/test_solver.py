import math
from dataclasses import replace

import numpy as np
import pytest

from instance_gen import Rules
from solvers import Budget, Clock, Solution, check, solve
from solvers.contract import Parameters
from solvers.lns.solver import lns
from support.brute_force import optimum
from support.instances import KINDS, random_day, random_instance


def searched(instance, iterations, **options):
    """The values that it reports, as the checker has them, and its outcome. No proof comes first."""
    values = [math.inf]

    def report(solution, makespan=None, *, value=None):
        verdict = check(instance, solution, makespan=makespan, value=value)
        assert verdict.ok, verdict.problems
        values.append(verdict.value)

    return values, lns(instance, Parameters(), Clock(Budget(iterations=iterations)), 0, report, **options)


@pytest.mark.parametrize("kind", KINDS)
def test_it_finds_the_brute_force_optimum(kind):
    for seed in range(24):
        instance = random_instance(seed, 8 - seed % 3, 1 + seed % 3, (seed // 3) % 4, kind)
        assert solve(instance, budget=Budget(iterations=20_000)).makespan == pytest.approx(optimum(instance))


@pytest.mark.parametrize("scale", [1e-6, 1, 1e9])
def test_it_finds_the_optimum_under_any_mix_of_rules_or_else_nothing(scale):
    days = [
        random_day(seed + int(100 * math.log(scale)) % 1000, 7 - seed % 3, scale=scale) for seed in range(50)
    ]
    optima = [optimum(day) for day in days]
    assert 2 < optima.count(math.inf) < 25
    assert [min(searched(day, 15_000)[0]) for day in days] == pytest.approx(optima, rel=1e-7, abs=0)


def test_it_finds_its_way_to_a_plan_when_the_trucks_are_exactly_full():
    rng = np.random.default_rng(0)
    weights = rng.permutation(np.diff(np.sort(rng.integers(1, 60, (8, 4))), prepend=0, append=60).ravel())
    rules = Rules(weights=np.append(0, weights), truck_capacity=60)
    assert solve(
        replace(random_instance(0, 40, 8, 0), rules=rules), budget=Budget(iterations=40_000)
    ).solution


def test_without_a_plan_it_leaves_out_few_and_keeps_the_rules():
    instance = replace(random_instance(1, 30, 2, 0), rules=Rules(weights=np.ones(31), truck_capacity=14))
    values, outcome = searched(instance, 4000)
    assert values == [math.inf]
    assert [len(tour) for tour in outcome.closest.trucks] == [14, 14]


def test_no_truck_stays_idle_when_fast_drones_could_take_everyone():
    instance = random_instance(5, 60, trucks=4, drones=4, eligible_share=1)
    result = solve(instance, budget=Budget(iterations=30_000))
    assert min(check(instance, result.solution).truck_times) > 0.8 * result.makespan


def test_the_same_seed_and_iterations_give_the_same_solution_through_breeding():
    instance = random_instance(3, 40, trucks=2, drones=2)
    first, again = (solve(instance, budget=Budget(iterations=60_000), seed=4) for _ in range(2))
    assert first.counters["children"] > 0
    assert (first.solution, first.iterations) == (again.solution, 60_000)


@pytest.mark.parametrize("rules", [(), ("capacity", "windows", "cost")])
def test_it_goes_on_from_a_plan_that_lacks_some_customers(rules):
    instance = random_day(4, 120, rules, 4, 2, "metric")
    good = solve(instance, budget=Budget(iterations=60_000))
    lacking = Solution([tour[:5] + tour[6:] for tour in good.solution.trucks], good.solution.drones)
    resumed, cold = (min(searched(instance, 300, start=start)[0]) for start in (lacking, None))
    assert resumed < min(cold, 1.02 * good.value)


@pytest.mark.parametrize("rules", [(), ("windows", "service")])
def test_workers_share_one_budget_and_one_population(rules):
    instance = random_day(2, 7, rules, 2, 1, "metric")
    values, outcome = searched(instance, 40_000, workers=3)
    assert values[-1] == pytest.approx(optimum(instance))
    assert 40_000 <= outcome.iterations <= 40_000 + 2 * 4000


def test_an_error_in_the_report_stops_every_worker():
    def report(*_, **__):
        if clock.elapsed() > 0 and (calls.append(0) or len(calls) > 1):
            raise KeyboardInterrupt

    calls, clock = [], Clock(Budget(seconds=3600))
    with pytest.raises(KeyboardInterrupt):
        lns(random_instance(0, 200, 3, 2), Parameters(), clock, 0, report, workers=2)
