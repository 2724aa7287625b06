"""Time a run, check what it reports and keep the best."""

import time
from collections.abc import Callable
from dataclasses import replace

from instance_gen import Instance
from solvers.budget import Budget, Clock
from solvers.checker import Verdict, check
from solvers.contract import Outcome
from solvers.obstacles.unplaced import left_out, why_left_out
from solvers.result import Result, bound_fault, with_bound
from solvers.solution import InvalidSolution, Solution
from solvers.starting import fitted, whole_fleet
from solvers.wording import listed

OnImprovement = Callable[[float, float, Solution], None]


class Referee:
    def __init__(
        self, instance: Instance, budget: Budget, grace: float, on_improvement: OnImprovement | None
    ) -> None:
        self.instance = instance
        self.on_improvement = on_improvement
        self.improvements: list[tuple[float, float]] = []
        self.best: tuple[Verdict, Solution] | None = None
        self.least_seen: float | None = None  # Also of solutions that came too late: they refute proofs too.
        self.too_late_at: float | None = None
        self.fault: str | None = None
        self.interrupted = False
        self.on_time = (budget.seconds or 0.0) + budget.grace_seconds
        self.cutoff = max(self.on_time, (budget.seconds or 0.0) + grace)
        self.cpu_started = time.process_time()
        self.clock = Clock(budget)

    def report(
        self, solution: Solution, makespan: float | None = None, *, value: float | None = None
    ) -> None:
        seconds = self.clock.elapsed()
        verdict = check(self.instance, solution, makespan=makespan, value=value)
        if verdict.value is None:
            # Remembered as well as raised, since a solver may swallow the exception.
            self.fault = listed(verdict.problems, "; ")
            raise InvalidSolution(self.fault)
        if self.least_seen is not None and verdict.value >= self.least_seen:
            return
        self.least_seen = verdict.value
        if seconds > self.cutoff:
            self.too_late_at = self.too_late_at or seconds
            return
        solution = whole_fleet(self.instance, solution)
        self.best = (verdict, solution)
        self.improvements.append((seconds, verdict.value))
        if self.on_improvement:
            self.on_improvement(seconds, verdict.value, solution)

    def result(self, outcome: Outcome) -> Result:
        ended = Result(
            status="timeout",
            objective=self.instance.rules.objective,
            wall_seconds=self.clock.elapsed(),
            cpu_seconds=time.process_time() - self.cpu_started,
            iterations=outcome.iterations,
            interrupted=self.interrupted or outcome.interrupted,
            too_late_at=self.too_late_at,
        )
        if fault := self.fault or self._false_proof(outcome):
            return replace(ended, status="invalid", error=fault)
        ended = replace(ended, counters={name: float(count) for name, count in outcome.counters.items()})
        result = self._solved(ended, *self.best) if self.best else self._unsolved(ended, outcome)
        if outcome.lower_bound is None or result.status == "infeasible":
            return result
        return with_bound(result, float(outcome.lower_bound))

    def impossible(self, reason: str, customers: tuple[int, ...]) -> Result:
        return replace(self.result(Outcome(infeasible=reason)), unplaced=customers)

    def _false_proof(self, outcome: Outcome) -> str | None:
        if outcome.infeasible:
            refuted = self.least_seen is not None
            return "the solver says that no plan keeps the rules, and one does" if refuted else None
        if outcome.lower_bound is None:
            return None
        return bound_fault(float(outcome.lower_bound), self.least_seen, self.instance.rules.objective)

    def _solved(self, ended: Result, verdict: Verdict, solution: Solution) -> Result:
        seconds = self.improvements[-1][0]
        return replace(
            ended,
            status="feasible",
            solution=solution,
            makespan=verdict.makespan,
            value=verdict.value,
            time_to_best=seconds,
            late=seconds > self.on_time,
            trace=tuple(self.improvements),
            counters={**ended.counters, **_fleet_use(solution)},
        )

    def _unsolved(self, ended: Result, outcome: Outcome) -> Result:
        error = outcome.infeasible or "no solution within the budget"
        unplaced: tuple[int, ...] = ()
        if self.too_late_at is not None:
            error += f"; one came after {self.too_late_at:.2f} s"
        elif outcome.closest is not None:
            closest = fitted(self.instance, outcome.closest)
            if unplaced := left_out(self.instance, closest):
                error += f"; the closest plan leaves out {why_left_out(self.instance, closest)}"
        return replace(
            ended, status="infeasible" if outcome.infeasible else "timeout", error=error, unplaced=unplaced
        )


def _fleet_use(solution: Solution) -> dict[str, float]:
    return {
        "drone_customers": float(sum(map(len, solution.drones))),
        "trucks_used": float(sum(map(bool, solution.trucks))),
        "drones_used": float(sum(map(bool, solution.drones))),
    }
