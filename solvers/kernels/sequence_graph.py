"""The acyclic graph of a customer sequence, on which both splits work (thesis, sections 4.2.2 and 5.2.3).

Position 0 is the depot, 1..n are the sequence and n + 1 is the depot again. An arc from one position to a
later one is a truck's drive; the customers that it skips are flown, and their round trips, divided by the
number of drones, are its drone cost.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import psutil

from solvers.kernels.clock import now
from solvers.kernels.construction import FLOWN
from solvers.kernels.jit import Floats, Ints, kernel
from solvers.kernels.problem import Problem

# Above every cost, yet below the infinite drone cost of an arc that does not exist.
UNBOUNDED = 1e290
# Costs within this share of each other are equal but for rounding.
ROUNDING = 1e-11
WEIGHT_SEARCH_STEPS = 10

# A labelling kernel returns the position to go on from, or one of these.
FINISHED, OUT_OF_TIME, OUT_OF_MEMORY = 0, -1, -2
# It returns to Python, for Ctrl-C, after handling about this many labels.
LABELS_PER_CALL = 10_000_000


class Graph(NamedTuple):
    times: Floats
    node_share: Floats  # round trip / drones, infinite where no drone may go
    nodes: Ints  # by position, as are the rest
    share: Floats
    link: Ints  # the rest is scratch space for paths
    truck: Floats
    drone: Floats


class Bound(NamedTuple):
    """From each position, the least weighted sum of truck and drone cost that reaching the end takes."""

    truck_weight: float
    drone_weight: float
    rest: Floats


@dataclass
class Tally:
    """How many splits were made, how many took their result from their labels, and how many gave those up."""

    splits: int = 0
    from_labels: int = 0
    fallbacks: int = 0
    memory_fallbacks: int = 0

    def run_labelling(self, label_from: Callable[[int], int]) -> bool:
        """Call a labelling kernel until it ends. False if time or memory ran out."""
        status = 1
        while status > FINISHED:
            status = label_from(status)
        self.fallbacks += status != FINISHED
        self.memory_fallbacks += status == OUT_OF_MEMORY
        return status == FINISHED

    def counters(self, labels: int, pruned: int, kept: int) -> dict[str, float]:
        return {
            "splits": self.splits,
            "splits_from_labels": self.from_labels,
            "labels": labels,
            "labels_pruned": pruned,
            "labels_pruned_pct": 100 * pruned / max(labels, 1),
            "labels_deleted_pct": 100 * (labels - kept) / max(labels, 1),
            "split_fallbacks": self.fallbacks,
            "split_memory_fallbacks": self.memory_fallbacks,
        }


def label_bytes(megabytes: float) -> float:
    """The memory to reserve for labels: what was asked for, but no more than the machine has."""
    return min(1e6 * megabytes, psutil.virtual_memory().total)


def new_graph(problem: Problem) -> Graph:
    size = len(problem.times) + 1
    node_share = np.where(problem.eligible, problem.drone_times / max(problem.drones, 1), np.inf)
    nodes, link = np.zeros(size, np.int32), np.zeros(size, np.int32)
    return Graph(
        problem.times, node_share, nodes, np.full(size, np.inf), link, np.zeros(size), np.zeros(size)
    )


@kernel
def set_sequence(graph: Graph, sequence: Ints) -> None:
    for index in range(len(sequence)):
        graph.nodes[index + 1] = sequence[index]
        graph.share[index + 1] = graph.node_share[sequence[index]]


@kernel
def single_label_path(graph: Graph, truck_scale: float, truck_of: Ints, deadline: float) -> float:
    """UB2's labelling, which keeps at each position only the label of least max(truck, drone) cost.

    Truck times count `truck_scale`-fold. Marks the path in `truck_of` and returns its cost; at the deadline
    the path goes on through every customer.
    """
    times, nodes, truck, drone = graph.times, graph.nodes, graph.truck, graph.drone
    last, longest = len(nodes) - 1, 0.0
    truck[0] = drone[0] = 0.0
    for head in range(1, last + 1):
        truck[head] = drone[head] = np.inf
        longest += truck_scale * times[nodes[head - 1], nodes[head]]
    for tail in range(last):
        if tail % 64 == 63 and now() >= deadline:
            longest = -1.0
        flown, driven, node = drone[tail], truck[tail], nodes[tail]
        for head in range(tail + 1, last + 1):
            arrival = driven + truck_scale * times[node, nodes[head]]
            if max(arrival, flown) < max(truck[head], drone[head]):
                truck[head], drone[head], graph.link[head] = arrival, flown, tail
            flown += graph.share[head]
            if flown > longest:  # worse than flying nobody
                break
    on_path = graph.link[last]
    for position in range(last - 1, 0, -1):
        truck_of[nodes[position]] = 0 if position == on_path else FLOWN
        if position == on_path:
            on_path = graph.link[position]
    return max(truck[last], drone[last])


@kernel
def fill_bound(graph: Graph, bound: Bound, drone_cap: float, deadline: float) -> None:
    """Fill `bound.rest` backwards, over the arcs whose drone cost is at most `drone_cap`."""
    times, nodes, rest = graph.times, graph.nodes, bound.rest
    last = len(nodes) - 1
    rest[last] = 0.0
    for tail in range(last - 1, -1, -1):
        if tail % 64 == 63 and now() >= deadline:
            drone_cap = -1.0  # no split starts after the deadline, so the bound is not used
        flown, node = 0.0, nodes[tail]
        least, following, skipped = np.inf, tail + 1, 0.0
        for head in range(tail + 1, last + 1):
            cost = bound.truck_weight * times[node, nodes[head]] + bound.drone_weight * flown + rest[head]
            if cost < least:
                least, following, skipped = cost, head, flown
            flown += graph.share[head]
            if flown > drone_cap:
                break
        rest[tail], graph.link[tail], graph.drone[tail] = least, following, skipped


@kernel
def _bounding_path(graph: Graph, bound: Bound, drone_cap: float, deadline: float) -> tuple[float, float]:
    """Fill `bound`, and return the truck and drone cost of the path behind it."""
    fill_bound(graph, bound, drone_cap, deadline)
    truck, drone, position = 0.0, 0.0, 0
    while position < len(graph.nodes) - 1:
        truck += graph.times[graph.nodes[position], graph.nodes[graph.link[position]]]
        drone += graph.drone[position]
        position = graph.link[position]
    return truck, drone


@kernel
def strongest_bound(
    graph: Graph, trucks: int, rest: Floats, drone_cap: float, deadline: float
) -> tuple[float, float, float]:
    """Fill `rest` for the weights whose bound on the whole path is highest. Not in the thesis.

    For any w in [0, 1], max(truck / trucks, drone) >= w * truck / trucks + (1 - w) * drone. The best w is
    where a truck-heavy and a drone-heavy path cost the same. Returns the truck weight, the drone weight and
    the least max(truck / trucks, drone) among the paths met.
    """
    heavy_truck, heavy_drone = 0.0, 0.0
    for head in range(1, len(graph.nodes)):
        heavy_truck += graph.times[graph.nodes[head - 1], graph.nodes[head]] / trucks
    weight, best, promised = 1.0, heavy_truck, np.inf
    light_truck, light_drone = 0.0, 0.0
    for step in range(WEIGHT_SEARCH_STEPS):
        truck, drone = _bounding_path(graph, Bound(weight / trucks, 1.0 - weight, rest), drone_cap, deadline)
        truck /= trucks
        best = min(best, max(truck, drone))
        if truck >= drone:
            heavy_truck, heavy_drone = truck, drone
        else:
            light_truck, light_drone = truck, drone
        settled = rest[0] >= min(promised, best) * (1.0 - 1e-4) or (step == 0 and truck >= drone)
        if settled or step == WEIGHT_SEARCH_STEPS - 1:
            break
        slopes = (heavy_truck - heavy_drone) + (light_drone - light_truck)
        weight = min(1.0, max(0.0, (light_drone - heavy_drone) / slopes))
        promised = weight * light_truck + (1.0 - weight) * light_drone
    return weight / trucks, 1.0 - weight, best
