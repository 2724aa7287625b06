"""Quick proofs that no plan keeps the rules. Finding none says nothing."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from instance_gen import Instance
from solvers.bounding.limits import flight_times
from solvers.bounds import closest_if_infeasible
from solvers.obstacles.reach import Reach, beyond
from solvers.obstacles.unplaced import left_out, why_left_out
from solvers.starting import whole_fleet
from solvers.wording import amount_text, customers_text, listed, moment_text, span_text

_CLASH_SEEDS = 12
_CLASH_WORK = 1e8  # matrix entries that the shortest ways may read
_REASONS_SHOWN = 5


class Proof(NamedTuple):
    reason: str
    customers: tuple[int, ...]


def infeasibility(instance: Instance) -> Proof | None:
    if not {"capacity", "windows", "shifts"} & set(instance.rules.kinds):
        return None
    return _plain_proof(instance) or _exhaustive_proof(instance)


def _exhaustive_proof(instance: Instance) -> Proof | None:
    if (closest := closest_if_infeasible(instance)) is None:
        return None
    closest = whole_fleet(instance, closest)
    reason = f"no plan keeps every rule, and the closest leaves out {why_left_out(instance, closest)}"
    return Proof(reason, left_out(instance, closest))


def _plain_proof(instance: Instance) -> Proof | None:
    """The shortest ways are worked out only to confirm what the direct ones suggest."""
    direct = Reach(instance, shortest=False)
    suspects = _clashing(direct, range(1, instance.customers + 1))
    if not (suspects or _unreachable(direct) or _too_heavy(direct) or _too_long(direct)):
        return None
    reach = Reach(instance, shortest=True)
    return _unreachable(reach) or _too_heavy(reach) or _too_long(reach) or _clash(reach, suspects)


def _customers(chosen: np.ndarray) -> tuple[int, ...]:
    return tuple((np.flatnonzero(chosen[1:]) + 1).tolist())


def _trucks(instance: Instance) -> str:
    return "the one truck" if instance.trucks == 1 else f"the {instance.trucks} trucks"


def _unreachable(reach: Reach) -> Proof | None:
    nodes = _customers(~reach.drivable & ~reach.flyable)
    reasons = [
        f"customer {reach.instance.ids[node]} ({', and '.join(_obstacles(reach, node))})"
        for node in nodes[:_REASONS_SHOWN]
    ]
    return Proof(f"no vehicle can serve {listed(reasons, of=len(nodes))}", nodes) if nodes else None


def _obstacles(reach: Reach, node: int) -> Iterator[str]:
    instance, rules = reach.instance, reach.instance.rules

    def too_late(vehicle: str, start: float, home: float, shift: float) -> str:
        if beyond(start, latest := instance.stops.latest[node]):
            soonest, closes = moment_text(instance, start), moment_text(instance, latest)
            return f"a {vehicle} is there at {soonest} at best, after the time window closes at {closes}"
        soonest, ends = moment_text(instance, home), moment_text(instance, shift)
        return f"a {vehicle} is home at {soonest} at best, after its shift ends at {ends}"

    if beyond(weight := instance.stops.weights[node], rules.truck_capacity):
        capacity = amount_text(rules.truck_capacity)
        yield f"it weighs {amount_text(weight)}, over the truck capacity of {capacity}"
    else:
        yield too_late("truck", reach.truck_start[node], reach.truck_home[node], rules.truck_shift)
    if reach.may_fly[node]:
        yield too_late("drone", reach.drone_start[node], reach.drone_home[node], rules.drone_shift)
    elif instance.drones:
        yield "it is not eligible for a drone"


def _too_heavy(reach: Reach) -> Proof | None:
    instance, nodes = reach.instance, _customers(~reach.flyable)
    load, capacity = math.fsum(instance.stops.weights[list(nodes)]), instance.rules.truck_capacity
    if not beyond(load, instance.trucks * capacity):
        return None
    weighs = f"{customers_text(instance, nodes)} must go by truck and weigh {amount_text(load)} in all"
    return Proof(
        f"{weighs}, more than {_trucks(instance)} can carry at a capacity of {amount_text(capacity)}", nodes
    )


def _too_long(reach: Reach) -> Proof | None:
    """Each customer takes its service and the shortest way on, or its flight, out of some shift."""
    instance, rules = reach.instance, reach.instance.rules
    if "shifts" not in rules.kinds:
        return None
    onward = [np.delete(row, node).min(initial=math.inf) for node, row in enumerate(instance.truck_times)]
    driving = np.where(reach.drivable, instance.stops.truck_service + onward, np.inf)
    least = np.minimum(driving, np.where(reach.flyable, flight_times(instance), np.inf))
    trucks = instance.trucks * rules.truck_shift
    drones = instance.drones * rules.drone_shift if instance.drones else 0.0
    for chosen, hours, fleet in (
        (~reach.flyable, trucks, "truck"),
        (~reach.drivable, drones, "drone"),
        (reach.drivable | reach.flyable, trucks + drones, "truck and drone"),
    ):
        nodes = _customers(chosen)
        if beyond(work := math.fsum(least[list(nodes)]), hours):
            needed = f"serving {customers_text(instance, nodes)} by {fleet} takes at least"
            shifts = f"the {fleet} shifts add up to {span_text(instance, hours)}"
            return Proof(f"{needed} {span_text(instance, work)}, and {shifts}", nodes)
    return None


def _clashing(reach: Reach, among: Sequence[int]) -> tuple[int, ...]:
    """More customers than trucks, none of which can fly or share a truck with another. A greedy search."""
    instance, stops = reach.instance, reach.instance.stops
    if 2 * (instance.trucks + 1) * instance.customers**2 > _CLASH_WORK:
        return ()
    driven = np.array([node for node in among if not reach.flyable[node]], dtype=int)
    leeway = np.minimum(stops.latest - reach.truck_start, instance.rules.truck_shift - reach.truck_home)
    ranked = driven[np.lexsort((-stops.weights[driven], leeway[driven]))]
    for seed in range(min(len(ranked), 1 if reach.shortest else _CLASH_SEEDS)):
        clash, rest = list[int](), np.roll(ranked, -seed)
        while len(rest) and len(clash) + len(rest) > instance.trucks >= len(clash):
            clash.append(int(rest[0]))
            rest = rest[1:][~reach.share_a_truck(clash[-1])[rest[1:]]]
        if len(clash) > instance.trucks:
            return tuple(sorted(clash))
    return ()


def _clash(reach: Reach, suspects: Sequence[int]) -> Proof | None:
    instance, nodes = reach.instance, _clashing(reach, suspects)
    if not nodes:
        return None
    lightest, capacity = np.sort(instance.stops.weights[list(nodes)]), instance.rules.truck_capacity
    rules = ["truck capacity"] if beyond(lightest[-2:].sum(), capacity) else []
    if not beyond(lightest[:2].sum(), capacity):
        rules += ["time windows"] * ("windows" in instance.rules.kinds)
        rules += ["truck shift"] * (instance.rules.truck_shift < math.inf)
    apart = f"{customers_text(instance, nodes)} must go by truck, and no two can share one"
    return Proof(f"{apart} ({', '.join(rules)}), which is too many for {_trucks(instance)}", nodes)
