"""Recompute a solution from the instance alone. No code here is shared with the solvers."""

import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import accumulate, chain
from typing import NamedTuple, TypeVar

import numpy as np

from instance_gen import Instance
from instance_gen.internal import LIMIT_TOLERANCE
from solvers.solution import Solution
from solvers.timeline import Itinerary, timeline, total_cost
from solvers.wording import amount_text, listed, moment_text, number_text, span_text

CLAIM_TOLERANCE = 1e-6

Limit = TypeVar("Limit", float, np.ndarray)


@dataclass(frozen=True)
class Verdict:
    """What is wrong with a solution or, if nothing is, its value and when each vehicle is home."""

    problems: tuple[str, ...] = ()
    makespan: float | None = None
    truck_times: tuple[float, ...] = ()
    drone_times: tuple[float, ...] = ()
    value: float | None = None
    """The makespan or the cost, whichever the instance minimises."""

    @property
    def ok(self) -> bool:
        return not self.problems


class Breach(NamedTuple):
    """A rule that a vehicle breaks: at which customer, and by how much."""

    rule: str
    customer: int
    amount: float
    limit: float


def check(
    instance: Instance, solution: Solution, *, makespan: float | None = None, value: float | None = None
) -> Verdict:
    """Check `solution`, and also the `makespan` and the `value` claimed for it where they are given."""
    problems = (*_fleet_problems(instance, solution), *_service_problems(instance, solution))
    if problems and not _has_only_customers(instance, solution):
        return Verdict(problems)
    days = timeline(instance, solution)
    if instance.rules.kinds:
        problems += tuple(_told(instance, day, each) for day in days for each in breaches(instance, day))
    if problems:
        return Verdict(problems)
    homes, objective = tuple(day.home for day in days), instance.rules.objective
    last_home = max(homes, default=0.0)
    worth = total_cost(days) if objective == "cost" else last_home
    for name, claim, actual in (("makespan", makespan, last_home), (objective, value, worth)):
        if claim is not None and not _agrees(instance, claim, actual):
            return Verdict((f"the {name} is given as {number_text(claim)} but is {number_text(actual)}",))
    return Verdict((), last_home, homes[: len(solution.trucks)], homes[len(solution.trucks) :], worth)


def allowed(limit: Limit) -> Limit:
    """The most that still keeps to `limit`."""
    return limit + LIMIT_TOLERANCE * abs(limit)


def breaches(instance: Instance, day: Itinerary) -> Iterator[Breach]:
    rules = instance.rules
    if not day.customers:
        return
    if day.kind == "truck" and day.load > (room := allowed(rules.truck_capacity)):
        loads = zip(day.customers, accumulate(day.weights), strict=True)
        first_over = next((node for node, load in loads if load > room), day.customers[-1])
        yield Breach("truck capacity", first_over, day.load, rules.truck_capacity)
    if rules.latest is not None:
        closing = rules.latest[list(day.customers)]
        for at in np.flatnonzero(np.array(day.starts) > allowed(closing)).tolist():
            yield Breach("time window", day.customers[at], day.starts[at], float(closing[at]))
    shift = rules.truck_shift if day.kind == "truck" else rules.drone_shift
    if day.home > allowed(shift):
        yield Breach(f"{day.kind} shift", day.customers[-1], day.home, shift)


def _told(instance: Instance, day: Itinerary, breach: Breach) -> str:
    customer, excess = f"customer {instance.ids[breach.customer]}", breach.amount - breach.limit
    if breach.rule == "truck capacity":
        load, over, capacity = map(amount_text, (breach.amount, excess, breach.limit))
        return f"{day.name} carries {load}, {over} over its capacity of {capacity}; it is full at {customer}"
    when, limit = moment_text(instance, breach.amount), moment_text(instance, breach.limit)
    late = span_text(instance, excess)
    if breach.rule == "time window":
        return f"{day.name} serves {customer} at {when}, {late} after the time window closes at {limit}"
    return f"{day.name} is home from {customer} at {when}, {late} after its shift ends at {limit}"


def _agrees(instance: Instance, claim: float, actual: float) -> bool:
    if actual:
        return math.isclose(claim, actual, rel_tol=CLAIM_TOLERANCE)
    # A solver's running sums may miss 0 by their rounding, which is in proportion to the instance's times.
    times = np.concatenate((instance.truck_times[0], instance.drone_times))
    return bool(abs(claim) <= LIMIT_TOLERANCE * times[times > 0].min(initial=1.0))


def _has_only_customers(instance: Instance, solution: Solution) -> bool:
    return all(1 <= node <= instance.customers for node in chain(*solution.trucks, *solution.drones))


def _fleet_problems(instance: Instance, solution: Solution) -> Iterator[str]:
    for kind, routes, fleet in (
        ("trucks", solution.trucks, instance.trucks),
        ("drones", solution.drones, instance.drones),
    ):
        used = sum(1 for route in routes if route)
        if used > fleet:
            yield f"too many {kind}: {used} used, and the fleet has {fleet}"


def _service_problems(instance: Instance, solution: Solution) -> Iterator[str]:
    served, customers = list(chain(*solution.trucks, *solution.drones)), range(1, instance.customers + 1)
    faults = []
    if len(served) != len(customers) or not set(served).issuperset(customers):
        visits = Counter(served)
        if unknown := [node for node in visits if not 0 <= node <= instance.customers]:
            yield f"no such node: {listed(unknown)}"
        if 0 in visits:
            yield f"the depot ({instance.ids[0]}) is listed as a stop; leave it out of the routes"
        twice = [node for node, count in visits.items() if count > 1 and node in customers]
        faults += [
            ("not served", [n for n in customers if n not in visits]),
            ("served more than once", twice),
        ]
    grounded = {node for node in chain(*solution.drones) if node in customers and not instance.eligible[node]}
    for fault, nodes in (*faults, ("on a drone but not eligible", sorted(grounded))):
        if nodes:
            subject = "customer" if len(nodes) == 1 else "customers"
            yield f"{subject} {fault}: {listed([instance.ids[node] for node in nodes])}"
