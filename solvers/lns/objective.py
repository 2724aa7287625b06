"""What the search minimises: a cost for each vehicle, with a toll on every rule that it breaks.

The makespan is a plateau. In its place a vehicle costs a little for all of its time, and much more for its
time past a target just under the best makespan. A drone's cost is then scaled by what a drone minute is
worth in truck minutes. Long tours can be levelled later, so there the kink at the target is rounded off.
"""

import math
from typing import NamedTuple

from solvers.kernels.jit import inline_kernel, kernel, wide
from solvers.lns.day import Day, Rules
from solvers.lns.load import Load, breach_of, drone_deadline, is_plain, is_priced, load_of, outlay
from solvers.lns.plan import Records

DRONE_SHARE_IN_TIES = 0.1
TARGET_SHARE = 1 - 1e-8


class Shape(NamedTuple):
    """What stays fixed through a stretch of the search."""

    early: float  # the cost of a minute before the target; one after it costs 1
    lateness: float  # a fixed cost for passing the target, by however little
    drone_early: float
    breaking: float  # likewise for breaking a rule
    width: float = 0.0  # over how many minutes the kink is rounded off
    drone_weight: float = 1.0  # of a drone in the rounded makespan


class Tolls(NamedTuple):
    """The prices that adapt, each to how often its limit is passed."""

    drone: float
    heavy: float
    truck_late: float
    drone_late: float


class Prices(NamedTuple):
    target: float
    drone_deadline: float
    slope: float  # just past the target
    curve: float
    shape: Shape
    tolls: Tolls


class Score(NamedTuple):
    breach: float
    value: float
    work: float  # breaks ties


class Standing(NamedTuple):
    score: Score
    last_truck: float
    last_drone: float
    flying: float
    broken: Tolls  # 1 for each limit that is passed


def plain_prices(makespan: float, shape: Shape, tolls: Tolls) -> Prices:
    if shape.width > 0:
        target, slope, curve = makespan - shape.width, shape.early, (1 - shape.early) / (2 * shape.width)
    else:
        target, slope, curve = makespan * TARGET_SHARE, 1.0, 0.0
    return Prices(target, makespan * TARGET_SHARE, slope, curve, shape, tolls)


_plain_prices = inline_kernel(plain_prices)


@inline_kernel
def prices_at(rules: Rules | None, makespan: float, shape: Shape, tolls: Tolls) -> Prices:
    plain = _plain_prices(makespan, shape, tolls)
    deadline = drone_deadline(rules, plain.drone_deadline)
    return Prices(plain.target, deadline, plain.slope, plain.curve, shape, tolls)


@inline_kernel
def time_cost(prices: Prices, kind: int, time: float) -> float:
    excess, shape = time - prices.target, prices.shape
    late = excess * (prices.slope + prices.curve * excess) + shape.lateness
    if kind:
        return prices.tolls.drone * (late if excess > 0 else shape.drone_early * excess)
    return late if excess > 0 else shape.early * excess


@inline_kernel
def load_cost(rules: Rules | None, prices: Prices, kind: int, load: Load) -> float:
    if is_plain(rules):
        return time_cost(prices, kind, load.time)
    breach, tolls = breach_of(rules, kind, load), prices.tolls
    cost = outlay(rules, kind, load)
    if not is_priced(rules):
        cost += time_cost(prices, kind, load.time)
    elif kind:
        # Flying costs next to nothing, but takes time that a better flight could use.
        cost += prices.shape.drone_early * tolls.drone_late * load.time
    if breach.late + breach.heavy > 0:
        cost += (tolls.drone_late if kind else tolls.truck_late) * breach.late + tolls.heavy * breach.heavy
        cost += prices.shape.breaking
    return cost


@inline_kernel
def flying_cost(rules: Rules | None, prices: Prices, time: float) -> float:
    """The part of a drone's cost that dealing the flights out anew can change."""
    return load_cost(rules, prices, wide(1), Load(time, 0.0, 0.0, 0.0, wide(0)))


@inline_kernel
def pooled_cost(rules: Rules | None, prices: Prices, total: float, drones: int) -> float:
    """The least `flying_cost` of all drones, if their work could be cut anywhere."""
    full, others = prices.drone_deadline, drones - 1
    return flying_cost(rules, prices, total - others * full) + others * flying_cost(rules, prices, full)


@inline_kernel
def survey(day: Day, vehicles: Records, deadline: float) -> Standing:
    last_truck = last_drone = driving = flying = cost = heavy = truck_late = drone_late = 0.0
    for index in range(day.trucks):
        load = load_of(vehicles[index])
        breach = breach_of(day.rules, wide(0), load)
        last_truck, driving = max(last_truck, load.time), driving + load.time
        heavy, truck_late = heavy + breach.heavy, truck_late + breach.late
        cost += outlay(day.rules, wide(0), load)
    for index in range(day.trucks, len(vehicles)):
        load = load_of(vehicles[index])
        last_drone, flying = max(last_drone, load.time), flying + load.time
        drone_late += breach_of(day.rules, wide(1), load).late
        cost += outlay(day.rules, wide(1), load)
    value = cost if is_priced(day.rules) else max(last_truck, last_drone)
    score = Score(heavy + truck_late + drone_late, value, driving + DRONE_SHARE_IN_TIES * flying)
    broken = Tolls(
        1.0 * (last_drone > deadline), 1.0 * (heavy > 0), 1.0 * (truck_late > 0), 1.0 * (drone_late > 0)
    )
    return Standing(score, last_truck, last_drone, flying, broken)


@kernel
def rounded_score(day: Day, vehicles: Records, shape: Shape) -> Score:
    """The score, with a soft maximum as the makespan where the kink is rounded off."""
    score = survey(day, vehicles, math.inf).score
    if shape.width == 0:
        return score
    total, scale = 0.0, shape.width / 2
    for index in range(len(vehicles)):
        weight = 1.0 if index < day.trucks else shape.drone_weight
        total += weight * math.exp((vehicles[index].time - score.value) / scale)
    return Score(score.breach, score.value + scale * math.log(total), score.work)


def is_better(score: Score, than: Score, epsilon: float) -> bool:
    if (score.breach > 0) != (than.breach > 0) or abs(score.breach - than.breach) > epsilon:
        return score.breach < than.breach
    return score.value < than.value - epsilon or (
        score.value <= than.value + epsilon and score.work < than.work - epsilon
    )


beats = inline_kernel(is_better)
