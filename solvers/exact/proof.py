"""Raise a lower bound to meet the incumbent, or improve the incumbent until it does."""

from contextlib import suppress
from dataclasses import dataclass

from solvers.budget import now
from solvers.exact.incumbent import Incumbent
from solvers.exact.root import RootRelaxation
from solvers.exact.strong_model import StrongModel
from solvers.exact.thesis_model import ThesisModel
from solvers.exact.tree import OutOfTime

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
        if self._closes(incumbent, self.bound):
            return
        deadline -= ROOT_SECONDS_PER_ARC / 4 * incumbent.problem.times.size
        if now() + ROOT_SECONDS_PER_ARC * incumbent.problem.times.size >= deadline:
            return
        root = RootRelaxation(incumbent)
        core = root.solve(deadline)
        self.root_bound, self.fractional_cuts = min(root.bound, incumbent.makespan), len(root.subtours)
        if self._closes(incumbent, root.bound):
            return
        with suppress(OutOfTime):
            model = StrongModel(incumbent, core, deadline, seed)
            bound = self._search(model, node_limit)
            self._closes(incumbent, min(bound, model.unsettled))

    def with_thesis_model(
        self, incumbent: Incumbent, deadline: float, node_limit: int | None, seed: int
    ) -> None:
        least, self.bound = self.bound, 0.0
        with suppress(OutOfTime):
            model = ThesisModel(incumbent, least, deadline, seed)
            self.bound = min(max(0.0, self._search(model, node_limit)), incumbent.makespan)
            root = model.root_value / model.scale if self.nodes > 1 else self.bound
            self.root_bound = min(root, self.bound)

    def _search(self, model: StrongModel | ThesisModel, node_limit: int | None) -> float:
        bound = model.run(node_limit) / model.scale
        self.nodes, self.interrupted = model.scip.getNTotalNodes(), model.interrupted
        self.lazy_cuts += model.lazy_cuts
        self.fractional_cuts += model.fractional_cuts
        model.scip.freeProb()
        return bound

    def _closes(self, incumbent: Incumbent, bound: float) -> bool:
        self.bound = min(incumbent.makespan, max(self.bound, incumbent.rounded(bound)))
        return self.bound >= incumbent.cutoff
