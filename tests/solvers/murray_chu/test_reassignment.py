from itertools import permutations, product

import numpy as np
import pytest

from instance_gen import InputError, Instance
from solvers import Budget, check, solve
from support.instances import KINDS, random_instance
from support.sequences import drive_time

TO_THE_END = Budget(iterations=1000)


def star(depot_times, round_trips, drones=1):
    """Every road leads through the depot, so a customer costs the truck twice its distance."""
    spokes = np.array([0.0, *depot_times])
    times = (spokes[:, None] + spokes) * (1 - np.eye(len(spokes)))
    return Instance(times, np.array([0.0, *round_trips]), spokes > 0, drones=drones)


def makespans(instance, **params):
    result = solve(instance, "murray-chu", params=params, budget=TO_THE_END)
    return [makespan for _, makespan in result.trace]


@pytest.mark.parametrize("tour", ["savings", "nearest"])
def test_it_flies_everyone_and_then_moves_the_greatest_net_saving(tour):
    # Driving customer 2 would give 12 at once, but customer 1 saves more: 5 - 2 against 10 - 10.
    assert makespans(star([1, 5, 9], [5, 10, 7]), tour=tour) == [22, 17, 12]


def test_it_swaps_when_no_move_helps():
    # With customer 1 driven, driving customer 2 as well takes 14.
    assert makespans(star([2, 5], [9, 12])) == [21, 12, 10]


@pytest.mark.parametrize("kind", KINDS)
def test_the_exact_tour_is_the_shortest_for_its_customers(kind):
    instance = random_instance(1, 7, kind=kind, eligible_share=0.4)
    (tour,) = solve(instance, "murray-chu", params={"tour": "exact"}, budget=TO_THE_END).solution.trucks
    shortest = min(drive_time(instance, order) for order in permutations(tour))
    assert drive_time(instance, tour) == pytest.approx(shortest)


def test_the_exact_schedule_beats_lpt():
    instance = star([50] * 5, [3, 3, 2, 2, 2], drones=2)
    assert makespans(instance, schedule="lpt") == [7]
    assert makespans(instance, schedule="exact") == [6]


@pytest.mark.parametrize("seed", range(4))
def test_the_exact_schedule_is_the_best_for_its_customers(seed):
    instance = random_instance(seed, 8, drones=2, eligible_share=1)
    params = {"tour": "exact", "schedule": "exact"}
    solution = solve(instance, "murray-chu", params=params, budget=TO_THE_END).solution
    trips = instance.drone_times[[customer for flights in solution.drones for customer in flights]]
    best = min(max(trips @ side, trips.sum() - trips @ side) for side in product((0, 1), repeat=len(trips)))
    assert max(check(instance, solution).drone_times) == pytest.approx(best)


def test_the_exact_options_refuse_a_large_instance():
    with pytest.raises(InputError, match="at most 300 customers"):
        solve(random_instance(1, 301), "murray-chu", params={"tour": "exact"})
