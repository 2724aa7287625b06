"""What a vehicle has to do, and how a visit changes it. Here alone do the delivery rules enter the search.

numba drops the other branch of `if rules is None` when it compiles, so the plain problem pays nothing.

A vehicle that comes late goes back in time to the end of the window, and that *warp* is its breach (Nagata,
Bräysy and Dullaert 2010). Each stop knows when its vehicle leaves it, and what becomes of an arrival at time
t: the warp from there on is `warp_ahead + max(t - latest, 0)`, and the vehicle is home at
`max(min(t, latest) + ahead, finish)`. So any insertion is tested in constant time.
"""

import math
from typing import NamedTuple

from solvers.kernels.jit import inline_kernel, kernel, wide
from solvers.lns.day import Rules
from solvers.lns.plan import Record, Records, site


class Load(NamedTuple):
    time: float  # when it is home
    weight: float
    distance: float
    warp: float
    stops: int


class Detour(NamedTuple):
    """A visit between two stops."""

    kind: int  # 0 by truck, 1 by drone
    tail: int
    customer: int
    head: int
    arriving: float
    leaving: float
    added: float


class Breach(NamedTuple):
    late: float
    heavy: float


@inline_kernel
def load_of(vehicle: Record) -> Load:
    return Load(vehicle.time, vehicle.weight, vehicle.distance, vehicle.warp, vehicle.stops)


@inline_kernel
def store(vehicle: Record, load: Load) -> None:
    vehicle.time, vehicle.weight, vehicle.distance, vehicle.warp, vehicle.stops = load


@inline_kernel
def is_timed(rules: Rules | None) -> bool:
    if rules is None:
        return False
    return rules.timed


@inline_kernel
def onward(rules: Rules | None, load: Load, kind: int, tail: int, head: int, leg: float) -> Load:
    """The load of a route so far, after one more leg between two sites."""
    if rules is None:
        return Load(load.time + leg, 0.0, 0.0, 0.0, load.stops + (head != 0))
    visit = rules.visits[kind, head]
    leave, warp = _served(visit, load.time + leg)
    distance = visit.distance if kind else leg if rules.by_time else rules.distances[tail, head]
    return Load(
        leave,
        load.weight + visit.weight,
        load.distance + distance,
        load.warp + warp,
        load.stops + (head != 0),
    )


@inline_kernel
def shifted(rules: Rules | None, load: Load, way: Detour, sign: int) -> Load:
    """The load with a visit more or less. Under windows, its time and warp are left to `retime`."""
    if rules is None:
        return Load(load.time + sign * way.added, 0.0, 0.0, 0.0, load.stops + sign)
    visit, distances = rules.visits[way.kind, way.customer], rules.distances
    distance = visit.distance if way.kind else way.added
    if not (way.kind or rules.by_time):
        tail, head = site(len(distances), way.tail), site(len(distances), way.head)
        distance = distances[tail, way.customer] + distances[way.customer, head] - distances[tail, head]
    return Load(
        load.time + sign * (way.added + visit.service),
        load.weight + sign * visit.weight,
        load.distance + sign * distance,
        load.warp,
        load.stops + sign,
    )


@inline_kernel
def with_visit(rules: Rules | None, load: Load, way: Detour) -> Load:
    load = shifted(rules, load, way, wide(1))
    if rules is None:
        return load
    if not rules.timed:
        return load
    past, future = rules.timing[way.tail], rules.timing[way.head]
    leave, warp = _served(rules.visits[way.kind, way.customer], past.leave + way.arriving)
    arrival = leave + way.leaving
    warp += past.warp + future.warp_ahead + max(arrival - future.latest, 0.0)
    home = max(min(arrival, future.latest) + future.ahead, future.finish)
    return Load(home, load.weight, load.distance, warp, load.stops)


@inline_kernel
def _served(visit: Record, arrival: float) -> tuple[float, float]:
    """When the vehicle leaves, and its warp here."""
    start = max(arrival, visit.earliest)
    return min(start, visit.latest) + visit.service, max(start - visit.latest, 0.0)


