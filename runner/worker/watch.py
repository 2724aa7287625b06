"""Watches one run from outside its process, and stops it at its time or memory limit."""

import contextlib
import time

import psutil

from runner.worker.memory import resident_mb
from runner.worker.messages import Finished, Improved, Method, Started, Task, failure
from runner.worker.process import SolverProcess

# Every look takes time from the solvers, so only a memory limit gets frequent ones.
FIRST_LOOK_SECONDS = 0.05
LIMITED_SECONDS = 0.1
UNLIMITED_SECONDS = 2.0
FAMILY_SECONDS = 1.0


class Watch:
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
        self._best: Improved | None = None

    def until_finished(self) -> Finished:
        longest_pause = LIMITED_SECONDS if self._task.memory_limit_mb else UNLIMITED_SECONDS
        # A command's memory is known from these looks alone, so even a short run should get some.
        pause = longest_pause if self._counts_itself else FIRST_LOOK_SECONDS
        next_sample, deadline = self._started_at + pause, self._started_at + self._task.time_limit
        while True:
            try:
                message = self._process.receive(
                    timeout=max(0.0, min(next_sample, deadline) - time.monotonic())
                )
            except EOFError:
                return self._broken(
                    "failed", f"crashed: the solver's process {self._process.cause_of_death()}"
                )
            if isinstance(message, Finished):
                return self._finished(message)
            if isinstance(message, Improved):
                self._best = message
            now = time.monotonic()
            if now >= min(next_sample, deadline):
                pause = min(2 * pause, longest_pause)
                next_sample = now + pause
                self._sample(now)
            if excess := self._memory_excess():
                return self._broken("failed", excess)
            if now >= deadline:
                best = "; it had reached a {} of {:.10g}".format(*self._best) if self._best else ""
                return self._broken(
                    "timeout", f"killed at the time limit of {self._task.time_limit:g} s{best}"
                )

    def _sample(self, now: float) -> None:
        own = self._process.handle
        with contextlib.suppress(psutil.Error):
            awaited = not self._counts_itself and not self._children
            if awaited or (self._may_have_children and now - self._children_seen_at > FAMILY_SECONDS):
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
