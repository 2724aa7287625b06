"""The search's parts, set up for a test."""

import math
from itertools import chain
from random import Random

import pytest

from solvers import Budget, Clock, Solution
from solvers.kernels.problem import problem_of
from solvers.lns.crew import Crew
from solvers.lns.day import day_of
from solvers.lns.plan import Routes, routes_of
from solvers.lns.population import Population
from solvers.timeline import timeline


def new_search(instance, seed=0):
    day = day_of(instance, problem_of(instance), math.inf)
    crew = Crew(day, Clock(Budget(iterations=10**9)), lambda *_, **__: None, 1)
    return Population(crew, seed).searches[0]


def random_routes(search, seed):
    random, day = Random(seed), search.day
    routes = [[] for _ in range(day.trucks + day.drones)]
    for customer in random.sample(range(1, search.customers + 1), search.customers):
        routes[random.randrange(len(routes) if search.problem.eligible[customer] else day.trucks)].append(
            customer
        )
    return Routes(routes[: day.trucks], routes[day.trucks :])


def assert_is_whole(instance, search, plan):
    """Everyone is served once, and each vehicle that is on time is home when the checker says."""
    routes = routes_of(plan, search.day.trucks)
    every = (*routes.trucks, *routes.drones)
    assert sorted(chain(*every)) == list(range(1, instance.customers + 1))
    assert sorted(plan.flown[1 : plan.flown[0] + 1]) == sorted(chain(*routes.drones))
    assert plan.vehicles["stops"].tolist() == [len(route) for route in every]
    for load, itinerary in zip(plan.vehicles, timeline(instance, Solution(*routes)), strict=True):
        on_time = all(visit.start <= instance.stops.latest[visit.customer] for visit in itinerary.visits())
        assert on_time == (load["warp"] == 0)
        assert not on_time or load["time"] == pytest.approx(itinerary.home, abs=1e-6)
