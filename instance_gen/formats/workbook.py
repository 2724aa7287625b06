"""The sheets of an xlsx file."""

import io
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any

from instance_gen.errors import InputError, nearest, quoted
from instance_gen.formats.grid import Cell, Grid, Row, trimmed
from instance_gen.limits import check_file_size

EXCEL_ROWS = 2**20


def is_workbook(data: bytes) -> bool:
    return data.startswith(b"PK\x03\x04")


def sheet_grids(data: bytes, sheet: str | None) -> list[Grid]:
    """The sheet of that name, else every visible one."""
    import openpyxl

    with _reading():
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            check_file_size(sum(member.file_size for member in archive.infolist()))
        values, formulas = (
            openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=data_only, keep_links=False)
            for data_only in (True, False)
        )
        sheets = {page.title: page for page in values.worksheets}
        if sheet is not None and sheet not in sheets:
            raise InputError(f"there is no sheet {quoted(sheet)}.{nearest(sheet, sheets)}")
        return [
            Grid(partial(_rows, page, formulas[name]), sheet=name)
            for name, page in sheets.items()
            if name == sheet or (sheet is None and page.sheet_state == "visible")
        ]


@contextmanager
def _reading() -> Iterator[None]:
    try:
        with warnings.catch_warnings(action="ignore"):  # They concern styles and other things we do not read.
            yield
    except InputError:
        raise
    except Exception:  # openpyxl has no error of its own for a damaged file.
        raise InputError(
            "it is a zip archive but not an xlsx workbook that can be read; save it as CSV."
        ) from None


def _rows(values: Any, formulas: Any, first_line: int) -> Iterator[Row]:
    # Some programs declare a sheet smaller than it is.
    values.reset_dimensions()
    formulas.reset_dimensions()
    pairs = zip(values.iter_rows(), formulas.iter_rows(values_only=True), strict=True)
    for line in range(1, EXCEL_ROWS + 1):
        with _reading():
            pair = next(pairs, None)
            if pair is None:
                return
            cells = [_cell(stored, formula) for stored, formula in zip(*pair, strict=True)]
        if line >= first_line and any(cell != "" for cell in cells):
            yield Row(line, cells)


def _cell(stored: Any, formula: Any) -> Cell:
    """A formula that was never calculated stands as its text, so that it cannot pass for an empty cell."""
    value = formula if stored.value is None and stored.data_type != "str" else stored.value
    if isinstance(value, float) or (type(value) is int and abs(value) < 2**53):
        return float(value)
    return "" if value is None else trimmed(str(value))
