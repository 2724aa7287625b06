"""The decoding step: the best division of a sequence into truck tours and flights (section 5.2.3)."""

import math
from functools import partial

import numpy as np

from solvers.hybrid.labelling import Rules, label_positions
from solvers.hybrid.labels import new_labels, trace_best
from solvers.hybrid.parameters import (
    HybridParameters,
    LabelParameters,
    LimitedLabelParameters,
    UnlimitedLabelParameters,
)
from solvers.hybrid.upper_bounds import acceleration, new_cuts, quick_split
from solvers.kernels.construction import new_drones
from solvers.kernels.jit import Ints
from solvers.kernels.problem import Problem
from solvers.kernels.sequence_graph import (
    ROUNDING,
    UNBOUNDED,
    Bound,
    Tally,
    fill_bound,
    label_bytes,
    new_graph,
    set_sequence,
    strongest_bound,
)

NO_LIMIT = 2**31
NO_FLOOR = -1.0
# Bisection stops when the optimum is known to within this share; one full labelling does the rest.
WINDOW = 0.03


class Splitter:
    """Splits one sequence after another in the same memory, and counts."""

    def __init__(self, problem: Problem, params: HybridParameters, deadline: float) -> None:
        self.problem, self.params, self.deadline = problem, params, deadline
        self.graph = new_graph(problem)
        self.drones = new_drones(problem)
        self.cuts = new_cuts(problem)
        memory = label_bytes(params.label_memory_mb) if isinstance(params, LabelParameters) else 0.0
        self.labels = new_labels(len(self.graph.nodes), problem.trucks, memory)
        self.rest = np.zeros(len(self.graph.nodes))
        self.tally = Tally()

    def split(self, sequence: Ints, incumbent: float = math.inf) -> tuple[float, Ints | None]:
        """The cost of the best split and its `truck_of`, with the drones' work shared out evenly.

        Where time or memory runs out, the better of UB2 and UB3. With `ub1`, where no split is below
        `incumbent`, that cost and no `truck_of`.
        """
        self.tally.splits += 1
        set_sequence(self.graph, sequence)
        quick, truck_of = self._upper_bound(sequence)
        ub1 = incumbent if self.params.ub1 else math.inf
        labelled = self._best_labelled(min(quick, ub1), ub1 < quick, truck_of)
        cost = quick if labelled == math.inf else labelled
        if cost >= ub1 * (1 - ROUNDING):
            return ub1, None
        self.tally.from_labels += labelled < math.inf
        return cost, truck_of

    def _best_labelled(self, upper_bound: float, doubtful: bool, truck_of: Ints) -> float:
        """The cost of the split that the labels give, marked in `truck_of`; infinity if they give none."""
        params, ceiling = self.params, upper_bound * (1 - ROUNDING)
        if not isinstance(params, LabelParameters):
            return math.inf
        bounds = params.bounds if isinstance(params, UnlimitedLabelParameters) else "thesis"
        if bounds == "strong":
            return self._bisect(ceiling, doubtful, truck_of)
        limit = params.label_limit if isinstance(params, LimitedLabelParameters) else NO_LIMIT
        bound = Bound(1.0, float(self.problem.drones), self.rest)  # SP(i)
        fill_bound(self.graph, bound, UNBOUNDED, self.deadline)
        found = self._label(
            Rules(UNBOUNDED if bounds == "none" else ceiling, NO_FLOOR, bound, limit), truck_of
        )
        return math.inf if found is None else found

    def _upper_bound(self, sequence: Ints) -> tuple[float, Ints]:
        """The better of UB2 and UB3."""
        graph, drones, cuts, deadline = self.graph, self.drones, self.cuts, self.deadline
        second, third = np.zeros(len(sequence) + 1, np.int32), np.zeros(len(sequence) + 1, np.int32)
        alpha = acceleration(graph.times, sequence, cuts, second, deadline)
        ub2 = quick_split(graph, drones, cuts, alpha, second, deadline)
        ub3 = quick_split(graph, drones, cuts, float(self.problem.trucks), third, deadline)
        return (ub2, second) if ub2 <= ub3 else (ub3, third)

    def _bisect(self, ceiling: float, doubtful: bool, truck_of: Ints) -> float:
        """The cost of the best split within `ceiling`, or infinity. Not in the thesis, and much faster.

        With the floor at the ceiling, a labelling only asks whether any split fits, and its fronts lose a
        dimension. The first question is about the ceiling itself if that is `doubtful`.
        """
        *weights, _ = strongest_bound(self.graph, self.problem.trucks, self.rest, ceiling, self.deadline)
        bound = Bound(weights[0], weights[1], self.rest)
        best, floor = math.inf, min(float(self.rest[0]), ceiling)
        trial = ceiling if doubtful else (floor + ceiling) / 2
        while True:
            last = ceiling - floor <= WINDOW * ceiling
            rules = Rules(ceiling, floor, bound, NO_LIMIT) if last else Rules(trial, trial, bound, NO_LIMIT)
            found = self._label(rules, truck_of)
            if found is None:
                return best
            if found < math.inf:
                best, ceiling = found, found * (1 - ROUNDING)
            else:
                floor = trial
            if last or floor >= ceiling:
                return best
            trial = (floor + ceiling) / 2

    def _label(self, rules: Rules, truck_of: Ints) -> float | None:
        """One run of Algorithm 7: its best cost, infinity if all were pruned, None if it had to give up."""
        if self.tally.run_labelling(partial(label_positions, self.graph, self.labels, rules, self.deadline)):
            return trace_best(self.graph, self.labels, rules.ceiling, truck_of)
        return None
