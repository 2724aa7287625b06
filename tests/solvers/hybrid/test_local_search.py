import math
from itertools import permutations

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from solvers import Solution, check
from solvers.hybrid.local_search import Stretch, descend, finish_after, swap
from solvers.hybrid.plan import routes_of, solution_of
from support.instances import KINDS, random_instance
from support.sequences import random_plan


@st.composite
def instances(draw):
    size, trucks, drones = draw(st.integers(4, 10)), draw(st.integers(1, 3)), draw(st.integers(0, 2))
    return random_instance(draw(st.integers(0, 10**6)), size, trucks, drones, draw(st.sampled_from(KINDS)))


def moves(instance, routes, source, target):
    """Each of the five moves as the slices of the two routes that change places."""
    mine, theirs = len(routes[source]), len(routes[target])
    flying = (source >= instance.trucks) + (target >= instance.trucks)
    for i in range(mine if flying < 2 else 0):
        yield from (((i, i + 1), (j, j)) for j in range(theirs + 1))  # transfer or relocate
        yield from (((i, i + 1), (j, j + 1)) for j in range(theirs))  # the two exchanges
    if not flying:
        yield from (((i, mine), (j, theirs)) for i in range(mine + 1) for j in range(theirs + 1))  # cross


def moved(routes, source, target, taken, given):
    routes = [list(route) for route in routes]
    mine, theirs = slice(*taken), slice(*given)
    routes[source][mine], routes[target][theirs] = routes[target][theirs], routes[source][mine]
    return routes


def finishes(instance, routes):
    """The checker's time for each vehicle, or None where it refuses the routes."""
    verdict = check(instance, Solution(routes[: instance.trucks], routes[instance.trucks :]))
    return verdict.truck_times + verdict.drone_times if verdict.ok else None


def stretch(plan, vehicle, bounds):
    return Stretch(vehicle, *(int(plan.start[vehicle]) + 1 + bound for bound in bounds))


@settings(max_examples=30)
@given(instances())
def test_each_moves_predicted_times_are_the_recomputed_ones(instance):
    problem, plan = random_plan(instance)
    routes = routes_of(plan)
    for source, target in permutations(range(len(routes)), 2):
        for taken, given_ in moves(instance, routes, source, target):
            one, other = stretch(plan, source, taken), stretch(plan, target, given_)
            predicted = finish_after(problem, plan, one, other), finish_after(problem, plan, other, one)
            expected = moved(routes, source, target, taken, given_)
            if (times := finishes(instance, expected)) is None:
                assert math.inf in predicted
                continue
            assert predicted == pytest.approx((times[source], times[target]), abs=1e-9)
            twin = plan._make(array.copy() for array in plan)
            swap(problem, twin, one, other)
            assert [route.tolist() for route in routes_of(twin)] == expected
            assert twin.finish == pytest.approx(times)


@given(instances(), st.sampled_from([0.0, math.inf]))
def test_the_descent_ends_where_no_move_helps_the_last_vehicle(instance, pause):
    problem, plan = random_plan(instance)
    before, order = plan.finish.max(), plan.finish.argsort().astype(np.int32)
    while not descend(problem, plan, order, pause, math.inf):
        pass
    makespan, source, routes = plan.finish.max(), int(order[-1]), routes_of(plan)
    assert check(instance, solution_of(problem, plan), makespan=makespan).ok
    assert plan.finish[source] == makespan <= before
    for target in order[:-1].tolist():
        for move in moves(instance, routes, source, target):
            times = finishes(instance, moved(routes, source, target, *move))
            assert times is None or max(times[source], times[target]) > makespan - 1e-6
