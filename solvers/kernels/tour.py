"""Tour optimisation: Lin-Kernighan descent with don't-look bits, iterated with double-bridge kicks."""

from typing import NamedTuple

import numpy as np

from solvers.kernels.clock import now
from solvers.kernels.jit import Flags, Floats, Ints, inline_kernel, kernel, wide
from solvers.kernels.lin_kernighan import MAX_DEPTH, Chain, improve_from
from solvers.kernels.neighbours import choose_neighbours
from solvers.kernels.problem import Problem
from solvers.kernels.ring import BACKWARD, FORWARD, Ring, beside, reverse, undo
from solvers.kernels.rng import Rng, below

NEIGHBOURS = 7
LOG_SIZE = 4096
KICK_WALK = 8


class TourSpace(NamedTuple):
    """Working memory for `optimise_tour`. It carries nothing from one call to the next."""

    order: Ints
    position: Ints
    neighbours: Ints
    stack: Ints  # the nodes whose don't-look bit is off
    awake: Flags
    log: Ints
    logged: Ints
    touched: Ints
    cuts: Ints


def new_tour_space(problem: Problem) -> TourSpace:
    nodes = len(problem.times)

    def ints(*shape: int) -> Ints:
        return np.zeros(shape, np.int32)

    return TourSpace(
        order=ints(nodes),
        position=ints(nodes),
        neighbours=ints(nodes, NEIGHBOURS),
        stack=ints(nodes),
        awake=np.zeros(nodes, np.bool_),
        log=ints(LOG_SIZE, 2),
        logged=ints(1),
        touched=ints(MAX_DEPTH, 5),
        cuts=ints(4),
    )


@kernel
def tour_time(times: Floats, route: Ints) -> float:
    """Driving time from the depot through the customers of `route` and back."""
    total, last = 0.0, 0
    for customer in route:
        total += times[last, customer]
        last = customer
    return total + times[last, 0]


@kernel
def optimise_tour(
    problem: Problem, space: TourSpace, route: Ints, kicks: int, rng: Rng, deadline: float
) -> float:
    """Reorder the customers of `route` (no depot) in place, never for the worse, and return its time.

    Each kick that leads to a tour no longer than the last is kept. It returns by `deadline`.
    """
    size = len(route) + 1
    if size < 3:
        return tour_time(problem.times, route)
    ring = Ring(space.order[:size], space.position, space.log, space.logged)
    for index in range(size):
        node = route[index - 1] if index else 0
        ring.order[index], ring.position[node], space.awake[node] = node, index, True
    width = min(NEIGHBOURS, size - 1)
    for node in ring.order:
        if size > 100 and now() >= deadline:
            return tour_time(problem.times, route)
        choose_neighbours(problem.times, wide(node), ring.order, space.neighbours[node][:width], space.stack)
    chain = Chain(problem.times, space.neighbours, width, problem.symmetric, problem.epsilon, space.touched)

    for index in range(size):
        space.stack[index] = ring.order[index]
    for attempt in range(1 + (kicks if size > 3 else 0)):
        kicked, ring.logged[0] = attempt > 0, 0
        loss, waiting = _kick(chain, ring, space, rng) if kicked else (0.0, size)
        if _descend(chain, ring, space, waiting, kicked, deadline) < loss - problem.epsilon:
            undo(ring, wide(0))
        if now() >= deadline:
            break

    node = wide(0)
    for index in range(size - 1):
        node = beside(ring, node, FORWARD)
        route[index] = node
    return tour_time(problem.times, route)


@inline_kernel
def _wake(space: TourSpace, waiting: int, node: int) -> int:
    if space.awake[node]:
        return waiting
    space.awake[node], space.stack[waiting] = True, node
    return waiting + 1


@kernel
def _descend(
    chain: Chain, ring: Ring, space: TourSpace, waiting: int, undoable: bool, deadline: float
) -> float:
    """Improve from every waiting node until none helps. Returns the total gain."""
    total, looked = 0.0, 0
    # Beside a huge time, rounding can make a cycle of moves look like endless gains.
    patience = 200 * len(ring.order)
    while waiting:
        waiting -= 1
        looked += 1
        t1 = wide(space.stack[waiting])
        space.awake[t1] = False
        if not undoable:
            ring.logged[0] = 0
        if looked % 64 == 0 and now() >= deadline:
            patience = 0
        if looked > patience or ring.logged[0] > LOG_SIZE - 4 * MAX_DEPTH:
            continue
        for direction in range(BACKWARD, FORWARD + 1 if chain.symmetric else 0, 2):
            gain, moves = improve_from(chain, ring, t1, beside(ring, t1, direction))
            if moves:
                total += gain
                for level in range(moves):
                    for node in chain.touched[level]:
                        waiting = _wake(space, waiting, wide(node))
                waiting = _wake(space, waiting, t1)
                break
    return total


@kernel
def _kick(chain: Chain, ring: Ring, space: TourSpace, rng: Rng) -> tuple[float, int]:
    """Cut four nearby edges and turn A B C D into A D C B. Returns the loss and how many nodes woke."""
    size, cuts = len(ring.order), space.cuts
    node = wide(ring.order[below(rng, size)])
    for count in range(4):
        for _ in range(KICK_WALK):
            node = wide(chain.neighbours[node, below(rng, chain.width)])
        _add_cut(cuts, count, wide(ring.position[node]), size)

    waiting, loss = wide(0), 0.0
    for index in range(4):
        tail, head = wide(ring.order[cuts[index] - 1]), wide(ring.order[cuts[index]])
        loss += chain.times[tail, ring.order[cuts[(index + 2) % 4]]] - chain.times[tail, head]
        waiting = _wake(space, _wake(space, waiting, tail), head)
    for index in range(3):
        reverse(ring, wide(cuts[index]), cuts[index + 1] - cuts[index])
    reverse(ring, wide(cuts[0]), cuts[3] - cuts[0])
    return loss, waiting


@inline_kernel
def _add_cut(cuts: Ints, count: int, index: int, size: int) -> None:
    """Put the first free index from `index` on among the `count` sorted cuts."""
    taken = True
    while taken:
        taken = False
        for cut in cuts[:count]:
            if cut == index:
                index, taken = (index + 1) % size, True
    while count > 0 and cuts[count - 1] > index:
        cuts[count] = cuts[count - 1]
        count -= 1
    cuts[count] = index
