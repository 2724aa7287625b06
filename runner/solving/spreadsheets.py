"""The stop list as CSV and as xlsx. In both, users' text stays text."""

import csv
import io
import re
from datetime import datetime, timedelta
from typing import Any

from instance_gen.internal import as_csv_text, printable
from runner.solving.stop_table import Cell, StopTable, Time

_NOT_IN_XML = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_WIDEST_COLUMN = 50
_MOST_EXACT = 10**15


def as_csv(table: StopTable) -> bytes:
    writer = csv.writer(file := io.StringIO())
    writer.writerow(map(as_csv_text, table.headings))
    for row in table.rows():
        writer.writerow(as_csv_text(cell) if isinstance(cell, str) else _text(cell) for cell in row.values())
    # Without the byte-order mark, Excel garbles every accent.
    text = file.getvalue()
    return text.encode("ascii" if text.isascii() else "utf-8-sig", "backslashreplace")


def as_xlsx(table: StopTable) -> bytes:
    from openpyxl import Workbook
    from openpyxl.styles import Font

    workbook = Workbook()
    sheet = workbook.active
    sheet.title, sheet.freeze_panes = "Plan", "D2"
    rows: list[list[Cell]] = [list(table.headings), *(list(row.values()) for row in table.rows())]
    for column, cells in enumerate(zip(*rows, strict=True), start=1):
        for line, cell in enumerate(cells, start=1):
            _fill(sheet.cell(line, column), cell)
        heading = sheet.cell(1, column)
        heading.font = Font(bold=True)
        width = min(_WIDEST_COLUMN, max(len(_text(cell)) for cell in cells))
        sheet.column_dimensions[heading.column_letter].width = width + 4
    sheet.auto_filter.ref = sheet.dimensions
    workbook.save(file := io.BytesIO())
    return file.getvalue()


def _text(cell: Cell) -> str:
    return "" if cell is None else repr(cell).removesuffix(".0") if isinstance(cell, float) else str(cell)


def _fill(target: Any, cell: Cell) -> None:
    if isinstance(cell, Time):
        target.value, target.number_format = _time_cell(cell)
    elif isinstance(cell, str) or (isinstance(cell, int) and abs(cell) >= _MOST_EXACT):
        target.value = _NOT_IN_XML.sub(lambda match: printable(match[0]), str(cell))
        target.data_type, target.number_format = "s", "@"  # Or a leading = would make it a formula.
    else:
        target.value = cell


def _time_cell(time: Time) -> tuple[Any, str]:
    if time.day_start is None:
        decimals = f"0.{'0' * time.digits.decimals}".rstrip(".")
        return time.value, decimals + "E+00" * (time.digits.notation == "e")
    minutes = round(time.day_start + time.value)
    if 0 <= minutes < 24 * 60:
        return (datetime.min + timedelta(minutes=minutes)).time(), "hh:mm"
    return minutes / (24 * 60), "[hh]:mm"
