"""The multi-criteria labelling of Algorithm 7."""

from typing import NamedTuple

import numpy as np

from solvers.hybrid.fronts import DOMINATED, add_step, copy, cost_of, keep_lightest, merge, put
from solvers.hybrid.labels import Labels
from solvers.kernels.clock import now
from solvers.kernels.jit import inline_kernel, kernel, wide
from solvers.kernels.sequence_graph import (
    FINISHED,
    LABELS_PER_CALL,
    OUT_OF_MEMORY,
    OUT_OF_TIME,
    Bound,
    Graph,
)

# The parent of a working label that is stored already, and stays only to dominate those of later trucks.
STORED = -1


class Rules(NamedTuple):
    ceiling: float  # a label is pruned when its makespan must exceed this
    floor: float  # makespans up to this count as equal; negative for the thesis's own rules
    bound: Bound  # for R2
    label_limit: int


class Target(NamedTuple):
    """The front being built."""

    position: int
    truck: int
    home: float  # the drive from this position to the depot
    room: float  # R2: the most that a label's weighted cost may be
    drone_room: float  # R1 for the drones


@inline_kernel
def _weighted(bound: Bound, current: float, drone: float) -> float:
    return bound.truck_weight * current + bound.drone_weight * drone


@kernel
def _drive_on(graph: Graph, labels: Labels, rules: Rules, target: Target, begin: int, deadline: float) -> int:
    """The first extension, along every arc: builds a front at `begin` and returns its end, or a failure."""
    store, work, truck = labels.store, labels.work, target.truck
    end, flown = begin, 0.0
    for tail in range(target.position - 1, -1, -1):
        if labels.lowest[tail] <= truck < labels.beyond[tail]:
            driven = graph.times[graph.nodes[tail], graph.nodes[target.position]]
            if labels.least[tail, truck] + _weighted(rules.bound, driven, flown) <= target.room:
                first, beyond = labels.first[tail, truck], labels.first[tail, truck + 1]
                if 2 * (end + beyond - first) > len(work.drone):
                    return OUT_OF_MEMORY
                if end + beyond - first > 256 and now() >= deadline:
                    return OUT_OF_TIME
                middle = end
                for label in range(first, beyond):
                    current, drone = store.current[label] + driven, store.drone[label] + flown
                    if current + target.home > rules.ceiling:  # R1, for the later labels too
                        break
                    put(work, end, store.closed[label], current, drone, label)
                    end += (drone <= target.drone_room) & (
                        _weighted(rules.bound, current, drone) <= target.room
                    )
                if end > middle:
                    end = merge(work, labels.stairs, begin, middle, end, target.home, rules.floor)
        flown += graph.share[tail]
        if flown > target.drone_room:
            break
    return end


@kernel
def _open_tour(
    graph: Graph, labels: Labels, rules: Rules, target: Target, begin: int, deadline: float
) -> int:
    """The second extension, along every arc, with the same result as `_drive_on`."""
    store, work, truck = labels.store, labels.work, target.truck - 1
    node = graph.nodes[target.position]
    current = graph.times[0, node]
    end, steps, flown = begin, 0, 0.0
    for tail in range(target.position - 1, 0, -1):
        if flown > target.drone_room or _weighted(rules.bound, current, flown) > target.room:
            break
        if labels.lowest[tail] <= truck < labels.beyond[tail]:
            first, beyond = labels.first[tail, truck], labels.first[tail, truck + 1]
            if 2 * (end + beyond - first) > len(work.drone):
                return OUT_OF_MEMORY
            if beyond - first > 256 and now() >= deadline:
                return OUT_OF_TIME
            driven, back = graph.times[graph.nodes[tail], node], graph.times[graph.nodes[tail], 0]
            for label in range(beyond - 1, first - 1, -1):
                driving_on = store.current[label] + driven + target.home
                if driving_on <= rules.floor:
                    break
                if driving_on <= cost_of(store, label, back, rules.floor):  # line 12
                    continue
                labels.made[0] += 1
                drone = store.drone[label] + flown
                if drone <= target.drone_room and _weighted(rules.bound, current, drone) <= target.room:
                    closed = max(store.closed[label], store.current[label] + back)
                    put(work, end, closed, current, drone, label)
                    cost = cost_of(work, end, target.home, rules.floor)
                    after = add_step(labels.stairs, steps, drone, cost, end)
                    if after != DOMINATED:
                        steps, end = after, end + 1
        flown += graph.share[tail]
    # All have the same current time, so the staircase is their front.
    for step in range(steps):
        copy(work, labels.stairs.label[steps - 1 - step], work, end + step)
    for step in range(steps):
        copy(work, end + step, work, begin + step)
    return begin + steps


