"""Feeds tasks to one actor a core, and sees to it that each comes back exactly once."""

import math
import time
from collections import Counter, deque
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import Any

import ray
from ray.exceptions import RayError, RayTaskError

from instance_gen import InputError
from runner.cluster.core import Core, Reply
from runner.worker.installation import code_fingerprint
from runner.worker.machine import Machine
from runner.worker.messages import Finished, Task, failure

MOST_ATTEMPTS = 3
MOST_FAILED_STARTS = 5
MOST_QUEUED = 128
QUEUE_SECONDS = 0.5
POLL_SECONDS = 0.4
CENSUS_SECONDS = 3.0
PATIENCE_SECONDS = 15

_RemoteCore: Any = ray.remote(Core).options(num_cpus=1, max_restarts=0, enable_task_events=False)

Done = tuple[Task, Finished, Machine]


@dataclass(eq=False)
class _Worker:
    actor: Any
    machine: Machine | None = None
    """None until the actor has a core and has answered."""
    tasks: dict[str, Task] = field(default_factory=dict)
    queue_length: int = 2


class Dispatcher:
    """Each worker has at most one call open, and a lost worker's tasks go back to the front of the line."""

    def __init__(
        self,
        tasks: Iterator[Task],
        count: int,
        supply: Callable[[str], object],
        *,
        most_workers: int | None,
        check_code: bool,
        say: Callable[[str], None],
    ) -> None:
        self._fresh, self._unassigned, self._unfinished = tasks, count, count
        self._returned: deque[Task] = deque()
        self._losses: Counter[str] = Counter()
        self._supply, self._stored = supply, dict[str, Any]()
        self._most_workers, self._check_code, self._say = most_workers, check_code, say
        self._calls: dict[Any, _Worker] = {}
        self._idle: list[_Worker] = []
        self._failed_starts = 0
        self._last_working = time.monotonic()
        self._announced: set[str] = set()

    def results(self) -> Iterator[list[Done]]:
        """Yields what has finished, perhaps nothing, several times a second."""
        next_census = 0.0
        while self._unfinished:
            if time.monotonic() >= next_census or not self._calls:
                self._match_workers_to_cores()
                next_census = time.monotonic() + CENSUS_SECONDS
            done: list[Done] = []
            answered = [worker for call in self._ready_calls() if (worker := self._receive(call, done))]
            free, self._idle = self._idle + answered, []
            self._unfinished -= len(done)
            for worker in sorted(free, key=lambda worker: len(worker.tasks)):
                self._feed(worker)
            yield done

    def _ready_calls(self) -> list[Any]:
        calls = list(self._calls)
        if not calls:
            time.sleep(POLL_SECONDS)
            return []
        ready, _ = ray.wait(calls, timeout=POLL_SECONDS)
        return ready and ray.wait(calls, num_returns=len(calls), timeout=0)[0]

    def _match_workers_to_cores(self) -> None:
        """Nodes may come and go. Asking for more than there is makes an autoscaler add some."""
        cores = int(ray.cluster_resources().get("CPU", 0))
        working = self._idle or any(worker.machine for worker in self._calls.values())
        if working:
            self._last_working = time.monotonic()
        elif time.monotonic() - self._last_working > PATIENCE_SECONDS:
            self._announce(f"Waiting for a free core; the cluster has {cores} in all.")
        wanted = min(self._most_workers or max(cores, 1), self._unfinished)
        while self._idle and len(self._calls) + len(self._idle) > wanted:
            ray.kill(self._idle.pop().actor)
        for _ in range(wanted - len(self._calls) - len(self._idle)):
            worker = _Worker(_RemoteCore.remote())
            self._calls[worker.actor.machine.remote()] = worker

    def _receive(self, call: Any, done: list[Done]) -> _Worker | None:
        worker = self._calls.pop(call)
        try:
            answer = ray.get(call)
        except RayError as error:
            ray.kill(worker.actor)
            if worker.machine:
                self._lose(worker, worker.machine, error, done)
            else:
                self._note_failed_start(error)
            return None
        if worker.machine:
            self._take_reply(worker, worker.machine, answer, done)
        else:
            self._welcome(worker, answer)
        return worker

    def _welcome(self, worker: _Worker, machine: Machine) -> None:
        if self._check_code and machine.code_fingerprint != code_fingerprint():
            raise InputError(
                f"The node {machine.host} has other pdsbench code ({machine.code_fingerprint}) than this "
                f"machine ({code_fingerprint()}): install the same version on every node."
            )
        worker.machine, self._failed_starts = machine, 0

    def _note_failed_start(self, error: RayError) -> None:
        self._failed_starts += 1
        # A node that dies takes its starting actors with it, and that is no reason to give up.
        if "ImportError" in str(error) or "ModuleNotFoundError" in str(error):
            raise InputError(
                f"A node has other pdsbench code, or none ({_cause(error)}): "
                "install the same version on every node."
            )
        if self._failed_starts > MOST_FAILED_STARTS * (1 + len(self._calls)):
            raise InputError(f"Ray cannot start workers: {_cause(error)}")

    def _take_reply(self, worker: _Worker, machine: Machine, reply: Reply, done: list[Done]) -> None:
        for solver in reply.compiling:
            self._announce(f"Compiling {solver} on {machine.host}. This happens once, outside any budget.")
        for task_id in reply.returned:
            self._put_back(worker.tasks.pop(task_id))
        done.extend((worker.tasks.pop(task_id), finished, machine) for task_id, finished in reply.finished)
        if reply.finished:
            longest = max(finished.result.wall_seconds for _, finished in reply.finished)
            fitting = 1 + math.ceil(QUEUE_SECONDS / max(longest, 1e-6))
            worker.queue_length = min(fitting, 2 * worker.queue_length, MOST_QUEUED)

    def _lose(self, worker: _Worker, machine: Machine, error: RayError, done: list[Done]) -> None:
        if worker.tasks:
            self._say(f"Lost a worker on {machine.host}: {_cause(error)}")
        for task in reversed(worker.tasks.values()):
            self._losses[task.task_id] += 1
            if self._losses[task.task_id] < MOST_ATTEMPTS:
                self._put_back(task)
            else:
                result = failure(f"its worker was lost {MOST_ATTEMPTS} times; the last time: {_cause(error)}")
                done.append((task, Finished(result, None, None), machine))

    def _put_back(self, task: Task) -> None:
        self._returned.appendleft(task)
        self._unassigned += 1

    def _feed(self, worker: _Worker) -> None:
        tasks = self._take_tasks(worker)
        if not worker.tasks:
            self._idle.append(worker)
            return
        keys = {key for task in tasks for key in (task.instance_hash, task.method_key)}
        for key in keys - self._stored.keys():
            self._stored[key] = ray.put(self._supply(key))
        # Near the end, a task should not wait behind a long one while another core has nothing to do.
        give_back = bool(self._idle) and not self._unassigned and not tasks
        call = worker.actor.exchange.remote(tasks, {key: self._stored[key] for key in keys}, give_back)
        self._calls[call] = worker

    def _take_tasks(self, worker: _Worker) -> list[Task]:
        """A task that has lost a worker travels alone, so that it cannot take others down again."""
        tasks: list[Task] = []
        alone = any(task_id in self._losses for task_id in worker.tasks)
        share = max(1, self._unfinished // (1 + len(self._calls) + len(self._idle)))
        while self._unassigned and not alone and len(worker.tasks) < min(worker.queue_length, share):
            alone = bool(self._returned) and self._returned[0].task_id in self._losses
            if alone and worker.tasks:
                break
            task = self._returned.popleft() if self._returned else next(self._fresh)
            self._unassigned -= 1
            worker.tasks[task.task_id] = task
            tasks.append(task)
        return tasks

    def _announce(self, message: str) -> None:
        if message not in self._announced:
            self._announced.add(message)
            self._say(message)


def _cause(error: RayError) -> str:
    """One line of Ray's long account."""
    lines = str(error).strip().splitlines() or [type(error).__name__]
    imports = [line for line in lines if line.startswith(("ImportError", "ModuleNotFoundError"))]
    return (imports[-1] if imports else lines[-1 if isinstance(error, RayTaskError) else 0]).strip()
