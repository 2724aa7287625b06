"""A connection to Ray with its workers. It stays warm for a while, in case another campaign follows."""

import atexit
import contextlib
import itertools
import os
import queue
import sys
import threading
from collections.abc import Callable, Hashable, Iterator
from dataclasses import dataclass, field
from typing import cast

from runner.cluster.protocol import Agent, Environment, Event
from runner.cluster.relay import Relay
from runner.worker.machine import Machine
from runner.worker.messages import Task

PRIVATE_IDLE_SECONDS = 120.0
SHARED_IDLE_SECONDS = 5.0
"""Others may be waiting for these cores."""


@dataclass(eq=False)
class Worker:
    number: int
    avoids: frozenset[str]
    idle_since: float
    machine: Machine | None = None
    """None until the worker has a core and has answered."""
    node: str = ""
    tasks: dict[str, Task] = field(default_factory=dict)
    supplies: frozenset[str] = frozenset()
    queue_length: int = 2


class Session:
    def __init__(self, connect: Callable[[Callable[[Event], None]], Agent], *, private: bool) -> None:
        self.private = private
        self.idle_seconds = PRIVATE_IDLE_SECONDS if private else SHARED_IDLE_SECONDS
        self.workers: dict[int, Worker] = {}
        self.numbers = itertools.count()
        self._events: queue.SimpleQueue[Event] = queue.SimpleQueue()
        self._first_environment = dict(os.environ)
        self.agent = connect(self._events.put)

    def events(self, timeout: float) -> list[Event]:
        """All that have come, after waiting up to `timeout` for the first."""
        try:
            first = self._events.get(timeout=timeout)
        except queue.Empty:
            return []
        return [first, *(self._events.get() for _ in range(self._events.qsize()))]

    def environment(self) -> Environment:
        """What has changed here since a private Ray started. A cluster's nodes have their own."""
        if not (self.private and isinstance(self.agent, Relay)):
            return {}
        changed = {name for name, _ in self._first_environment.items() ^ os.environ.items()}
        return {name: os.environ.get(name) for name in changed - self.agent.settings.keys()}

    def is_alive(self) -> bool:
        return not isinstance(self.agent, Relay) or self.agent.is_alive()


class _Kept:
    """A session between campaigns."""

    def __init__(self, session: Session, purpose: Hashable) -> None:
        self.session, self.purpose = session, purpose
        self._process, self._taken = os.getpid(), threading.Lock()
        self._timer = threading.Timer(session.idle_seconds, self.end)
        self._timer.daemon = True
        _kept.append(self)
        self._timer.start()

    def take(self) -> bool:
        """True for one caller only: the next campaign, or whoever ends it. A forked process is neither."""
        if self._process != os.getpid() or not self._taken.acquire(blocking=False):
            return False
        self._timer.cancel()
        _kept.remove(self)
        return True

    def end(self) -> None:
        if self.take():
            self.session.agent.close()


_kept: list[_Kept] = []


def already_connected() -> bool:
    """Whether the user has connected this process to Ray. pdsbench itself never does."""
    return "ray" in sys.modules and sys.modules["ray"].is_initialized()


@contextlib.contextmanager
def ray_session(address: str | None, cores: int) -> Iterator[Session]:
    """The process's own Ray, the cluster at `address`, or else a private Ray that expects to use `cores`."""
    own = already_connected() and address in (None, "auto", _own_address())
    purpose = _own_connection() if own else (address, _inherited())
    session = _take(purpose) or (_own_session() if own else _relayed_session(address, cores))
    try:
        yield session
        session.agent.end_campaign()
    except BaseException:
        session.agent.close()  # This ends the runs in progress.
        raise
    _Kept(session, purpose)


@atexit.register
def end_idle_sessions() -> None:
    for kept in list(_kept):
        kept.end()


def _take(purpose: Hashable) -> Session | None:
    for kept in reversed(list(_kept)):
        if kept.purpose == purpose and kept.session.is_alive() and kept.take():
            return kept.session
    end_idle_sessions()
    return None


def _inherited() -> Hashable:
    """What a Ray takes from this process when it starts, and cannot take later."""
    variables = {
        item for item in os.environ.items() if item[0].startswith(("RAY_", "HOME", "PDSBENCH_CACHE"))
    }
    cores = os.sched_getaffinity(0) if hasattr(os, "sched_getaffinity") else ()
    return frozenset(variables), frozenset(cores), os.nice(0)


def _relayed_session(address: str | None, cores: int) -> Session:
    return Session(lambda post: cast(Agent, Relay(post, address, cores)), private=not address)


def _own_session() -> Session:
    from runner.cluster.agent import RayAgent

    return Session(lambda post: RayAgent(post, private=False), private=False)


def _own_connection() -> Hashable:
    from runner.cluster.agent import connection_id

    return connection_id()


def _own_address() -> str:
    return sys.modules["ray"].get_runtime_context().gcs_address
