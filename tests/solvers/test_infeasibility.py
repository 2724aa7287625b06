import math

import pytest

from instance_gen import Instance, Rules
from solvers import Outcome, Solution, solve
from solvers.obstacles.proofs import infeasibility
from support.brute_force import optimum
from support.instances import random_day

INF = math.inf
TIMES = [[0, 10, 10, 10], [10, 0, 15, 15], [10, 15, 0, 15], [10, 15, 15, 0]]


def day(times=TIMES, trucks=1, eligible=(0, 0, 0, 0), **rules):
    ids = ("depot", "a", "b", "c")
    return Instance(times, [0, 30, 30, 30], eligible, trucks=trucks, ids=ids, rules=Rules(**rules))


def taking_rules(function):
    function.takes_rules = True
    return function


@pytest.mark.parametrize(
    ("instance", "words", "customers"),
    [
        (
            day(weights=[0, 1, 9, 1], truck_capacity=8),
            "customer b (it weighs 9, over the truck capacity of 8, and it is not eligible for a drone)",
            (2,),
        ),
        (
            day(latest=[INF, INF, INF, 5], eligible=[0, 1, 1, 1], day_start=480),
            "c (a truck is there at 08:10 at best, after the time window closes at 08:05, and a drone is "
            "there at 08:15",
            (3,),
        ),
        (day(earliest=[0, 95, 0, 0], truck_shift=100), "home at 105 at best, after its shift ends", (1,)),
        (
            day(weights=[0, 4, 4, 4], truck_capacity=7, eligible=[0, 1, 0, 0]),
            "customers b, c must go by truck and weigh 8 in all, more than the one truck can carry",
            (2, 3),
        ),
        (day(truck_shift=25), "by truck takes at least 30, and the truck shifts add up to 25", (1, 2, 3)),
        (
            day(latest=[INF, 20, INF, 20]),
            "a, c must go by truck, and no two can share one (time windows)",
            (1, 3),
        ),
        (day(trucks=2, weights=[0, 4, 4, 4], truck_capacity=7), "share one (truck capacity)", (1, 2, 3)),
    ],
)
def test_a_proof_names_the_customers_and_the_rule_before_any_solver_runs(instance, words, customers):
    result = solve(instance, taking_rules(lambda *_: pytest.fail("the solver ran")))
    assert (result.status, result.unplaced, result.value) == ("infeasible", customers, None)
    assert words in result.error


def test_a_detour_that_is_faster_than_the_direct_road_spoils_no_day():
    times = [[0, 1, 99, 99], [99, 0, 1, 99], [99, 99, 0, 1], [1, 99, 99, 0]]
    assert infeasibility(day(times, latest=[4, 1, 2, 3])) is None
    assert infeasibility(day(times, latest=[4, 1, 2, 3], truck_service=[0, 0.1, 0, 0])).customers


def test_a_small_day_is_called_impossible_exactly_when_it_is():
    plain_proofs = 0
    for seed in range(300):
        instance = random_day(seed, 1 + seed % 5, scale=(1e-10, 1, 1e15)[seed % 3])
        proof = infeasibility(instance)
        assert bool(proof) == (optimum(instance) == INF), seed
        plain_proofs += bool(proof) and "closest" not in proof.reason
    assert plain_proofs > 20


def test_without_a_proof_the_closest_plan_tells_who_is_left_out_and_why():
    rules = {"weights": [0, 4, 1, 3], "truck_capacity": 6, "latest": [INF, 10, 10, INF], "drone_shift": 30}
    instance = day(trucks=2, eligible=[0, 1, 0, 1], **rules)
    result = solve(instance, taking_rules(lambda *_: Outcome(closest=Solution([[2]], [[3]]))))
    assert (result.status, result.unplaced) == ("timeout", (1,))
    instance = day(trucks=1, eligible=[0, 0, 1, 1], weights=[0, 4, 3, 2], truck_capacity=6, drone_shift=30)
    result = solve(instance, taking_rules(lambda *_: Outcome(closest=Solution([[1]], [[3]]))))
    assert result.error.endswith("the closest plan leaves out customer b (truck capacity, drone shift)")


def test_a_claim_of_infeasibility_counts_unless_a_plan_refutes_it():
    def refuted(instance, params, clock, seed, report):
        report(Solution([[1, 2, 3]]))
        return Outcome(infeasible="it is so")

    claimed = solve(day(), lambda *_: Outcome(infeasible="it is so"))
    assert (claimed.status, claimed.error) == ("infeasible", "it is so")
    assert solve(day(), refuted).status == "invalid"
