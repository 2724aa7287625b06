"""Cut two edges and join the ends anew (2-opt, 2-opt*): long changes that no short string can make."""

import math
from typing import NamedTuple

import numpy as np

from solvers.kernels.jit import Floats, Ints, inline_kernel, kernel, wide
from solvers.kernels.problem import Problem
from solvers.kernels.rng import below, uniform
from solvers.lns.objective import Prices, truck_cost
from solvers.lns.plan import Nodes, Plan, following, set_route
from solvers.lns.workspace import Workspace

PARTNERS = 6
SHORTEST_REVERSAL = 6


class Mileposts(NamedTuple):
    """By customer, the times along its tour, so that any piece is priced at once in either direction."""

    position: Ints
    out: Floats  # from the depot
    home: Floats  # on to the depot
    out_reversed: Floats  # the same two stretches, driven the other way
    home_reversed: Floats
    buffer: Ints


class Cut(NamedTuple):
    truck: int
    tail: int
    head: int


def new_mileposts(problem: Problem) -> Mileposts:
    position, buffer = np.zeros((2, len(problem.times)), np.int32)
    out, home, out_reversed, home_reversed = np.zeros((4, len(problem.times)))
    return Mileposts(position, out, home, out_reversed, home_reversed, buffer)


@kernel
def reconnect(
    problem: Problem, plan: Plan, space: Workspace, posts: Mileposts, prices: Prices, temperature: float
) -> None:
    """Offer each customer in focus a new edge to its neighbours and to the depot, by the Metropolis rule."""
    for truck in range(problem.trucks):
        _survey(problem, plan, posts, truck)
    partners = min(PARTNERS, space.neighbours.shape[1])
    for customer in space.focus:
        if plan.vehicle_of[customer] >= problem.trucks:
            continue
        allowance = -temperature * math.log(1.0 - uniform(space.rng))
        forward = uniform(space.rng) < 0.5
        one = _cut_beside(plan, wide(customer), forward)
        for rank in range(partners + 1):
            if rank < partners:
                partner = wide(space.neighbours[customer, rank])
                if plan.vehicle_of[partner] >= problem.trucks:
                    continue
                alike, opposite = _cut_beside(plan, partner, forward), _cut_beside(plan, partner, not forward)
            else:
                truck = below(space.rng, problem.trucks)
                leaving = Cut(truck, wide(0), wide(plan.first[truck]))
                returning = Cut(truck, wide(plan.last[truck]), wide(0))
                alike, opposite = (leaving, returning) if forward else (returning, leaving)
            if alike.truck == one.truck:
                early, late = (one, alike) if _is_before(posts, one, alike) else (alike, one)
                if _reversal_cost(problem, plan, posts, prices, early, late) < allowance:
                    _reverse(problem, plan, posts, early, late)
                    break
            elif _crossing_cost(problem, plan, posts, prices, one, alike, True) < allowance:
                _cross(problem, plan, posts, one, alike, True)
                break
            elif _crossing_cost(problem, plan, posts, prices, one, opposite, False) < allowance:
                _cross(problem, plan, posts, one, opposite, False)
                break


@kernel
def _survey(problem: Problem, plan: Plan, posts: Mileposts, truck: int) -> None:
    times = problem.times
    previous, customer = wide(0), wide(plan.first[truck])
    while customer:
        posts.position[customer] = posts.position[previous] + 1
        posts.out[customer] = posts.out[previous] + times[previous, customer]
        posts.out_reversed[customer] = posts.out_reversed[previous] + times[customer, previous]
        previous, customer = customer, wide(plan.after[customer])
    load = plan.loads[truck] = posts.out[previous] + times[previous, 0]
    load_reversed = posts.out_reversed[previous] + times[0, previous]
    while previous:
        posts.home[previous] = load - posts.out[previous]
        posts.home_reversed[previous] = load_reversed - posts.out_reversed[previous]
        previous = wide(plan.before[previous])


@inline_kernel
def _cut_beside(plan: Plan, customer: int, forward: bool) -> Cut:
    truck = wide(plan.vehicle_of[customer])
    if forward:
        return Cut(truck, customer, wide(plan.after[customer]))
    return Cut(truck, wide(plan.before[customer]), customer)


@inline_kernel
def _is_before(posts: Mileposts, one: Cut, other: Cut) -> bool:
    return posts.position[one.tail] < posts.position[other.tail]


@inline_kernel
def _reversal_cost(
    problem: Problem, plan: Plan, posts: Mileposts, prices: Prices, early: Cut, late: Cut
) -> float:
    if posts.position[late.tail] - posts.position[early.tail] < SHORTEST_REVERSAL:
        return math.inf
    between = posts.out_reversed[late.tail] - posts.out_reversed[early.head]
    joints = problem.times[early.tail, late.tail] + problem.times[early.head, late.head]
    load = posts.out[early.tail] + joints + between + posts.home[late.head]
    return truck_cost(prices, load) - truck_cost(prices, plan.loads[early.truck])


@inline_kernel
def _crossing_cost(
    problem: Problem, plan: Plan, posts: Mileposts, prices: Prices, one: Cut, other: Cut, turned: bool
) -> float:
    """Either the trucks swap their ways home or, `turned`, one takes both ways out and one both ways home."""
    times = problem.times
    if turned:
        first = posts.out[one.tail] + times[one.tail, other.tail] + posts.out_reversed[other.tail]
        second = posts.home_reversed[one.head] + times[one.head, other.head] + posts.home[other.head]
    else:
        first = posts.out[one.tail] + times[one.tail, other.head] + posts.home[other.head]
        second = posts.out[other.tail] + times[other.tail, one.head] + posts.home[one.head]
    before = truck_cost(prices, plan.loads[one.truck]) + truck_cost(prices, plan.loads[other.truck])
    return truck_cost(prices, first) + truck_cost(prices, second) - before


@kernel
def _append(buffer: Ints, count: int, steps: Nodes, customer: int, stop: int) -> int:
    """Append the customers from `customer` on, along `steps`, up to but without `stop`."""
    while customer != stop:
        buffer[count] = customer
        count, customer = count + 1, wide(steps[customer])
    return count


@kernel
def _reverse(problem: Problem, plan: Plan, posts: Mileposts, early: Cut, late: Cut) -> None:
    depot = wide(0)
    count = _append(posts.buffer, depot, plan.after, following(plan, early.truck, depot), early.head)
    count = _append(posts.buffer, count, plan.before, late.tail, early.tail)
    count = _append(posts.buffer, count, plan.after, late.head, depot)
    set_route(plan, early.truck, posts.buffer[:count])
    _survey(problem, plan, posts, early.truck)


@kernel
def _cross(problem: Problem, plan: Plan, posts: Mileposts, one: Cut, other: Cut, turned: bool) -> None:
    buffer, depot = posts.buffer, wide(0)
    middle = _append(buffer, depot, plan.after, wide(plan.first[one.truck]), one.head)
    if turned:
        middle = _append(buffer, middle, plan.before, other.tail, depot)
        end = _append(buffer, middle, plan.before, wide(plan.last[one.truck]), one.tail)
        end = _append(buffer, end, plan.after, other.head, depot)
    else:
        middle = _append(buffer, middle, plan.after, other.head, depot)
        end = _append(buffer, middle, plan.after, wide(plan.first[other.truck]), other.head)
        end = _append(buffer, end, plan.after, one.head, depot)
    set_route(plan, one.truck, buffer[:middle])
    set_route(plan, other.truck, buffer[middle:end])
    _survey(problem, plan, posts, one.truck)
    _survey(problem, plan, posts, other.truck)
