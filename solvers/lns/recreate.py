"""Put the removed customers back one by one, each where it costs least."""

import math
from typing import NamedTuple

from solvers.kernels.jit import inline_kernel, wide
from solvers.kernels.rng import Rng, below, uniform
from solvers.lns.day import Day
from solvers.lns.journal import detour, insert, touch
from solvers.lns.load import (
    Detour,
    can_follow,
    is_timed,
    least_outlay,
    load_of,
    shorter_is_better,
    with_visit,
)
from solvers.lns.objective import Prices, flying_cost, load_cost, pooled_cost
from solvers.lns.plan import Plan, Record
from solvers.lns.workspace import Workspace

TRUCKS_ONLY_CHANCE = 0.1
LEAST_BLUR, BLUR_SPAN = 0.25, 8.0
RANDOM_ORDER, FAR_FIRST = 0.6, 0.27
BLINK_RANKS = 40
FULL_SCAN_NODES = 5  # scans of all edges are so rare that they cost this many on average
FEW_TRUCKS = 3


class Place(NamedTuple):
    cost: float
    tail: int


class Mood(NamedTuple):
    """How one batch of customers is put back."""

    blur: float  # a factor on the cost of a flight
    pooled: bool  # whether to trust that the flights can be dealt out anew
    everywhere: bool


@inline_kernel
def random_mood(day: Day, rng: Rng, prices: Prices) -> Mood:
    # Greedy insertion never flies or drives a whole group, so the drones' price is blurred.
    blur = math.inf if uniform(rng) < TRUCKS_ONLY_CHANCE else LEAST_BLUR * BLUR_SPAN ** uniform(rng)
    pooled = day.drones > 1 and prices.drone_deadline < math.inf and uniform(rng) < 0.5
    return Mood(blur, pooled, uniform(rng) * len(day.times) < FULL_SCAN_NODES)


@inline_kernel
def recreate(day: Day, plan: Plan, space: Workspace, prices: Prices, mood: Mood) -> None:
    """A customer whose every place costs infinitely much stays out."""
    _sort_loose(day, space.loose, space.rng)
    _offer_depots(day, plan, space)
    for index in range(space.loose.count):
        customer = wide(space.loose.customers[index])
        best = _best_truck_place(day, plan, space, prices, customer, mood.everywhere)
        if day.flights[customer] < math.inf:
            flight = _best_flight(day, plan, space.rng, prices, customer, mood.pooled)
            if flight.cost * mood.blur < best.cost:
                best = flight
        if best.cost < math.inf:
            insert(day, plan, space.journal, prices, customer, best.tail)


@inline_kernel
def _sort_loose(day: Day, loose: Record, rng: Rng) -> None:
    """Shuffle them, with truck-only ones first or not, or sort them by distance from the depot."""
    order, anchors_first = uniform(rng), uniform(rng) < 0.5
    keys, customers = loose.keys, loose.customers
    for index in range(loose.count):
        customer = customers[index]
        if order < RANDOM_ORDER:
            key = uniform(rng) - (anchors_first & (day.flights[customer] == math.inf))
        else:
            key = day.times[0, customer] * (-1.0 if order < RANDOM_ORDER + FAR_FIRST else 1.0)
        slot = index
        while slot > 0 and keys[slot - 1] > key:
            keys[slot], customers[slot] = keys[slot - 1], customers[slot - 1]
            slot -= 1
        keys[slot], customers[slot] = key, customer


@inline_kernel
def _offer_depots(day: Day, plan: Plan, space: Workspace) -> None:
    """The first and last edges of touched trucks are tried. Add all of a few, or any one and an idle one."""
    chosen, idle_wanted = below(space.rng, day.trucks), True
    for truck in range(day.trucks):
        idle = plan.vehicles[truck].stops == 0
        if idle_wanted if idle else (day.trucks <= FEW_TRUCKS or truck == chosen):
            touch(plan.vehicles, space.journal, truck)
            idle_wanted &= not idle


