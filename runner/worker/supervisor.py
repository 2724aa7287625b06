"""Holds a solver process to its limits, and turns whatever becomes of it into one result."""

import contextlib
import time
from collections.abc import Callable

import psutil

from runner.worker.memory import resident_mb
from runner.worker.messages import (
    Compiled,
    Compiling,
    Finished,
    Improved,
    Method,
    Order,
    Started,
    Task,
    failure,
)
from runner.worker.process import SolverProcess

SAMPLE_SECONDS = 0.05
FAMILY_SECONDS = 0.5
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
            answer = _Watch(process, task, method, answer).until_finished()
        if isinstance(answer, Compiled) or answer.worn:
            self._processes.pop(owner).stop()
        return self.run(task, instance_json, method) if isinstance(answer, Compiled) else answer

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


class _Watch:
    """One run, seen from outside."""

    def __init__(self, process: SolverProcess, task: Task, method: Method, started: Started) -> None:
        self._process, self._task = process, task
        self._started_at = time.monotonic()
        self._cpu_at_start = started.cpu_seconds
        self._may_have_children = method.code is not None
        # The process that merely starts a command is not part of that solver's memory.
        self._counts_itself = not (method.code and method.code.command)
        self._children: list[psutil.Process] = []
        self._children_seen_at = 0.0
        self._peak_mb = 0.0
        self._cpu_seconds = 0.0
        self._best: float | None = None

    def until_finished(self) -> Finished:
        next_sample = self._started_at + SAMPLE_SECONDS
        while True:
            try:
                message = self._process.receive(timeout=SAMPLE_SECONDS)
            except EOFError:
                return self._broken(
                    "failed", f"crashed: the solver's process {self._process.cause_of_death()}"
                )
            if isinstance(message, Finished):
                return self._finished(message)
            if isinstance(message, Improved):
                self._best = message.makespan
            now = time.monotonic()
            if now >= next_sample:
                next_sample = now + SAMPLE_SECONDS
                self._sample(now)
            if excess := self._memory_excess():
                return self._broken("failed", excess)
            if now - self._started_at > self._task.time_limit:
                best = "" if self._best is None else f"; it had reached a makespan of {self._best:.10g}"
                return self._broken(
                    "timeout", f"killed at the time limit of {self._task.time_limit:g} s{best}"
                )

    def _sample(self, now: float) -> None:
        own = self._process.handle
        with contextlib.suppress(psutil.Error):
            if self._may_have_children and now - self._children_seen_at > FAMILY_SECONDS:
                self._children, self._children_seen_at = own.children(recursive=True), now
        counted = [own, *self._children] if self._counts_itself else self._children
        self._peak_mb = max(self._peak_mb, resident_mb(*counted))
        self._cpu_seconds = max(self._cpu_seconds, _cpu_seconds(own, *self._children) - self._cpu_at_start)

    def _memory_excess(self) -> str | None:
        limit = self._task.memory_limit_mb
        if limit is None or self._peak_mb <= limit:
            return None
        return f"passed the memory limit of {limit:g} MB with {self._peak_mb:.0f} MB"

    def _finished(self, finished: Finished) -> Finished:
        if self._counts_itself:
            self._peak_mb = max(self._peak_mb, finished.peak_memory_mb or 0.0)
        result = finished.result
        if excess := self._memory_excess():  # A peak between two samples.
            result = failure(excess, wall_seconds=result.wall_seconds, cpu_seconds=result.cpu_seconds)
        return finished._replace(result=result, peak_memory_mb=self._peak_mb or None)

    def _broken(self, status: str, error: str) -> Finished:
        wall_seconds = time.monotonic() - self._started_at
        result = failure(error, status=status, wall_seconds=wall_seconds, cpu_seconds=self._cpu_seconds)
        return Finished(result, self._peak_mb or None, None, worn=True)


def _cpu_seconds(*processes: psutil.Process) -> float:
    total = 0.0
    for process in processes:
        with contextlib.suppress(psutil.Error):
            times = process.cpu_times()
            total += times.user + times.system + times.children_user + times.children_system
    return total
