"""When each vehicle is where. The checker, exported plans and plots all take their times from here."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import accumulate
from typing import Literal, NamedTuple

import numpy as np

from instance_gen import Instance
from solvers.solution import Solution

Kind = Literal["truck", "drone"]


class Visit(NamedTuple):
    """One stop or flight. A truck waits between `arrival` and `start`, and a drone before its `departure`."""

    customer: int
    departure: float
    """From the stop before; for a drone, the take-off, which follows its wait and its turnaround."""
    arrival: float
    wait: float
    start: float
    end: float
    back: float | None
    """At the depot again: after each flight, and after a truck's last stop."""
    load: float
    """On board on the way there."""


@dataclass(frozen=True)
class Itinerary:
    """One vehicle's day. The sequences have an entry for each of its customers."""

    kind: Kind
    number: int
    customers: Sequence[int]
    ways_there: Sequence[float]
    ways_home: Sequence[float]
    services: Sequence[float]
    starts: Sequence[float]
    weights: Sequence[float]
    turnaround: float
    home: float
    cost: float

    @property
    def name(self) -> str:
        return f"{self.kind} {self.number}"

    @property
    def load(self) -> float:
        return math.fsum(self.weights)

    def visits(self) -> Iterator[Visit]:
        flies, free = self.kind == "drone", 0.0
        loads = self.weights if flies else list(accumulate(reversed(self.weights)))[::-1]
        for at, (customer, start) in enumerate(zip(self.customers, self.starts, strict=True)):
            ready = free + self.turnaround
            soonest = ready + self.ways_there[at]
            wait, end = start - soonest, start + self.services[at]
            departure, arrival = (ready + wait, start) if flies else (ready, soonest)
            free = end + self.ways_home[at]
            back = self.home if at == len(self.customers) - 1 else free if flies else None
            yield Visit(customer, departure, arrival, wait, start, end, back, loads[at])


def timeline(instance: Instance, solution: Solution) -> tuple[Itinerary, ...]:
    """The day of each truck and then of each drone. It keeps to `earliest`, and judges nothing."""
    return (
        *(itinerary(instance, "truck", number, tour) for number, tour in enumerate(solution.trucks, 1)),
        *(itinerary(instance, "drone", number, trips) for number, trips in enumerate(solution.drones, 1)),
    )


def total_cost(days: Iterable[Itinerary]) -> float:
    return math.fsum(day.cost for day in days)


def itinerary(instance: Instance, kind: Kind, number: int, route: Sequence[int]) -> Itinerary:
    if not route:
        return Itinerary(kind, number, (), (), (), (), (), (), 0.0, 0.0, 0.0)
    nodes = np.array(route)
    there, home, services, cost = (_driven if kind == "truck" else _flown)(instance, nodes)
    turnaround = instance.rules.drone_turnaround if kind == "drone" else 0.0
    starts, free, last_wait = [], 0.0, None
    for at, opens in enumerate(instance.stops.earliest[nodes].tolist()):
        start = free + turnaround + there[at]
        if start < opens:
            start, last_wait = opens, at
        starts.append(start)
        free = start + services[at] + home[at]
    # Summed again without rounding, so that a tour and its reverse take the very same time.
    since, first, later = (0.0, 0, 0) if last_wait is None else (starts[last_wait], last_wait, last_wait + 1)
    turnarounds = turnaround * (len(route) - later)
    back = math.fsum([since, turnarounds, *there[later:], *services[first:], *home[first:]])
    weights = instance.stops.weights[nodes].tolist()
    return Itinerary(kind, number, route, there, home, services, starts, weights, turnaround, back, cost)


_Legs = tuple[list[float], list[float], list[float], float]


def _driven(instance: Instance, nodes: np.ndarray) -> _Legs:
    rules, path = instance.rules, np.concatenate(([0], nodes, [0]))
    legs = instance.truck_times[path[:-1], path[1:]].tolist()
    paid = legs if rules.truck_distances is None else rules.truck_distances[path[:-1], path[1:]].tolist()
    cost = rules.truck_fixed_cost + rules.truck_cost * math.fsum(paid)
    home = [0.0] * (len(nodes) - 1) + legs[-1:]
    return legs[:-1], home, instance.stops.truck_service[nodes].tolist(), cost


def _flown(instance: Instance, nodes: np.ndarray) -> _Legs:
    rules, halves = instance.rules, (instance.drone_times[nodes] / 2).tolist()
    cost = rules.drone_fixed_cost + rules.drone_cost * 2 * math.fsum(halves)
    return halves, halves, [rules.drone_service] * len(nodes), cost
