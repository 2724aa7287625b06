"""A DuckDB connection with the views over snapshots of results folders."""

from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from functools import cached_property
from pathlib import Path
from typing import Any

import duckdb

from warehouse.errors import ResultsError, unknown
from warehouse.query.scans import Connection, scan_directly, scan_through_arrow
from warehouse.query.selection import REFERENCES, Selection
from warehouse.query.views import FurtherViews, create_views
from warehouse.references import Reference, read_references
from warehouse.storage.snapshot import Snapshot, snapshot
from warehouse.tables.table import Table

_SETTINGS: dict[str, Any] = {
    "autoinstall_known_extensions": False,
    "autoload_known_extensions": False,
    "python_enable_replacements": False,
    "temp_directory": "",
}
_ANSWERING = ("SELECT", "MULTI", "EXPLAIN", "PRAGMA", "CALL")  # A PIVOT is a MULTI.


@contextmanager
def open_database(folders: Sequence[Path], selection: Selection) -> Iterator["Database"]:
    distinct = {folder.resolve(): folder for folder in folders}.values()
    with ExitStack() as stack:
        snapshots = [stack.enter_context(snapshot(folder)) for folder in distinct]
        connection = stack.enter_context(duckdb.connect(config=_SETTINGS))
        with _out_of_memory():
            yield Database(connection, snapshots, selection)


@contextmanager
def _out_of_memory() -> Iterator[None]:
    try:
        yield
    except duckdb.OutOfMemoryException as error:
        raise MemoryError(str(error)) from None


def _given_references(reference: str | Path) -> dict[str, Reference]:
    if reference in REFERENCES:
        return {}
    if isinstance(reference, str) and not Path(reference).suffix and not Path(reference).exists():
        raise unknown("reference", reference, REFERENCES)
    return read_references(reference)


class Database:
    def __init__(self, connection: Connection, snapshots: list[Snapshot], selection: Selection) -> None:
        self.connection, self.snapshots, self.selection = connection, snapshots, selection
        self._references = _given_references(selection.reference)
        self._further_views = FurtherViews(connection)
        self.unmatched_references = create_views(
            connection, snapshots, selection, self._references, scan_directly
        )

    @cached_property
    def labels(self) -> dict[str, str]:
        """What people are shown in place of a variant's name."""
        return dict(self.query("SELECT variant, label FROM _labels").rows)

    def query(self, sql: str) -> Table:
        """Answer a query of our own."""
        with _out_of_memory():
            return _fetch(self.relation(sql))

    def relation(self, sql: str) -> duckdb.DuckDBPyRelation:
        self._further_views.prepare(sql)
        return self.connection.sql(sql)

    def stream(self, sql: str, rows_at_once: int) -> Iterator[dict[str, Any]]:
        """For rows too large to hold together. Ask nothing else meanwhile."""
        for batch in self.relation(sql).to_arrow_reader(rows_at_once):
            yield from batch.to_pylist()

    def column(self, sql: str) -> list[Any]:
        return [row[0] for row in self.query(sql).rows]

    def users_query(self, sql: str) -> Table:
        """Answer on a connection that can open no file at all.

        DuckDB's list of allowed paths allows writing too, and a SELECT can hold a COPY. So here Arrow
        reads the files, and DuckDB only sees their rows.
        """
        with duckdb.connect(config=_SETTINGS) as connection:
            create_views(connection, self.snapshots, self.selection, self._references, scan_through_arrow)
            FurtherViews(connection).prepare(sql)
            connection.execute("SET enable_external_access = false; SET lock_configuration = true")
            try:
                statements = connection.extract_statements(sql := sql.encode(errors="replace").decode())
                if not statements or statements[-1].type.name not in _ANSWERING:
                    raise ResultsError("Results can only be read: give a query that returns rows.")
                return _fetch(connection.sql(sql))
            except duckdb.PermissionException as error:
                raise ResultsError(f"A query can read the results and touch no file. {error}") from None
            except duckdb.OutOfMemoryException as error:
                raise MemoryError(str(error)) from None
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
