"""Drives Ray from a process of its own.

Ray changes the process that connects to it: its environment, signal handlers and limits. It allows one
connection, and ends that process when the head is lost. A notebook should suffer none of this.
"""

import contextlib
import os
import socket
import subprocess
import sys
import threading
from collections.abc import Callable
from functools import partial
from multiprocessing.connection import Connection
from typing import Any

from runner.cluster import connection
from runner.cluster.protocol import Broken, Event
from runner.worker.installation import PACKAGE_ROOT

FAREWELL_SECONDS = 10

_BOOTSTRAP = """
import sys
if sys.argv[1] not in sys.path:
    sys.path.insert(0, sys.argv[1])
from runner.cluster.relay import serve
serve(int(sys.argv[2]))
"""


class Relay:
    """An Agent that passes every order on. Without an `address`, it starts a private Ray for `cores`."""

    def __init__(self, post: Callable[[Event], None], address: str | None, cores: int) -> None:
        self._address = address
        with contextlib.ExitStack() as stack:
            folder = stack.enter_context(connection.short_temp_folder())
            self.settings = (
                connection.joined_settings(address) if address else connection.private_settings(folder)
            )
            ours, theirs = socket.socketpair()
            with theirs:
                self._process = subprocess.Popen(
                    [sys.executable, "-P", "-c", _BOOTSTRAP, PACKAGE_ROOT, str(theirs.fileno())],
                    pass_fds=[theirs.fileno()],
                    # Workers import from the folder in which Ray was started, ahead of all others. In
                    # the user's folder, a `solvers/` or `runner.py` of theirs would hide ours.
                    cwd=folder if address else PACKAGE_ROOT,
                    env=os.environ | self.settings,
                    stdin=subprocess.DEVNULL,
                    stdout=subprocess.DEVNULL,
                    stderr=subprocess.DEVNULL,
                    start_new_session=True,
                )
            self._cleanup = stack.pop_all()
        self._channel = Connection(ours.detach())
        self._listener = threading.Thread(target=self._listen, args=[post], daemon=True)
        self._listener.start()
        self._order(address, cores)

    def __getattr__(self, order: str) -> Callable[..., None]:
        return partial(self._order, order)

    def is_alive(self) -> bool:
        return self._process.poll() is None

    def close(self) -> None:
        with self._cleanup:
            if self._address:  # A cluster outlives us, and should get its cores back.
                self._order("close")
                with contextlib.suppress(subprocess.TimeoutExpired):
                    self._process.wait(FAREWELL_SECONDS)
            self._process.kill()
            self._process.wait()

    def _order(self, *message: object) -> None:
        with contextlib.suppress(OSError):  # If the process is gone, the listener says so.
            self._channel.send(message)

    def _listen(self, post: Callable[[Event], None]) -> None:
        with contextlib.suppress(EOFError, OSError):
            while True:
                post(self._channel.recv())
        post(Broken(_lost(self._address, "its head node is gone, or the connection to it was ended")))


def serve(descriptor: int) -> None:
    os.set_inheritable(descriptor, False)
    channel, sending = Connection(descriptor), threading.Lock()

    def post(event: Event) -> None:
        with sending, contextlib.suppress(OSError):
            channel.send(event)

    address, cores = channel.recv()
    try:
        agent = _connect(post, address, cores)
    except Exception as error:  # Ray has no narrower type for a start that times out.
        what = (
            f"Cannot join the Ray cluster at {address}"
            if address
            else "Ray did not start, so nothing was run"
        )
        post(Broken(f"{what}: {_one_line(error)}"))
        return
    try:
        while (message := channel.recv()) != ("close",):
            getattr(agent, message[0])(*message[1:])
    except Exception as error:  # Among them, the end of a launcher that was killed.
        post(Broken(_lost(address, _one_line(error))))
    finally:
        agent.close()
        os._exit(0)  # Ray's own farewell sleeps for half a second.


def _connect(post: Callable[[Event], None], address: str | None, cores: int) -> Any:
    if address:
        connection.join_ray(address)
    else:
        connection.start_private_ray(cores)
    from runner.cluster.agent import RayAgent

    return RayAgent(post, private=not address)


def _lost(address: str | None, cause: str) -> str:
    ray = f"the Ray cluster at {address}" if address else "Ray"
    return f"Lost {ray}: {cause}. The finished runs are saved; to resume, run the same command again."


def _one_line(error: Exception) -> str:
    return " ".join(str(error).split()) or type(error).__name__
