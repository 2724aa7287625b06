"""The exact solvers only look for plans that beat those of `lns`."""

import math

from solvers.budget import Budget, Clock
from solvers.contract import Parameters
from solvers.exact.incumbent import Incumbent
from solvers.lns.solver import lns
from solvers.solution import Solution

STEPS_PER_ARC = 40
STEP_SECONDS = 2.5e-6
SHARE = 0.15
FLEET_FACTOR = 3  # Several trucks take longer to settle.
# A search that has used the first share of the budget in each pair gives `lns` the second.
LATER_TRIES = ((0.08, 0.08), (0.45, 0.12))


class Heuristic:
    def __init__(self, incumbent: Incumbent, clock: Clock, seed: int) -> None:
        self.incumbent, self.clock, self.seed = incumbent, clock, seed
        self.closest: Solution | None = None
        self.tries = list(LATER_TRIES)

    def begin(self, start: Solution | None) -> None:
        problem, seconds = self.incumbent.problem, self.clock.seconds
        factor = FLEET_FACTOR if problem.trucks > 1 else 1
        steps = factor * STEPS_PER_ARC * problem.times.size
        if start is not None:
            self.incumbent.consider(start)
        if seconds is None:
            self._run(Budget(iterations=steps), self.seed, start)
        else:
            self._run(Budget(seconds=min(steps * STEP_SECONDS, factor * SHARE * seconds)), self.seed, start)

    def is_due(self) -> bool:
        """Whether the proof has turned out so hard that a better plan may be the quicker way."""
        seconds = self.clock.seconds
        return bool(seconds and self.tries and self.clock.elapsed() > self.tries[0][0] * seconds)

    def try_again(self) -> None:
        seconds = self.tries.pop(0)[1] * (self.clock.seconds or 0.0)
        if self.clock.remaining() > 1.5 * seconds:
            self._run(Budget(seconds=seconds), self.seed + len(LATER_TRIES) - len(self.tries), None)

    def bound_deadline(self) -> float:
        """The cheap bound gets a tenth of what is left."""
        return self.clock.deadline - 0.9 * self.clock.remaining() if self.clock.seconds else math.inf

    def _run(self, budget: Budget, seed: int, start: Solution | None) -> None:
        incumbent = self.incumbent
        outcome = lns(incumbent.instance, Parameters(), Clock(budget), seed, incumbent.offer, start=start)
        self.closest = outcome.closest
        if outcome.interrupted:
            raise KeyboardInterrupt
