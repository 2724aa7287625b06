"""Dropping runs from a results folder."""

from collections.abc import Callable
from contextlib import ExitStack
from pathlib import Path

import pyarrow as pa

from warehouse.query.database import open_database
from warehouse.query.selection import RunFilter, Selection
from warehouse.storage import compaction, lock, upkeep
from warehouse.storage.files import writing_to
from warehouse.storage.layout import read_manifest, record_files
from warehouse.storage.parts import opened_parts, read_part, write_part
from warehouse.tables.sheet import Layout
from warehouse.tables.table import Table

_NOTES = (
    "Names with the same content share their runs, so a name that was not selected can lose some too.",
    "Runs in the plan become missing, and the next launch does them again unless the campaign has changed.",
)


def drop_runs(
    folder: Path, selection: Selection, wanted: RunFilter, agrees: Callable[[Table, int], bool]
) -> int:
    """Drop the selected runs if `agrees`, given a table of them and their number. Returns how many went."""
    read_manifest(folder)  # Or the lock would be left in a folder that holds no results.
    with ExitStack() as stack:
        with writing_to(folder):
            stack.enter_context(lock.locked(folder))
        task_ids, table = selected_runs(folder, selection, wanted)
        if not task_ids or not agrees(table, len(task_ids)):
            return 0
        with writing_to(folder):
            upkeep.prepare(folder)
            upkeep.remove_export(folder)
            compaction.remove(folder, record_files(folder), task_ids)
            _forget_unplanned(folder, task_ids)
            upkeep.remove_leftovers(folder)
            upkeep.tidy(folder)
    return len(task_ids)


def selected_runs(folder: Path, selection: Selection, wanted: RunFilter) -> tuple[set[str], Table]:
    """Their task ids, and a table of all the rows that they stand in. Takes no lock and writes nothing."""
    with open_database([folder], selection) as database:
        task_ids = database.column(f"SELECT DISTINCT task_id FROM runs WHERE {wanted.condition()}")
        database.connection.register("_doomed", pa.table({"task_id": pa.array(task_ids, pa.string())}))
        found = database.query("""
            SELECT budget, variant, count(*) AS runs, count(DISTINCT instance) AS instances,
                count(DISTINCT t.seed) AS seeds, count(value) AS solved, count(*) FILTER (in_plan) AS in_plan,
                sum(wall_seconds) AS wall_seconds
            FROM _all_tasks AS t SEMI JOIN _doomed USING (task_id)
            JOIN _latest_records USING (run) JOIN _variants USING (variant)
            GROUP BY budget, variant, position ORDER BY budget_order(budget), position
        """)
    records = found.records()
    applies = (sum(row["runs"] for row in records) > len(task_ids), any(row["in_plan"] for row in records))
    notes = [note for note, true in zip(_NOTES, applies, strict=True) if true]
    return set(task_ids), Table(
        found.columns, found.rows, Layout(title="Runs to drop", notes=notes, rows=["variant"])
    )


def _forget_unplanned(folder: Path, task_ids: set[str]) -> None:
    """What only an earlier launch asked for is not missing now, but gone."""
    manifest = read_manifest(folder)
    with opened_parts(folder, manifest.plan) as files:
        tasks = (
            task for task in read_part(files["tasks"]) if task["in_plan"] or task["task_id"] not in task_ids
        )
        manifest.plan["tasks"] = write_part(folder, "tasks", tasks)
    manifest.write(folder)
