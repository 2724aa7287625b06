"""The plain data that goes into a results folder. Light to import, so that workers can build records.

A folder keeps two things apart. The *plan* holds every name: which instance, variant, seed and budget each
task stands for. A *run record* holds what one task produced, and no name. Renaming therefore rewrites the
plan alone, and one record can serve several rows, as when two instances have the same content.
"""

import math
import time
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import accumulate, pairwise
from typing import Any, NamedTuple, Self

SOLVED_STATUSES = ("optimal", "feasible")
STATUSES = (*SOLVED_STATUSES, "timeout", "invalid", "failed")


@dataclass(frozen=True, kw_only=True)
class CampaignRecord:
    """How a campaign was launched. `definition` is the text of its file, `details` anything worth showing
    in the report, such as the command, the pdsbench version and the cluster."""

    name: str
    definition: str = ""
    details: Mapping[str, str] = field(default_factory=dict)


@dataclass(frozen=True, kw_only=True)
class InstanceRecord:
    """One named instance. `ids`, `eligible` and `coordinates` have an entry per node, the depot first.

    `definition` is the instance in pdsbench's JSON format, which makes the folder self-contained.
    """

    name: str
    content_hash: str
    trucks: int
    drones: int
    ids: Sequence[int | str]
    eligible: Sequence[bool]
    coordinates: Sequence[Sequence[float]] | None = None
    attributes: Mapping[str, str | int | float | bool] = field(default_factory=dict)
    definition: str | None = None
    best_known: float | None = None
    best_known_source: str | None = None
    best_known_optimal: bool = False
    known_lower_bound: float | None = None

    def east_west_scale(self) -> float:
        """The length on a map of one unit of x, against one of y: less than 1 for degrees of longitude."""
        if self.coordinates is None or self.attributes.get("drone_metric") != "great-circle":
            return 1.0
        return max(0.05, math.cos(math.radians(self.coordinates[0][1])))


@dataclass(frozen=True, kw_only=True)
class VariantRecord:
    """One named solver setting. `params` must suit JSON; `fingerprint` is that of today's solver code."""

    name: str
    solver: str
    params: Mapping[str, Any] = field(default_factory=dict)
    fingerprint: str | None = None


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

    @classmethod
    def timed(
        cls,
        trucks: Sequence[Sequence[int]],
        drones: Sequence[Sequence[int]],
        truck_times: Any,
        drone_times: Any,
    ) -> Self:
        """Time a solution with an instance's matrix of truck times and its drone round trips."""
        legs = [pairwise([0, *tour, 0]) if len(tour) else () for tour in trucks]
        return cls(
            trucks=[[int(node) for node in tour] for tour in trucks],
            drones=[[int(node) for node in trips] for trips in drones],
            truck_arrivals=[list(accumulate(float(truck_times[a][b]) for a, b in tour)) for tour in legs],
            drone_returns=[list(accumulate(float(drone_times[node]) for node in trips)) for trips in drones],
        )


@dataclass(frozen=True, kw_only=True)
class RunRecord:
    """What one task produced.

    Only `optimal` and `feasible` runs keep their makespan, schedule and trace when stored, and only what
    they found within the budget. `trace` holds (seconds, makespan) for each improvement, in order.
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
    lower_bound: float | None = None
    error: str | None = None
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


class Finished(NamedTuple):
    """What a launcher needs to know of a stored run to decide whether to run it again."""

    status: str
    fingerprint: str | None
