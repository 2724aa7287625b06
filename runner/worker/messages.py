"""What passes between the launcher, a supervisor and its solver process."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from instance_gen.internal import Floats
from solvers import Budget, Result
from solvers.internal import Solver
from warehouse.internal import Schedule

BETTER_TOO_LATE = "better_too_late_at"
"""The counter that says when a user's solver beat its counted solution, after its budget and grace."""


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
    env: Mapping[str, str] = field(default_factory=dict)
    takes_rules: tuple[str, ...] = ()
    """The kinds of rule that a user's solver has declared."""

    def stand_in(self) -> Solver:
        """Refuses and views an instance as the user's solver will, without loading it."""
        return Solver(self.solver, "", lambda *_: None, rules=self.takes_rules)


class Definition(NamedTuple):
    """An instance as JSON. Its matrices travel apart, since many instances may share one."""

    text: str
    matrices: Mapping[str, str]
    """For each key that the JSON lacks, the key of that matrix among the supplies."""


class Task(NamedTuple):
    task_id: str
    instance_hash: str
    method_key: str
    seed: int
    budget: Budget
    time_limit: float
    memory_limit_mb: float | None
    grace: float = 0.0
    matrices: tuple[str, ...] = ()

    @property
    def supplies(self) -> tuple[str, ...]:
        """The keys of its `Definition`, its `Method` and its matrices."""
        return self.instance_hash, self.method_key, *self.matrices


class Order(NamedTuple):
    """A task for a solver process. What the process already holds is left out."""

    task: Task
    definition: Definition | None
    matrices: Mapping[str, Floats]
    method: Method


class Compiling(NamedTuple):
    """The kernels are not in this node's cache yet."""


class Compiled(NamedTuple):
    """They are now. The order is not carried out: the compiler's memory would count against the run."""


class Started(NamedTuple):
    """Loading is over, and the limits apply from now."""

    cpu_seconds: float


class Improved(NamedTuple):
    objective: str
    value: float


class Finished(NamedTuple):
    result: Result
    peak_memory_mb: float | None
    fingerprint: str | None
    """Of the solver code that ran, when the run got far enough to tell."""
    worn: bool = False
    """Whether the run left so much behind that the next one should get a new process."""
    schedule: Schedule | None = None
    waited_for_compiler: bool = False
    log: str | None = None
    traceback: str | None = None


def failure(error: str, *, status: str = "failed", wall_seconds: float = 0, cpu_seconds: float = 0) -> Result:
    return Result(status=status, error=error, wall_seconds=wall_seconds, cpu_seconds=cpu_seconds)
