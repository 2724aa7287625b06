"""Reasons to be careful with a folder's figures."""

from warehouse.query.database import Database
from warehouse.wording import counted, listed, printable


def find_warnings(database: Database) -> list[str]:
    found = [warning for stored in database.snapshots for warning in stored.warnings]
    groups = database.query("""
        SELECT solver, params, fingerprint, cpu_model, count(*) AS runs,
            count(*) FILTER (_overloaded(makespan, wall_seconds, cpu_seconds)) AS overloaded,
            count(makespan) FILTER (budget_seconds IS NOT NULL) AS timed
        FROM _records GROUP BY ALL
    """).records()
    current = database.query("SELECT solver, params, fingerprint FROM _variants").rows
    code_of = {(solver, params): fingerprint for solver, params, fingerprint in current}

    if stale := sum(
        group["runs"]
        for group in groups
        if group["fingerprint"]
        and code_of.get((group["solver"], group["params"])) not in (None, group["fingerprint"])
    ):
        found.append(
            f"{counted(stale, 'run')} came from other solver code than the latest launch had "
            "(`stale` in the view `runs`). `pdsbench run --rerun-stale` redoes them."
        )
    if overloaded := sum(group["overloaded"] for group in groups):
        found.append(
            f"{counted(overloaded, 'run')} got less than 90% of a core (`overloaded` in the view `runs`), "
            "so comparisons under a time budget may be unfair."
        )
    if len(models := {group["cpu_model"] for group in groups if group["timed"]} - {None}) > 1:
        found.append(f"Timed runs come from different processors: {printable(listed(sorted(models)))}.")
    if sum(bool(stored.records) for stored in database.snapshots) > 1:
        (repeats,) = database.column("SELECT count(DISTINCT task_id) FROM _superseded WHERE NOT redone")
        if repeats:
            found.append(f"More than one folder holds {counted(repeats, 'run')}; the latest of each counts.")
    return found
