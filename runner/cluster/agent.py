"""Carries out the launcher's orders, in a process that is connected to Ray."""

import sys
from collections.abc import Callable
from concurrent.futures import Future
from typing import Any

import ray
from ray.exceptions import OutOfMemoryError, RayTaskError

from runner.cluster.claims import Claims
from runner.cluster.connection import SAME_NICENESS
from runner.cluster.core import Core
from runner.cluster.protocol import Census, Event, Lost, Request

_RemoteCore: Any = ray.remote(Core)


class RayAgent:
    """Answers arrive by callback, so that the cost follows the answers and not the number of workers."""

    def __init__(self, post: Callable[[Event], None], *, private: bool) -> None:
        self._post = post
        self._actors: dict[int, Any] = {}
        self._stored: dict[str, Any] = {}
        self._claims = None if private else Claims()
        self._connection = connection_id()
        self._options: dict[str, Any] = {"max_concurrency": 2, "enable_task_events": False}
        if private:  # The launcher alone counts its cores, so one Ray serves campaigns of any size.
            self._options |= {"num_cpus": 0}
        else:
            self._options |= {"num_cpus": 1, "runtime_env": {"env_vars": SAME_NICENESS}}

    def hire(self, worker: int, avoid: frozenset[str]) -> None:
        where = {"label_selector": {"ray.io/node-id": f"!in({','.join(avoid)})"}} if avoid else {}
        self._actors[worker] = _RemoteCore.options(**self._options, **where).remote(worker)
        self._await(worker, self._actors[worker].introduce.remote())

    def send(self, worker: int, request: Request) -> None:
        references = {key: self._stored[key] for key in request.fetch}
        self._await(worker, self._actors[worker].exchange.remote(request, references))

    def recall(self, worker: int) -> None:
        self._await(worker, self._actors[worker].recall.remote())

    def dismiss(self, worker: int) -> None:
        ray.kill(self._actors.pop(worker))

    def store(self, key: str, supply: object) -> None:
        self._stored[key] = ray.put(supply)

    def release(self, key: str) -> None:
        del self._stored[key]

    def claim(self, wanted: int, held: int) -> None:
        self._post(self._claims.renew(wanted, held) if self._claims else Census(sys.maxsize, wanted))

    def end_campaign(self) -> None:
        self._stored.clear()
        if self._claims:
            self._claims.withdraw()

    def close(self) -> None:
        # After the user's own ray.shutdown(), a call would start another Ray.
        if connection_id() == self._connection:
            self.end_campaign()
            for worker in list(self._actors):
                self.dismiss(worker)

    def _await(self, worker: int, call: Any) -> None:
        def answered(future: Future[Event | None]) -> None:
            if error := future.exception():
                self._post(Lost(worker, _cause(error), isinstance(error, OutOfMemoryError)))
            elif event := future.result():
                self._post(event)

        call.future().add_done_callback(answered)


def connection_id() -> str | None:
    """Differs after each `ray.init`."""
    return ray.get_runtime_context().get_worker_id() if ray.is_initialized() else None


def _cause(error: BaseException) -> str:
    """One line of Ray's long account."""
    lines = [line.strip() for line in str(error).strip().splitlines()] or [type(error).__name__]
    imports = [line for line in lines if line.startswith(("ImportError", "ModuleNotFoundError"))]
    return imports[-1] if imports else lines[-1 if isinstance(error, RayTaskError) else 0]
