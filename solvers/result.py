"""What a run gave, once the checker has confirmed it."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from solvers.contract import OPTIMALITY_TOLERANCE
from solvers.solution import Solution
from solvers.wording import number_text


@dataclass(frozen=True, kw_only=True)
class Result:
    """One run. `status` is optimal, feasible, infeasible, timeout or invalid; the first two have a solution.

    `value` is the makespan or the cost, as `objective` says. `lower_bound` and `trace` refer to it.
    """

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
    objective: str = "makespan"
    value: float | None = None
    late: bool = False
    """The solution came after the budget, and counts only thanks to `grace`."""
    too_late_at: float | None = None
    """The seconds at which a better solution first came too late to count."""
    unplaced: tuple[int, ...] = ()
    """Without a solution: the customers that `error` is about."""

    def __post_init__(self) -> None:
        if self.value is None and self.objective == "makespan":
            object.__setattr__(self, "value", self.makespan)


def bound_fault(bound: float, value: float | None, objective: str) -> str | None:
    """What is wrong with a lower bound, given the value of a solution where one is known."""
    if not math.isfinite(bound):
        return f"the lower bound is {bound}"
    if value is not None and bound > value * (1 + OPTIMALITY_TOLERANCE):
        return (
            f"the lower bound {number_text(bound)} is above the solution's {objective} {number_text(value)}"
        )
    return None


def with_bound(result: Result, bound: float) -> Result:
    """With one more lower bound, in which `bound_fault` has found nothing. It may prove the optimum."""
    if result.lower_bound is not None:
        bound = max(bound, result.lower_bound)
    if result.value is None:
        return replace(result, lower_bound=bound)
    proven = bound >= result.value * (1 - OPTIMALITY_TOLERANCE)
    return replace(result, status="optimal" if proven else "feasible", lower_bound=min(bound, result.value))
