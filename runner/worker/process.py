"""The supervisor's handle on one solver process."""

import contextlib
import os
import pickle
import select
import shutil
import signal
import socket
import subprocess
import sys
import tempfile
import time
from collections.abc import Mapping
from multiprocessing.connection import Connection
from pathlib import Path

import psutil

from runner.worker.excerpt import Excerpt
from runner.worker.installation import PACKAGE_ROOT
from runner.worker.lifeline import end_family, new_mark
from runner.worker.messages import Definition
from runner.worker.placeholders import with_variables
from solvers.internal import cache_root

USER_HOME_VARIABLE = "PDSBENCH_USER_HOME"
"""Set by a private Ray, which has a HOME of its own, to the one that solvers should see."""

ONE_THREAD = dict.fromkeys(
    (
        "OMP_NUM_THREADS",
        "OPENBLAS_NUM_THREADS",
        "MKL_NUM_THREADS",
        "NUMBA_NUM_THREADS",
        "NUMEXPR_NUM_THREADS",
        "RAYON_NUM_THREADS",
        "VECLIB_MAXIMUM_THREADS",
    ),
    "1",
)
CHUNK_BYTES = 2**20
"""The most that a pipe can be made to hold, so one read empties it."""
TRICKLE_BYTES = 2**14
TRICKLE_SECONDS = 0.005

_BOOTSTRAP = """
import sys
root, (channel, lifeline, mark) = sys.argv[1], map(int, sys.argv[2:])
if root not in sys.path:
    sys.path.insert(0, root)
from runner.worker.lifeline import watch
watch(lifeline, channel, mark)
from runner.worker.child import serve
serve(channel)
"""


class SolverProcess:
    """A Python process in a process group and a scratch folder of its own."""

    def __init__(self, variables: Mapping[str, str]) -> None:
        self.definition: Definition | None = None
        self.has_code = False
        self._scratch = Path(tempfile.mkdtemp(prefix="pdsbench-solver-"))
        self._mark, self._printed = new_mark(), Excerpt()
        ours, theirs = socket.socketpair()
        lifeline, self._lifeline = os.pipe()
        with theirs:
            descriptors = (theirs.fileno(), lifeline)
            self._process = subprocess.Popen(
                [sys.executable, "-P", "-c", _BOOTSTRAP, PACKAGE_ROOT, *map(str, [*descriptors, self._mark])],
                pass_fds=descriptors,
                cwd=self._scratch,
                env=with_variables(_solver_environment(), variables),
                stdin=subprocess.DEVNULL,
                stdout=subprocess.PIPE,
                stderr=subprocess.STDOUT,
                start_new_session=True,
            )
        os.close(lifeline)
        assert self._process.stdout
        self._output = self._process.stdout
        os.set_blocking(self._output.fileno(), False)
        self.handle = psutil.Process(self._process.pid)
        self._channel = Connection(ours.detach())
        self._messages, self._anything = select.poll(), select.poll()
        self._messages.register(self._channel, select.POLLIN)
        for source in (self._channel, self._output):
            self._anything.register(source, select.POLLIN)

    def send(self, message: object) -> None:
        # If the process is dead, the next `receive` says so.
        with contextlib.suppress(OSError):
            self._channel.send_bytes(pickle.dumps(message))

    def receive(self, timeout: float) -> object | None:
        """The next message, None if there is none in time, or EOFError if the process died."""
        if not self._await_message(timeout):
            # A process that the solver forked may hold the channel open after a crash.
            if not self.is_alive():
                raise EOFError
            return None
        try:
            message: object = pickle.loads(self._channel.recv_bytes())
        except (OSError, pickle.UnpicklingError) as error:
            raise EOFError from error
        return message

    def is_alive(self) -> bool:
        return self._process.poll() is None

    def cause_of_death(self) -> str:
        with contextlib.suppress(subprocess.TimeoutExpired):
            self._process.wait(timeout=1)
        self._read_output()
        return describe_exit(self._process.returncode or 0, self._printed)

    def take_log(self) -> str | None:
        """The start and the end of what it has printed since the last call."""
        self._read_output()
        printed, self._printed = self._printed, Excerpt()
        return printed.text() or None

    def stop(self) -> None:
        end_family(self._process.pid, self._mark)
        self._process.wait()
        self._channel.close()
        self._output.close()
        os.close(self._lifeline)
        shutil.rmtree(self._scratch, ignore_errors=True)

    def _await_message(self, timeout: float) -> bool:
        deadline = time.monotonic() + timeout
        while self._anything.poll(max(0.0, deadline - time.monotonic()) * 1000):
            # Waking for every line would take time from a solver that prints much.
            pause = TRICKLE_SECONDS if self._read_output() < TRICKLE_BYTES else 0
            if self._messages.poll(pause * 1000):
                return True
            if time.monotonic() >= deadline:
                break
        return False

    def _read_output(self) -> int:
        try:
            chunk = os.read(self._output.fileno(), CHUNK_BYTES)
        except BlockingIOError:
            return 0
        self._printed.add(chunk)
        return len(chunk)


def describe_exit(code: int, printed: Excerpt) -> str:
    """How a process ended, with the last of what it printed."""
    if code >= 0:
        ending = f"exited with code {code}"
    else:
        names = {number.value: number.name for number in signal.Signals}
        ending = f"was ended by signal {names.get(-code, -code)}"
    return f"{ending}: {last_words}" if (last_words := printed.last_words()) else f"{ending}."


def _solver_environment() -> dict[str, str]:
    environment = {**os.environ, **ONE_THREAD, "PDSBENCH_CACHE": str(cache_root())}
    environment.pop("RAY_AUTH_TOKEN", None)
    if home := environment.pop(USER_HOME_VARIABLE, None):
        environment["HOME"] = home
    return environment
