"""Ends the run that is filling a node's memory, before Ray's monitor ends its neighbours.

Ray chooses its victims by their age, and does not see a solver's memory, which is in a child of the worker.
"""

import contextlib
import os
import sys
import threading
import time
from collections import defaultdict
from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import psutil

from runner.worker.memory import BYTES_PER_MB
from runner.worker.messages import Finished

RAY_THRESHOLD = 0.95
HEAD_START = 0.02
"""The share of the node's memory by which the guard acts sooner than Ray."""
LEAST_HUNGRY_MB = 300
"""A solver process with its libraries loaded holds less."""
NOTABLE_MB = 16
FASTEST_MB_PER_SECOND = 4000
PAUSE_SECONDS = (0.05, 2.0)


class _Family(NamedTuple):
    """A worker's child, with all that it started."""

    worker: int
    members: list[psutil.Process]
    mb: float


class MemoryGuard:
    """Each worker has one, and ends only its own run."""

    def __init__(self) -> None:
        self._running = False
        self._verdict: tuple[str, float] | None = None
        self._used_mb = self._used_at_start = 0.0
        if sys.platform == "linux":  # Other systems swap, and Ray does not watch them.
            self._used_mb = node_memory()[0]
            threading.Thread(target=self._keep_looking, daemon=True).start()

    def watch(self, run: Callable[[], Finished]) -> Finished:
        self._verdict, self._used_at_start, self._running = None, self._used_mb, True
        try:
            finished = run()
        finally:
            self._running = False
        if self._verdict is None or finished.result.status != "failed":
            return finished
        reason, held_mb = self._verdict
        return finished._replace(result=replace(finished.result, error=reason), peak_memory_mb=held_mb)

    def _keep_looking(self) -> None:
        share = float(os.environ.get("RAY_memory_usage_threshold", RAY_THRESHOLD)) - HEAD_START  # noqa: SIM112
        judged_at = 0.0
        while True:
            self._used_mb, total_mb = node_memory()
            room_mb = share * total_mb - self._used_mb
            judged_at = min(judged_at, self._used_mb)
            # Listing processes takes a while, so a node that is full but steady is left alone.
            if room_mb < 0 and self._running and self._used_mb > judged_at + NOTABLE_MB:
                judged_at = self._used_mb if self._judge(total_mb) else 0.0
            time.sleep(min(max(room_mb / FASTEST_MB_PER_SECOND, PAUSE_SECONDS[0]), PAUSE_SECONDS[1]))

    def _judge(self, total_mb: float) -> bool:
        """End this worker's run if it is to blame. False if that cannot be told yet."""
        families = _families()
        largest = max(families, key=lambda family: family.mb, default=None)
        if not largest or largest.worker != os.getpid() or largest.mb < LEAST_HUNGRY_MB:
            return True
        if sum(family.mb for family in families) < (self._used_mb - self._used_at_start) / 2:
            return True  # Some other program is filling the node.
        time.sleep(PAUSE_SECONDS[0] / 2)
        if node_memory()[0] < self._used_mb - NOTABLE_MB:
            return False  # A run that has just been ended no longer shows what it is giving back.
        reason = (
            f"ran out of memory: it held {largest.mb:,.0f} MB, the most of any run, "
            f"with {self._used_mb:,.0f} of the node's {total_mb:,.0f} MB in use"
        )
        self._verdict = reason, largest.mb
        for process in largest.members:
            with contextlib.suppress(psutil.Error):
                process.kill()
        return True


def node_memory() -> tuple[float, float]:
    """MB in use and in all, as Ray's monitor counts them: the container's, or else the machine's."""
    from ray._common.utils import get_system_memory
    from ray._private.utils import get_used_memory

    machine, total = psutil.virtual_memory(), get_system_memory()
    used = get_used_memory() if total < machine.total else machine.total - machine.available
    return used / BYTES_PER_MB, total / BYTES_PER_MB


def _families() -> list[_Family]:
    """Those of all workers on this node, whatever campaign they serve."""
    children: dict[int, list[tuple[psutil.Process, float]]] = defaultdict(list)
    for process in psutil.process_iter():
        with contextlib.suppress(psutil.Error):
            children[process.ppid()].append((process, process.memory_info().rss / BYTES_PER_MB))
    families = []
    for worker, _ in children[os.getppid()]:
        for first in children[worker.pid]:
            members = [first]
            for member, _ in members:
                members.extend(children.pop(member.pid, ()))
            families.append(_Family(worker.pid, [each for each, _ in members], sum(mb for _, mb in members)))
    return families
