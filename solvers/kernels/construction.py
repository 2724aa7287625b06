"""What the thesis's methods build solutions from: nearest neighbour, best insertion and LPT.

A tour is an array of customers without the depot. A kernel that meets its deadline stops early and
leaves a complete, if poor, result.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from solvers.kernels.clock import now
from solvers.kernels.jit import Floats, Ints, inline_kernel, kernel
from solvers.kernels.problem import Problem, read_only
from solvers.kernels.rng import Rng, below

# In an array `truck_of`, indexed by node: the customer has no truck, since a drone serves it.
FLOWN = -1

Costs = tuple[float, float]  # the makespan, and what breaks a tie


class Drones(NamedTuple):
    round_trips: Floats
    longest_first: Ints  # the eligible customers
    drone_of: Ints  # by node, as the last call of `schedule_lpt` left it
    loads: Floats


def is_better(costs: Costs, than: Costs, epsilon: float) -> bool:
    return costs[0] < than[0] - epsilon or (costs[0] <= than[0] + epsilon and costs[1] < than[1] - epsilon)


def new_drones(problem: Problem) -> Drones:
    return _drones_for(problem.drone_times, np.flatnonzero(problem.eligible[1:]) + 1, problem.drones)


def _drones_for(round_trips: Floats, customers: ArrayLike, count: int) -> Drones:
    nodes = np.asarray(customers, np.int32)
    longest_first = nodes[np.argsort(-round_trips[nodes], kind="stable")]
    return Drones(
        read_only(round_trips), longest_first, np.zeros(len(round_trips), np.int32), np.zeros(count)
    )


def deal_longest_first(round_trips: Floats, flown: ArrayLike, drones: int) -> list[list[int]]:
    """Each drone's share of the customers `flown`, by `schedule_lpt`."""
    fleet, truck_of = _drones_for(round_trips, flown, drones), np.full(len(round_trips), FLOWN, np.int32)
    schedule_lpt(fleet, truck_of)
    return drone_routes(fleet, truck_of)


@inline_kernel
def _least_busy(loads: Floats) -> int:
    idlest, least = 0, loads[0]
    for drone in range(1, len(loads)):
        if loads[drone] < least:
            idlest, least = drone, loads[drone]
    return idlest


@kernel
def schedule_lpt(drones: Drones, truck_of: Ints) -> float:
    """Give each flown customer, longest trip first, to the least busy drone. Returns when the last lands."""
    loads = drones.loads
    for drone in range(len(loads)):
        loads[drone] = 0.0
    latest, flown = 0.0, 0
    for customer in drones.longest_first:
        if truck_of[customer] == FLOWN:
            idlest = flown if flown < len(loads) else _least_busy(loads)
            flown += 1
            drones.drone_of[customer] = idlest
            loads[idlest] += drones.round_trips[customer]
            latest = max(latest, loads[idlest])
    return latest


def drone_gap_pct(drones: Drones) -> float:
    """How much later the last drone lands, after `schedule_lpt`, than if the work were shared out evenly."""
    loads = drones.loads.tolist()
    return max(0.0, 100 * (max(loads) * len(loads) / sum(loads) - 1)) if any(loads) else 0.0


def drone_routes(drones: Drones, truck_of: Ints) -> list[list[int]]:
    """Each drone's customers after `schedule_lpt`."""
    flown = drones.longest_first[truck_of[drones.longest_first] == FLOWN]
    routes: list[list[int]] = [[] for _ in range(len(drones.loads))]
    for customer, drone in zip(flown.tolist(), drones.drone_of[flown].tolist(), strict=True):
        routes[drone].append(customer)
    return routes


@kernel
def nearest_neighbour(times: Floats, tour: Ints, choices: int, rng: Rng, deadline: float) -> None:
    """Reorder `tour`: from the depot, always on to a random one of the `choices` nearest customers left."""
    here = 0
    for position in range(len(tour)):
        if position % 64 == 63 and now() >= deadline:
            return
        chosen = position + below(rng, min(choices, len(tour) - position))
        for rank in range(position, chosen + 1):
            nearest, least = rank, times[here, tour[rank]]
            for other in range(rank + 1, len(tour)):
                if times[here, tour[other]] < least:
                    nearest, least = other, times[here, tour[other]]
            tour[rank], tour[nearest] = tour[nearest], tour[rank]
        tour[position], tour[chosen] = tour[chosen], tour[position]
        here = tour[position]


@kernel
def move_back(tour: Ints, position: int, place: int) -> None:
    """Move the customer at `position` to an earlier `place`."""
    customer = tour[position]
    for later in range(position, place, -1):
        tour[later] = tour[later - 1]
    tour[place] = customer


@kernel
def insert_best(times: Floats, tour: Ints, placed: int, deadline: float) -> None:
    """Insert the customers after the first `placed`, in their order, each where it adds least time."""
    for size in range(placed, len(tour)):
        if size % 16 == 15 and now() >= deadline:
            return
        customer, before = tour[size], 0
        cheapest, least = 0, np.inf
        for place in range(size + 1):
            after = tour[place] if place < size else 0
            added = times[before, customer] + times[customer, after] - times[before, after]
            if added < least:
                cheapest, least = place, added
            before = after
        move_back(tour, size, cheapest)
