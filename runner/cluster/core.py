"""The Ray actor that holds one core. Its queue keeps the core busy while results travel."""

import threading
import traceback
from collections import deque
from typing import Any, NamedTuple

import ray

from runner.worker.machine import Machine, this_machine
from runner.worker.messages import Finished, Method, Task, failure
from runner.worker.supervisor import Supervisor

GATHER_SECONDS = 0.2
"""How long a finished run may wait for others to share its trip to the launcher."""
HEARTBEAT_SECONDS = 2.0


class Reply(NamedTuple):
    finished: list[tuple[str, Finished]]
    returned: list[str]
    compiling: list[str]


class Core:
    def __init__(self) -> None:
        self._changed = threading.Condition()
        self._waiting: deque[tuple[Task, str, Method]] = deque()
        self._running = False
        self._reply = Reply([], [], [])
        self._supplies: dict[str, Any] = {}
        threading.Thread(target=self._work, daemon=True).start()

    def machine(self) -> Machine:
        return this_machine()

    def exchange(self, tasks: list[Task], supplies: dict[str, Any], give_back: bool) -> Reply:
        """Queue `tasks`, and answer once there is news. With `give_back`, return those not started.

        `supplies` refers to their instances and methods in Ray's store, which fetches each once a node.
        """
        if tasks:
            held = self._supplies
            self._supplies = {key: held.get(key) or ray.get(reference) for key, reference in supplies.items()}
        with self._changed:
            for task in tasks:
                self._waiting.append(
                    (task, self._supplies[task.instance_hash], self._supplies[task.method_key])
                )
            while give_back and len(self._waiting) > (0 if self._running else 1):
                self._reply.returned.append(self._waiting.pop()[0].task_id)
            self._changed.notify_all()
            half = len(self._waiting) // 2
            self._changed.wait_for(lambda: any(self._reply), HEARTBEAT_SECONDS)
            self._changed.wait_for(lambda: len(self._waiting) <= half, GATHER_SECONDS)
            reply, self._reply = self._reply, Reply([], [], [])
        return reply

    def _work(self) -> None:
        supervisor = Supervisor(self._note_compiling)
        while True:
            with self._changed:
                self._changed.wait_for(lambda: self._waiting)
                task, instance_json, method = self._waiting.popleft()
                self._running = True
            try:
                finished = supervisor.run(task, instance_json, method)
            except Exception as error:  # Such as a node with no room for a scratch folder.
                cause = traceback.format_exception_only(error)[-1].strip()
                finished = Finished(failure(f"the worker could not run the solver: {cause}"), None, None)
                supervisor.close()
            with self._changed:
                self._reply.finished.append((task.task_id, finished))
                self._running = False
                self._changed.notify_all()

    def _note_compiling(self, solver: str) -> None:
        with self._changed:
            self._reply.compiling.append(solver)
            self._changed.notify_all()
