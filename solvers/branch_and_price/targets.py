"""Which questions to ask, and the bound that their answers give.

One tree, the top, looks for any plan that beats the incumbent, and a cost needs no other. For a makespan
it gives a poor bound until it is finished, and the work grows fast with the target. So targets fall until
an LP alone refutes one, and then rise from there, in turns with the top.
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
from solvers.exact.grid import round_up
from solvers.exact.starting import Heuristic
from solvers.exact.tree import OutOfTime
from solvers.kernels.jit import Floats

STRIDE, LEAST_STRIDE = 0.005, 0.001  # shares of the makespan
EASY_LPS, HARD_LPS = 2, 15
KEPT_ROUTES = 3000
COUNTERS = ("nodes", "lps", "targets", "subset_cuts", "schedule_cuts", "enumerations")


class Targets:
    """`bound` and `infeasible` hold at any interruption."""

    def __init__(self, heuristic: Heuristic, memory: float) -> None:
        self.heuristic, self.incumbent, self.clock = heuristic, heuristic.incumbent, heuristic.clock
        self.memory = memory
        self.bound, self.infeasible = 0.0, False
        self.root_bound: float | None = None
        self.counters = Counter(dict.fromkeys(COUNTERS, 0))
        self.routes = as_table([])
        self.centre: Floats | None = None

    @property
    def closed(self) -> bool:
        return self.infeasible or self.bound >= self.incumbent.cutoff

    def search(self) -> None:
        incumbent = self.incumbent
        self.day = Day(incumbent.instance)
        self.regions, self.neighbourhoods = regions(self.day.costs), Neighbourhoods(self.day.times)
        if incumbent.value == math.inf:
            self._grow(self._plant(self.day.horizon), until=lambda: incumbent.value < math.inf)
        if self.closed or incumbent.value == math.inf:
            return
        self.top = self._plant(incumbent.value)
        self._descend()
        self.root_bound = self.bound
        if not self.day.by_cost:
            self._climb()
        self._grow_top(math.inf)

    def _descend(self) -> None:
        tree, stride = self.top, max(STRIDE * self.incumbent.value, self.incumbent.truck_step)
        while True:
            # The next target gives no less than an LP that ends below it.
            target = 0.0 if self.day.by_cost else tree.question.target - stride
            self._step(tree, lambda: True, tree.question.sum_at(max(self.bound, target)))
            if self.closed or self._on_grid(target) <= self.bound:
                return
            tree, stride = self._plant(target), 2 * stride

    def _climb(self) -> None:
        """Up to the last stride below the incumbent, or to a target that could not be settled."""
        times = np.append(self.day.times, self.day.flights)
        stride = STRIDE * self.bound or float(times[times > 0].min(initial=math.inf))
        while not self.closed and self._on_grid(self.bound + 1.5 * stride) < self.incumbent.value:
            tree, before = self._plant(self.bound + stride), self.counters["lps"]
            self._grow(tree)
            if not tree.question.outgrown and self.bound < min(tree.question.target, self.incumbent.cutoff):
                return
            lps = self.counters["lps"] - before
            if lps > EASY_LPS:
                self._grow_top(lps)
            stride *= 2 if lps <= EASY_LPS else 0.5 if lps >= HARD_LPS else 1
            stride = max(min(stride, (self.incumbent.value - self.bound) / 2), LEAST_STRIDE * self.bound)

    def _grow_top(self, lps: float) -> None:
        end = self.counters["lps"] + lps
        while True:
            self._grow(self.top, until=lambda: self.counters["lps"] >= end)
            if self.closed or not self.top.question.outgrown:
                return
            self.top = self._plant(self.incumbent.value)

    def _on_grid(self, target: float) -> float:
        return target if self.day.by_cost else round_up(target, self.incumbent.truck_step)

    def _plant(self, target: float) -> Tree:
        question = Question(self.day, self.incumbent, self._on_grid(target))
        # Two trees live at once, each with its labels and its open nodes.
        pricer = Pricer(question, self.neighbourhoods, self.clock, self.memory / 4)
        known = stacked(as_table([tour for tour in self.incumbent.solution.trucks if tour]), self.routes)
        known = known[totals(known, self.day.times) <= question.tour_limit]
        self.counters["targets"] += 1
        return Tree(pricer, self.regions, known[:KEPT_ROUTES], self.centre, self.counters)

    def _grow(self, tree: Tree, until: Callable[[], bool] = bool) -> None:
        while tree.open and not (tree.question.outgrown or self.closed or until()):
            if self.heuristic.is_due():
                self.heuristic.try_again()
                self._conclude(tree)
            else:
                self._step(tree, lambda: until() or self.heuristic.is_due())

    def _step(self, tree: Tree, until: Callable[[], bool], useless: float = -math.inf) -> None:
        if self.clock.expired(self.counters["nodes"]):
            raise OutOfTime
        self.counters["nodes"] += 1
        try:
            tree.step(until, useless)
        finally:
            self._conclude(tree)
        self.routes = stacked(tree.master.routes, self.routes)[: 2 * KEPT_ROUTES]
        self.centre = tree.master.centre

    def _conclude(self, tree: Tree) -> None:
        if self.incumbent.value == math.inf and tree.bound > tree.question.ceiling:
            self.infeasible = True
        else:
            self.bound = max(self.bound, self.incumbent.rounded(tree.question.value_bound(tree.bound)))
