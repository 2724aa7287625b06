"""The solution under search: a ring of stops for each vehicle.

Vehicles are numbered trucks first. Each has a depot of its own, numbered after the customers, which closes
its ring.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from solvers.kernels.jit import inline_kernel, kernel, wide

# Unsigned, which spares numba's test for a negative index at every look-up.
Nodes = NDArray[np.uint32]
Records = NDArray[np.void]
Record = Any

UNSERVED = 2**31

STOP = np.dtype(
    [
        ("before", "u4"),
        ("after", "u4"),
        ("vehicle", "u4"),
        ("slot", "u4"),  # a flown customer's place in `flown`
        ("leg", "f8"),  # the drive to the next stop, or the whole of the next flight
    ],
    align=True,
)
VEHICLE = np.dtype(
    [
        *((name, "f8") for name in ("time", "weight", "distance", "warp")),  # as in `Load`
        ("stops", "i8"),
        ("cost", "f8"),  # at the search's present prices
    ],
    align=True,
)


class Plan(NamedTuple):
    stops: Records
    vehicles: Records
    flown: Nodes  # how many customers are flown, and then those, in no order


class Routes(NamedTuple):
    """A plan at rest."""

    trucks: Sequence[Sequence[int]]
    drones: Sequence[Sequence[int]]


def new_plan(nodes: int, vehicles: int) -> Plan:
    """One that serves nobody."""
    stops = np.zeros(nodes + vehicles, STOP)
    stops["vehicle"] = np.append(np.full(nodes, UNSERVED), np.arange(vehicles))
    stops["before"][nodes:] = stops["after"][nodes:] = np.arange(nodes, nodes + vehicles)
    return Plan(stops, np.zeros(vehicles, VEHICLE), np.zeros(nodes, np.uint32))


def duplicate(plan: Plan) -> Plan:
    twin = Plan(np.empty_like(plan.stops), np.empty_like(plan.vehicles), np.empty_like(plan.flown))
    copy_plan(plan, twin)
    return twin


def routes_of(plan: Plan, trucks: int) -> Routes:
    after, routes = plan.stops["after"].tolist(), []
    for depot in range(len(plan.flown), len(after)):
        route, stop = [], after[depot]
        while stop != depot:
            route.append(stop)
            stop = after[stop]
        routes.append(route)
    return Routes(routes[:trucks], routes[trucks:])


@kernel
def copy_plan(source: Plan, target: Plan) -> None:
    for stop in range(len(source.stops)):
        target.stops[stop] = source.stops[stop]
    for vehicle in range(len(source.vehicles)):
        target.vehicles[vehicle] = source.vehicles[vehicle]
    for slot in range(source.flown[0] + 1):
        target.flown[slot] = source.flown[slot]


@inline_kernel
def site(nodes: int, stop: int) -> int:
    """A stop's row in the matrix."""
    return stop if stop < nodes else 0


@inline_kernel
def link(stops: Records, tail: int, head: int, leg: float) -> None:
    stops[tail].after, stops[tail].leg, stops[head].before = head, leg, tail


@inline_kernel
def attach(plan: Plan, trucks: int, customer: int, tail: int, arriving: float, leaving: float) -> None:
    """Put a customer after the stop `tail`, and leave the vehicle's load as it is."""
    stops, flown = plan.stops, plan.flown
    stops[customer].vehicle = stops[tail].vehicle
    link(stops, customer, wide(stops[tail].after), leaving)
    link(stops, tail, customer, arriving)
    if stops[tail].vehicle >= trucks:
        flown[0] += 1
        flown[flown[0]], stops[customer].slot = customer, flown[0]


@inline_kernel
def detach(plan: Plan, trucks: int, customer: int, shortcut: float) -> None:
    """Take a customer off its vehicle, and leave the load as it is."""
    stops, flown, stop = plan.stops, plan.flown, plan.stops[customer]
    link(stops, wide(stop.before), wide(stop.after), shortcut)
    if stop.vehicle >= trucks:
        moved = flown[flown[0]]
        flown[stop.slot], stops[moved].slot = moved, stop.slot
        flown[0] -= 1
    stop.vehicle, stop.after = UNSERVED, 0
