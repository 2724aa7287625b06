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
from multiprocessing.connection import Connection
from pathlib import Path

import psutil

from runner.worker.installation import PACKAGE_ROOT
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
LAST_WORDS_BYTES = 600

_BOOTSTRAP = """
import sys
root, channel, lifeline = sys.argv[1], int(sys.argv[2]), int(sys.argv[3])
if root not in sys.path:
    sys.path.insert(0, root)
from runner.worker.lifeline import watch
watch(lifeline, channel)
from runner.worker.child import serve
serve(channel)
"""


class SolverProcess:
    """A Python process in a process group and a scratch folder of its own."""

    def __init__(self) -> None:
        self.instance_hash: str | None = None
        self.method_keys: set[str] = set()
        self._scratch = Path(tempfile.mkdtemp(prefix="pdsbench-solver-"))
        self._log = self._scratch / "stderr.log"
        ours, theirs = socket.socketpair()
        lifeline, self._lifeline = os.pipe()
        with theirs, self._log.open("ab") as log:
            descriptors = (theirs.fileno(), lifeline)
            self._process = subprocess.Popen(
                [sys.executable, "-P", "-c", _BOOTSTRAP, PACKAGE_ROOT, *map(str, descriptors)],
                pass_fds=descriptors,
                cwd=self._scratch,
                env=_solver_environment(),
                stdin=subprocess.DEVNULL,
                stdout=subprocess.DEVNULL,
                stderr=log,
                start_new_session=True,
            )
        os.close(lifeline)
        self.handle = psutil.Process(self._process.pid)
        self._channel = Connection(ours.detach())
        self._poller = select.poll()
        self._poller.register(self._channel, select.POLLIN)

    def send(self, message: object) -> None:
        # If the process is dead, the next `receive` says so.
        with contextlib.suppress(OSError):
            self._channel.send_bytes(pickle.dumps(message))

    def receive(self, timeout: float) -> object | None:
        """The next message, None if there is none in time, or EOFError if the process died."""
        if not self._poller.poll(timeout * 1000):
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
        return describe_exit(self._process.returncode or 0, self._log)

    def stop(self) -> None:
        with contextlib.suppress(OSError):
            os.killpg(self._process.pid, signal.SIGKILL)
        self._process.wait()
        self._channel.close()
        os.close(self._lifeline)
        shutil.rmtree(self._scratch, ignore_errors=True)


def describe_exit(code: int, log: Path) -> str:
    """How a process ended, with the last of what it wrote to standard error."""
    if code >= 0:
        ending = f"exited with code {code}"
    else:
        names = {number.value: number.name for number in signal.Signals}
        ending = f"was ended by signal {names.get(-code, -code)}"
    last_words = ""
    with contextlib.suppress(OSError), log.open("rb") as file:
        file.seek(max(0, log.stat().st_size - LAST_WORDS_BYTES))
        last_words = file.read(LAST_WORDS_BYTES).decode(errors="replace").strip()
    return f"{ending}: {last_words}" if last_words else f"{ending}."


def _solver_environment() -> dict[str, str]:
    environment = {**os.environ, **ONE_THREAD, "PDSBENCH_CACHE": str(cache_root())}
    environment.pop("RAY_AUTH_TOKEN", None)
    if home := environment.pop(USER_HOME_VARIABLE, None):
        environment["HOME"] = home
    return environment
