"""Which customers a plan leaves out, and the rule that is in the way of each."""

from collections.abc import Iterator, Sequence
from itertools import chain

import numpy as np

from instance_gen import Instance
from solvers.checker import allowed, breaches
from solvers.solution import Solution
from solvers.timeline import Itinerary, itinerary, timeline
from solvers.wording import NAMES_SHOWN, listed

# This runs as a budget ends, so a large plan tries only the most promising places.
_STOPS_TIMED = 4000
_VEHICLES_TRIED = 10


def left_out(instance: Instance, plan: Solution) -> tuple[int, ...]:
    served = set(chain(*plan.trucks, *plan.drones))
    return tuple(node for node in range(1, instance.customers + 1) if node not in served)


def why_left_out(instance: Instance, plan: Solution) -> str:
    """Such as "customers 5 (truck capacity), 7 (time window)". `plan` has a route for each vehicle."""
    missing, days = left_out(instance, plan), timeline(instance, plan)
    names = []
    for node in missing[:NAMES_SHOWN]:
        kinds = ("truck", "drone") if instance.eligible[node] else ("truck",)
        fleets = ([day for day in days if day.kind == kind] for kind in kinds)
        rules = dict.fromkeys(chain(*(_least_in_the_way(instance, fleet, node) for fleet in fleets if fleet)))
        names.append(f"{instance.ids[node]} ({', '.join(rules)})" if rules else instance.ids[node])
    return f"customer{'s' * (len(missing) != 1)} {listed(names, of=len(missing))}"


def _least_in_the_way(instance: Instance, fleet: Sequence[Itinerary], node: int) -> list[str]:
    """The rules broken by the insertion of `node` that breaks the fewest."""
    by_room = sorted(fleet, key=lambda day: (day.load, day.home))[:_VEHICLES_TRIED]
    tries = max(1, _STOPS_TIMED // (1 + sum(len(day.customers) for day in by_room)))
    trials = (trial for day in by_room for trial in _insertions(instance, day, node, tries))
    return min((sorted({breach.rule for breach in breaches(instance, each)}) for each in trials), key=len)


def _insertions(instance: Instance, day: Itinerary, node: int, tries: int) -> Iterator[Itinerary]:
    """Places that come before the window closes first, and among them the shortest detours."""
    path, times = np.array([0, *day.customers, 0]), instance.truck_times
    detours = times[path[:-1], node] + times[node, path[1:]] - times[path[:-1], path[1:]]
    too_late = np.array([0.0, *day.starts]) > allowed(instance.stops.latest[node])
    for at in np.lexsort((detours, too_late))[:tries].tolist():
        yield itinerary(instance, day.kind, day.number, [*day.customers[:at], node, *day.customers[at:]])