@kernel
def _store_front(labels: Labels, rules: Rules, target: Target, end: int) -> float:
    """Store the new labels among the first `end` working ones. Returns the next truck's drone room."""
    store, work, position, truck = labels.store, labels.work, target.position, target.truck
    begin = out = wide(labels.first[position, truck])
    drone_room = target.drone_room
    for label in range(end):
        if work.parent[label] != STORED:
            copy(work, label, store, out)
            work.parent[label], out = STORED, out + 1
            # Within the floor a spare truck outweighs any current time: it can start at the next customer.
            if cost_of(work, label, target.home, rules.floor) <= rules.floor:
                drone_room = min(drone_room, work.drone[label] - 1e-12 * rules.floor)
    if out - begin > rules.label_limit:
        out = keep_lightest(store, labels.stairs.cost, begin, out, rules.label_limit)
    least = np.inf
    for label in range(begin, out):
        least = min(least, _weighted(rules.bound, store.current[label], store.drone[label]))
    labels.first[position, truck + 1], labels.least[position, truck] = out, least
    if out > begin:
        labels.lowest[position], labels.beyond[position] = min(labels.lowest[position], truck), truck + 1
    labels.stored[position + 1] = out
    return drone_room


@kernel
def _label_position(graph: Graph, labels: Labels, rules: Rules, position: int, deadline: float) -> int:
    """Build and store the fronts of one position, truck by truck."""
    work, bound, trucks = labels.work, rules.bound, labels.least.shape[1]
    node = graph.nodes[position]
    home = graph.times[node, 0]
    lowest, beyond, flown = trucks, 0, 0.0
    for tail in range(position - 1, -1, -1):
        if flown == np.inf:
            break
        labels.made[0] += labels.stored[tail + 1] - labels.stored[tail]
        if flown <= rules.ceiling:
            lowest, beyond = min(lowest, labels.lowest[tail]), max(beyond, labels.beyond[tail] + 1)
        flown += graph.share[tail]
    labels.lowest[position], labels.beyond[position] = trucks, 0
    labels.first[position, lowest] = labels.stored[position + 1] = labels.stored[position]
    begin, drone_room = wide(0), rules.ceiling  # the labels of the earlier trucks are at 0:begin
    for truck in range(lowest, min(beyond, trucks)):
        if now() >= deadline:
            return OUT_OF_TIME
        weight = bound.truck_weight * (trucks - truck) + bound.drone_weight
        target = Target(position, truck, home, weight * rules.ceiling - bound.rest[position], drone_room)
        middle = end = _drive_on(graph, labels, rules, target, begin, deadline)
        if middle >= 0 and graph.times[0, node] + home <= rules.ceiling:
            end = _open_tour(graph, labels, rules, target, middle, deadline)
        if end < 0:
            return end
        if labels.stored[position + 1] + end > len(labels.store.drone):
            return OUT_OF_MEMORY
        if begin < middle < end:
            end = merge(work, labels.stairs, begin, middle, end, home, rules.floor)
        if 0 < begin < end:
            end = merge(work, labels.stairs, wide(0), begin, end, home, rules.floor)
        begin, drone_room = end, _store_front(labels, rules, target, end)
    labels.kept[0] += labels.stored[position + 1] - labels.stored[position]
    return FINISHED


@kernel
def label_positions(graph: Graph, labels: Labels, rules: Rules, deadline: float, start: int) -> int:
    """Label the customers from `start` on. Returns where to go on, FINISHED, OUT_OF_TIME or OUT_OF_MEMORY."""
    put(labels.store, 0, 0.0, 0.0, 0.0, 0)
    labels.first[0, 0], labels.first[0, 1], labels.least[0, 0] = 0, 1, 0.0
    labels.lowest[0], labels.beyond[0], labels.stored[1] = 0, 1, 1
    made = labels.made[0]
    for position in range(start, len(graph.nodes) - 1):
        if labels.made[0] - made > LABELS_PER_CALL:
            return position
        status = _label_position(graph, labels, rules, position, deadline)
        if status != FINISHED:
            return status
    return FINISHED
