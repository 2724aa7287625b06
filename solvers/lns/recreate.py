"""Put the removed customers back one by one, each where it costs least."""

import math
from typing import NamedTuple

from solvers.kernels.jit import inline_kernel, wide
from solvers.kernels.problem import Problem
from solvers.kernels.rng import below, uniform
from solvers.lns.journal import insert
from solvers.lns.objective import Prices, drone_cost, latest_and_total, pooled_drone_cost, truck_cost
from solvers.lns.plan import Plan
from solvers.lns.workspace import Workspace

TRUCKS_ONLY_CHANCE = 0.1
LEAST_BLUR, BLUR_SPAN = 0.25, 8.0
RANDOM_ORDER, FAR_FIRST = 0.6, 0.27
DRIVEN_NEIGHBOURS = 8
BLINK_RANKS = 40
FULL_SCAN_NODES = 5  # scans of all edges are so rare that they cost this many on average


class Place(NamedTuple):
    cost: float
    vehicle: int
    tail: int


@inline_kernel
def recreate(problem: Problem, plan: Plan, space: Workspace, prices: Prices, count: int, gaps: int) -> None:
    rng = space.rng
    _sort_removed(problem, space, count)
    # Greedy insertion never flies or drives a whole group, so the drones' price is blurred.
    blur = math.inf if uniform(rng) < TRUCKS_ONLY_CHANCE else LEAST_BLUR * BLUR_SPAN ** uniform(rng)
    pooled = problem.drones > 1 and uniform(rng) < 0.5
    everywhere = uniform(rng) * len(plan.vehicle_of) < FULL_SCAN_NODES
    for index in range(count):
        customer = wide(space.removed[index])
        best = _best_truck_place(problem, plan, space, prices, customer, gaps, everywhere)
        if problem.eligible[customer]:
            flight = _best_drone(problem, plan, prices, customer, pooled)
            if flight.cost * blur < best.cost:
                best = flight
        insert(problem, plan, space.journal, customer, best.vehicle, best.tail)


@inline_kernel
def _sort_removed(problem: Problem, space: Workspace, count: int) -> None:
    """Shuffle them, with truck-only ones first or not, or sort them by distance from the depot."""
    order = uniform(space.rng)
    anchors_first = uniform(space.rng) < 0.5
    for index in range(count):
        customer = space.removed[index]
        if order < RANDOM_ORDER:
            key = uniform(space.rng) - (anchors_first and not problem.eligible[customer])
        else:
            key = problem.times[0, customer] * (-1.0 if order < RANDOM_ORDER + FAR_FIRST else 1.0)
        slot = index
        while slot > 0 and space.keys[slot - 1] > key:
            space.keys[slot], space.removed[slot] = space.keys[slot - 1], space.removed[slot - 1]
            slot -= 1
        space.keys[slot], space.removed[slot] = key, customer


@inline_kernel
def _best_truck_place(
    problem: Problem, plan: Plan, space: Workspace, prices: Prices, customer: int, gaps: int, everywhere: bool
) -> Place:
    best = Place(math.inf, wide(0), wide(0))
    wanted = wide(DRIVEN_NEIGHBOURS)
    # One neighbour in a while is overlooked: SISR's blink.
    blink = below(space.rng, wide(BLINK_RANKS))
    for rank in range(space.neighbours.shape[1]):
        other = wide(space.neighbours[customer, rank])
        truck = wide(plan.vehicle_of[other])
        if truck < problem.trucks and rank != blink:
            best = _try(problem, plan, prices, best, customer, truck, other, wide(plan.after[other]))
            best = _try(problem, plan, prices, best, customer, truck, wide(plan.before[other]), other)
            wanted -= 1
            if wanted == 0:
                break

    # Long edges pass by customers that are near neither end.
    everywhere |= best.cost == math.inf and not problem.eligible[customer]
    for index in range(len(plan.vehicle_of) if everywhere else gaps):
        other = index if everywhere else wide(space.gaps[index])
        truck = wide(plan.vehicle_of[other])
        if truck < problem.trucks:
            best = _try(problem, plan, prices, best, customer, truck, other, wide(plan.after[other]))
    for truck in range(problem.trucks):
        best = _try(problem, plan, prices, best, customer, truck, wide(0), wide(plan.first[truck]))
        best = _try(problem, plan, prices, best, customer, truck, wide(plan.last[truck]), wide(0))
    return best


@inline_kernel
def _try(
    problem: Problem, plan: Plan, prices: Prices, best: Place, customer: int, truck: int, tail: int, head: int
) -> Place:
    times = problem.times
    # The customer's own row is in the processor's cache.
    arriving = times[customer, tail] if problem.symmetric else times[tail, customer]
    added = arriving + times[customer, head] - times[tail, head]
    load = plan.loads[truck]
    cost = truck_cost(prices, load + added) - truck_cost(prices, load)
    return Place(cost, truck, tail) if cost < best.cost else best


@inline_kernel
def _best_drone(problem: Problem, plan: Plan, prices: Prices, customer: int, pooled: bool) -> Place:
    """The fullest of the cheapest drones. A `pooled` price trusts that the flights can be dealt out anew."""
    trip = problem.drone_times[customer]
    best = Place(math.inf, problem.trucks, wide(0))
    for drone in range(problem.trucks, len(plan.loads)):
        load = plan.loads[drone]
        cost = drone_cost(prices, load + trip) - drone_cost(prices, load)
        if cost < best.cost - problem.epsilon or (
            cost < best.cost + problem.epsilon and load > plan.loads[best.vehicle]
        ):
            best = Place(cost, drone, wide(0))
    if not pooled:
        return best
    total = latest_and_total(plan, problem.trucks, len(plan.loads))[1]
    before = pooled_drone_cost(prices, total, problem.drones)
    return Place(pooled_drone_cost(prices, total + trip, problem.drones) - before, best.vehicle, wide(0))
