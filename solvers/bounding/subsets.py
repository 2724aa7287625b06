"""The optimum of a few customers under any rules, by dynamic programming over subsets, in numpy."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from instance_gen import Instance
from solvers.bounding.limits import first_landings, tour_costs
from solvers.checker import allowed
from solvers.solution import Solution

MOST_CUSTOMERS = 12
MOST_PATHS = 300_000

Floats = NDArray[np.float64]
Longs = NDArray[np.int64]


class Vehicle(NamedTuple):
    times: Floats
    costs: Floats
    service: Floats
    may_serve: NDArray[np.bool_]
    shift: float
    capacity: float


class Paths(NamedTuple):
    """Paths from the depot: whom each has served as bits, where it stands, when it is free, its cost."""

    served: Longs
    order: Longs  # a hexadecimal digit for each stop
    last: Longs
    time: Floats
    cost: Floats

    def only(self, chosen: NDArray[np.bool_] | Longs) -> "Paths":
        return Paths._make(field[chosen] for field in self)


def subset_optimum(instance: Instance) -> float:
    """Infinite if no plan keeps the rules."""
    value = float(Fleet(instance, instance.rules.objective == "cost").best[-1])
    # The checker may add the same fractions in another order.
    return value if value.is_integer() and value < 2**53 else value * (1 - 1e-14)


def fullest_plan(instance: Instance) -> Solution:
    """A plan that keeps the rules and serves as many customers as any can."""
    fleet = Fleet(instance, by_cost=False)
    possible = np.flatnonzero(fleet.best < np.inf)
    left = int(possible[np.bitwise_count(possible).argmax()])
    routes: tuple[list[list[int]], list[list[int]]] = ([], [])
    subsets = np.arange(len(fleet.best))
    for kind, alone, orders, before in reversed(fleet.steps):
        parts = subsets[subsets & left == subsets]
        part = int(parts[np.maximum(alone[parts], before[left ^ parts]).argmin()])
        routes[kind].append([int(digit, 16) for digit in f"{orders[part]:x}"] if part else [])
        left ^= part
    return Solution(*routes)


class Fleet:
    """Adds one vehicle after another. `best` is the least value at which they serve each subset."""

    def __init__(self, instance: Instance, by_cost: bool) -> None:
        join = np.add if by_cost else np.maximum
        wholes, parts = _subsets_and_parts(instance.customers)
        firsts = np.flatnonzero(np.diff(wholes, prepend=-1))
        self.best = np.where(np.arange(len(firsts)) == 0, 0.0, np.inf)
        self.steps: list[tuple[int, Floats, Longs, Floats]] = []
        kinds = ((_truck(instance), instance.trucks), (_drone(instance), instance.drones))
        for kind, (vehicle, count) in enumerate(kinds):
            alone, orders = _best_routes(instance, vehicle, by_cost)
            for _ in range(min(count, instance.customers)):
                self.steps.append((kind, alone, orders, self.best))
                self.best = np.minimum.reduceat(join(alone[parts], self.best[wholes ^ parts]), firsts)


def _truck(instance: Instance) -> Vehicle:
    rules, costs = instance.rules, tour_costs(instance)
    service, everyone = instance.stops.truck_service, np.ones(len(costs), np.bool_)
    return Vehicle(instance.truck_times, costs, service, everyone, rules.truck_shift, rules.truck_capacity)


def _drone(instance: Instance) -> Vehicle:
    """A drone goes from one customer to the next by way of the depot."""
    rules, half = instance.rules, instance.drone_times / 2
    times = half[:, None] + half
    costs = rules.drone_cost * times
    costs[0] += rules.drone_fixed_cost
    times[:, 1:] += rules.drone_turnaround
    service = np.full(len(half), rules.drone_service)
    return Vehicle(times, costs, service, first_landings(instance) < np.inf, rules.drone_shift, np.inf)


def _best_routes(instance: Instance, vehicle: Vehicle, by_cost: bool) -> tuple[Floats, Longs]:
    """For each subset, the least value at which one vehicle serves it, and an order that keeps the rules."""
    stops = instance.stops
    timed = vehicle.shift < np.inf or instance.rules.latest is not None
    customers, shift = np.flatnonzero(vehicle.may_serve[1:]) + 1, allowed(vehicle.shift)
    subsets = np.arange(1 << instance.customers)
    best, orders = np.where(subsets == 0, 0.0, np.inf), np.zeros_like(subsets)
    paths = Paths(subsets[:1], subsets[:1], subsets[:1], np.zeros(1), np.zeros(1))
    for _ in customers:
        rows, columns = np.nonzero((paths.served[:, None] >> (customers - 1)) & 1 == 0)
        paths, heads = paths.only(rows), customers[columns]
        begun = np.maximum(paths.time + vehicle.times[paths.last, heads], stops.earliest[heads])
        free = begun + vehicle.service[heads]
        cost = paths.cost + vehicle.costs[paths.last, heads] if by_cost else free
        served, order = paths.served | 1 << (heads - 1), paths.order * 16 + heads
        paths = Paths(served, order, heads, free if timed else cost, cost)
        paths = _undominated(paths.only((begun <= allowed(stops.latest[heads])) & (free <= shift)))
        home = paths.time + vehicle.times[paths.last, 0]
        values = paths.cost + vehicle.costs[paths.last, 0] if by_cost else home
        np.minimum.at(best, paths.served, np.where(home <= shift, values, np.inf))
        orders[paths.served[home <= shift]] = paths.order[home <= shift]
    loads = ((subsets[:, None] >> np.arange(instance.customers)) & 1) @ stops.weights[1:]
    return np.where(loads <= allowed(vehicle.capacity), best, np.inf), orders


def _undominated(paths: Paths) -> Paths:
    """Of paths through the same customers to the same one, those that no other beats in time and cost."""
    states = paths.served * (MOST_CUSTOMERS + 1) + paths.last
    order = np.lexsort((paths.cost, paths.time, states))
    paths, states = paths.only(order), states[order]
    # Each state's keys lie below those of the states before, so one running minimum serves them all.
    keys = np.unique(paths.cost, return_inverse=True)[1] - states * len(states)
    kept = np.diff(np.minimum.accumulate(keys), prepend=len(keys)) < 0
    if kept.sum() <= MOST_PATHS:
        return paths.only(kept)
    # Costs that run against the times can leave millions. The best of both still gives a bound.
    firsts = np.flatnonzero(np.diff(states, prepend=-1))
    return paths.only(firsts)._replace(cost=np.minimum.reduceat(paths.cost, firsts))


def _subsets_and_parts(customers: int) -> tuple[Longs, Longs]:
    """Every subset with each of its own subsets, in the order of the former."""
    wholes = parts = np.zeros(1, np.int64)
    for bit in 1 << np.arange(customers):
        wholes = np.concatenate([wholes, wholes | bit, wholes | bit])
        parts = np.concatenate([parts, parts, parts | bit])
    order = np.argsort(wholes.astype(np.uint16), kind="stable")
    return wholes[order], parts[order]
