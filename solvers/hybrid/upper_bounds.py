"""The quick splits that bound the labelling: `decompose` (Algorithm 8), UB2 and UB3."""

from typing import NamedTuple

import numpy as np

from solvers.kernels.clock import now
from solvers.kernels.construction import FLOWN, Drones, schedule_lpt
from solvers.kernels.jit import Floats, Ints, kernel
from solvers.kernels.problem import Problem
from solvers.kernels.sequence_graph import Graph, single_label_path
from solvers.kernels.tour import tour_time


class Cuts(NamedTuple):
    """Room for `decompose`. Index i stands for the first i customers of its tour."""

    longest: Floats  # chi(i, k) for the k in hand
    previous: Floats  # chi(i, k - 1)
    driven: Floats  # from the first customer to customer i + 1
    cut: Ints  # by truck and i: how many of the customers the earlier trucks serve


def new_cuts(problem: Problem) -> Cuts:
    size = len(problem.times)
    return Cuts(np.zeros(size), np.zeros(size), np.zeros(size), np.empty((problem.trucks, size), np.int32))


@kernel
def decompose(times: Floats, tour: Ints, cuts: Cuts, truck_of: Ints, deadline: float) -> float:
    """Cut `tour` into one stretch a truck, mark them in `truck_of`, and return the longest time.

    Under the triangle inequality chi(j, k - 1) rises with j while the last stretch shortens, so the best j
    is where the two cross, and it never moves back as i grows.
    """
    longest, previous, driven = cuts.longest, cuts.previous, cuts.driven
    size, trucks = len(tour), 1
    longest[0] = 0.0
    for index in range(size):
        driven[index] = driven[index - 1] + times[tour[index - 1], tour[index]] if index else 0.0
        longest[index + 1] = times[0, tour[0]] + driven[index] + times[tour[index], 0]
        cuts.cut[0, index + 1] = 0
    while trucks < min(len(cuts.cut), size) and now() < deadline:
        longest, previous = previous, longest
        longest[0], cut = 0.0, 0
        for served in range(1, size + 1):
            ending = driven[served - 1] + times[tour[served - 1], 0]
            while cut + 1 < served and previous[cut + 1] <= times[0, tour[cut]] - driven[cut] + ending:
                cut += 1
            cost = max(previous[cut], times[0, tour[cut]] - driven[cut] + ending)
            longest[served] = min(cost, previous[served])
            cuts.cut[trucks, served] = cut if cost <= previous[served] else served
        trucks += 1
    served = size
    while served:
        trucks -= 1
        for index in range(cuts.cut[trucks, served], served):
            truck_of[tour[index]] = trucks
        served = cuts.cut[trucks, served]
    return longest[size]


@kernel
def acceleration(times: Floats, sequence: Ints, cuts: Cuts, truck_of: Ints, deadline: float) -> float:
    """Alpha: how much sooner the trucks finish the sequence than one truck would."""
    together = decompose(times, sequence, cuts, truck_of, deadline)
    return tour_time(times, sequence) / together if together > 0 else 1.0


@kernel
def quick_split(
    graph: Graph, drones: Drones, cuts: Cuts, speed_up: float, truck_of: Ints, deadline: float
) -> float:
    """Split as for one truck `speed_up` times as fast, then share out its tour. Returns the makespan."""
    single_label_path(graph, 1.0 / speed_up, truck_of, deadline)
    tour, size = graph.link, 0
    for position in range(1, len(graph.nodes) - 1):
        if truck_of[graph.nodes[position]] != FLOWN:
            tour[size], size = graph.nodes[position], size + 1
    return max(decompose(graph.times, tour[:size], cuts, truck_of, deadline), schedule_lpt(drones, truck_of))
