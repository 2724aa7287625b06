"""Which questions to ask, and the bound that their answers give.

A cost needs one tree. For a makespan the work grows fast with the target, so targets first fall until
an LP alone refutes one, and then rise from there.
"""

import math
from collections import Counter
from collections.abc import Callable

import numpy as np

from solvers.branch_and_price.branching import regions
from solvers.branch_and_price.neighbourhoods import Neighbourhoods
from solvers.branch_and_price.pricing import Pricer
from solvers.branch_and_price.question import Day, Question
from solvers.branch_and_price.routes import as_table, stacked, totals
from solvers.branch_and_price.tree import Tree
from solvers.budget import Clock
from solvers.exact.grid import round_up
from solvers.exact.incumbent import Incumbent
from solvers.exact.tree import OutOfTime

STRIDE, LEAST_STRIDE = 0.005, 0.001  # shares of the makespan
EASY_NODES, HARD_NODES = 2, 20
KEPT_ROUTES = 3000


class Targets:
    """`bound` and `infeasible` hold at any interruption."""

    def __init__(
        self, incumbent: Incumbent, clock: Clock, memory: float, between_nodes: Callable[[], None]
    ) -> None:
        self.incumbent, self.clock, self.memory = incumbent, clock, memory
        self.between_nodes = between_nodes
        self.bound, self.infeasible = 0.0, False
        self.root_bound: float | None = None
        self.counters: Counter[str] = Counter(
            nodes=0, targets=0, subset_cuts=0, schedule_cuts=0, enumerations=0
        )
        self.routes = as_table([])

    @property
    def closed(self) -> bool:
        return self.infeasible or self.bound >= self.incumbent.cutoff

    def search(self) -> None:
        incumbent = self.incumbent
        self.day = Day(incumbent.instance)
        self.regions, self.neighbourhoods = regions(self.day.costs), Neighbourhoods(self.day.times)
        if incumbent.value == math.inf:
            self._ask(self.day.horizon, until=lambda: incumbent.value < math.inf)
        if self.closed or incumbent.value == math.inf:
            return
        self._descend()
        self.root_bound = self.bound
        if not self.day.by_cost:
            self._climb()
        while not self.closed and self._ask(incumbent.value).question.outgrown:
            pass

    def _descend(self) -> None:
        target, stride = self.incumbent.value, max(STRIDE * self.incumbent.value, self.incumbent.truck_step)
        while not self.closed and self._on_grid(target) > self.bound:
            self._ask(target, useless=0.0 if self.day.by_cost else max(self.bound, target - stride))
            if self.day.by_cost:
                return
            target, stride = target - stride, 2 * stride

    def _climb(self) -> None:
        """Up to the last stride below the incumbent, or to a target that could not be settled."""
        times = np.append(self.day.times, self.day.flights)
        stride = STRIDE * self.bound or float(times[times > 0].min(initial=math.inf))
        while self._on_grid(self.bound + 1.5 * stride) < self.incumbent.value:
            target, before = self._on_grid(self.bound + stride), self.counters["nodes"]
            if not self._ask(target).question.outgrown and self.bound < min(target, self.incumbent.cutoff):
                return
            nodes = self.counters["nodes"] - before
            stride *= 2 if nodes <= EASY_NODES else 0.5 if nodes >= HARD_NODES else 1
            stride = max(stride, LEAST_STRIDE * self.bound)

    def _on_grid(self, target: float) -> float:
        return target if self.day.by_cost else round_up(target, self.incumbent.truck_step)

    def _ask(self, target: float, useless: float | None = None, until: Callable[[], bool] = bool) -> Tree:
        question = Question(self.day, self.incumbent, self._on_grid(target))
        pricer = Pricer(question, self.neighbourhoods, self.clock, self.memory / 2)
        known = stacked(self.routes, as_table([tour for tour in self.incumbent.solution.trucks if tour]))
        known = known[totals(known, self.day.times) <= question.tour_limit]
        tree = Tree(pricer, self.regions, known[:KEPT_ROUTES], self.counters)
        self.counters["targets"] += 1
        try:
            while tree.open and not (question.outgrown or self.closed or until()):
                if self.clock.expired(self.counters["nodes"]):
                    raise OutOfTime
                self.counters["nodes"] += 1
                if useless is not None:
                    tree.step(question.sum_at(useless))
                    break
                tree.step()
                self.between_nodes()
        finally:
            self._conclude(tree)
        self.routes = stacked(tree.master.routes, self.routes)[: 2 * KEPT_ROUTES]
        return tree

    def _conclude(self, tree: Tree) -> None:
        if self.incumbent.value == math.inf and tree.bound > tree.question.ceiling:
            self.infeasible = True
        else:
            self.bound = max(self.bound, self.incumbent.rounded(tree.question.value_bound(tree.bound)))
