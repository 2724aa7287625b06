"""A DuckDB connection with the views of views.sql over snapshots of results folders."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any, BinaryIO

import duckdb

from warehouse.errors import ResultsError, unknown
from warehouse.query.selection import REFERENCES, Selection, literal, matching
from warehouse.storage.layout import PLAN_PARTS
from warehouse.storage.snapshot import Snapshot, snapshot
from warehouse.tables.table import Table

Connection = duckdb.DuckDBPyConnection
Scan = Callable[[Connection, str, Sequence[BinaryIO]], str]

_SETTINGS: dict[str, Any] = {
    "autoinstall_known_extensions": False,
    "autoload_known_extensions": False,
    "python_enable_replacements": False,
    "temp_directory": "",
}
_ANSWERING = ("SELECT", "MULTI", "EXPLAIN", "PRAGMA", "CALL")  # A PIVOT is a MULTI.


@contextmanager
def open_database(folders: Sequence[Path], selection: Selection) -> Iterator["Database"]:
    if selection.reference not in REFERENCES:
        raise unknown("reference", selection.reference, REFERENCES)
    distinct = {folder.resolve(): folder for folder in folders}.values()
    with ExitStack() as stack:
        snapshots = [stack.enter_context(snapshot(folder)) for folder in distinct]
        connection = stack.enter_context(duckdb.connect(config=_SETTINGS))
        _create_views(connection, snapshots, selection, _scan_files)
        yield Database(connection, snapshots, selection)


class Database:
    def __init__(self, connection: Connection, snapshots: list[Snapshot], selection: Selection) -> None:
        self.connection, self.snapshots, self.selection = connection, snapshots, selection

    def query(self, sql: str) -> Table:
        """Answer a query of our own."""
        return _fetch(self.connection.sql(sql))

    def column(self, sql: str) -> list[Any]:
        return [row[0] for row in self.query(sql).rows]

    def users_query(self, sql: str) -> Table:
        """Answer on a connection that can open no file at all.

        DuckDB's list of allowed paths allows writing too, and a SELECT can hold a COPY. So here Arrow
        reads the files, and DuckDB only sees their rows.
        """
        with duckdb.connect(config=_SETTINGS) as connection:
            _create_views(connection, self.snapshots, self.selection, _scan_through_arrow)
            connection.execute("SET enable_external_access = false; SET lock_configuration = true")
            try:
                statements = connection.extract_statements(sql := sql.encode(errors="replace").decode())
                if not statements or statements[-1].type.name not in _ANSWERING:
                    raise ResultsError("Results can only be read: give a query that returns rows.")
                return _fetch(connection.sql(sql))
            except duckdb.PermissionException as error:
                raise ResultsError(f"A query can read the results and touch no file. {error}") from None
            except duckdb.Error as error:
                raise ResultsError(str(error)) from None
            finally:
                connection.interrupt()  # Or, after Ctrl-C, closing could wait for the query to end.


def _fetch(relation: duckdb.DuckDBPyRelation | None) -> Table:
    if relation is None:
        return Table([], [])
    columns = relation.columns
    # Python values of these would need pytz.
    zoned = ["WITH TIME ZONE" in str(kind) for kind in relation.types]
    if any(zoned):
        casts = (f"#{place}" + ("::VARCHAR" if cast else "") for place, cast in enumerate(zoned, 1))
        relation = relation.project(", ".join(casts))
    return Table(columns, relation.fetchall())


def _create_views(
    connection: Connection, snapshots: Sequence[Snapshot], selection: Selection, scan: Scan
) -> None:
    connection.execute("SET enable_progress_bar = false")
    for part in (*PLAN_PARTS, "records"):
        scans = []
        for number, stored in enumerate(snapshots):
            files = stored.files(part)
            source = (scan if files else _scan_through_arrow)(connection, part, files)
            scans.append(f"SELECT {number} AS folder, * FROM {source}")
        connection.execute(f"CREATE VIEW _stored_{part} AS {' UNION ALL '.join(scans)}")
    _keep_latest_records(connection, may_repeat=sum(len(stored.records) for stored in snapshots) > 1)
    connection.execute(_script("several_folders" if len(snapshots) > 1 else "one_folder"))
    _select(connection, selection)
    connection.execute(_script("views"))


def _script(name: str) -> str:
    return Path(__file__).with_name(f"{name}.sql").read_text(encoding="utf-8")


def _path(file: BinaryIO) -> str:
    """By descriptor: a compaction may have removed the name, and the name may look like a pattern."""
    return f"/dev/fd/{file.fileno()}"


def _scan_files(connection: Connection, part: str, files: Sequence[BinaryIO]) -> str:
    return f"read_parquet([{', '.join(literal(_path(file)) for file in files)}], hive_partitioning = false)"


def _scan_through_arrow(connection: Connection, part: str, files: Sequence[BinaryIO]) -> str:
    import pyarrow as pa
    import pyarrow.dataset as ds

    from warehouse.storage import schema

    parquet = ds.ParquetFileFormat()
    fragments = [parquet.make_fragment(pa.OSFile(_path(file))) for file in files]
    name = f"_arrow_{part}_{files[0].fileno() if files else 'empty'}"
    connection.register(name, ds.FileSystemDataset(fragments, schema.PARTS[part], parquet))
    return name


def _keep_latest_records(connection: Connection, may_repeat: bool) -> None:
    """One file never holds a task twice, so a finished folder is read without this work."""
    latest = "_stored_records"
    if may_repeat:
        connection.execute(_script("superseded"))
        latest += " ANTI JOIN _superseded USING (folder, task_id, batch)"
    connection.execute(f"CREATE VIEW _latest_records AS FROM {latest}")


def _select(connection: Connection, selection: Selection) -> None:
    conditions = ["in_plan"] if selection.latest_plan else []
    for kind, patterns in (
        ("instance", selection.instances),
        ("variant", selection.variants),
        ("budget", selection.budgets),
    ):
        if patterns:
            names = connection.sql(f"SELECT DISTINCT {kind} FROM _all_tasks ORDER BY 1").fetchall()
            chosen = matching(kind, patterns, [name for (name,) in names])
            conditions.append(f"{kind} IN ({', '.join(map(literal, chosen))})")
    selected = "SEMI JOIN _tasks USING (task_id)" if conditions else ""
    connection.execute(f"""
        CREATE VIEW _tasks AS FROM _all_tasks WHERE {" AND ".join(conditions) or "true"};
        CREATE VIEW _records AS FROM _latest_records {selected};
        CREATE MACRO _uses_best_known() AS {selection.reference == "best-known"};
    """)
