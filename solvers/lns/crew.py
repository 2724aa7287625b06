"""What the workers of one search share: the budget, and the best plan of all."""

import math
import threading
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from typing import TypeVar

from solvers.budget import SLICE_SECONDS, Clock, now
from solvers.contract import Report
from solvers.lns.day import Day
from solvers.lns.objective import Score, is_better
from solvers.lns.plan import Plan, duplicate, routes_of
from solvers.solution import Solution

# Without a plan that keeps the rules, this much of the budget is kept for finding whom to leave out.
RESERVE = 0.05

Worker = TypeVar("Worker")


class Crew:
    """One that solves a part of another's problem has that as its `client`, and spends its budget too."""

    def __init__(
        self, day: Day, clock: Clock, report: Report | None, size: int, client: "Crew | None" = None
    ) -> None:
        self.day, self.clock, self.report, self.size, self.client = day, clock, report, size, client
        self.record: tuple[Score, Plan | None] = (Score(math.inf, math.inf, math.inf), None)
        self.steps, self.stopped = 0, False
        self.lock = threading.Lock()
        self._reporter, self._reported, self._next_report = threading.get_ident(), math.inf, 0.0

    @property
    def has_solution(self) -> bool:
        return self.record[0].breach == 0

    @property
    def spent(self) -> float:
        """The share of the budget that is gone."""
        clock = self.clock
        share = self.steps / clock.iterations if clock.iterations else clock.elapsed() / (clock.seconds or 1)
        return min(share, 1 - 1e-9)

    @property
    def over(self) -> bool:
        if self.stopped or self.clock.expired(self.steps) or (self.client and self.client.over):
            return True
        return not self.has_solution and self.record[1] is not None and self.spent > 1 - RESERVE

    @property
    def steps_left(self) -> float:
        own = (self.clock.iterations or math.inf) - self.steps
        return min(own, self.client.steps_left) if self.client else own

    def count(self, steps: int) -> None:
        with self.lock:
            self.steps += steps
        if self.client:
            self.client.count(steps)

    def offer(self, score: Score, plan: Plan) -> None:
        with self.lock:
            if is_better(score._replace(work=0.0), self.record[0]._replace(work=0.0), self.day.epsilon):
                self.record = score, duplicate(plan)
        if now() >= self._next_report and threading.get_ident() == self._reporter:
            self.publish()

    def publish(self) -> None:
        """Report the record, if it is news."""
        score, plan = self.record
        if self.report and plan and score.breach == 0 and score.value < self._reported:
            started, money = now(), self.day.rules and self.day.rules.money
            self.report(Solution(*routes_of(plan, self.day.trucks)), value=score.value * (money or 1.0))
            # Checking a large solution takes a while, so reports get a twentieth of the time at most.
            self._reported, self._next_report = score.value, started + 20 * (now() - started)

    def together(self, job: Callable[[Worker], None], workers: Sequence[Worker]) -> None:
        """Run `job` for all at once. Threads will do, since kernels release the interpreter's lock."""
        if len(workers) == 1:
            return job(workers[0])
        with ThreadPoolExecutor(len(workers) - 1) as pool:
            try:
                others = [pool.submit(job, worker) for worker in workers[1:]]
                job(workers[0])
                while wait(others, SLICE_SECONDS).not_done:
                    if now() >= self._next_report:
                        self.publish()
                for other in others:
                    other.result()
            except BaseException:
                self.stopped = True
                raise
