"""Cut two edges and join the ends anew (2-opt, 2-opt*): long changes that no short string can make."""

import math
from typing import NamedTuple

import numpy as np

from solvers.kernels.clock import now
from solvers.kernels.jit import Ints, inline_kernel, kernel, wide
from solvers.kernels.rng import Rng, below, uniform
from solvers.lns.day import Day
from solvers.lns.load import Load, at_best, is_plain, is_timed, load_of, onward
from solvers.lns.objective import Prices, load_cost
from solvers.lns.plan import Nodes, Plan, Records
from solvers.lns.routing import measure, set_tour, travel

PARTNERS = 6
SHORTEST_REVERSAL = 6
# By stop, the driving times along its tour, so that any piece is priced at once in either direction.
MILEPOST = np.dtype(
    [
        ("position", "i8"),
        ("out", "f8"),  # from the depot
        ("home", "f8"),  # on to the depot
        ("out_reversed", "f8"),  # the same two stretches, driven the other way
        ("home_reversed", "f8"),
        ("tour", "f8"),  # at a depot: the whole way round
    ]
)


class Mileposts(NamedTuple):
    posts: Records
    buffer: Ints


class Cut(NamedTuple):
    truck: int
    tail: int
    head: int


def new_mileposts(plan: Plan) -> Mileposts:
    return Mileposts(np.zeros(len(plan.stops), MILEPOST), np.zeros(len(plan.stops), np.int32))


@kernel
def reconnect(
    day: Day, plan: Plan, marks: Mileposts, focus: Nodes, prices: Prices, heat: float, rng: Rng, until: float
) -> None:
    """Offer each customer in focus a new edge to its neighbours and to the depot, by the Metropolis rule."""
    stops, posts, partners = plan.stops, marks.posts, min(PARTNERS, day.neighbours.shape[1])
    for truck in range(day.trucks):
        _mark(day, stops, posts, truck)
    for customer in focus:
        if stops[customer].vehicle >= day.trucks:
            continue
        allowance, forward = -heat * math.log(1.0 - uniform(rng)), uniform(rng) < 0.5
        one = _cut_beside(stops, wide(customer), forward)
        for attempt in range(2 * partners + 2):
            rank, turned = attempt // 2, attempt % 2 == 0
            if rank < partners:
                partner = wide(day.neighbours[customer, rank])
            else:
                partner = len(day.times) + below(rng, day.trucks)
            # Windows seldom let a piece be driven the other way.
            if stops[partner].vehicle >= day.trucks or (turned and is_timed(day.rules)):
                continue
            first, second = one, _cut_beside(stops, partner, forward == turned)
            if first.truck == second.truck and posts[first.tail].position > posts[second.tail].position:
                first, second = second, first
            if _estimate(day, plan, posts, prices, first, second, turned) < allowance:
                if _rejoin(day, plan, marks, prices, first, second, turned, allowance):
                    break
                if now() >= until:
                    return


@kernel
def _mark(day: Day, stops: Records, posts: Records, truck: int) -> None:
    tail = depot = len(day.times) + truck
    position, out, out_reversed = 0, 0.0, 0.0
    while True:
        head = wide(stops[tail].after)
        position, out = position + 1, out + stops[tail].leg
        out_reversed += stops[tail].leg if day.symmetric else travel(day, wide(0), head, tail)
        if head == depot:
            break
        tail = head
        posts[tail].position, posts[tail].out, posts[tail].out_reversed = position, out, out_reversed
    posts[depot].tour = out
    while tail != depot:
        posts[tail].home, posts[tail].home_reversed = (
            out - posts[tail].out,
            out_reversed - posts[tail].out_reversed,
        )
        tail = wide(stops[tail].before)


@inline_kernel
def _cut_beside(stops: Records, stop: int, forward: bool) -> Cut:
    tail = stop if forward else wide(stops[stop].before)
    return Cut(wide(stops[stop].vehicle), tail, wide(stops[tail].after))


