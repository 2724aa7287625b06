"""What the launcher asks of Ray, and what it hears back. Nothing here waits for an answer."""

from collections.abc import Mapping
from typing import NamedTuple, Protocol

from runner.worker.machine import Machine
from runner.worker.messages import Finished, Task

Done = tuple[Task, Finished, Machine]
Environment = Mapping[str, str | None]
"""Variables to set or, with None, to remove."""


class Request(NamedTuple):
    """More tasks for a worker, perhaps none. Of its supplies it keeps `keep`, and adds `fetch`."""

    tasks: list[Task]
    fetch: frozenset[str]
    keep: frozenset[str]
    environment: Environment


class Hired(NamedTuple):
    worker: int
    machine: Machine
    node: str


class Reply(NamedTuple):
    worker: int
    finished: list[tuple[str, Finished]]
    returned: list[str]
    compiling: list[str]


class Lost(NamedTuple):
    worker: int
    cause: str
    out_of_memory: bool = False


class Census(NamedTuple):
    """`share` is how many of the cluster's `cores` this campaign may hold. `nodes` are those with cores."""

    share: int
    cores: int
    nodes: frozenset[str] = frozenset()


class Broken(NamedTuple):
    """Ray is gone, or never came."""

    message: str


Event = Hired | Reply | Lost | Census | Broken


class Agent(Protocol):
    """Acts on Ray for the launcher, and posts events."""

    def hire(self, worker: int, avoid: frozenset[str]) -> None:
        """Start a worker on none of the nodes in `avoid`. Hired or Lost follows, once a core is free."""

    def send(self, worker: int, request: Request) -> None:
        """Reply or Lost follows."""

    def recall(self, worker: int) -> None:
        """Have the worker return the tasks that it has not started."""

    def dismiss(self, worker: int) -> None: ...

    def store(self, key: str, supply: object) -> None: ...

    def release(self, key: str) -> None: ...

    def claim(self, wanted: int, held: int) -> None:
        """State how many cores the campaign can use, and how many it has. Census follows."""

    def end_campaign(self) -> None:
        """Withdraw the claim, and release all supplies."""

    def close(self) -> None: ...
