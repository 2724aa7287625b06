"""A label is a path from the depot, with as much of its past as decides what it may do next.

It is an ng-path (Baldacci, Mingozzi and Roberti, 2011): it remembers a customer for as long as it stays
among those that have this customer as a neighbour, and never returns to one that it remembers.
"""

from typing import Any, NamedTuple

import numpy as np
from numba.cpython.unsafe.numbers import trailing_zeros
from numpy.typing import NDArray

from solvers.branch_and_price.routes import Parities, penalty
from solvers.kernels.jit import Floats, Ints, Longs, inline_kernel

DONE, PAUSED, FULL, CYCLING = range(4)
SLOTS = 256  # of a table over the time that is left

LABEL = np.dtype(
    [
        ("cost", np.float64),
        ("time", np.float64),
        ("load", np.float64),
        ("memory", np.int64),  # a bit for each neighbour of its node, of which the node itself is the first
        ("entry", np.float64),  # the cost before the penalties at its node
        ("parent", np.int32),
        ("tail", np.int16),
        ("stops", np.int16),
    ]
)


class Graph(NamedTuple):
    """The arcs as one direction of search meets them. Time is the tighter resource, and load the other."""

    tails: Ints  # by head, the quickest arc first
    degrees: Ints
    costs: Floats
    times: Floats
    loads: Floats
    limit: float
    capacity: float
    neighbours: Ints
    bits: Longs  # by node and customer: its bit in the node's memory, or 0
    parities: Parities


class Labels(NamedTuple):
    """Every array is by node first."""

    items: NDArray[Any]
    states: Longs  # each label's parities
    ranked: Ints  # the labels from the dearest to the cheapest
    counts: Longs
    cheapest: Floats  # by slot: the least entry cost of a label that takes no longer


def new_labels(nodes: int, room: int, words: int) -> Labels:
    """With only the empty path at the depot."""
    labels = Labels(
        np.empty((nodes, room), LABEL),
        np.empty((nodes, room, words), np.int64),
        np.empty((nodes, room), np.int32),
        np.zeros(nodes, np.int64),
        np.full((nodes, SLOTS + 1), np.inf),
    )
    labels.items[0, 0] = labels.states[0, 0] = labels.ranked[0, 0] = labels.cheapest[0] = 0
    labels.counts[0] = 1
    return labels


def label_bytes(words: int) -> int:
    return LABEL.itemsize + 8 * words + 4


@inline_kernel
def slot_of(graph: Graph, time: float) -> int:
    return int(time * (SLOTS / (graph.limit + 1e-300)))


@inline_kernel
def carried(graph: Graph, memory: int, tail: int, head: int) -> int:
    """What is left of a memory at the next stop. Odd if that stop is remembered."""
    kept = 0
    while memory:
        kept |= graph.bits[head, graph.neighbours[tail, trailing_zeros(memory)]]
        memory &= memory - 1
    return kept


@inline_kernel
def best_partner(
    graph: Graph, labels: Labels, node: int, path: Any, state: Longs, below: float, enough: float
) -> tuple[float, int]:
    """The opposite label at `node` that completes a path most cheaply, with the route's cost; or -1.

    `path` is the cost, time, load and memory on arrival. Only a cost under `below` counts, and the first
    under `enough` will do.
    """
    (cost, time, load, memory), found = path, -1
    room = graph.limit - time
    for rank in range(labels.counts[node] - 1, -1, -1):
        index = labels.ranked[node, rank]
        other = labels.items[node, index]
        total = cost + other.cost
        if total >= below:
            break
        if other.time <= room and other.memory & memory == 0 and load + other.load <= graph.capacity:
            for word in range(len(state)):
                total += penalty(
                    graph.parities.penalties, word, state[word] & labels.states[node, index, word]
                )
            if total < below:
                below, found = total, index
                if total < enough:
                    break
    return below, found
