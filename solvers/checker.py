"""Recompute a solution from the instance alone. No code here is shared with the solvers."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import chain

from instance_gen import Instance
from solvers.solution import Solution

CLAIM_TOLERANCE = 1e-6
NAMES_SHOWN = 8


@dataclass(frozen=True)
class Verdict:
    """What is wrong with a solution or, if nothing is, when each vehicle is home."""

    problems: tuple[str, ...] = ()
    makespan: float | None = None
    truck_times: tuple[float, ...] = ()
    drone_times: tuple[float, ...] = ()

    @property
    def ok(self) -> bool:
        return not self.problems


def check(instance: Instance, solution: Solution, *, makespan: float | None = None) -> Verdict:
    """Check `solution`, and also the `makespan` claimed for it when one is given."""
    problems = (*_fleet_problems(instance, solution), *_service_problems(instance, solution))
    if problems:
        return Verdict(problems)
    trucks = tuple(_tour_time(instance, tour) for tour in solution.trucks)
    drones = tuple(math.fsum(instance.drone_times[list(trips)].tolist()) for trips in solution.drones)
    actual = max((*trucks, *drones), default=0.0)
    if makespan is not None and not math.isclose(makespan, actual, rel_tol=CLAIM_TOLERANCE, abs_tol=1e-9):
        return Verdict((f"the makespan is given as {makespan:.10g} but is {actual:.10g}",))
    return Verdict((), actual, trucks, drones)


def _tour_time(instance: Instance, tour: Sequence[int]) -> float:
    return math.fsum(instance.truck_times[[0, *tour], [*tour, 0]].tolist()) if tour else 0.0


def _fleet_problems(instance: Instance, solution: Solution) -> Iterator[str]:
    for kind, routes, fleet in (
        ("trucks", solution.trucks, instance.trucks),
        ("drones", solution.drones, instance.drones),
    ):
        used = sum(1 for route in routes if route)
        if used > fleet:
            yield f"too many {kind}: {used} used, and the fleet has {fleet}"


def _service_problems(instance: Instance, solution: Solution) -> Iterator[str]:
    visits = Counter(chain(*solution.trucks, *solution.drones))
    customers = range(1, instance.customers + 1)
    unknown = [node for node in visits if not 0 <= node <= instance.customers]
    if unknown:
        yield f"no such node: {_listed(unknown)}"
    if 0 in visits:
        yield f"the depot ({instance.ids[0]}) is listed as a stop; leave it out of the routes"
    flown = sorted({node for node in chain(*solution.drones) if node in customers})
    for fault, nodes in (
        ("not served", [node for node in customers if node not in visits]),
        (
            "served more than once",
            [node for node, count in visits.items() if count > 1 and node in customers],
        ),
        ("on a drone but not eligible", [node for node in flown if not instance.eligible[node]]),
    ):
        if nodes:
            subject = "customer" if len(nodes) == 1 else "customers"
            yield f"{subject} {fault}: {_listed([instance.ids[node] for node in nodes])}"


def _listed(names: Sequence[object]) -> str:
    shown = ", ".join(map(str, names[:NAMES_SHOWN]))
    return shown if len(names) <= NAMES_SHOWN else f"{shown} and {len(names) - NAMES_SHOWN} more"
