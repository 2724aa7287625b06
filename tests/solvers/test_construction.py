import math

import numpy as np
import pytest

from instance_gen import Instance
from solvers.kernels.construction import (
    FLOWN,
    drone_gap_pct,
    drone_routes,
    insert_best,
    nearest_neighbour,
    new_drones,
    schedule_lpt,
)
from solvers.kernels.problem import problem_of
from solvers.kernels.rng import new_rng
from support.instances import KINDS, random_instance
from support.sequences import drive_time, shuffled_customers


@pytest.mark.parametrize("choices", [1, 3])
def test_nearest_neighbour_picks_among_exactly_that_many(choices):
    instance = random_instance(1, 60, kind="asymmetric")
    times, tour = instance.truck_times, shuffled_customers(instance, 0)
    nearest_neighbour(times, tour, choices, new_rng(0), math.inf)
    ranks = {
        int((times[here, tour[index:]] < times[here, tour[index]]).sum())
        for index, here in enumerate([0, *tour[:-1]])
    }
    assert ranks == set(range(choices))
    assert sorted(tour) == list(range(1, 61))


@pytest.mark.parametrize("kind", KINDS)
def test_best_insertion_takes_the_cheapest_place(kind):
    instance = random_instance(1, 12, kind=kind)
    tour = shuffled_customers(instance, 0)
    *placed, last = tour.tolist()
    insert_best(instance.truck_times, tour, 11, math.inf)
    cheapest = min(drive_time(instance, [*placed[:place], last, *placed[place:]]) for place in range(12))
    assert drive_time(instance, tour) == pytest.approx(cheapest)


def test_lpt_gives_the_longest_trip_to_the_least_busy_drone():
    round_trips = np.array([0, 2, 3, 2, 9, 3, 2.0])
    drones = new_drones(problem_of(Instance(1 - np.eye(7), round_trips, round_trips > 0, drones=2)))
    truck_of = np.array([0, FLOWN, FLOWN, FLOWN, 0, FLOWN, FLOWN], np.int32)
    assert schedule_lpt(drones, truck_of) == 7
    assert drone_routes(drones, truck_of) == [[2, 1, 6], [5, 3]]
    assert drone_gap_pct(drones) == pytest.approx(100 / 6)
