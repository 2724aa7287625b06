"""CSV and JSON: every digit, for programs and spreadsheets."""

import csv
import io
import json
import math
from decimal import Decimal
from typing import Any

from warehouse.tables.sheet import Sheet

_FORMULA_STARTS = ("=", "+", "-", "@")


def as_json(table: Sheet) -> str:
    rows = (json.dumps(plain(record)) for record in table.records())
    return "[" + ",\n ".join(rows) + "]"


def as_csv(table: Sheet) -> str:
    lines = []
    for row in (table.columns, *table.rows):
        # With this line ending, the writer quotes a value that holds either of its characters.
        csv.writer(line := io.StringIO(), lineterminator="\r\n").writerow(map(_csv_value, row))
        lines.append(line.getvalue().removesuffix("\r\n"))
    return "\n".join(lines)


def plain(value: Any) -> Any:
    """A DuckDB value in JSON's types, which have no infinity and no NaN."""
    if value is None or isinstance(value, str | int):
        return value
    if isinstance(value, float | Decimal):
        return float(value) if math.isfinite(value) else None
    if isinstance(value, dict):
        return {str(key): plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    return str(value)


def _csv_value(value: Any) -> Any:
    if isinstance(value, str):
        # A spreadsheet would run such text as a formula.
        return f"'{value}" if value.lstrip().startswith(_FORMULA_STARTS) else value
    if isinstance(value, bool | dict | list | tuple):
        return json.dumps(plain(value), ensure_ascii=False)
    return value
