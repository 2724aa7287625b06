"""Where the split keeps its labels, and the way back from the best of them."""

from typing import NamedTuple

import numpy as np

from solvers.hybrid.fronts import LABEL_BYTES, STEP_BYTES, Pool, Stairs, new_pool, new_stairs
from solvers.kernels.construction import FLOWN
from solvers.kernels.jit import Floats, Ints, Longs, kernel
from solvers.kernels.sequence_graph import Graph

WORK_SHARE = 0.2


class Labels(NamedTuple):
    """Position p has labels for the trucks lowest[p]:beyond[p], truck k's at first[p, k]:first[p, k + 1]."""

    store: Pool
    first: Ints
    lowest: Ints
    beyond: Ints
    least: Floats  # by position and truck: the least cost of a label under the weights of the bound
    stored: Longs  # by position: how many labels the positions before it have
    work: Pool  # the fronts of the position in hand
    stairs: Stairs
    made: Longs  # one running count each
    kept: Longs


def new_labels(positions: int, trucks: int, memory_bytes: float) -> Labels:
    stored = int(min(max((1 - WORK_SHARE) * memory_bytes / LABEL_BYTES, 1), 2**31 - 1))
    working = int(min(WORK_SHARE * memory_bytes / (LABEL_BYTES + STEP_BYTES), 2**31 - 1))
    return Labels(
        store=new_pool(stored),
        first=np.empty((positions, trucks + 1), np.int32),
        lowest=np.zeros(positions, np.int32),
        beyond=np.zeros(positions, np.int32),
        least=np.empty((positions, trucks)),
        stored=np.zeros(positions, np.int64),
        work=new_pool(working),
        stairs=new_stairs(working),
        made=np.zeros(1, np.int64),
        kept=np.zeros(1, np.int64),
    )


@kernel
def trace_best(graph: Graph, labels: Labels, ceiling: float, truck_of: Ints) -> float:
    """Extend the labels to the final depot and mark the best one's tours in `truck_of`.

    Returns its cost, or infinity if none is within `ceiling`.
    """
    store, last = labels.store, len(graph.nodes) - 1
    best, least, flown = -1, (np.inf, np.inf), 0.0
    for tail in range(last - 1, -1, -1):
        home = graph.times[graph.nodes[tail], 0]
        labels.made[0] += labels.stored[tail + 1] - labels.stored[tail]
        for label in range(labels.stored[tail], labels.stored[tail + 1]):
            closed, current = store.closed[label], store.current[label] + home
            drone = store.drone[label] + flown
            cost = max(closed, current, drone)
            if cost <= ceiling and (cost, closed + current + drone) < least:
                best, least = label, (cost, closed + current + drone)
        flown += graph.share[tail]
        if flown > ceiling:
            break
    if best >= 0:
        for position in range(last - 1, 0, -1):
            truck = FLOWN
            if best >= labels.stored[position]:
                truck = labels.lowest[position]
                while best >= labels.first[position, truck + 1]:
                    truck += 1
                best = store.parent[best]
            truck_of[graph.nodes[position]] = truck
    return least[0]
