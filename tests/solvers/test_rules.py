"""The timeline and the checker under delivery rules."""

import itertools
import math
from dataclasses import replace

import pytest

from instance_gen import Instance, Rules
from solvers import Solution, check
from solvers.timeline import Visit, timeline
from support.brute_force import optimum
from support.instances import random_day

TIMES = [[0, 10, 20, 9, 9], [10, 0, 5, 9, 9], [15, 5, 0, 9, 9], [9, 9, 9, 0, 9], [9, 9, 9, 9, 0]]
RULES = Rules(
    weights=[0, 4, 3, 1, 2],
    earliest=[0, 0, 30, 0, 40],
    truck_service=[0, 2, 3, 0, 0],
    drone_service=1,
    drone_turnaround=4,
)
PLAN = Solution([[1, 2]], [[3, 4]])


def day(**rules):
    ids = ("depot", "a", "b", "c", "d")
    return Instance(TIMES, [0, 0, 0, 12, 6], [0, 0, 0, 1, 1], ids=ids, rules=replace(RULES, **rules))


def test_a_truck_waits_at_the_customer_and_a_drone_at_the_depot():
    truck, drone = timeline(day(), PLAN)
    assert list(truck.visits()) == [Visit(1, 0, 10, 0, 10, 12, None, 7), Visit(2, 12, 17, 13, 30, 33, 48, 3)]
    assert list(drone.visits()) == [Visit(3, 4, 10, 0, 10, 11, 17, 1), Visit(4, 37, 40, 16, 40, 41, 44, 2)]


def test_cost_is_for_travel_and_for_each_vehicle_used_and_the_makespan_stays_true():
    costs = {"truck_cost": 2, "drone_cost": 0.5, "truck_fixed_cost": 100, "drone_fixed_cost": 1000}
    verdict = check(day(objective="cost", **costs), Solution([[1, 2], []], [[], [3, 4]]))
    assert (verdict.value, verdict.makespan) == (2 * 30 + 0.5 * 18 + 1100, 48)
    assert check(day(objective="cost"), PLAN, value=47).problems == ("the cost is given as 47 but is 48",)


@pytest.mark.parametrize(
    ("rules", "problem"),
    [
        ({"truck_capacity": 5}, "truck 1 carries 7, 2 over its capacity of 5; it is full at customer b"),
        (
            {"latest": [99, 99, 99, 7.5, 99]},
            "drone 1 serves customer c at 10, 2.5 after the time window closes at 7.5",
        ),
        (
            {"latest": [99, 8, 99, 99, 99], "day_start": 480},
            "truck 1 serves customer a at 08:10, 2 after the time window closes at 08:08",
        ),
        ({"truck_shift": 45}, "truck 1 is home from customer b at 48, 3 after its shift ends at 45"),
        ({"drone_shift": 43}, "drone 1 is home from customer d at 44, 1 after its shift ends at 43"),
    ],
)
def test_a_broken_rule_is_named_with_its_vehicle_its_customer_and_the_amount(rules, problem):
    verdict = check(day(**rules), PLAN)
    assert (verdict.problems, verdict.value) == ((problem,), None)


@pytest.mark.parametrize("scale", [1e-10, 1, 1e15])
def test_limits_and_claims_are_held_as_closely_at_any_scale(scale):
    def verdict(shift=math.inf, claim=None):
        instance = Instance([[0, scale], [scale, 0]], [0, 0], [0, 0], rules=Rules(truck_shift=shift * scale))
        return check(instance, Solution([[1]]), value=claim and claim * scale)

    assert [verdict(shift).ok for shift in (2, 2 - 1e-9, 2 - 3e-9)] == [True, True, False]
    assert [verdict(claim=claim).ok for claim in (2 + 1e-6, 2 + 3e-6)] == [True, False]


def every_plan(instance):
    vehicles = instance.trucks + instance.drones
    for order in itertools.permutations(range(1, instance.customers + 1)):
        for cuts in itertools.combinations_with_replacement(range(len(order) + 1), vehicles - 1):
            routes = [order[a:b] for a, b in itertools.pairwise((0, *cuts, len(order)))]
            yield Solution(routes[: instance.trucks], routes[instance.trucks :])


def test_the_best_plan_that_the_checker_accepts_is_the_brute_force_optimum():
    optima = []
    for seed in range(80):
        instance = random_day(seed, 3 + (seed % 8 == 0), scale=(1e-10, 1, 1e15)[seed % 3])
        values = (check(instance, plan).value for plan in every_plan(instance))
        optima.append(min((value for value in values if value is not None), default=math.inf))
        assert optima[-1] == pytest.approx(optimum(instance), rel=1e-12, abs=0), seed
    assert 5 <= optima.count(math.inf) <= 40
