"""From a tour through all customers to a first plan: which to fly, and where to cut the rest."""

import math

import numpy as np

from solvers.kernels.clock import now
from solvers.kernels.construction import deal_longest_first
from solvers.kernels.jit import Flags, Floats, Ints, kernel
from solvers.kernels.problem import Problem
from solvers.lns.plan import Routes

BISECTIONS = 10
LOOK_BACK_WORK = 200_000


def split_tour(problem: Problem, tour: Ints, bias: float, deadline: float) -> tuple[Routes, float]:
    """Bisect for the price of a drone minute at which trucks and drones finish together.

    A `bias` over 1 gives the drones more than their share. Returns the routes and that price.
    """
    path = np.concatenate(([0], tour, [0])).astype(np.int32)
    driven = np.ones(len(path), np.bool_)
    cheap, dear = 1e-4, 1e2
    best, chosen, best_price = math.inf, driven.copy(), 1.0
    for _ in range(BISECTIONS if problem.eligible.any() else 0):
        if now() >= deadline:
            break
        price = math.sqrt(cheap * dear)
        _choose_driven(problem, path, price, np.zeros(len(path)), np.zeros(len(path), np.int32), driven)
        trips = problem.drone_times[path[~driven]]
        flying = max(trips.sum() / problem.drones, trips.max(initial=0.0)) / bias
        driving = _cut(problem, path[driven][1:-1], np.zeros(problem.trucks, np.int32))
        if max(flying, driving) <= best:
            best, chosen, best_price = max(flying, driving), driven.copy(), price
        cheap, dear = (price, dear) if flying > driving else (cheap, price)
    flights = deal_longest_first(problem.drone_times, path[~chosen], problem.drones)
    return Routes(cut_tour(problem, path[chosen][1:-1]), flights), best_price


def cut_tour(problem: Problem, tour: Ints) -> list[list[int]]:
    """One stretch of `tour` for each truck, as even as they can be."""
    ends = np.zeros(problem.trucks, np.int32)
    _cut(problem, tour, ends)
    return [stretch.tolist() for stretch in np.split(tour, ends[:-1])]


@kernel
def _choose_driven(
    problem: Problem, path: Ints, price: float, costs: Floats, links: Ints, driven: Flags
) -> None:
    """The cheapest way along `path` when a customer may be skipped at `price` times its flight."""
    look_back = max(30, LOOK_BACK_WORK // len(path))
    for here in range(1, len(path)):
        costs[here], links[here], skipped = math.inf, here - 1, 0.0
        for origin in range(here - 1, max(-1, here - look_back), -1):
            cost = costs[origin] + skipped + problem.times[path[origin], path[here]]
            if cost < costs[here]:
                costs[here], links[here] = cost, origin
            skipped += price * problem.drone_times[path[origin]]
            if not problem.eligible[path[origin]] or skipped >= costs[here]:
                break
    stop = len(path) - 1
    for here in range(len(path) - 1, -1, -1):
        driven[here] = here == stop
        stop = links[here] if here == stop else stop


@kernel
def _cut(problem: Problem, tour: Ints, ends: Ints) -> float:
    """Set where each truck's stretch ends, by bisection on the longest, whose time is returned."""
    low, high = 0.0, _fill_trucks(problem, tour, math.inf, ends)
    for _ in range(20 if problem.trucks > 1 else 0):
        limit = (low + high) / 2
        low, high = (low, limit) if _fill_trucks(problem, tour, limit, ends) <= limit else (limit, high)
    return _fill_trucks(problem, tour, high * (1 + 1e-9), ends)


@kernel
def _fill_trucks(problem: Problem, tour: Ints, limit: float, ends: Ints) -> float:
    """Fill each truck up to `limit`, and the last with all the rest. Returns the longest time."""
    times, position, longest = problem.times, 0, 0.0
    for truck in range(problem.trucks):
        here, driven = 0, 0.0
        while position < len(tour):
            further = driven + times[here, tour[position]]
            if further + times[tour[position], 0] > limit and truck < problem.trucks - 1:
                break
            here, driven, position = tour[position], further, position + 1
        ends[truck], longest = position, max(longest, driven + times[here, 0])
    return longest
