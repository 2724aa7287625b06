import math

import numpy as np
import pytest

from solvers.kernels.problem import problem_of
from solvers.kernels.rng import new_rng
from solvers.kernels.tour import new_tour_space, optimise_tour, tour_time
from support.brute_force import tour_times
from support.instances import KINDS, random_instance


def optimised(instance, customers, kicks, deadline=math.inf):
    problem = problem_of(instance)
    route = np.array(customers, np.int32)
    return route, optimise_tour(problem, new_tour_space(problem), route, kicks, new_rng(0), deadline)


@pytest.mark.parametrize("kind", KINDS)
def test_small_tours_are_optimal(kind):
    for seed in range(45):
        instance = random_instance(seed, 1 + seed % 9, kind=kind)
        _, time = optimised(instance, range(1, instance.customers + 1), kicks=200)
        assert time == pytest.approx(tour_times(instance)[-1])


@pytest.mark.parametrize("kind", KINDS)
def test_more_kicks_never_lengthen_a_tour_or_change_its_customers(kind):
    instance = random_instance(1, 150, kind=kind)
    customers = list(range(1, 151, 2))
    last = tour_time(problem_of(instance).times, np.array(customers, np.int32))
    for kicks in range(0, 60, 3):
        route, time = optimised(instance, customers, kicks)
        assert sorted(route) == customers
        assert time == pytest.approx(instance.truck_times[[0, *route], [*route, 0]].sum())
        assert time <= last + 1e-6
        last = time


def test_a_passed_deadline_ends_any_number_of_kicks():
    route, _ = optimised(random_instance(0, 60), range(1, 61), kicks=10**15, deadline=0.0)
    assert sorted(route) == list(range(1, 61))
