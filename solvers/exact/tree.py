"""SCIP's branch-and-bound tree, with subtour constraints separated in it."""

import threading
from collections.abc import Callable
from functools import wraps
from typing import Any, TypeVar

from pyscipopt import SCIP_RESULT, Conshdlr, Model

from solvers.budget import now
from solvers.exact.layer import Cut, Layer, Support
from solvers.exact.separation import Subtour, fractional_subtours, integer_subtours

ROOT_VIOLATION = 0.01
TREE_VIOLATION = 0.05
CTRL_C_PATIENCE = 1.0

Callback = TypeVar("Callback", bound=Callable[..., Any])


class OutOfTime(Exception):
    """The budget ends before the model could be built and solved."""


def guarded(callback: Callback) -> Callback:
    """SCIP would swallow a callback's exception and go on to a wrong proof."""

    @wraps(callback)
    def call(tree: "Tree", *arguments: Any) -> Any:
        try:
            return callback(tree, *arguments)
        except Exception as error:
            tree.error = tree.error or error
            tree.model.interruptSolve()
            return {
                "result": SCIP_RESULT.CUTOFF if callback.__name__ != "conscheck" else SCIP_RESULT.INFEASIBLE
            }

    return call  # type: ignore[return-value]


class Tree(Conshdlr):
    """A model's subclass adds the variables, sets `layers`, and says what becomes of whole solutions."""

    def __init__(self, deadline: float, seed: int) -> None:
        self.deadline, self.begun = deadline, now()
        self.layers: list[Layer] = []
        self.lazy_cuts = self.fractional_cuts = 0
        self.root_value = 0.0
        self.interrupted = self.failed = False
        self.error: Exception | None = None
        # PySCIPOpt gives a plug-in only a weak reference to its model.
        self.scip = scip = Model()
        scip.hideOutput()
        # These two reason from the constraints that SCIP sees, which are not all there are.
        scip.setParams(
            {"misc/allowstrongdualreds": False, "misc/allowweakdualreds": False, "misc/usesymmetry": 0}
        )
        scip.setParams({"misc/catchctrlc": False, "randomization/randomseedshift": seed % 2**30})
        scip.includeConshdlr(
            self,
            "subtours",
            "",
            sepapriority=1000,
            enfopriority=-3_000_000,
            chckpriority=-3_000_000,
            sepafreq=1,
            needscons=False,
        )

    def cut_for(self, layer: Layer, subtour: Subtour) -> Cut:
        return layer.inner_cut(subtour)

    def separate(self, point: Support, violation: float) -> list[Subtour]:
        return fractional_subtours(*point, violation)

    def judge(self) -> list[Cut]:
        """Cuts against the LP's solution, which is whole and has no subtour."""
        return []

    def watch_the_clock(self) -> None:
        """Call while building. SCIP's copying and freeing cannot be stopped, and take about as long again."""
        if 2.5 * now() - 1.5 * self.begun >= self.deadline:
            raise OutOfTime

    def run(self, node_limit: int | None) -> float:
        """Search until the end, the deadline or Ctrl-C. Returns SCIP's bound, or 0 if it broke down."""
        self.watch_the_clock()
        seconds = self.deadline - now()
        reserve = 0.7 * (now() - self.begun) + 0.003 * min(seconds, 1e3)
        self.scip.setParams(
            {"limits/time": min(1e20, max(0.0, seconds - reserve)), "limits/totalnodes": node_limit or -1}
        )
        done = threading.Event()
        # In a thread, since Ctrl-C would not get through a long LP.
        threading.Thread(target=self._optimise, args=(done,), daemon=True).start()
        try:
            while not done.wait(0.1):
                pass
        except KeyboardInterrupt:
            self.interrupted = True
            self.scip.interruptSolve()
            if not done.wait(CTRL_C_PATIENCE):
                raise
        if self.error:
            raise self.error
        return 0.0 if self.failed else float(self.scip.getDualbound())

    def _optimise(self, done: threading.Event) -> None:
        try:
            self.scip.optimizeNogil()
        except Exception:  # PySCIPOpt has no class for SCIP's numerical troubles.
            self.failed = True
        finally:
            done.set()

    @guarded
    def conssepalp(self, constraints: Any, useful: int) -> dict[str, Any]:
        at_root = self.model.getDepth() == 0
        if at_root:
            self.root_value = max(self.root_value, self.model.getLPObjVal())
        cuts = [
            self.cut_for(layer, subtour)
            for layer in self.layers
            for subtour in self.separate(
                layer.values(self.model, None), ROOT_VIOLATION if at_root else TREE_VIOLATION
            )
        ]
        self.fractional_cuts += len(cuts)
        return self._add(cuts, forced=False) if cuts else {"result": SCIP_RESULT.DIDNOTFIND}

    @guarded
    def consenfolp(self, constraints: Any, useful: int, infeasible: bool) -> dict[str, Any]:
        cuts = [self.cut_for(layer, subtour) for layer, subtour in self.subtours_at(None)]
        self.lazy_cuts += len(cuts)
        cuts = cuts or self.judge()
        return self._add(cuts, forced=True) if cuts else {"result": SCIP_RESULT.FEASIBLE}

    def consenfops(self, *_: Any) -> dict[str, Any]:
        return {"result": SCIP_RESULT.SOLVELP}

    @guarded
    def conscheck(self, constraints: Any, point: Any, *_: Any) -> dict[str, Any]:
        return {"result": SCIP_RESULT.FEASIBLE if self.accepts(point) else SCIP_RESULT.INFEASIBLE}

    def conslock(self, constraint: Any, kind: Any, down: int, up: int) -> None:
        for layer in self.layers:
            for variable in (*layer.edges, *layer.visits):
                self.model.addVarLocksType(self.model.getTransformedVar(variable), kind, down + up, down + up)

    def accepts(self, point: Any) -> bool:
        return not self.subtours_at(point)

    def subtours_at(self, point: Any) -> list[tuple[Layer, Subtour]]:
        return [
            (layer, subtour)
            for layer in self.layers
            for subtour in integer_subtours(*layer.values(self.model, point))
        ]

    def _add(self, cuts: list[Cut], forced: bool) -> dict[str, Any]:
        model = self.model
        for cut in cuts:
            if not forced and now() >= self.deadline:
                break
            row = model.createEmptyRowUnspec(lhs=None, rhs=cut.limit, local=False)
            model.cacheRowExtensions(row)
            for variable, weight in cut.terms:
                model.addVarToRow(row, variable, weight)
            model.flushRowExtensions(row)
            infeasible = model.addCut(row, forcecut=forced)
            if not infeasible:
                model.addPoolCut(row)
            model.releaseRow(row)
            if infeasible:
                return {"result": SCIP_RESULT.CUTOFF}
        return {"result": SCIP_RESULT.SEPARATED}
