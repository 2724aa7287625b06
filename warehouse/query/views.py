"""Builds the views over snapshots of results folders, from the scripts in sql/."""

import re
from collections.abc import Mapping, Sequence
from functools import cache
from pathlib import Path

from warehouse.errors import unknown
from warehouse.query.scans import Connection, Scan
from warehouse.query.selection import Selection, literal, matching
from warehouse.records import ANSWERED_STATUSES, LEAST_CPU_SHARE, OBJECTIVES, SHORTEST_JUDGED_SECONDS
from warehouse.references import Reference, match_references
from warehouse.storage.layout import PLAN_PARTS, RECORDS
from warehouse.storage.snapshot import Snapshot

_MACROS = f"""
    CREATE MACRO _overloaded(value, wall_seconds, cpu_seconds) AS coalesce(
        value IS NOT NULL AND wall_seconds >= {SHORTEST_JUDGED_SECONDS}
            AND cpu_seconds < {LEAST_CPU_SHARE} * wall_seconds, false);
    CREATE MACRO has_failed(status) AS status NOT IN {(*ANSWERED_STATUSES, "missing")};
"""
# Whether any solver has been seen with two fingerprints. Mostly none has, which saves a join of all runs.
_CODE_VARIES = """
    SELECT solver FROM (SELECT solver, fingerprint FROM _stored_records
                        UNION SELECT solver, fingerprint FROM _stored_variants)
    GROUP BY solver HAVING count(fingerprint) > 1
"""
_ASKS_FOR_THE_CATALOGUE = re.compile(r"\b(show|pragma|duckdb_|information_schema|sqlite_|pg_)", re.IGNORECASE)


def create_views(
    connection: Connection,
    snapshots: Sequence[Snapshot],
    selection: Selection,
    references: Mapping[str, Reference],
    scan: Scan,
) -> str | None:
    """Those up to `tasks` and `runs`. Returns a sentence on the `references` that match no instance."""
    connection.execute("SET enable_progress_bar = false;" + _MACROS)
    for part in (*PLAN_PARTS, RECORDS):
        scans = (
            f"SELECT {number} AS folder, * FROM {scan(connection, part, stored.files(part))}"
            for number, stored in enumerate(snapshots)
        )
        connection.execute(f"CREATE VIEW _stored_{part} AS {' UNION ALL BY NAME '.join(scans)}")
    # One file never holds a task twice, so a finished folder is read without looking for repeats.
    may_repeat = any(len(stored.records) > 1 for stored in snapshots)
    connection.execute(
        _script("superseded") if may_repeat else "CREATE VIEW _kept_records AS FROM _stored_records"
    )
    connection.execute(
        _script("formats") + _script("several_folders" if len(snapshots) > 1 else "one_folder")
    )
    unmatched = _give_references(connection, references, selection)
    _select(connection, selection, several_folders=len(snapshots) > 1)
    connection.execute(_script("runs"))
    if connection.sql(_CODE_VARIES).fetchall():
        connection.execute(_script("code_versions"))
    return unmatched


class FurtherViews:
    """The views of views.sql and families.sql, each made when a query first names it, to save time."""

    def __init__(self, connection: Connection) -> None:
        self._connection, self._waiting = connection, dict(_further_statements())

    def prepare(self, query: str) -> None:
        wanted, due = _words(query), []
        if _ASKS_FOR_THE_CATALOGUE.search(query):
            wanted = set(self._waiting)
        for name in reversed(list(self._waiting)):  # A view stands below those that it uses.
            if name in wanted:
                due.append(self._waiting.pop(name))
                wanted |= _words(due[-1])
        for statement in reversed(due):
            self._connection.execute(statement)


def _words(sql: str) -> set[str]:
    return set(re.findall(r"\w+", sql.lower()))


@cache
def _further_statements() -> dict[str, str]:
    script = _script("views") + _script("families")
    return {found[1]: found[0] for found in re.finditer(r"^CREATE \w+ (\w+).*?;$", script, re.M | re.S)}


def _script(name: str) -> str:
    return (Path(__file__).with_name("sql") / f"{name}.sql").read_text(encoding="utf-8")


def _names(connection: Connection, kind: str, view: str) -> list[str]:
    return [name for (name,) in connection.sql(f"SELECT DISTINCT {kind} FROM {view} ORDER BY 1").fetchall()]


def _give_references(
    connection: Connection, references: Mapping[str, Reference], selection: Selection
) -> str | None:
    if not references:
        connection.execute("CREATE VIEW _instances AS FROM _named_instances")
        return None
    names = _names(connection, "instance", "_named_instances")
    matched, unmatched = match_references(references, names, selection.reference)
    connection.execute(_script("given_references"))
    if matched:
        rows = (
            f"({literal(name)}, '{value!r}', {optimal}, {literal(source)})"
            for name, (value, optimal, source) in matched.items()
        )
        connection.execute(f"INSERT INTO _given VALUES {', '.join(rows)}")
    return unmatched


def _select(connection: Connection, selection: Selection, several_folders: bool) -> None:
    conditions = ["in_plan"] if selection.latest_plan else []
    for kind, patterns in (
        ("instance", selection.instances),
        ("variant", selection.variants),
        ("budget", selection.budgets),
    ):
        if patterns:
            chosen = matching(kind, patterns, _names(connection, kind, "_all_tasks"))
            conditions.append(f"{kind} IN ({', '.join(map(literal, chosen))})")
    if selection.objective is not None:
        present = _names(connection, "objective", "_instances")
        if selection.objective not in present:
            raise unknown("instance with the objective", selection.objective, present or OBJECTIVES)
        conditions.append(
            f"instance IN (SELECT instance FROM _instances WHERE objective = {literal(selection.objective)})"
        )
    selected = "SEMI JOIN _tasks USING (run)" if conditions or several_folders else ""
    connection.execute(f"""
        CREATE VIEW _tasks AS FROM _all_tasks WHERE {" AND ".join(conditions) or "true"};
        CREATE VIEW _records AS FROM _latest_records {selected};
        CREATE MACRO _uses_best_known() AS {selection.reference != "best-found"};
    """)
