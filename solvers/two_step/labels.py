"""The bicriteria labelling of Algorithm 5."""

from typing import NamedTuple

import numpy as np

from solvers.kernels.clock import now
from solvers.kernels.construction import FLOWN
from solvers.kernels.jit import Floats, Ints, Longs, inline_kernel, kernel
from solvers.kernels.sequence_graph import (
    FINISHED,
    LABELS_PER_CALL,
    OUT_OF_MEMORY,
    OUT_OF_TIME,
    Bound,
    Graph,
)

LABEL_BYTES = 20


class Labels(NamedTuple):
    """Position p has the labels first[p]:first[p + 1], a Pareto front: truck cost rises, drone cost falls."""

    truck: Floats
    drone: Floats
    parent: Ints
    first: Longs
    least: Floats  # by position: the least cost of a label under the weights of `Bounds.weighted`
    made: Longs  # one running count each
    pruned: Longs  # by a bound
    kept: Longs  # neither pruned nor dominated


class Bounds(NamedTuple):
    ceiling: float  # a label is pruned when its makespan must exceed this
    truck_rest: Floats  # LB^veh
    total_rest: Floats  # LB^tot
    weighted: Bound  # one more rule like R3


def new_labels(positions: int, memory_bytes: float) -> Labels:
    # Pages that no label reaches are never touched, and so take no memory.
    capacity = int(min(max(memory_bytes / LABEL_BYTES, 1), 2**31 - 1))
    pool = np.empty(capacity), np.empty(capacity), np.empty(capacity, np.int32)
    counts = np.zeros(1, np.int64), np.zeros(1, np.int64), np.zeros(1, np.int64)
    return Labels(*pool, np.zeros(positions + 1, np.int64), np.zeros(positions), *counts)


@inline_kernel
def _put(labels: Labels, label: int, truck: float, drone: float, parent: int) -> None:
    labels.truck[label], labels.drone[label], labels.parent[label] = truck, drone, parent


@inline_kernel
def _extend(
    labels: Labels, bounds: Bounds, tail: int, head: int, driven: float, flown: float, end: int
) -> int:
    """Write from `end` on the labels of `tail` that pass the rules after the arc to `head`."""
    ceiling, weighted = bounds.ceiling, bounds.weighted
    truck_room = ceiling - bounds.truck_rest[head]
    total_room = 2 * ceiling - bounds.total_rest[head]
    weighted_room = (weighted.truck_weight + weighted.drone_weight) * ceiling - weighted.rest[head]
    for label in range(labels.first[tail], labels.first[tail + 1]):
        truck, drone = labels.truck[label] + driven, labels.drone[label] + flown
        if truck > truck_room:  # R2, for the later labels too
            break
        _put(labels, end, truck, drone, label)
        end += (
            (drone <= ceiling)  # R1
            & (truck + drone <= total_room)  # R3
            & (weighted.truck_weight * truck + weighted.drone_weight * drone <= weighted_room)
        )
    return end


@inline_kernel
def _merge(labels: Labels, begin: int, middle: int, end: int) -> int:
    """Merge the adjacent fronts begin:middle and middle:end into one at `begin`, and return its end."""
    truck, drone = labels.truck, labels.drone
    old, new, out, lowest = begin, middle, end, np.inf
    while old < middle or new < end:
        if new == end or (old < middle and (truck[old], drone[old]) <= (truck[new], drone[new])):
            label, old = old, old + 1
        else:
            label, new = new, new + 1
        if drone[label] < lowest:
            lowest = drone[label]
            _put(labels, out, truck[label], lowest, labels.parent[label])
            out += 1
    for label in range(end, out):
        _put(labels, begin + label - end, truck[label], drone[label], labels.parent[label])
    return begin + out - end


@kernel
def label_positions(graph: Graph, labels: Labels, bounds: Bounds, deadline: float, start: int) -> int:
    """Label positions from `start` on. Returns where to go on, FINISHED, OUT_OF_TIME or OUT_OF_MEMORY."""
    first, weighted = labels.first, bounds.weighted
    _put(labels, 0, 0.0, 0.0, 0)
    first[0], first[1], labels.least[0] = 0, 1, 0.0
    earliest = start - 1  # the first position with an arc to `head`
    while graph.share[earliest] < np.inf:
        earliest -= 1
    work, next_look = 0, 0
    for head in range(start, len(graph.nodes)):
        if work > LABELS_PER_CALL:
            return head
        begin = end = first[head]
        labels.made[0] += begin - first[earliest]
        labels.pruned[0] += begin - first[earliest]
        room = (weighted.truck_weight + weighted.drone_weight) * bounds.ceiling - weighted.rest[head]
        flown = 0.0
        for tail in range(head - 1, earliest - 1, -1):
            size = first[tail + 1] - first[tail]
            if size and labels.least[tail] + weighted.drone_weight * flown <= room:
                driven = graph.times[graph.nodes[tail], graph.nodes[head]]
                arc = weighted.truck_weight * driven + weighted.drone_weight * flown
                if labels.least[tail] + arc <= room:
                    if begin + 2 * (end - begin + size) > len(labels.truck):
                        return OUT_OF_MEMORY
                    middle, end = end, _extend(labels, bounds, tail, head, driven, flown, end)
                    labels.pruned[0] -= end - middle
                    work += size + end - begin
                    if end > middle:
                        end = _merge(labels, begin, middle, end)
            work += 1
            if work > next_look:
                if now() >= deadline:
                    return OUT_OF_TIME
                next_look = work + 10_000
            flown += graph.share[tail]
            if flown > bounds.ceiling:  # R1, for the longer arcs too
                break
        labels.kept[0] += end - begin
        first[head + 1], least = end, np.inf
        for label in range(begin, end):
            cost = weighted.truck_weight * labels.truck[label] + weighted.drone_weight * labels.drone[label]
            least = min(least, cost)
        labels.least[head] = least
        if graph.share[head] == np.inf:
            earliest = head
    return FINISHED


@kernel
def trace_best(graph: Graph, labels: Labels, truck_of: Ints) -> float:
    """Mark the path of the best final label in `truck_of` and return its cost, or infinity without one."""
    last = len(graph.nodes) - 1
    best, costs = -1, (np.inf, np.inf)
    for label in range(labels.first[last], labels.first[last + 1]):
        truck, drone = labels.truck[label], labels.drone[label]
        if (max(truck, drone), min(truck, drone)) < costs:
            best, costs = label, (max(truck, drone), min(truck, drone))
    if best >= 0:
        label = labels.parent[best]
        for position in range(last - 1, 0, -1):
            on_path = label >= labels.first[position]
            truck_of[graph.nodes[position]] = 0 if on_path else FLOWN
            if on_path:
                label = labels.parent[label]
    return costs[0]
