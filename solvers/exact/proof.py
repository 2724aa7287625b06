"""Raise a lower bound to meet the incumbent, or improve the incumbent until it does."""

import math
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from solvers.budget import now
from solvers.exact.incumbent import Incumbent
from solvers.exact.root import RootRelaxation
from solvers.exact.scaling import trusted
from solvers.exact.strong_model import StrongModel
from solvers.exact.thesis_model import ThesisModel
from solvers.exact.tree import OutOfTime
from solvers.kernels.problem import Problem

# Setting up the root LP sorts and scans the whole matrix, and cannot be stopped.
ROOT_SECONDS_PER_ARC = 4e-7


@dataclass
class Proof:
    """Filled in as it goes, so that it holds at any interruption."""

    bound: float = 0.0
    root_bound: float | None = None
    nodes: int = 0
    lazy_cuts: int = 0
    fractional_cuts: int = 0
    interrupted: bool = False

    def with_strong_model(
        self, incumbent: Incumbent, deadline: float, node_limit: int | None, seed: int
    ) -> None:
        """Search below the incumbent, and start again whenever it falls far below the model's scale."""
        setup = ROOT_SECONDS_PER_ARC * incumbent.problem.times.size
        deadline -= setup / 4
        with suppress(OutOfTime):
            while (
                not self._closes(incumbent, 0.0) and now() + setup < deadline and self._may_go_on(node_limit)
            ):
                root = RootRelaxation(incumbent)
                core = root.solve(deadline)
                self.root_bound = min(root.bound, incumbent.cutoff)
                self.fractional_cuts += len(root.subtours)
                if self._closes(incumbent, root.bound):
                    return
                model = StrongModel(incumbent, core, deadline, seed)
                bound = self._search(model, node_limit)
                if not model.outgrown:
                    exhausted = bound >= incumbent.cutoff * model.scale
                    bound = incumbent.cutoff if exhausted else trusted(bound, model.scale)
                    self._closes(incumbent, min(bound, model.unsettled))
                    return

    def with_thesis_model(
        self, incumbent: Incumbent, deadline: float, node_limit: int | None, seed: int
    ) -> None:
        """The bound so far only sets the scale, which grows until the model is exact for the optimum."""
        unit, self.bound = self.bound or _least_time(incumbent.problem), 0.0
        with suppress(OutOfTime):
            while self._may_go_on(node_limit):
                model, before = ThesisModel(incumbent, unit, deadline, seed), self.nodes
                bound = trusted(self._search(model, node_limit), model.scale)
                root = trusted(model.root_value, model.scale) if self.nodes > before + 1 else bound
                self.bound, self.root_bound = max(self.bound, bound), min(root, bound)
                if bound < 2 * unit or bound >= incumbent.cutoff:
                    return
                unit = bound

    def _may_go_on(self, node_limit: int | None) -> bool:
        return not self.interrupted and self.nodes < (node_limit or math.inf)

    def _search(self, model: StrongModel | ThesisModel, node_limit: int | None) -> float:
        """SCIP's bound, in the model's scale."""
        bound = model.run(node_limit and node_limit - self.nodes)
        self.interrupted = model.interrupted
        self.lazy_cuts += model.lazy_cuts
        self.fractional_cuts += model.fractional_cuts
        if not model.failed:
            self.nodes += model.scip.getNTotalNodes()
            model.scip.freeProb()
        return bound

    def _closes(self, incumbent: Incumbent, bound: float) -> bool:
        """Take in a bound on the solutions under the cutoff. An earlier bound is never lowered to fit."""
        self.bound = max(self.bound, incumbent.rounded(bound))
        return self.bound >= incumbent.cutoff


def _least_time(problem: Problem) -> float:
    """A makespan is 0, or at least this."""
    times = np.append(problem.times, problem.drone_times[problem.eligible])
    return float(times[times > 0].min()) if times.any() else 1.0
