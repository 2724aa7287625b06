"""Run one solver on one instance, and believe nothing that the checker has not confirmed."""

import gc
import math
from collections.abc import Mapping
from typing import Any

from pydantic import BaseModel

from instance_gen import InputError, Instance
from solvers.budget import Budget
from solvers.checker import check
from solvers.contract import Outcome, SolverFunction
from solvers.referee import OnImprovement, Referee
from solvers.registry import as_solver
from solvers.result import Result
from solvers.solution import InvalidSolution, Solution
from solvers.solver import DEFAULT_SOLVER, Solver
from solvers.starting import fitted


def solve(
    instance: Instance,
    solver: str | Solver | SolverFunction = DEFAULT_SOLVER,
    *,
    params: Mapping[str, Any] | BaseModel | None = None,
    budget: Budget | float = 10.0,
    seed: int = 0,
    on_improvement: OnImprovement | None = None,
    start: Solution | None = None,
    workers: int = 1,
    grace: float = 0.0,
) -> Result:
    """Solve `instance` within `budget`, which starts once the kernels are compiled.

    `solver` is a name, `my.py:solve` or a function of your own. `on_improvement(seconds, value, solution)`
    hears of each better solution. The search goes on from `start`, and is never worse than a valid one.
    `workers` cores share the work. A solution up to `grace` seconds late counts, and is marked as `late`.
    After Ctrl-C the best so far comes back with `interrupted` set.
    """
    solver = as_solver(solver)
    budget = budget if isinstance(budget, Budget) else Budget(seconds=budget)
    parsed = solver.parse(params)
    if not 0 <= grace < math.inf:
        raise InputError(f"grace must be a finite number of seconds from 0, not {grace}.")
    start = None if start is None else fitted(instance, start)
    keywords = solver.keywords(start, workers)
    if refusal := solver.refusal(instance, parsed):
        raise InputError(refusal)
    solver.warm_up(parsed)
    function, seen = solver.load(), solver.view(instance)
    valid_start = start if start is not None and check(instance, start).ok else None

    # With numba loaded, one full collection takes 0.1 s, which would make a short run late.
    gc.freeze()
    referee = Referee(instance, budget, grace, on_improvement)
    outcome = None
    try:
        if valid_start is not None:
            referee.report(valid_start)
        outcome = function(seen, parsed, referee.clock, seed, referee.report, **keywords)
    except InvalidSolution as error:
        referee.fault = str(error)
    except KeyboardInterrupt:
        referee.interrupted = True
    finally:
        gc.unfreeze()
    if isinstance(outcome, Solution):
        raise TypeError("a solver passes its solutions to report(), and returns an Outcome or None")
    return referee.result(outcome or Outcome())
