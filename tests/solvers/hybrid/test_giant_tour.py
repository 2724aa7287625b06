import math
from itertools import combinations, permutations

import pytest

from solvers.hybrid.giant_tour import best_insertion_sequence, random_insertion_sequence
from solvers.hybrid.plan import routes_of
from solvers.kernels.rng import new_rng
from support.instances import KINDS, random_instance
from support.sequences import drive_time, random_plan


@pytest.mark.parametrize("kind", KINDS)
def test_hm_rebuilds_a_sequence_that_no_reversal_shortens(kind):
    instance = random_instance(4, 25, 3, 2, kind)
    problem, plan = random_plan(instance)
    sequence = random_insertion_sequence(problem, plan, new_rng(0), math.inf).tolist()
    assert sorted(sequence) == list(range(1, 26))
    for first, beyond in combinations(range(26), 2):
        turned = sequence[:first] + sequence[first:beyond][::-1] + sequence[beyond:]
        assert drive_time(instance, turned) > drive_time(instance, sequence) - 1e-6


@pytest.mark.parametrize("kept", range(4))
def test_hmb_keeps_the_longest_tours_in_every_order(kept):
    instance = random_instance(4, 25, 3, 2)
    problem, plan = random_plan(instance)
    driven = [route.tolist() for route in routes_of(plan)[:3]]
    longest_first = sorted(driven, key=lambda tour: -drive_time(instance, tour))
    assert longest_first[0] != driven[0]
    tours, rng, seen = longest_first[:kept], new_rng(0), set()
    staying = {customer for tour in tours for customer in tour}
    for _ in range(60):
        sequence = best_insertion_sequence(problem, plan, kept, rng, math.inf).tolist()
        assert sorted(sequence) == list(range(1, 26))
        seen.add(tuple(customer for customer in sequence if customer in staying))
    assert seen == {tuple(customer for tour in order for customer in tour) for order in permutations(tours)}
