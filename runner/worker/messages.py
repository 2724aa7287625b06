"""What passes between the launcher, a supervisor and its solver process."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

from solvers import Budget, Result
from warehouse.internal import Schedule


class ShippedFile(NamedTuple):
    path: str
    content: bytes
    executable: bool


@dataclass(frozen=True, kw_only=True)
class UserCode:
    """A user's solver with the files it needs: either `function` (`file.py:name`) or `command`."""

    files: tuple[ShippedFile, ...]
    campaign_folder: str
    """Where the campaign file would lie among `files`. The solver runs there."""
    fingerprint: str
    function: str | None = None
    command: tuple[str, ...] = ()


@dataclass(frozen=True, kw_only=True)
class Method:
    """A solver with all its parameters. `key` hashes both, and no name given by the user."""

    key: str
    solver: str
    params: Mapping[str, Any]
    code: UserCode | None = None


class Task(NamedTuple):
    task_id: str
    instance_hash: str
    method_key: str
    seed: int
    budget: Budget
    time_limit: float
    memory_limit_mb: float | None


class Order(NamedTuple):
    """A task for a solver process. What the process already holds is left out."""

    task: Task
    instance_json: str | None
    method: Method | None


class Compiling(NamedTuple):
    """The kernels are not in this node's cache yet."""


class Compiled(NamedTuple):
    """They are now. The order is not carried out: the compiler's memory would count against the run."""


class Started(NamedTuple):
    """Loading is over, and the limits apply from now."""

    cpu_seconds: float


class Improved(NamedTuple):
    makespan: float


class Finished(NamedTuple):
    result: Result
    peak_memory_mb: float | None
    fingerprint: str | None
    """Of the solver code that ran, when the run got far enough to tell."""
    worn: bool = False
    """Whether the process kept so much memory that the next run should get a new one."""
    schedule: Schedule | None = None
    waited_for_compiler: bool = False


def failure(error: str, *, status: str = "failed", wall_seconds: float = 0, cpu_seconds: float = 0) -> Result:
    return Result(status=status, error=error, wall_seconds=wall_seconds, cpu_seconds=cpu_seconds)
