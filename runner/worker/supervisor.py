"""Holds a solver process to its limits, and turns whatever becomes of it into one result."""

import time
from collections.abc import Callable, Hashable, Mapping
from dataclasses import replace
from typing import Any

from runner.worker.messages import (
    Compiled,
    Compiling,
    Definition,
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
        self._processes: dict[Hashable, SolverProcess] = {}

    def run(self, task: Task, supplies: Mapping[str, Any]) -> Finished:
        """`supplies` holds at least what `task.supplies` names."""
        method: Method = supplies[task.method_key]
        # A command gets its variables itself: they are not meant for the Python that starts it.
        variables = {} if method.code and method.code.command else method.env
        owner = (method.code, frozenset(variables.items()))
        process = self._process_of(owner, variables)
        process.send(_order(process, task, supplies))
        answer = self._await_start(process, method)
        if isinstance(answer, Started):
            answer = Watch(process, task, method, answer).until_finished()
        log = process.take_log()
        if isinstance(answer, Compiled) or answer.worn:
            self._processes.pop(owner).stop()
        if isinstance(answer, Compiled):
            return self.run(task, supplies)._replace(waited_for_compiler=True)
        return answer._replace(log=log)

    def close(self) -> None:
        while self._processes:
            self._processes.popitem()[1].stop()

    def _process_of(self, owner: Hashable, variables: Mapping[str, str]) -> SolverProcess:
        process = self._processes.pop(owner, None)
        if process and not process.is_alive():
            process.stop()
            process = None
        if len(self._processes) >= MOST_PROCESSES:
            self._processes.pop(next(iter(self._processes))).stop()
        self._processes[owner] = process or SolverProcess(variables)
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


def _order(process: SolverProcess, task: Task, supplies: Mapping[str, Any]) -> Order:
    """Goes by what the process holds, not by keys: it may have served another campaign."""
    definition: Definition = supplies[task.instance_hash]
    method: Method = supplies[task.method_key]
    held = process.definition.matrices.values() if process.definition else ()
    order = Order(
        task,
        None if definition == process.definition else definition,
        {key: supplies[key] for key in task.matrices if key not in held},
        replace(method, code=None) if process.has_code else method,
    )
    process.definition, process.has_code = definition, True
    return order
