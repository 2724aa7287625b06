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
# A search that has used the first of these shares of the budget gives `lns` the second.
SECOND_TRY = (0.3, 0.2)


class Heuristic:
    def __init__(self, incumbent: Incumbent, clock: Clock, seed: int) -> None:
        self.incumbent, self.clock, self.seed = incumbent, clock, seed
        self.closest: Solution | None = None
        self.tried_again = False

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

    def try_again(self) -> None:
        """Once, when the proof turns out to be hard."""
        seconds = self.clock.seconds
        if seconds and not self.tried_again and self.clock.elapsed() > SECOND_TRY[0] * seconds:
            self.tried_again = True
            if self.clock.remaining() > 1.5 * SECOND_TRY[1] * seconds:
                self._run(Budget(seconds=SECOND_TRY[1] * seconds), self.seed + 1, None)

    def bound_deadline(self) -> float:
        """The cheap bound gets a tenth of what is left."""
        return self.clock.deadline - 0.9 * self.clock.remaining() if self.clock.seconds else math.inf

    def _run(self, budget: Budget, seed: int, start: Solution | None) -> None:
        incumbent = self.incumbent
        keywords = {} if start is None else {"start": start}
        outcome = lns(incumbent.instance, Parameters(), Clock(budget), seed, incumbent.offer, **keywords)
        self.closest = outcome.closest
        if outcome.interrupted:
            raise KeyboardInterrupt