@inline_kernel
def _best_truck_place(
    day: Day, plan: Plan, space: Workspace, prices: Prices, customer: int, everywhere: bool
) -> Place:
    stops, notes, loose = plan.stops, space.journal.notes, space.loose
    best, wanted = Place(math.inf, wide(0)), space.reach.neighbours
    # One neighbour in a while is overlooked: SISR's blink.
    blink = -1 if everywhere else below(space.rng, wide(BLINK_RANKS))
    for rank in range(day.neighbours.shape[1]):
        other = wide(day.neighbours[customer, rank])
        if stops[other].vehicle < day.trucks and rank != blink:
            best = _try_beside(day, plan, prices, best, customer, other)
            wanted -= 1
            if wanted == 0:
                break

    # Long edges pass by customers that are near neither end.
    everywhere |= best.cost == math.inf and day.flights[customer] == math.inf
    for index in range(len(stops) if everywhere else loose.gap_count):
        other = index if everywhere else wide(loose.gaps[index])
        if stops[other].vehicle < day.trucks:
            way = detour(day, stops, wide(0), customer, other)
            best = _try(day, plan.vehicles[stops[other].vehicle], prices, best, way)
    for index in range(notes.vehicles):
        if notes.touched[index] < day.trucks:
            depot = len(day.times) + wide(notes.touched[index])
            best = _try_beside(day, plan, prices, best, customer, depot)
    return best


@inline_kernel
def _try_beside(day: Day, plan: Plan, prices: Prices, best: Place, customer: int, stop: int) -> Place:
    stops, truck = plan.stops, plan.vehicles[plan.stops[stop].vehicle]
    after = detour(day, stops, wide(0), customer, stop)
    before = detour(day, stops, wide(0), customer, wide(stops[stop].before))
    if shorter_is_better(day.rules):
        return _try(day, truck, prices, best, before if before.added < after.added else after)
    return _try(day, truck, prices, _try(day, truck, prices, best, after), before)


@inline_kernel
def _try(day: Day, truck: Record, prices: Prices, best: Place, way: Detour) -> Place:
    if least_outlay(day.rules, way.added) >= best.cost:
        return best
    cost = load_cost(day.rules, prices, wide(0), with_visit(day.rules, load_of(truck), way)) - truck.cost
    return Place(cost, way.tail) if cost < best.cost else best


@inline_kernel
def _best_flight(day: Day, plan: Plan, rng: Rng, prices: Prices, customer: int, pooled: bool) -> Place:
    """Of the cheapest places, one on the fullest drone; under windows, any."""
    best, best_key, time, total = Place(math.inf, wide(0)), 0.0, 0.0, 0.0
    rules, trip = day.rules, day.flights[customer]
    for index in range(day.trucks, len(plan.vehicles)):
        drone, tail = plan.vehicles[index], len(day.times) + index
        total += drone.time
        while True:
            way = Detour(wide(1), tail, customer, tail, trip, 0.0, trip)
            if is_timed(day.rules):
                way = detour(day, plan.stops, wide(1), customer, tail)
            load = with_visit(day.rules, load_of(drone), way)
            cost = load_cost(day.rules, prices, wide(1), load) - drone.cost
            if cost < best.cost + day.epsilon:
                key = uniform(rng) if is_timed(day.rules) else drone.time
                if cost < best.cost - day.epsilon or key > best_key:
                    best, best_key, time = Place(cost, tail), key, drone.time
            tail = wide(plan.stops[tail].after)
            if not can_follow(rules, wide(1), tail, customer) or tail >= len(day.times):
                break
    if not pooled:
        return best
    alone = flying_cost(rules, prices, time + trip) - flying_cost(rules, prices, time)
    shared = pooled_cost(rules, prices, total + trip, day.drones) - pooled_cost(
        rules, prices, total, day.drones
    )
    return Place(best.cost - alone + shared, best.tail)
