"""One table of the thesis, filled in from a results folder."""

from collections.abc import Sequence
from pathlib import Path

import pyarrow as pa
import pyarrow.csv

from warehouse.query.database import Database, open_database
from warehouse.query.selection import Selection
from warehouse.query.warnings import find_warnings, mixed_code_notes
from warehouse.records import PlannedTask
from warehouse.storage.rows import budget_label
from warehouse.tables.sheet import Layout
from warehouse.tables.table import Table
from warehouse.thesis.experiments import OPTIONAL_VARIANTS, ThesisTable
from warehouse.wording import listed

_ORIGIN = ("source", "method", "run_budget")
_UNPRINTED = ("case_name", "variants")
_OUTCOMES = ("stopped", "status", "failed", "missing")


def side_by_side(
    table: ThesisTable,
    folder: Path,
    instances: Sequence[str],
    *,
    seconds: float | None = None,
    digits: int | None = None,
) -> tuple[Table, list[str]]:
    """The table over the folder's `instances`, and the folder's warnings.

    With `seconds` it shows that budget alone; without, each budget that the folder holds.
    """
    with open_database([folder], Selection()) as database:
        _create_views(database, table, instances, seconds)
        header = [name for name in table.published[0] if name not in _UNPRINTED]
        subjects = header[: header.index("source")]
        database.connection.execute(
            f"CREATE VIEW subjects AS SELECT place, {', '.join(subjects)} FROM thesis"
        )
        outcomes = [name for name in database.connection.table("ours").columns if name in _OUTCOMES]
        answer = database.query(f"""
            SELECT budget, {", ".join([*header, *outcomes])} FROM ({_script("interleave")})
            ORDER BY budget_order(budget), place, turn
        """)
        keys = [name for name in header if name in (*subjects, *_ORIGIN)]
        layout = Layout(
            title=f"Table {table.number}: {table.title}",
            notes=[*table.notes, *mixed_code_notes(database), *_setting(database, table)],
            rows=[name for name in keys if name != table.across],
            across=table.across,
            show=header[len(keys) :],
            lowest=header[len(keys) :] if table.across == "method" else (),
            digits=table.digits if digits is None else digits,
        )
        return Table(answer.columns, answer.rows, layout), find_warnings(database)


def _create_views(
    database: Database, table: ThesisTable, instances: Sequence[str], seconds: float | None
) -> None:
    experiment, connection = table.experiment, database.connection
    optional = [name for name in OPTIONAL_VARIANTS if any(name in row["variants"] for row in table.published)]
    request = {
        "instances": list(instances),
        "variants": [*table.variants, *optional],
        "optional": list(OPTIONAL_VARIANTS),
        "seeds": experiment.seeds,
        "label": _label(seconds or experiment.seconds),
        "any_budget": seconds is None and experiment.seconds is not None,
    }
    connection.register("_request", pa.Table.from_pylist([request]))
    empty_is_null = pyarrow.csv.ConvertOptions(strings_can_be_null=True)
    connection.register("_published", pyarrow.csv.read_csv(table.file, convert_options=empty_is_null))
    connection.execute(_script("views"))
    connection.execute(f"CREATE TABLE ours AS {_script(table.query)}")


def _label(seconds: float | None) -> str:
    return budget_label(PlannedTask("", "", "", 0, seconds, None if seconds else 1))


def _script(name: str) -> str:
    return (Path(__file__).with_name("sql") / f"{name}.sql").read_text(encoding="utf-8")


def _setting(database: Database, table: ThesisTable) -> list[str]:
    models = database.column("SELECT DISTINCT cpu_model FROM our_runs WHERE cpu_model IS NOT NULL ORDER BY 1")
    return [
        f"Thesis: Mbiadou Saleu (2021, HAL tel-03554311); {table.experiment.hardware}.",
        *[f"Ours: one core a run, on {listed(models)}."] * bool(models),
    ]
