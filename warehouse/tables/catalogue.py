"""Every table is one file in sql/. Its opening comments give the layout, and `$name` stands for an option.

    -- title: Mean gap by variant
    -- note: Printed under the table. There may be several.
    -- rows: variant
    -- lowest: mean_gap_pct

The keys are the fields of `Layout`, and `-- default NAME: VALUE` gives an option's default in JSON.
"""

import json
import math
import re
from collections.abc import Sequence
from dataclasses import replace
from operator import itemgetter
from pathlib import Path
from typing import TYPE_CHECKING, Any

from warehouse.errors import ResultsError, unknown
from warehouse.query.selection import literal
from warehouse.tables.sheet import Layout
from warehouse.tables.table import Table

if TYPE_CHECKING:
    from warehouse.query.database import Database

FOLDER = Path(__file__).with_name("sql")
_DIRECTIVE = re.compile(r"^-- ([a-z_ ]+): (.*(?:\n--   .*)*)", re.MULTILINE)
_OPTION = re.compile(r"\$([a-z_]+)")
_COLUMN_LISTS = ("rows", "show", "mean_by", "lowest", "highest", "optional")
_LATE_NOTE = "A late run found its best solution after the budget, within its variant's grace, and counts."


def table_names() -> list[str]:
    return sorted(path.stem for path in FOLDER.glob("*.sql"))


def definition(name: str, **options: Any) -> tuple[str, Layout]:
    """A table's query, ready for `pdsbench sql`, and its layout."""
    if name not in table_names():
        raise unknown("table", name, table_names())
    source = (FOLDER / f"{name}.sql").read_text(encoding="utf-8")
    header, _, query = source.partition("\n\n")
    lines = [(key, " ".join(text.split("\n--   "))) for key, text in _DIRECTIVE.findall(header)]
    values = {key.split()[1]: json.loads(text) for key, text in lines if key.startswith("default ")} | options
    _check_options(name, values, set(_OPTION.findall(query)))

    fields: dict[str, Any] = {"notes": []}
    for key, text in lines:
        text = _OPTION.sub(lambda found: _spoken(values[found[1]]), text)
        if key == "note":
            fields["notes"].append(text)
        elif not key.startswith("default "):
            fields[key] = text.split(", ") if key in _COLUMN_LISTS else text
    return _OPTION.sub(lambda found: literal(values[found[1]]), query).strip(), Layout(**fields)


def make_table(
    database: "Database", name: str, *, show: Sequence[str] = (), digits: int | None = None, **options: Any
) -> Table:
    query, layout = definition(name, **options)
    if "by" in options:
        names = database.column("SELECT name FROM attributes UNION SELECT name FROM parameters ORDER BY 1")
        if options["by"] not in names:
            raise unknown("instance attribute or parameter", options["by"], names)
    table = _spread(database.query(query), layout.spread)
    if show:
        if not layout.across:
            raise ResultsError(f"The table {name} has no choice of values to show.")
        valid = [column for column in table.columns if re.search("^mean|^best|_gap_|saving", column)]
        chosen = [_column(word, valid) for word in show]
        layout = replace(layout, show=chosen, title=f"{layout.title} ({', '.join(show)})")
    notes = [*layout.notes, *[_LATE_NOTE] * _has_late_runs(table)]
    layout = replace(layout, notes=notes, digits=digits, labels=database.labels)
    return Table(table.columns, table.rows, layout)


def _has_late_runs(table: Table) -> bool:
    return "late" in table.columns and any(map(itemgetter(table.columns.index("late")), table.rows))


def _spread(table: Table, column: str | None) -> Table:
    """One column for each key of a JSON object. Unlike SQL's PIVOT, it reads the runs only once."""
    if column is None:
        return table
    at = table.columns.index(column)
    parsed = [(row, json.loads(row[at] or "{}")) for row in table.rows]
    keys = sorted({key for _, values in parsed for key in values})
    rows = [(*row[:at], *map(values.get, keys), *row[at + 1 :]) for row, values in parsed]
    names = [f"counter_{key}" if key in table.columns else key for key in keys]
    return Table([*table.columns[:at], *names, *table.columns[at + 1 :]], rows)


def _column(word: str, valid: Sequence[str]) -> str:
    for name in (word, f"{word}_gap_pct"):
        if name in valid:
            return name
    raise unknown("value to show", word, [name.removesuffix("_gap_pct") for name in valid])


def _check_options(table: str, values: dict[str, Any], taken: set[str]) -> None:
    for option in sorted(taken ^ set(values)):
        verb = "needs" if option in taken else "does not take"
        raise ResultsError(f"The table {table} {verb} --{option.replace('_', '-')}.")
    for option, value in values.items():
        if not isinstance(value, str | int | float) or (
            isinstance(value, float) and not math.isfinite(value)
        ):
            raise ResultsError(f"--{option.replace('_', '-')} cannot be {value!r}.")


def _spoken(value: Any) -> str:
    return f"{value:g}" if isinstance(value, float) else str(value)
