"""Ends a solver process, and all that it started, when its supervisor dies.

Only the standard library is imported here, so that the watching process stays small.
"""

import contextlib
import ctypes
import os
import shutil
import signal
import sys
from pathlib import Path

_PR_SET_CHILD_SUBREAPER = 36


def watch(lifeline: int, channel: int) -> None:
    """Leave behind a process that waits for the supervisor's end of `lifeline` to close.

    A thread would not do: compiled code can hold the interpreter's lock for ever.
    """
    scratch, group = Path.cwd(), os.getpgrp()
    if middle := os.fork():
        os.waitpid(middle, 0)
        os.close(lifeline)
        return
    # The second fork keeps the watcher out of the solver's children and its memory count.
    try:
        if os.fork() == 0:
            os.close(channel)
            os.read(lifeline, 1)
            os.setpgid(0, 0)
            with contextlib.suppress(OSError):
                os.killpg(group, signal.SIGKILL)
            shutil.rmtree(scratch, ignore_errors=True)
    finally:
        os._exit(0)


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
