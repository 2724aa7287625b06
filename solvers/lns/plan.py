"""The solution under search: a linked list for each truck, and a set of flown customers."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solvers.kernels.jit import Floats, Ints, inline_kernel, kernel, wide
from solvers.kernels.problem import Problem

# Unsigned, which spares numba's test for a negative index at every look-up.
Nodes = NDArray[np.uint32]

UNSERVED = 2**31


class Plan(NamedTuple):
    """Vehicles are numbered trucks first. Node 0, the depot, ends every list."""

    vehicle_of: Nodes
    before: Nodes
    after: Nodes
    first: Nodes  # by truck
    last: Nodes
    loads: Floats  # by vehicle: when it is home
    flown: Nodes  # in no order
    flown_count: Nodes
    slot: Nodes  # a flown customer's place in `flown`


class Routes(NamedTuple):
    """A plan at rest."""

    trucks: Sequence[Sequence[int]]
    drones: Sequence[Sequence[int]]


def new_plan(problem: Problem) -> Plan:
    nodes = len(problem.times)
    return Plan(
        vehicle_of=np.full(nodes, UNSERVED, np.uint32),
        before=np.zeros(nodes, np.uint32),
        after=np.zeros(nodes, np.uint32),
        first=np.zeros(problem.trucks, np.uint32),
        last=np.zeros(problem.trucks, np.uint32),
        loads=np.zeros(problem.trucks + problem.drones),
        flown=np.zeros(nodes, np.uint32),
        flown_count=np.zeros(1, np.uint32),
        slot=np.zeros(nodes, np.uint32),
    )


def load_routes(problem: Problem, plan: Plan, routes: Routes) -> None:
    """Make `plan` hold `routes`, which has a route for every vehicle."""
    for truck, route in enumerate(routes.trucks):
        set_route(plan, truck, np.array(route, np.int32))
    flown = [customer for trips in routes.drones for customer in trips]
    plan.flown[: len(flown)] = flown
    plan.flown_count[0] = len(flown)
    plan.slot[flown] = np.arange(len(flown))
    plan.vehicle_of[flown] = [
        drone for drone, trips in enumerate(routes.drones, problem.trucks) for _ in trips
    ]
    measure(problem, plan)


def routes_of(plan: Plan) -> Routes:
    after = plan.after.tolist()
    trucks: list[list[int]] = []
    for customer in plan.first.tolist():
        trucks.append([])
        while customer:
            trucks[-1].append(customer)
            customer = after[customer]
    drones: list[list[int]] = [[] for _ in range(len(plan.loads) - len(trucks))]
    flown = np.sort(plan.flown[: plan.flown_count[0]])
    for customer, vehicle in zip(flown.tolist(), plan.vehicle_of[flown].tolist(), strict=True):
        drones[vehicle - len(trucks)].append(customer)
    return Routes(trucks, drones)


@kernel
def set_route(plan: Plan, truck: int, route: Ints) -> None:
    """Link `route` as the truck's tour. Its load is left for the caller to set."""
    previous = 0
    for customer in route:
        plan.vehicle_of[customer], plan.before[customer], plan.after[previous] = truck, previous, customer
        previous = customer
    plan.after[previous] = 0
    plan.first[truck], plan.last[truck] = route[0] if len(route) else 0, previous


@kernel
def measure(problem: Problem, plan: Plan) -> None:
    """Recompute the loads, in which rounding errors add up as customers come and go."""
    for vehicle in range(len(plan.loads)):
        plan.loads[vehicle] = 0.0
    for customer in range(1, len(plan.vehicle_of)):
        vehicle = wide(plan.vehicle_of[customer])
        if vehicle >= problem.trucks:
            plan.loads[vehicle] += problem.drone_times[customer]
        else:
            plan.loads[vehicle] += problem.times[customer, plan.after[customer]]
    for truck in range(problem.trucks):
        plan.loads[truck] += problem.times[0, plan.first[truck]]


@inline_kernel
def _copy(source: Nodes | Floats, target: Nodes | Floats) -> None:
    for index in range(len(source)):
        target[index] = source[index]


@kernel
def copy_plan(source: Plan, target: Plan) -> None:
    _copy(source.vehicle_of, target.vehicle_of)
    _copy(source.before, target.before)
    _copy(source.after, target.after)
    _copy(source.first, target.first)
    _copy(source.last, target.last)
    _copy(source.loads, target.loads)
    _copy(source.flown, target.flown)
    _copy(source.flown_count, target.flown_count)
    _copy(source.slot, target.slot)


@inline_kernel
def link(plan: Plan, truck: int, tail: int, head: int) -> None:
    plan.after[tail], plan.before[head] = head, tail
    if tail == 0:
        plan.first[truck] = head
    if head == 0:
        plan.last[truck] = tail


@inline_kernel
def following(plan: Plan, truck: int, node: int) -> int:
    return wide(plan.after[node] if node else plan.first[truck])


@inline_kernel
def detach(plan: Plan, customer: int) -> None:
    """Take a customer off its vehicle, and leave the loads as they are."""
    vehicle = wide(plan.vehicle_of[customer])
    plan.vehicle_of[customer] = UNSERVED
    if vehicle < len(plan.first):
        link(plan, vehicle, wide(plan.before[customer]), wide(plan.after[customer]))
    else:
        plan.flown_count[0] -= 1
        moved = plan.flown[plan.flown_count[0]]
        plan.flown[plan.slot[customer]], plan.slot[moved] = moved, plan.slot[customer]


@inline_kernel
def attach(plan: Plan, customer: int, vehicle: int, tail: int) -> None:
    """Put a customer on a vehicle, after the node `tail` on a truck, and leave the loads as they are."""
    plan.vehicle_of[customer] = vehicle
    if vehicle < len(plan.first):
        link(plan, vehicle, customer, following(plan, vehicle, tail))
        link(plan, vehicle, tail, customer)
    else:
        plan.flown[plan.flown_count[0]], plan.slot[customer] = customer, plan.flown_count[0]
        plan.flown_count[0] += 1
