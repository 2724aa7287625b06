"""The best stored solution of each instance."""

import json
from typing import NamedTuple

from warehouse.query.database import Database
from warehouse.query.selection import literal
from warehouse.records import InstanceRecord, Schedule


class BestSolution(NamedTuple):
    instance: InstanceRecord
    schedule: Schedule
    makespan: float
    run: str


def best_solutions(database: Database, seed: int | None = None) -> list[BestSolution]:
    """Of equal runs the one that got there first, as in the table `best`."""
    records = database.query(f"""
        WITH best AS (
            SELECT unnest(arg_min({{'task_id': task_id, 'variant': variant, 'seed': seed, 'budget': budget}},
                                  (makespan, time_to_best, variant_order, seed))), instance
            FROM runs SEMI JOIN (SELECT task_id FROM _records WHERE truck_routes IS NOT NULL) USING (task_id)
            WHERE seed = coalesce({literal(seed)}, seed)
            GROUP BY instance
        )
        SELECT instance, variant, best.seed, budget, makespan, i.instance_hash, trucks, drones, ids, eligible,
            attributes, x, y, truck_routes, drone_trips, truck_arrivals, drone_returns
        FROM best JOIN _latest_records USING (task_id) JOIN _instances AS i USING (instance)
        ORDER BY position
    """).records()
    return [
        BestSolution(
            InstanceRecord(
                name=row["instance"],
                content_hash=row["instance_hash"],
                attributes=json.loads(row["attributes"]),
                coordinates=row["x"] and list(zip(row["x"], row["y"], strict=True)),
                **{name: row[name] for name in ("trucks", "drones", "ids", "eligible")},
            ),
            Schedule(row["truck_routes"], row["drone_trips"], row["truck_arrivals"], row["drone_returns"]),
            row["makespan"],
            f"{row['variant']}, seed {row['seed']}, budget {row['budget']}",
        )
        for row in records
    ]
