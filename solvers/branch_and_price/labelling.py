"""Grow all undominated labels, a slice of time after another.

Each node pulls its new labels from its predecessors'. The order of the slices only saves work: a label
that is met late is still compared in full.
"""

from typing import NamedTuple

import numpy as np

from solvers.branch_and_price.labels import CYCLING, DONE, FULL, PAUSED, Graph, Labels, carried, slot_of
from solvers.branch_and_price.routes import penalty
from solvers.kernels.clock import now
from solvers.kernels.jit import Floats, Ints, Longs, inline_kernel, kernel

SLICES = 48


class Sweep(NamedTuple):
    """Which labels are wanted, and how far the search has come."""

    reach: float  # no label takes longer
    outlook: Floats  # by node and slot of the time left: the most that a label may cost
    thorough: bool  # otherwise dominance ignores memories and parities, and is a heuristic
    width: int  # the most labels that a node takes at once
    counts_stops: bool  # needed only where a path can circle at next to no time
    extended: Ints  # by head and arc: how many of the tail's labels have been along it
    cursor: Longs  # the slice, the node, whether the slice is being repeated, and whether it has grown


@kernel
def extend(graph: Graph, labels: Labels, sweep: Sweep, pause: float) -> int:
    cursor, span = sweep.cursor, sweep.reach / SLICES
    while cursor[0] < SLICES:
        until = span * (cursor[0] + 1) if cursor[0] < SLICES - 1 else np.inf
        longest = span if cursor[2] and until < np.inf else until
        while cursor[1] < len(labels.counts) - 1:
            cursor[1] += 1
            head = cursor[1]
            size = _gather(graph, labels, sweep, head, until, longest)
            if size < 0:
                return -size
            if size > labels.counts[head]:
                _settle(graph, labels, head, size)
                cursor[3] = 1
                if now() >= pause:
                    return PAUSED
        cursor[0], cursor[1], cursor[2], cursor[3] = cursor[0] + 1 - cursor[3], 0, cursor[3], 0
    return DONE


@inline_kernel
def _gather(graph: Graph, labels: Labels, sweep: Sweep, head: int, until: float, longest: float) -> int:
    """Put new labels behind the settled ones. Returns where they end, or a failure as a negative number."""
    size = labels.counts[head]
    for arc in range(graph.degrees[head]):
        tail, index = graph.tails[head, arc], sweep.extended[head, arc]
        step = graph.times[tail, head]
        if step > longest:
            break
        while index < labels.counts[tail] and labels.items[tail, index].time + step <= until:
            if _step(graph, labels, sweep, tail, index, head, size):
                if labels.items[head, size].stops < len(labels.counts):
                    size = _admit(graph, labels, sweep, head, size)
                elif sweep.thorough and not sweep.counts_stops:
                    return -CYCLING
                if size == labels.items.shape[1]:
                    return -FULL
            index += 1
        sweep.extended[head, arc] = index
    return size


@inline_kernel
def _step(graph: Graph, labels: Labels, sweep: Sweep, tail: int, index: int, head: int, place: int) -> bool:
    """Write a label's extension to `place`, and say whether it is allowed and worth having."""
    old, new, parities = labels.items[tail, index], labels.items[head, place], graph.parities
    time, load = old.time + graph.times[tail, head], old.load + graph.loads[tail, head]
    if time > sweep.reach or load > graph.capacity or old.memory & graph.bits[tail, head]:
        return False
    cost, most = old.cost + graph.costs[tail, head], sweep.outlook[head, slot_of(graph, graph.limit - time)]
    if cost > most:
        return False
    new.entry = cost
    for word in range(labels.states.shape[2]):
        state = labels.states[tail, index, word] & parities.keeps[tail, head, word]
        cost += penalty(parities.penalties, word, state & parities.members[head, word])
        labels.states[head, place, word] = state ^ parities.members[head, word]
    new.cost, new.time, new.load, new.memory = cost, time, load, carried(graph, old.memory, tail, head) | 1
    new.parent, new.tail, new.stops = index, tail, old.stops + 1
    for rank in range(labels.counts[head] - 1, -1, -1):
        other = labels.ranked[head, rank]
        if labels.items[head, other].cost > cost:
            break
        if _dominates(graph, labels, sweep, head, other, place):
            return False
    return cost <= most


@inline_kernel
def _dominates(graph: Graph, labels: Labels, sweep: Sweep, node: int, first: int, second: int) -> bool:
    one, other = labels.items[node, first], labels.items[node, second]
    if sweep.thorough and one.memory & ~other.memory:
        return False
    lead = other.cost - one.cost
    if lead < 0 or one.time > other.time or one.load > other.load:
        return False
    if not sweep.thorough:
        return True
    for word in range(labels.states.shape[2]):
        risks = labels.states[node, first, word] & ~labels.states[node, second, word]
        lead -= penalty(graph.parities.penalties, word, risks)
        if lead < 0:
            return False
    return not sweep.counts_stops or one.stops <= other.stops


@inline_kernel
def _admit(graph: Graph, labels: Labels, sweep: Sweep, node: int, new: int) -> int:
    """Compare the label at `new` with those that are not yet settled. Returns where they then end."""
    first = size = dearest = labels.counts[node]
    for other in range(first, new):
        if _dominates(graph, labels, sweep, node, other, new):
            return new
    for other in range(first, new + 1):
        if other == new or not _dominates(graph, labels, sweep, node, new, other):
            if other > size:
                _move(labels, node, other, size)
            if labels.items[node, size].cost > labels.items[node, dearest].cost:
                dearest = size
            size += 1
    if size - first > sweep.width:
        size -= 1
        _move(labels, node, size, dearest)
    return size


@inline_kernel
def _move(labels: Labels, node: int, source: int, target: int) -> None:
    labels.items[node, target] = labels.items[node, source]
    for word in range(labels.states.shape[2]):
        labels.states[node, target, word] = labels.states[node, source, word]


@inline_kernel
def _settle(graph: Graph, labels: Labels, node: int, size: int) -> None:
    """Sort the new labels by time, and rank them by cost among the others."""
    first, items = labels.counts[node], labels.items[node]
    for place in range(first + 1, size):
        _move(labels, node, place, size)
        while place > first and items[place - 1].time > items[size].time:
            _move(labels, node, place - 1, place)
            place -= 1
        _move(labels, node, size, place)
    for index in range(first, size):
        rank, slot = index, slot_of(graph, items[index].time)
        while rank > 0 and items[labels.ranked[node, rank - 1]].cost < items[index].cost:
            labels.ranked[node, rank] = labels.ranked[node, rank - 1]
            rank -= 1
        labels.ranked[node, rank] = index
        if items[index].entry < labels.cheapest[node, slot]:
            labels.cheapest[node, slot] = items[index].entry
    labels.counts[node] = size
