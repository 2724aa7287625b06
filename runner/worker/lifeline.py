"""Ends a solver process, and all that it started, when its supervisor dies or is done with it.

On Linux only the standard library is imported here, so that the watching process stays small.
"""

import contextlib
import ctypes
import os
import resource
import shutil
import signal
import sys
from collections.abc import Iterator
from pathlib import Path

_PR_SET_CHILD_SUBREAPER = 36
# A process can leave its group and its parent, and clear its environment, but it keeps its limits.
# Linux has not enforced this one since 2.4, so its value is free to say whose the process is.
_RLIMIT_LOCKS = 10
_MARK_VARIABLE = "PDSBENCH_SOLVER_PROCESS"


def new_mark() -> int:
    return 2**61 + int.from_bytes(os.urandom(7))


def watch(lifeline: int, channel: int, mark: int) -> None:
    """Mark this process, and leave behind one that waits for the supervisor's end of `lifeline` to close.

    A thread would not do: compiled code can hold the interpreter's lock for ever.
    """
    scratch, group = Path.cwd(), os.getpgrp()
    if middle := os.fork():
        os.waitpid(middle, 0)
        os.close(lifeline)
        _take(mark)
        return
    # The second fork keeps the watcher out of the solver's children and its memory count.
    try:
        if os.fork() == 0:
            os.close(channel)
            os.read(lifeline, 1)
            os.setpgid(0, 0)
            end_family(group, mark)
            shutil.rmtree(scratch, ignore_errors=True)
    finally:
        os._exit(0)


def end_family(group: int, mark: int) -> None:
    """Kill every process that bears the mark, wherever it went, and the process group."""
    ended: set[int] = set()
    while found := set(_bearers(mark)) - ended:  # One may have forked meanwhile.
        for pid in found:
            with contextlib.suppress(OSError):
                os.kill(pid, signal.SIGKILL)
        ended |= found
    with contextlib.suppress(OSError):
        os.killpg(group, signal.SIGKILL)


def _take(mark: int) -> None:
    if sys.platform == "linux":
        with contextlib.suppress(ValueError, OSError):
            resource.setrlimit(_RLIMIT_LOCKS, (mark, mark))
    else:
        os.environ[_MARK_VARIABLE] = str(mark)


def _bearers(mark: int) -> Iterator[int]:
    if sys.platform == "linux":
        for pid in (int(entry.name) for entry in os.scandir("/proc") if entry.name.isdecimal()):
            with contextlib.suppress(OSError):
                if resource.prlimit(pid, _RLIMIT_LOCKS)[1] == mark:
                    yield pid
    else:
        import psutil

        for process in psutil.process_iter(["environ"]):
            if (process.info["environ"] or {}).get(_MARK_VARIABLE) == str(mark):
                yield process.pid


def adopt_orphans() -> None:
    """On Linux, what a solver starts in the background stays a child of this process, and so in view."""
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(_PR_SET_CHILD_SUBREAPER, 1, 0, 0, 0)


def has_children() -> bool:
    try:
        while os.waitpid(-1, os.WNOHANG)[0]:
            pass
    except ChildProcessError:
        return False
    return True