@inline_kernel
def _estimate(
    day: Day, plan: Plan, posts: Records, prices: Prices, one: Cut, other: Cut, turned: bool
) -> float:
    """Either the trucks swap their ways home or, `turned`, one takes both ways out and one both ways home.

    Within one tour, `turned` reverses the piece between the cuts. Without rules the estimate is exact.
    """
    start, end, other_start, other_end = (
        posts[one.tail],
        posts[one.head],
        posts[other.tail],
        posts[other.head],
    )
    within = one.truck == other.truck
    if within and (not turned or other_start.position - start.position < SHORTEST_REVERSAL):
        return math.inf
    first = start.out + travel(day, wide(0), one.tail, other.tail if turned else other.head)
    if turned:
        second = travel(day, wide(0), one.head, other.head) + other_end.home
        first += other_start.out_reversed - (end.out_reversed - second if within else 0.0)
        second += end.home_reversed
    else:
        first += other_end.home
        second = other_start.out + travel(day, wide(0), other.tail, one.head) + end.home
    cost = 0.0
    for index in range(1 if within else 2):
        truck = other.truck if index else one.truck
        vehicle, before = plan.vehicles[truck], posts[len(day.times) + truck].tour
        load = at_best(day.rules, load_of(vehicle), second if index else first, before)
        cost += load_cost(day.rules, prices, wide(0), load) - vehicle.cost
    return cost


@kernel
def _rejoin(
    day: Day, plan: Plan, marks: Mileposts, prices: Prices, one: Cut, other: Cut, turned: bool, most: float
) -> bool:
    """Make the move, unless the rules that the estimate left out bring its cost to `most`."""
    middle, end = _lay_out(plan.stops, len(day.times), marks.buffer, one, other, turned)
    tours = 1 if one.truck == other.truck else 2
    if not is_plain(day.rules):
        for index in range(tours):
            tour = marks.buffer[middle:end] if index else marks.buffer[:middle]
            most -= _tour_cost(day, prices, tour) - plan.vehicles[other.truck if index else one.truck].cost
        if most <= 0:
            return False
    for index in range(tours):
        truck, tour = (other.truck, marks.buffer[middle:end]) if index else (one.truck, marks.buffer[:middle])
        set_tour(day.times, day.symmetric, plan.stops, truck, tour)
        measure(day, plan, truck)
        plan.vehicles[truck].cost = load_cost(day.rules, prices, wide(0), load_of(plan.vehicles[truck]))
        _mark(day, plan.stops, marks.posts, truck)
    return True


@kernel
def _lay_out(stops: Records, nodes: int, buffer: Ints, one: Cut, other: Cut, turned: bool) -> tuple[int, int]:
    """Write the new tours one after the other. Returns where each ends."""
    own, others = nodes + one.truck, nodes + other.truck
    middle = _append(stops, buffer, wide(0), wide(stops[own].after), one.head, True)
    if not turned:
        middle = _append(stops, buffer, middle, other.head, others, True)
        end = _append(stops, buffer, middle, wide(stops[others].after), other.head, True)
        return middle, _append(stops, buffer, end, one.head, own, True)
    end = middle = _append(stops, buffer, middle, other.tail, one.tail if own == others else others, False)
    if own != others:
        end = _append(stops, buffer, middle, wide(stops[own].before), one.tail, False)
    end = _append(stops, buffer, end, other.head, others, True)
    return end if own == others else middle, end


@kernel
def _append(stops: Records, buffer: Ints, count: int, stop: int, until: int, forward: bool) -> int:
    while stop != until:
        buffer[count] = stop
        count, stop = count + 1, wide(stops[stop].after if forward else stops[stop].before)
    return count


@inline_kernel
def _tour_cost(day: Day, prices: Prices, tour: Ints) -> float:
    load, tail = Load(0.0, 0.0, 0.0, 0.0, wide(0)), wide(0)
    for index in range(len(tour) + 1):
        head = wide(tour[index]) if index < len(tour) else 0
        load, tail = onward(day.rules, load, wide(0), tail, head, day.times[tail, head]), head
    return load_cost(day.rules, prices, wide(0), load)
