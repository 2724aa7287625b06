"""Stands in for Ray and its workers, so that one machine can put the real launcher before thousands.

Time is real. A run takes the `wall_seconds` of its result, and each message takes `LATENCY_SECONDS`.
"""

import heapq
import itertools
import pickle
import threading
import time
from collections import Counter, deque
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from runner.cluster.protocol import Census, Event, Hired, Reply, Request
from runner.worker.installation import code_fingerprint
from runner.worker.machine import Machine
from runner.worker.messages import Finished, Task

LATENCY_SECONDS = 0.002


class Run(NamedTuple):
    task: Task
    finished: Finished
    node: str
    start: float
    end: float


@dataclass
class _Worker:
    avoid: frozenset[str]
    node: str | None = None
    queue: deque[Run] = field(default_factory=deque)
    returned: list[str] = field(default_factory=list)
    supplies: frozenset[str] = frozenset()
    asked: bool = False


class SimulatedRay:
    """An Agent. `cores` says how many each node has; they fill in that order."""

    def __init__(
        self, post: Callable[[Event], None], cores: Mapping[str, int], solve: Callable[[Task, str], Finished]
    ) -> None:
        self._post, self._cores, self._solve = post, cores, solve
        self.free = Counter(cores)
        self.share = self.free.total()
        self.runs: list[Run] = []
        self.stored: set[str] = set()
        self.puts: Counter[str] = Counter()
        self._workers: dict[int, _Worker] = {}
        self._due: list[tuple[float, int, int]] = []
        self._order, self._changed, self._closed = itertools.count(), threading.Condition(), False
        threading.Thread(target=self._answer_when_due, daemon=True).start()

    def hire(self, worker: int, avoid: frozenset[str]) -> None:
        self._workers[worker] = _Worker(avoid)
        self._place(worker)

    def send(self, worker: int, request: Request) -> None:
        request = pickle.loads(pickle.dumps(request))
        with self._changed:
            state, arrival = self._workers[worker], time.monotonic() + LATENCY_SECONDS
            assert state.node and not state.asked
            assert request.keep <= state.supplies and request.fetch <= self.stored
            state.supplies, state.asked = request.keep | request.fetch, True
            for task in request.tasks:
                assert state.supplies.issuperset(task.supplies)
                start = max(arrival, state.queue[-1].end) if state.queue else arrival
                finished = self._solve(task, state.node)
                state.queue.append(
                    Run(task, finished, state.node, start, start + finished.result.wall_seconds)
                )
            self._wake(worker, arrival if state.returned else max(arrival, state.queue[0].end))

    def recall(self, worker: int) -> None:
        with self._changed:
            state, arrival = self._workers[worker], time.monotonic() + LATENCY_SECONDS
            while len(state.queue) > 1 and state.queue[-1].start > arrival:
                state.returned.append(state.queue.pop().task.task_id)
            self._wake(worker, arrival)

    def dismiss(self, worker: int) -> None:
        with self._changed:
            if node := self._workers.pop(worker).node:
                self.free[node] += 1

    def store(self, key: str, supply: object) -> None:
        self.stored.add(key)
        self.puts[key] += 1

    def release(self, key: str) -> None:
        self.stored.remove(key)

    def claim(self, wanted: int, held: int) -> None:
        self._post(Census(self.share, sum(self._cores.values()), frozenset(self._cores)))
        for worker in [number for number, state in self._workers.items() if not state.node]:
            self._place(worker)

    def end_campaign(self) -> None:
        self.stored.clear()

    def close(self) -> None:
        with self._changed:
            self._closed = True
            self._changed.notify()

    def note(self, ended: list[Run]) -> None:
        self.runs.extend(ended)

    def _place(self, worker: int) -> None:
        state = self._workers[worker]
        if node := next((node for node, free in self.free.items() if free and node not in state.avoid), None):
            state.node = node
            self.free[node] -= 1
            self._post(Hired(worker, Machine(node, "simulated", {}, code_fingerprint()), node))

    def _wake(self, worker: int, moment: float) -> None:
        entry = (moment + LATENCY_SECONDS, next(self._order), worker)
        heapq.heappush(self._due, entry)
        if self._due[0] is entry:
            self._changed.notify()

    def _answer_when_due(self) -> None:
        with self._changed:
            while not self._closed:
                pause = self._due[0][0] - time.monotonic() if self._due else None
                if pause is None or pause > 0:
                    self._changed.wait(pause)
                else:
                    self._answer(heapq.heappop(self._due)[2])

    def _answer(self, worker: int) -> None:
        state, ended = self._workers.get(worker), []
        if not state or not state.asked:
            return
        while state.queue and state.queue[0].end <= time.monotonic():
            ended.append(state.queue.popleft())
        if ended or state.returned:
            self.note(ended)
            reply = Reply(worker, [(run.task.task_id, run.finished) for run in ended], state.returned, [])
            state.returned, state.asked = [], False
            self._post(pickle.loads(pickle.dumps(reply)))
