"""The decoding step: the best division of a sequence between the truck and the drones (section 4.2.2)."""

import math
from functools import partial

import numpy as np

from solvers.kernels.construction import FLOWN
from solvers.kernels.jit import Ints, kernel
from solvers.kernels.problem import Problem
from solvers.kernels.sequence_graph import (
    ROUNDING,
    UNBOUNDED,
    Bound,
    Graph,
    Tally,
    fill_bound,
    label_bytes,
    new_graph,
    set_sequence,
    single_label_path,
    strongest_bound,
)
from solvers.two_step.labels import Bounds, label_positions, new_labels, trace_best
from solvers.two_step.parameters import TwoStepParameters

# Trial ceilings, as shares of the way from the lower to the upper bound. Labels multiply as the ceiling
# rises, and the first ceiling that lets a label through gives the optimum.
TRIAL_SHARES = (1 / 64, 1 / 16, 1 / 4, 1.0)


@kernel
def greedy_path(graph: Graph, truck_of: Ints) -> float:
    """UB3: fly a customer whenever that does not delay the partial solution. Returns the cost."""
    truck, drone, here = 0.0, 0.0, 0
    for position in range(1, len(graph.nodes) - 1):
        node = graph.nodes[position]
        if drone + graph.share[position] <= max(truck, drone):
            truck_of[node] = FLOWN
            drone += graph.share[position]
        else:
            truck_of[node] = 0
            truck += graph.times[here, node]
            here = node
    return max(truck + graph.times[here, 0], drone)


class Splitter:
    """Splits one sequence after another in the same memory, and counts."""

    def __init__(self, problem: Problem, params: TwoStepParameters, deadline: float) -> None:
        self.params, self.deadline = params, deadline
        self.graph = new_graph(problem)
        self.can_fly = bool(np.isfinite(self.graph.node_share[1:]).any())
        positions = len(self.graph.nodes)
        self.labels = new_labels(positions, label_bytes(params.label_memory_mb))
        self.truck_bound = Bound(1.0, 0.0, np.zeros(positions))
        self.total_bound = Bound(1.0, 1.0, np.zeros(positions))
        self.weighted_rest = np.zeros(positions)
        self.tally = Tally()

    def split(self, sequence: Ints, incumbent: float = math.inf) -> tuple[float, Ints]:
        """The cost of the best split and its `truck_of`, with the drones' work shared out evenly.

        Where no split is below `incumbent` (UB1), or time or memory runs out, the better of UB2 and UB3.
        """
        self.tally.splits += 1
        set_sequence(self.graph, sequence)
        truck_of, greedy = np.zeros(len(sequence) + 1, np.int32), np.zeros(len(sequence) + 1, np.int32)
        cost = single_label_path(self.graph, 1.0, truck_of, self.deadline)
        if (greedy_cost := greedy_path(self.graph, greedy)) < cost:
            cost, truck_of = greedy_cost, greedy
        if not self.can_fly:  # Then the sequence has only this split.
            return cost, truck_of
        for bounds in self._trials(min(cost, incumbent) * (1 - ROUNDING)):
            label_from = partial(label_positions, self.graph, self.labels, bounds, self.deadline)
            if not self.tally.run_labelling(label_from):
                break
            if (found := trace_best(self.graph, self.labels, truck_of)) < math.inf:
                self.tally.from_labels += 1
                return found, truck_of
        return cost, truck_of

    def _trials(self, ceiling: float) -> list[Bounds]:
        graph, rests = self.graph, (self.truck_bound.rest, self.total_bound.rest)
        if self.params.bounds == "none":
            return [Bounds(UNBOUNDED, *rests, self.total_bound)]
        drone_cap = ceiling if self.params.bounds == "strong" else UNBOUNDED
        fill_bound(graph, self.truck_bound, drone_cap, self.deadline)
        fill_bound(graph, self.total_bound, drone_cap, self.deadline)
        if self.params.bounds == "thesis":
            return [Bounds(ceiling, *rests, self.total_bound)]
        *weights, reached = strongest_bound(graph, 1, self.weighted_rest, ceiling, self.deadline)
        weighted = Bound(weights[0], weights[1], self.weighted_rest)
        ceiling = min(ceiling, reached * (1 + ROUNDING))
        floor = min(ceiling, float(self.weighted_rest[0]))
        ceilings = {ceiling - (1 - share) * (ceiling - floor) for share in TRIAL_SHARES}
        return [Bounds(trial, *rests, weighted) for trial in sorted(ceilings)]
