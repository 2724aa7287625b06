"""The local search of section 5.2.2. Each of its five moves swaps two stretches of two vehicles."""

from typing import NamedTuple

import numpy as np

from solvers.hybrid.plan import Plan, retime, reverse
from solvers.kernels.clock import now
from solvers.kernels.jit import Ints, inline_kernel, kernel, wide
from solvers.kernels.problem import Problem

# In the order in which they are tried. The first two are between a truck and a drone.
TRANSFER, DRONE_EXCHANGE, RELOCATE, TRUCK_EXCHANGE, CROSS = range(5)


class Stretch(NamedTuple):
    """The stops first:beyond of a vehicle. An empty one is the gap before `first`."""

    vehicle: int
    first: int
    beyond: int


@inline_kernel
def finish_after(problem: Problem, plan: Plan, old: Stretch, new: Stretch) -> float:
    """When the vehicle of `old` would finish with `new` in its place. A drone swaps at most one customer."""
    stops, times, finish = plan.stops, problem.times, plan.finish[old.vehicle]
    if old.vehicle >= problem.trucks:
        if old.first < old.beyond:
            finish -= problem.drone_times[stops[old.first]]
        if new.first < new.beyond:
            customer = stops[new.first]
            finish += problem.drone_times[customer] if problem.eligible[customer] else np.inf
        return finish
    before, after = stops[old.first - 1], stops[old.beyond]
    kept = plan.arrival[old.first - 1] + (finish - plan.arrival[old.beyond] if after else 0.0)
    if new.first == new.beyond:
        return kept + times[before, after]
    inside = plan.arrival[new.beyond - 1] - plan.arrival[new.first]
    return kept + times[before, stops[new.first]] + inside + times[stops[new.beyond - 1], after]


@kernel
def swap(problem: Problem, plan: Plan, one: Stretch, other: Stretch) -> None:
    left, right = (one, other) if one.vehicle < other.vehicle else (other, one)
    growth = (right.beyond - right.first) - (left.beyond - left.first)
    reverse(plan.stops, left.first, right.beyond)
    reverse(plan.stops, left.first, left.beyond + growth)
    reverse(plan.stops, left.beyond + growth, right.first + growth)
    reverse(plan.stops, right.first + growth, right.beyond)
    for vehicle in range(left.vehicle + 1, right.vehicle + 1):
        plan.start[vehicle] += growth
    retime(problem, plan, left.vehicle, right.vehicle + 1)


@inline_kernel
def _swap_first_improving(problem: Problem, plan: Plan, move: int, taken: Stretch, target: int) -> bool:
    """Try `taken` against each stretch of `target` that the move allows."""
    limit = plan.finish[taken.vehicle] * (1 - 1e-12) - problem.epsilon
    begin, end = plan.start[target] + 1, wide(plan.start[target + 1])
    size = 1 if move in (DRONE_EXCHANGE, TRUCK_EXCHANGE) else 0
    if move == TRANSFER and target >= problem.trucks:
        begin = end  # a drone's trips have no order
    for first in range(begin, end + 1 - size):
        given = Stretch(target, first, end if move == CROSS else first + size)
        if (
            finish_after(problem, plan, given, taken) < limit
            and finish_after(problem, plan, taken, given) < limit
        ):
            swap(problem, plan, taken, given)
            return True
    return False


@kernel
def _apply_first_improving(problem: Problem, plan: Plan, order: Ints, move: int, deadline: float) -> bool:
    """Search one neighbourhood of the last vehicle in `order`, trying the idlest partners first."""
    source = wide(order[-1])
    to_drone = move < RELOCATE and source < problem.trucks
    begin, end = plan.start[source] + 1, wide(plan.start[source + 1])
    for first in range(begin, end + (move == CROSS)):
        if len(plan.stops) > 256 and now() >= deadline:
            return False
        taken = Stretch(source, first, end if move == CROSS else first + 1)
        for target in order[:-1]:
            if (target >= problem.trucks) == to_drone and _swap_first_improving(
                problem, plan, move, taken, wide(target)
            ):
                return True
    return False


@kernel
def _sort_by_finish(plan: Plan, order: Ints) -> None:
    # An insertion sort, since a move changes the times of only two vehicles.
    for index in range(1, len(order)):
        vehicle, place = order[index], index
        while place > 0 and plan.finish[order[place - 1]] > plan.finish[vehicle]:
            order[place] = order[place - 1]
            place -= 1
        order[place] = vehicle


@kernel
def descend(problem: Problem, plan: Plan, order: Ints, pause: float, deadline: float) -> bool:
    """Make improving moves until none is left, or the deadline. False if it stopped for `pause` instead.

    `order` lists the vehicles by rising finish time.
    """
    while True:
        for move in range(CROSS + 1 if order[-1] < problem.trucks else RELOCATE):
            if _apply_first_improving(problem, plan, order, move, deadline):
                break
        else:
            return True
        _sort_by_finish(plan, order)
        if now() >= pause:
            return now() >= deadline
