"""The workers of a campaign: as many as its runs can use and its share of the cluster allows."""

import time
from collections import Counter
from collections.abc import Callable

from instance_gen import InputError
from runner.cluster.protocol import Census, Hired, Lost
from runner.cluster.sessions import Session, Worker
from runner.worker.installation import code_fingerprint

MOST_FAILED_STARTS = 5
PATIENCE_SECONDS = 15


class Crew:
    def __init__(self, session: Session, most_workers: int, announce: Callable[[str], None]) -> None:
        self._session, self._announce = session, announce
        self.workers = session.workers
        self.allowed = self._most_workers = most_workers
        self.idle = {number: worker for number, worker in self.workers.items() if worker.machine}
        self.staff = Counter(worker.node for worker in self.idle.values())
        """How many workers each node has."""
        self._failed_starts = 0
        self._last_staffed = time.monotonic()
        for worker in self.workers.values():  # Keys mean something within one campaign only.
            worker.supplies, worker.queue_length = frozenset(), 2
        for worker in list(self.workers.values())[most_workers:]:
            self.dismiss(worker)

    def surplus(self) -> int:
        return max(0, len(self.workers) - self.allowed)

    def claim(self, unfinished: int) -> None:
        self._session.agent.claim(min(self._most_workers, unfinished), self.staff.total())

    def match(self, census: Census, unfinished: int, avoid: frozenset[str]) -> None:
        """Hire and dismiss. A worker with a run in progress stays until that ends."""
        self.allowed = min(self._most_workers, census.share)
        wanted, now = min(self.allowed, unfinished), time.monotonic()
        starting = [worker for worker in self.workers.values() if not worker.machine]
        for worker in [*reversed(starting), *reversed(self.idle.values())]:
            unused = len(self.workers) > wanted and now - worker.idle_since > self._session.idle_seconds
            if self.surplus() or unused or (not worker.machine and worker.avoids - avoid):
                self.dismiss(worker)
        for _ in range(wanted - len(self.workers)):
            number = next(self._session.numbers)
            self.workers[number] = Worker(number, avoid, now)
            self._session.agent.hire(number, avoid)
        if self.staff:
            self._last_staffed = now
        elif now - self._last_staffed > PATIENCE_SECONDS and not self._session.private:
            self._announce(f"Waiting for a free core; the cluster has {census.cores} in all.")

    def make_room(self) -> bool:
        """Whether a worker is on its way, or may now be hired in place of an idle one."""
        if len(self.workers) > self.staff.total() or not self.workers:
            return True
        if not self.idle:
            return False
        self.dismiss(next(reversed(self.idle.values())))
        return True

    def welcome(self, worker: Worker, hired: Hired) -> None:
        machine = hired.machine
        if not self._session.private and machine.code_fingerprint != code_fingerprint():
            raise InputError(
                f"The node {machine.host} has other pdsbench code ({machine.code_fingerprint}) than this "
                f"machine ({code_fingerprint()}): install the same version on every node."
            )
        worker.machine, worker.node, self._failed_starts = machine, hired.node, 0
        self.staff[worker.node] += 1

    def note_failed_start(self, lost: Lost) -> None:
        if lost.cause.startswith(("ImportError", "ModuleNotFoundError")):
            raise InputError(
                f"A node has other pdsbench code, or none ({lost.cause}): "
                "install the same version on every node."
            )
        # A node that dies takes its starting workers with it, and that is no reason to give up.
        self._failed_starts += 1
        if self._failed_starts > MOST_FAILED_STARTS * (1 + len(self.workers)):
            if not self.staff:
                raise InputError(f"Ray cannot start workers: {lost.cause}")
            self._announce("Ray cannot start workers on some node. The campaign goes on with the others.")

    def rest(self, worker: Worker) -> None:
        if worker.number not in self.idle:
            self.idle[worker.number], worker.idle_since = worker, time.monotonic()

    def dismiss(self, worker: Worker) -> None:
        del self.workers[worker.number]
        self.idle.pop(worker.number, None)
        if worker.machine:
            self.staff[worker.node] -= 1
            if not self.staff[worker.node]:
                del self.staff[worker.node]
        self._session.agent.dismiss(worker.number)
