"""Run one solver on one instance, and believe nothing that the checker has not confirmed."""

import gc
import math
import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

from pydantic import BaseModel

from instance_gen import InputError, Instance
from solvers.budget import Budget, Clock
from solvers.checker import check
from solvers.contract import OPTIMALITY_TOLERANCE, Outcome
from solvers.registry import get_solver
from solvers.solution import InvalidSolution, Solution
from solvers.solver import DEFAULT_SOLVER, Solver

OnImprovement = Callable[[float, float, Solution], None]


@dataclass(frozen=True, kw_only=True)
class Result:
    """One run. `status` is optimal, feasible, timeout or invalid; only the first two have a solution."""

    status: str
    wall_seconds: float
    cpu_seconds: float
    solution: Solution | None = None
    makespan: float | None = None
    lower_bound: float | None = None
    time_to_best: float | None = None
    iterations: int | None = None
    trace: tuple[tuple[float, float], ...] = ()
    counters: Mapping[str, float] = field(default_factory=dict)
    error: str | None = None
    interrupted: bool = False


def solve(
    instance: Instance,
    solver: str | Solver = DEFAULT_SOLVER,
    *,
    params: Mapping[str, Any] | BaseModel | None = None,
    budget: Budget | float = 10.0,
    seed: int = 0,
    on_improvement: OnImprovement | None = None,
) -> Result:
    """Solve `instance` within `budget`, which starts once the kernels are compiled.

    `on_improvement(seconds, makespan, solution)` hears of each better solution. After Ctrl-C the best
    so far comes back with `interrupted` set.
    """
    solver = get_solver(solver) if isinstance(solver, str) else solver
    budget = budget if isinstance(budget, Budget) else Budget(seconds=budget)
    parsed = solver.parse(params)
    if refusal := solver.refusal(instance, parsed):
        raise InputError(refusal)
    solver.warm_up(parsed)
    function = solver.load()

    # With numba loaded, one full collection takes 0.1 s, which would make a short run late.
    gc.freeze()
    referee = _Referee(instance, budget, on_improvement)
    outcome = None
    try:
        outcome = function(instance.anonymous(), parsed, referee.clock, seed, referee.report)
    except InvalidSolution as error:
        referee.fault = str(error)
    except KeyboardInterrupt:
        referee.interrupted = True
    finally:
        gc.unfreeze()
    if isinstance(outcome, Solution):
        raise TypeError("a solver passes its solutions to report(), and returns an Outcome or None")
    return referee.result(outcome or Outcome())


class _Referee:
    """Times a run, checks what it reports and keeps the best."""

    def __init__(self, instance: Instance, budget: Budget, on_improvement: OnImprovement | None) -> None:
        self.instance = instance
        self.on_improvement = on_improvement
        self.improvements: list[tuple[float, float]] = []
        self.best: tuple[float, Solution] | None = None
        self.fault: str | None = None
        self.interrupted = False
        self.cutoff = (budget.seconds or 0.0) + budget.grace_seconds
        self.cpu_started = time.process_time()
        self.clock = Clock(budget)

    def report(
        self, solution: Solution, makespan: float | None = None, *, value: float | None = None
    ) -> None:
        makespan = value if makespan is None else makespan
        seconds = self.clock.elapsed()
        verdict = check(self.instance, solution, makespan=makespan)
        if verdict.makespan is None:
            # Remembered as well as raised, since a solver may swallow the exception.
            self.fault = "; ".join(verdict.problems)
            raise InvalidSolution(self.fault)
        if seconds > self.cutoff or (self.best and verdict.makespan >= self.best[0]):
            return
        solution = _whole_fleet(self.instance, solution)
        self.best = (verdict.makespan, solution)
        self.improvements.append((seconds, verdict.makespan))
        if self.on_improvement:
            self.on_improvement(seconds, verdict.makespan, solution)

    def result(self, outcome: Outcome) -> Result:
        seconds = self.clock.elapsed()
        common: dict[str, Any] = {
            "wall_seconds": seconds,
            "cpu_seconds": time.process_time() - self.cpu_started,
            "iterations": outcome.iterations,
            "interrupted": self.interrupted or outcome.interrupted,
        }
        counters = {name: float(value) for name, value in outcome.counters.items()}
        bound = None if outcome.lower_bound is None else float(outcome.lower_bound)
        if fault := self.fault or self._bound_fault(bound):
            return Result(status="invalid", error=fault, **common)
        if not self.best or not self.improvements:
            return Result(
                status="timeout", error="no solution within the budget", counters=counters, **common
            )
        makespan, solution = self.best
        proven = bound is not None and bound >= makespan * (1 - OPTIMALITY_TOLERANCE)
        return Result(
            status="optimal" if proven else "feasible",
            solution=solution,
            makespan=makespan,
            lower_bound=None if bound is None else min(bound, makespan),
            time_to_best=self.improvements[-1][0],
            trace=tuple(self.improvements),
            counters=counters | _fleet_use(solution),
            **common,
        )

    def _bound_fault(self, bound: float | None) -> str | None:
        if bound is not None and not math.isfinite(bound):
            return f"the lower bound is {bound}"
        if bound is not None and self.best and bound > self.best[0] * (1 + OPTIMALITY_TOLERANCE) + 1e-9:
            return f"the lower bound {bound:.10g} is above the solution's makespan {self.best[0]:.10g}"
        return None


def _whole_fleet(instance: Instance, solution: Solution) -> Solution:
    """One route for each vehicle, the idle ones last."""
    trucks, drones = ([route for route in routes if route] for routes in (solution.trucks, solution.drones))
    return Solution(
        trucks + [()] * (instance.trucks - len(trucks)), drones + [()] * (instance.drones - len(drones))
    )


def _fleet_use(solution: Solution) -> dict[str, float]:
    return {
        "drone_customers": float(sum(map(len, solution.drones))),
        "trucks_used": float(sum(map(bool, solution.trucks))),
        "drones_used": float(sum(map(bool, solution.drones))),
    }
