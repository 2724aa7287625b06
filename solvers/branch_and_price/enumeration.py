"""List every route that a good enough plan could use (Baldacci, Christofides and Mingozzi, 2008).

Paths grow a stop at a time, and only while some backward label completes them within the gap. Of paths
through the same customers to the same one, a path is dropped if another is no worse in any way.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from solvers.branch_and_price.labels import DONE, FULL, PAUSED, Graph, Labels, best_partner, slot_of
from solvers.branch_and_price.routes import WORD, Routes, penalty
from solvers.kernels.clock import now
from solvers.kernels.jit import Floats, Ints, Longs, inline_kernel, kernel

ROUNDING = 1 + 1e-14  # the same numbers, added in another order

PATH = np.dtype(
    [
        ("cost", np.float64),  # reduced
        ("price", np.float64),  # in the objective
        ("time", np.float64),
        ("load", np.float64),
        ("mark", np.int64),  # equal for paths that the branching rows cannot tell apart
        ("key", np.int64),  # a hash of the customers
        ("parent", np.int32),
        ("node", np.int32),
    ]
)


class Paths(NamedTuple):
    items: NDArray[Any]
    served: Longs
    states: Longs
    table: Ints  # open addressing; 0 is free
    keys: Longs  # by node
    prices: Floats  # by arc
    marks: Longs  # by arc
    cursor: Longs  # the next path to extend, and how many there are


def path_bytes(nodes: int, words: int) -> int:
    return PATH.itemsize + 8 * (nodes // WORD + 1 + words) + 16


def new_paths(room: int, words: int, prices: Floats, marks: Longs) -> Paths:
    """With only the empty path at the depot."""
    nodes = len(prices)
    return Paths(
        np.zeros(room, PATH),
        np.zeros((room, nodes // WORD + 1), np.int64),
        np.zeros((room, words), np.int64),
        np.zeros(2 << room.bit_length(), np.int32),
        np.random.default_rng(0).integers(0, 1 << 62, nodes),
        prices,
        marks,
        np.array([0, 1]),
    )


def closed_routes(paths: Paths) -> Routes:
    nodes, parents = (paths.items[field][: paths.cursor[1]].copy() for field in ("node", "parent"))
    places, columns = np.flatnonzero(nodes == 0)[1:], []
    while places.any():
        columns.append(nodes[places].astype(np.int16))
        places = parents[places]
    backwards = np.stack([*columns, np.zeros(len(places), np.int16)], axis=1)
    lengths = (backwards > 0).sum(axis=1)
    routes = np.zeros((len(places), max(2, backwards.shape[1])), np.int16)
    for length in np.unique(lengths).tolist():
        routes[lengths == length, 1 : length + 1] = backwards[lengths == length, length:0:-1]
    return routes


@kernel
def grow(backward: Graph, backs: Labels, paths: Paths, gap: float, pause: float) -> int:
    cursor = paths.cursor
    while cursor[0] < cursor[1]:
        index, tail = cursor[0], paths.items[cursor[0]].node
        cursor[0] += 1
        if index and not tail:
            continue
        for arc in range(backward.degrees[tail]):
            head = backward.tails[tail, arc]
            if cursor[1] == len(paths.items):
                return FULL
            if not _serves(paths, index, head) and _step(backward, backs, paths, index, head, gap):
                _file(paths)
        if index % 64 == 63 and now() >= pause:
            return PAUSED
    return DONE


@inline_kernel
def _serves(paths: Paths, index: int, node: int) -> bool:
    return node > 0 and (paths.served[index, node // WORD] >> node % WORD) & 1 == 1


@inline_kernel
def _step(backward: Graph, backs: Labels, paths: Paths, index: int, head: int, gap: float) -> bool:
    """Write a path's extension behind the others, if it can be completed within the gap."""
    place, old, parities = paths.cursor[1], paths.items[index], backward.parities
    tail, new, state = old.node, paths.items[place], paths.states[place]
    cost, memory = old.cost + backward.costs[head, tail], 0
    time, load = old.time + backward.times[head, tail], old.load + backward.loads[head, tail]
    if time > backward.limit or cost + backs.cheapest[head, slot_of(backward, backward.limit - time)] >= gap:
        return False
    for neighbour in backward.neighbours[head]:
        if not neighbour:
            break
        if _serves(paths, index, neighbour):
            memory |= backward.bits[head, neighbour]
    for word in range(len(state)):
        state[word] = paths.states[index, word] & parities.keeps[tail, head, word]
    if best_partner(backward, backs, head, (cost, time, load, memory), state, gap, gap)[1] < 0:
        return False
    for word in range(len(state)):
        cost += penalty(parities.penalties, word, state[word] & parities.members[head, word])
        state[word] ^= parities.members[head, word]
    for word in range(paths.served.shape[1]):
        paths.served[place, word] = paths.served[index, word]
    paths.served[place, head // WORD] |= 1 << head % WORD
    new.cost, new.price, new.time, new.load = cost, old.price + paths.prices[tail, head], time, load
    new.mark, new.key = old.mark + paths.marks[tail, head], old.key ^ paths.keys[head]
    new.parent, new.node = index, head
    return True


@inline_kernel
def _file(paths: Paths) -> None:
    """Keep the newest path unless one like it is no worse. It takes the place of one that it beats."""
    place, mask = paths.cursor[1], len(paths.table) - 1
    new = paths.items[place]
    slot = (new.key ^ new.mark ^ (paths.keys[new.node] >> 20)) & mask
    while paths.table[slot]:
        index = paths.table[slot]
        old = paths.items[index]
        alike = old.key == new.key and old.node == new.node and old.mark == new.mark
        for word in range(paths.served.shape[1]):
            alike = alike and paths.served[index, word] == paths.served[place, word]
        if alike and _no_worse(old, new):
            return
        if alike and _no_worse(new, old):
            paths.items[index] = new
            for word in range(paths.states.shape[1]):
                paths.states[index, word] = paths.states[place, word]
            return
        slot = (slot + 1) & mask
    paths.table[slot] = place
    paths.cursor[1] += 1


@inline_kernel
def _no_worse(one: Any, other: Any) -> bool:
    return (
        one.price <= other.price * ROUNDING
        and one.time <= other.time * ROUNDING
        and one.load <= other.load * ROUNDING
    )
