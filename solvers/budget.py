"""How long a solver may run."""

import math
import time
from dataclasses import dataclass

from instance_gen import InputError

SLICE_SECONDS = 0.02
MAX_ITERATIONS = 2**62


def now() -> float:
    """Seconds on the clock that the kernels read too."""
    return time.perf_counter()


@dataclass(frozen=True, kw_only=True)
class Budget:
    """Either wall-clock seconds on one core, or a count of iterations, which makes a run repeatable."""

    seconds: float | None = None
    iterations: int | None = None

    def __post_init__(self) -> None:
        if (self.seconds is None) == (self.iterations is None):
            raise InputError("A budget is either seconds or iterations: give exactly one of them.")
        if self.seconds is not None and not 0 < self.seconds < math.inf:
            raise InputError(f"A budget must be a positive, finite number of seconds, not {self.seconds}.")
        if self.iterations is not None and not 1 <= self.iterations <= MAX_ITERATIONS:
            raise InputError(f"A budget must be from 1 to 2^62 iterations, not {self.iterations}.")

    @property
    def grace_seconds(self) -> float:
        """How long after the budget a run may end: 2% or 50 ms, whichever is more."""
        return math.inf if self.seconds is None else max(0.02 * self.seconds, 0.05)


class Clock:
    """A budget that has started. `deadline` is on the scale of `now()`, and infinite for iterations."""

    def __init__(self, budget: Budget) -> None:
        self.seconds = budget.seconds
        self.iterations = budget.iterations
        self.started = now()
        self.deadline = math.inf if budget.seconds is None else self.started + budget.seconds

    def elapsed(self) -> float:
        return now() - self.started

    def remaining(self) -> float:
        """Seconds left: infinite under a budget of iterations."""
        return max(0.0, self.deadline - now())

    def expired(self, iterations_done: int = 0) -> bool:
        return now() >= self.deadline if self.iterations is None else iterations_done >= self.iterations

    def slice_end(self) -> float:
        """When a kernel should next return to Python, so that progress and Ctrl-C get through."""
        return min(self.deadline, now() + SLICE_SECONDS)
