"""Holds a solver process to its limits, and turns whatever becomes of it into one result."""

import time
from collections.abc import Callable

from runner.worker.messages import (
    Compiled,
    Compiling,
    Finished,
    Method,
    Order,
    Started,
    Task,
    failure,
)
from runner.worker.process import SolverProcess
from runner.worker.watch import Watch

LOADING_LIMIT_SECONDS = 1800
MOST_PROCESSES = 8


class Supervisor:
    """Our solvers share a process. Each user's solver has its own, so that it can harm no other."""

    def __init__(self, on_compiling: Callable[[str], None]) -> None:
        self._on_compiling = on_compiling
        self._processes: dict[str, SolverProcess] = {}

    def run(self, task: Task, instance_json: str, method: Method) -> Finished:
        owner = method.code.fingerprint if method.code else ""
        process = self._process_of(owner)
        process.send(
            Order(
                task,
                None if process.instance_hash == task.instance_hash else instance_json,
                None if method.key in process.method_keys else method,
            )
        )
        process.instance_hash = task.instance_hash
        process.method_keys.add(method.key)
        answer = self._await_start(process, method)
        if isinstance(answer, Started):
            answer = Watch(process, task, method, answer).until_finished()
        if isinstance(answer, Compiled) or answer.worn:
            self._processes.pop(owner).stop()
        if isinstance(answer, Compiled):
            return self.run(task, instance_json, method)._replace(waited_for_compiler=True)
        return answer

    def close(self) -> None:
        while self._processes:
            self._processes.popitem()[1].stop()

    def _process_of(self, owner: str) -> SolverProcess:
        process = self._processes.pop(owner, None)
        if process and not process.is_alive():
            process.stop()
            process = None
        if len(self._processes) >= MOST_PROCESSES:
            self._processes.pop(next(iter(self._processes))).stop()
        self._processes[owner] = process or SolverProcess()
        return self._processes[owner]

    def _await_start(self, process: SolverProcess, method: Method) -> Started | Compiled | Finished:
        deadline = time.monotonic() + LOADING_LIMIT_SECONDS
        error = f"the solver had not loaded after {LOADING_LIMIT_SECONDS} s"
        try:
            while time.monotonic() < deadline:
                message = process.receive(timeout=1)
                if isinstance(message, Started | Compiled | Finished):
                    return message
                if isinstance(message, Compiling):
                    self._on_compiling(method.solver)
        except EOFError:
            error = f"while loading, the solver's process {process.cause_of_death()}"
        return Finished(failure(error), None, None, worn=True)
