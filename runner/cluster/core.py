"""The Ray actor that holds one core. Its queue keeps the core busy while results travel."""

import os
import threading
import traceback
from collections import deque
from typing import Any

import ray

from runner.cluster.hunger import MemoryGuard
from runner.cluster.protocol import Environment, Hired, Reply, Request
from runner.worker.machine import this_machine
from runner.worker.messages import Finished, Task, failure
from runner.worker.supervisor import Supervisor

GATHER_SECONDS = 0.2
"""How long a finished run may wait for others to share its trip to the launcher."""
HEARTBEAT_SECONDS = 30.0


class Core:
    """Serves one campaign after another, and keeps its solver processes warm between them."""

    def __init__(self, number: int) -> None:
        self._number = number
        self._changed = threading.Condition()
        self._waiting: deque[tuple[Task, dict[str, Any], Environment]] = deque()
        self._running = False
        self._reply = Reply(number, [], [], [])
        self._supplies: dict[str, Any] = {}
        self._first_environment = dict(os.environ)
        self._environment: Environment = {}
        self._supervisor = Supervisor(self._note_compiling)
        self._guard = MemoryGuard()
        threading.Thread(target=self._work, daemon=True).start()

    def introduce(self) -> Hired:
        return Hired(self._number, this_machine(), ray.get_runtime_context().get_node_id())

    def exchange(self, request: Request, references: dict[str, Any]) -> Reply:
        """Queue the tasks, and answer once there is news. Ray fetches each of `references` once a node."""
        kept = {key: self._supplies[key] for key in request.keep}
        self._supplies = kept | {key: ray.get(reference) for key, reference in references.items()}
        with self._changed:
            self._waiting.extend((task, self._supplies, request.environment) for task in request.tasks)
            self._changed.notify_all()
            half = len(self._waiting) // 2
            self._changed.wait_for(self._has_news, HEARTBEAT_SECONDS)
            self._changed.wait_for(lambda: len(self._waiting) <= half, GATHER_SECONDS)
            reply, self._reply = self._reply, Reply(self._number, [], [], [])
        return reply

    def recall(self) -> None:
        """Runs beside an open `exchange`, which then returns the tasks that have not started."""
        with self._changed:
            while len(self._waiting) > (0 if self._running else 1):
                self._reply.returned.append(self._waiting.pop()[0].task_id)
            self._changed.notify_all()

    def _has_news(self) -> bool:
        return bool(self._reply.finished or self._reply.returned or self._reply.compiling)

    def _work(self) -> None:
        while True:
            self._run_next()

    def _run_next(self) -> None:
        with self._changed:
            self._changed.wait_for(lambda: self._waiting)
            task, supplies, environment = self._waiting.popleft()
            self._running = True
        try:
            self._adopt(environment)
            finished = self._guard.watch(lambda: self._supervisor.run(task, supplies))
        except Exception as error:  # Such as a node with no room for a scratch folder.
            cause = traceback.format_exception_only(error)[-1].strip()
            finished = Finished(failure(f"the worker could not run the solver: {cause}"), None, None)
            self._supervisor.close()
        with self._changed:
            self._reply.finished.append((task.task_id, finished))
            self._running = False
            self._changed.notify_all()

    def _adopt(self, environment: Environment) -> None:
        """Solvers see the variables that the launcher has now, not those that it had when Ray started."""
        if environment == self._environment:
            return
        self._supervisor.close()
        for name in {*self._environment, *environment}:
            value = environment.get(name, self._first_environment.get(name))
            if value is None:
                os.environ.pop(name, None)
            else:
                os.environ[name] = value
        self._environment = environment

    def _note_compiling(self, solver: str) -> None:
        with self._changed:
            self._reply.compiling.append(solver)
            self._changed.notify_all()
