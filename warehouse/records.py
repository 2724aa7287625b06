"""The plain data that goes into a results folder. Light to import, so that workers can build records.

A folder keeps two things apart. The *plan* holds every name: which instance, variant, seed and budget each
task stands for. A *run record* holds what one task produced, and no name. Renaming therefore rewrites the
plan alone, and one record can serve several rows, as when two instances have the same content.
"""

import math
import time
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

SOLVED_STATUSES = ("optimal", "feasible")
ANSWERED_STATUSES = (*SOLVED_STATUSES, "infeasible")
STATUSES = (*ANSWERED_STATUSES, "timeout", "invalid", "failed")
OBJECTIVES = ("makespan", "cost")
# A run is overloaded when it got less than this share of a core. Very short runs are not judged.
LEAST_CPU_SHARE = 0.9
SHORTEST_JUDGED_SECONDS = 0.2


@dataclass(frozen=True, kw_only=True)
class CampaignRecord:
    """How a campaign was launched. `definition` is the text of its file, `details` anything worth showing
    in the report, such as the command, the pdsbench version and the cluster."""

    name: str
    definition: str = ""
    details: Mapping[str, str] = field(default_factory=dict)


class SharedText(NamedTuple):
    """A large piece of a definition, stored once under its `key`. `text` is called if the folder lacks it."""

    key: str
    text: Callable[[], str]


@dataclass(frozen=True, kw_only=True)
class InstanceRecord:
    """One named instance. `ids`, `eligible`, `coordinates` and the windows have an entry per node.

    `definition` is the instance in pdsbench's JSON format, whole or in pieces, which makes the folder
    self-contained. With a `day_start`, in minutes after midnight, times are minutes since then.
    """

    name: str
    content_hash: str
    trucks: int
    drones: int
    ids: Sequence[int | str]
    eligible: Sequence[bool]
    coordinates: Sequence[Sequence[float]] | None = None
    attributes: Mapping[str, str | int | float | bool] = field(default_factory=dict)
    objective: str = "makespan"
    earliest: Sequence[float] | None = None
    latest: Sequence[float] | None = None
    day_start: float | None = None
    definition: str | Sequence[str | SharedText] | None = None
    best_known: float | None = None
    best_known_source: str | None = None
    best_known_optimal: bool = False
    known_lower_bound: float | None = None

    def east_west_scale(self) -> float:
        """The length on a map of one unit of x, against one of y: less than 1 for degrees of longitude."""
        if self.coordinates is None or self.attributes.get("drone_metric") != "great-circle":
            return 1.0
        return max(0.05, math.cos(math.radians(self.coordinates[0][1])))


class SourceFile(NamedTuple):
    path: str
    content: bytes
    executable: bool = False


@dataclass(frozen=True, kw_only=True)
class VariantRecord:
    """One named solver setting. `fingerprint` is that of today's code, and `sources` are its files.

    `params` and `settings`, which is all else that goes into its task ids, must suit JSON. `aliases` maps
    the fingerprint that an earlier release gave some code to today's. `settle_variants` fills the last two.
    """

    name: str
    solver: str
    params: Mapping[str, Any] = field(default_factory=dict)
    fingerprint: str | None = None
    label: str | None = None
    settings: Mapping[str, Any] = field(default_factory=dict)
    sources: Sequence[SourceFile] = ()
    aliases: Mapping[str, str] = field(default_factory=dict)
    lineage: str = ""  # Unless empty it goes into the task ids, to set them apart from another name's.
    accepted: Mapping[str, str] = field(default_factory=dict)  # Earlier code, and what it may stand for.

    def current_codes(self) -> list[str | None]:
        others = (*self.aliases.items(), *self.accepted.items())
        return [self.fingerprint, *sorted({old for old, new in others if new == self.fingerprint})]

    def counts_as_current(self, fingerprint: str | None) -> bool:
        """Whether a run that this code made is not stale."""
        return fingerprint in (None, self.fingerprint) or fingerprint in self.current_codes()


class PlannedTask(NamedTuple):
    """One instance x variant x seed x budget, by name. Several may share a `task_id`.

    A budget given per customer sets both `seconds_per_customer` and the `budget_seconds` it comes to.
    """

    task_id: str
    instance: str
    variant: str
    seed: int
    budget_seconds: float | None = None
    budget_iterations: int | None = None
    seconds_per_customer: float | None = None


class Schedule(NamedTuple):
    """A solution by node index (1..n, no depot), with the times that a timeline needs."""

    trucks: list[list[int]]
    drones: list[list[int]]
    truck_arrivals: list[list[float]]  # At each stop, then home. Empty for a truck that stays.
    drone_returns: list[list[float]]
    # The rest have an entry for each customer, and are None where nobody waits or serves.
    truck_starts: list[list[float]] | None = None  # When the service starts...
    truck_ends: list[list[float]] | None = None  # ...and ends.
    drone_launches: list[list[float]] | None = None  # When the wait is over and the turnaround begins.
    drone_starts: list[list[float]] | None = None
    drone_ends: list[list[float]] | None = None


@dataclass(frozen=True, kw_only=True)
class RunRecord:
    """What one task produced.

    Only `optimal` and `feasible` runs keep their value, schedule and trace when stored. `value` is what the
    objective minimises, by default the makespan. `trace` holds (seconds, value) for each improvement, in
    order. `late` says that the last of them counts only by its variant's grace.
    """

    task_id: str
    instance_hash: str
    solver: str
    params: Mapping[str, Any] = field(default_factory=dict)
    seed: int
    budget_seconds: float | None = None
    budget_iterations: int | None = None

    status: str
    makespan: float | None = None
    value: float | None = None
    late: bool = False
    lower_bound: float | None = None
    error: str | None = None
    traceback: str | None = None
    log: str | None = None
    schedule: Schedule | None = None
    trace: Sequence[tuple[float, float]] = ()
    counters: Mapping[str, float] = field(default_factory=dict)

    wall_seconds: float | None = None
    cpu_seconds: float | None = None
    time_to_best: float | None = None
    iterations: int | None = None
    peak_memory_mb: float | None = None

    host: str | None = None
    cpu_model: str | None = None
    versions: Mapping[str, str] = field(default_factory=dict)
    fingerprint: str | None = None
    finished_at: float = field(default_factory=time.time)

    def __post_init__(self) -> None:
        if self.status not in STATUSES:
            raise ValueError(f"A run's status is one of {', '.join(STATUSES)}, not {self.status!r}.")
        if self.status in SOLVED_STATUSES and self.makespan is None:
            raise ValueError(f"A run with the status {self.status} needs a makespan.")

    @property
    def overloaded(self) -> bool:
        """As the column of that name in the view `runs`."""
        wall, cpu = self.wall_seconds or 0, self.cpu_seconds
        judged = self.status in SOLVED_STATUSES and wall >= SHORTEST_JUDGED_SECONDS
        return judged and cpu is not None and cpu < LEAST_CPU_SHARE * wall


class Finished(NamedTuple):
    """What a launcher needs to know of a stored run to decide whether to run it again."""

    status: str
    fingerprint: str | None
