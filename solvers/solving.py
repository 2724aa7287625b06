"""Run one solver on one instance, and believe nothing that the checker has not confirmed."""

import gc
import math
from collections.abc import Mapping
from os import PathLike
from pathlib import Path
from typing import Any

from pydantic import BaseModel

from instance_gen import InputError, Instance
from solvers.budget import Budget
from solvers.checker import check
from solvers.contract import Outcome, SolverFunction
from solvers.obstacles.proofs import infeasibility
from solvers.referee import OnImprovement, Referee
from solvers.registry import as_solver
from solvers.result import Result
from solvers.solution import InvalidSolution, Solution
from solvers.solver import DEFAULT_SOLVER, Solver
from solvers.starting import fitted, read_start


def solve(
    instance: Instance,
    solver: str | Solver | SolverFunction = DEFAULT_SOLVER,
    *,
    params: Mapping[str, Any] | BaseModel | None = None,
    budget: Budget | float = 10.0,
    seed: int = 0,
    on_improvement: OnImprovement | None = None,
    start: Solution | str | PathLike[str] | None = None,
    workers: int = 1,
    grace: float = 0.0,
) -> Result:
    """Solve `instance` within `budget`, which starts once the kernels are compiled.

    `solver` is a name, `my.py:solve` or a function of your own. `on_improvement(seconds, value, solution)`
    hears of each better solution. The search goes on from `start`, a solution or a plan file, and is never
    worse than a valid one. `workers` cores share the work. A solution up to `grace` seconds late counts,
    and is marked as `late`. After Ctrl-C the best so far comes back with `interrupted` set.
    """
    run = Run(instance, solver, params=params, budget=budget, start=start, workers=workers)
    return run.finish(seed=seed, on_improvement=on_improvement, grace=grace)


class Run:
    """The steps of `solve`, for those who show or time them. Making one does what precedes compiling."""

    def __init__(
        self,
        instance: Instance,
        solver: str | Solver | SolverFunction,
        *,
        params: Mapping[str, Any] | BaseModel | None = None,
        budget: Budget | float,
        start: Solution | str | PathLike[str] | None = None,
        workers: int = 1,
    ) -> None:
        self.instance, self.solver = instance, as_solver(solver)
        self.budget = budget if isinstance(budget, Budget) else Budget(seconds=budget)
        self.params, self.workers = self.solver.parse(params), workers
        if refusal := self.solver.refusal(instance, self.params):
            raise InputError(refusal)
        self.start, self.notes = _fitted_start(instance, start)
        self._keywords = self.solver.keywords(self.start, workers)
        self._valid_start = self.start if self.start and check(instance, self.start).ok else None
        self.proof = infeasibility(instance) if self._valid_start is None else None
        self._view = self.solver.view(instance)

    @property
    def needs_compiling(self) -> bool:
        return self.proof is None and not self.solver.is_compiled(self.instance)

    def warm_up(self) -> None:
        if self.proof is None:
            self.solver.warm_up(self.params, self.instance)

    def finish(
        self, *, seed: int = 0, on_improvement: OnImprovement | None = None, grace: float = 0.0
    ) -> Result:
        if not 0 <= grace < math.inf:
            raise InputError(f"grace must be a finite number of seconds from 0, not {grace}.")
        if self.proof:
            return Referee(self.instance, self.budget, grace, None).impossible(*self.proof)
        self.warm_up()
        function = self.solver.load()

        # With numba loaded, one full collection takes 0.1 s, which would make a short run late.
        gc.freeze()
        referee = Referee(self.instance, self.budget, grace, on_improvement)
        outcome = None
        try:
            if self._valid_start is not None:
                referee.report(self._valid_start)
            outcome = function(self._view, self.params, referee.clock, seed, referee.report, **self._keywords)
        except InvalidSolution as error:
            referee.fault = str(error)
        except KeyboardInterrupt:
            referee.interrupted = True
        finally:
            gc.unfreeze()
        if outcome and not isinstance(outcome, Outcome):
            raise TypeError("a solver passes its solutions to report(), and returns an Outcome or None")
        return referee.result(outcome or Outcome())


def _fitted_start(instance: Instance, start: object) -> tuple[Solution | None, list[str]]:
    if start is None:
        return None, []
    if isinstance(start, Solution):
        return fitted(instance, start), []
    if isinstance(start, str | PathLike):
        return read_start(instance, Path(start))
    raise InputError(f"start is a Solution or the name of a plan file, not a {type(start).__name__}.")