@kernel
def retime(rules: Rules | None, stops: Records, vehicle: Record, kind: int, changed: int) -> None:
    """Bring the timing up to date on both sides of the stop `changed`: all of it, if that is the depot."""
    if rules is None:
        return
    visits, timing = rules.visits[kind], rules.timing
    tail = wide(stops[changed].before) if changed < len(visits) else changed
    leave, warp = timing[tail].leave, timing[tail].warp
    while stops[tail].after < len(visits):
        leave, late = _served(visits[stops[tail].after], leave + stops[tail].leg)
        tail, warp = wide(stops[tail].after), warp + late
        timing[tail].leave, timing[tail].warp = leave, warp
    vehicle.time, vehicle.warp = leave + stops[tail].leg, warp

    here = changed if changed < len(visits) else tail
    future = timing[stops[here].after]
    latest, warp, ahead, finish = future.latest, future.warp_ahead, future.ahead, future.finish
    while here < len(visits):
        visit, future = visits[here], timing[here]
        span = visit.service + stops[here].leg
        late = max(visit.earliest + span - latest, 0.0)
        latest = max(visit.earliest, min(visit.latest, latest - span))
        warp, ahead = warp + late, ahead + span - late
        finish = max(finish, visit.earliest + ahead)
        future.latest, future.warp_ahead, future.ahead, future.finish = latest, warp, ahead, finish
        here = wide(stops[here].before)


@inline_kernel
def can_follow(rules: Rules | None, kind: int, tail: int, customer: int) -> bool:
    """Whether the order matters, and the vehicle leaves `tail` before the customer's window closes."""
    if rules is None:
        return False
    return rules.timed and rules.timing[tail].leave <= rules.visits[kind, customer].latest


@inline_kernel
def breach_of(rules: Rules | None, kind: int, load: Load) -> Breach:
    if rules is None:
        return Breach(0.0, 0.0)
    fleet = rules.fleet[kind]
    return Breach(load.warp + max(load.time - fleet.shift, 0.0), max(load.weight - fleet.capacity, 0.0))


@inline_kernel
def outlay(rules: Rules | None, kind: int, load: Load) -> float:
    if rules is None:
        return 0.0
    return rules.fleet[kind].rate * load.distance + rules.fleet[kind].fixed * (load.stops > 0)


@inline_kernel
def least_outlay(rules: Rules | None, driving: float) -> float:
    """What so much more driving costs, whatever else it leads to."""
    if rules is None:
        return -math.inf
    return rules.fleet[0].rate * driving if rules.by_time and driving > 0 else -math.inf


@inline_kernel
def shorter_is_better(rules: Rules | None) -> bool:
    """Whether of two places on one tour, the one that adds less driving never costs more."""
    if rules is None:
        return True
    return rules.by_time and not rules.timed


@inline_kernel
def at_best(rules: Rules | None, load: Load, driving: float, before: float) -> Load:
    """A hopeful guess at a truck's load, when a new tour changes its driving time from `before`."""
    if rules is None:
        return Load(driving, 0.0, 0.0, 0.0, load.stops)
    time = min(load.time + driving - before, rules.fleet[0].shift)
    return Load(time, 0.0, load.distance + (driving - before) * rules.pace, 0.0, wide(driving > 0))


@inline_kernel
def is_plain(rules: Rules | None) -> bool:
    return rules is None


@inline_kernel
def is_priced(rules: Rules | None) -> bool:
    """Whether the cost is minimised, and not the makespan."""
    if rules is None:
        return False
    return rules.money > 0


@inline_kernel
def drone_deadline(rules: Rules | None, target: float) -> float:
    """By when all drones should be home; infinite if flights cannot be dealt out without regard to order."""
    if rules is None:
        return target
    if rules.timed:
        return math.inf
    return rules.fleet[1].shift if rules.money > 0 else min(target, rules.fleet[1].shift)
