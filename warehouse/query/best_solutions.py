"""The best stored solution of each instance."""

import json
from typing import Any, NamedTuple

from warehouse.query.database import Database
from warehouse.query.selection import literal
from warehouse.records import InstanceRecord, Schedule
from warehouse.storage.rows import SCHEDULE_COLUMNS

_INSTANCE_FIELDS = ("trucks", "drones", "ids", "eligible", "objective", "earliest", "latest", "day_start")


class BestSolution(NamedTuple):
    instance: InstanceRecord
    schedule: Schedule
    makespan: float
    value: float
    caption: str
    origin: dict[str, Any]  # The run that found it.


def best_solutions(database: Database, seed: int | None = None) -> list[BestSolution]:
    """Of equal runs the one that got there first, as in the table `best`."""
    records = database.query(f"""
        WITH best AS (
            SELECT instance, unnest(arg_min({{'run': run, 'variant': variant, 'budget': budget}},
                                            (value, time_to_best, position, t.seed)))
            FROM _tasks AS t JOIN _latest_records USING (run) JOIN _variants USING (variant)
            WHERE truck_routes IS NOT NULL AND t.seed = coalesce({literal(seed)}, t.seed)
            GROUP BY instance
        )
        SELECT instance, variant, solver, fingerprint, seed, budget, status, late, makespan, value,
            i.instance_hash, attributes, x, y, {", ".join([*_INSTANCE_FIELDS, *SCHEDULE_COLUMNS])}
        FROM best JOIN _latest_records USING (run) JOIN _instances AS i USING (instance)
        ORDER BY position
    """).records()
    return [_best_solution(row, database.labels.get(row["variant"], row["variant"])) for row in records]


def _best_solution(row: dict[str, Any], label: str) -> BestSolution:
    instance = InstanceRecord(
        name=row["instance"],
        content_hash=row["instance_hash"],
        attributes=json.loads(row["attributes"]),
        coordinates=row["x"] and list(zip(row["x"], row["y"], strict=True)),
        **{name: row[name] for name in _INSTANCE_FIELDS},
    )
    return BestSolution(
        instance,
        Schedule(*(row[name] for name in SCHEDULE_COLUMNS)),
        row["makespan"],
        row["value"],
        f"{label}, seed {row['seed']}, budget {row['budget']}" + (", late" if row["late"] else ""),
        {
            name: row[name]
            for name in ("variant", "solver", "fingerprint", "seed", "budget", "status", "late")
        },
    )
