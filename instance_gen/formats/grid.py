"""Rows of cells, from delimited text or a workbook."""

import csv
import re
from collections.abc import Callable, Iterator
from itertools import islice
from typing import NamedTuple

from instance_gen.errors import LineError

ROWS_SEARCHED = 100
SPACES = " "
DELIMITERS = ("\t", ";", ",", "|", SPACES)
_INVISIBLE = re.compile("[\ufeff\u200b\u200e\u200f\u2060]")

# Only a workbook holds numbers that need no parsing.
Cell = str | float


class Row(NamedTuple):
    line: int
    cells: list[Cell]

    def cell(self, column: int) -> Cell:
        return self.cells[column] if column < len(self.cells) else ""

    @property
    def filled(self) -> list[Cell]:
        """Without the empty cells at its end."""
        end = len(self.cells)
        while end and self.cells[end - 1] == "":
            end -= 1
        return self.cells[:end]


class Grid(NamedTuple):
    """`rows` starts over at each call, from a given line, and leaves out empty rows.

    `delimiter` is None, and `text` empty, for a workbook's sheet.
    """

    rows: Callable[[int], Iterator[Row]]
    delimiter: str | None = None
    sheet: str = ""
    text: str = ""


def trimmed(text: str) -> str:
    return (text if text.isascii() else _INVISIBLE.sub("", text)).strip()


def as_text(cell: Cell) -> str:
    return cell if isinstance(cell, str) else repr(cell).removesuffix(".0")


def text_grids(text: str) -> list[Grid]:
    """The text as each delimiter would split it. The reader takes the one that makes sense."""
    text = text if text.isascii() else _INVISIBLE.sub("", text)
    return [text_grid(text, delimiter) for delimiter in DELIMITERS if delimiter in text]


def text_grid(text: str, delimiter: str) -> Grid:
    return Grid(lambda first_line: _rows(text, delimiter, first_line), delimiter, text=text)


def first_rows(grid: Grid) -> Iterator[Row]:
    """A title may hold any quotation marks, so the search goes on after a line that cannot be split."""
    line = 1
    while line <= ROWS_SEARCHED:
        try:
            for row in islice(grid.rows(line), ROWS_SEARCHED):
                line = row.line
                yield row
            return
        except LineError:
            line += 1


def _rows(text: str, delimiter: str, first_line: int) -> Iterator[Row]:
    lines = (match[0] for match in islice(re.finditer(r".*\n|.+", text), first_line - 1, None))
    # Padding after a closing quote would count as a fault.
    padding = re.compile(rf'(?<=") +(?={re.escape(delimiter)}|$)')
    if delimiter == SPACES:
        tidy = (line.strip(" \n") + "\n" for line in lines)
    else:
        tidy = (padding.sub("", line) if '" ' in line else line for line in lines)
    reader = csv.reader(tidy, delimiter=delimiter, skipinitialspace=True, strict=True)
    line = first_line
    try:
        for fields in reader:
            if any(cells := list[Cell](map(str.strip, fields))):
                yield Row(line, cells)
            line = first_line + reader.line_num
    except csv.Error as error:
        cause = (
            "a cell is far too long" if "limit" in str(error) else "a quotation mark is unclosed or misplaced"
        )
        raise LineError(line, f"{cause}.") from None
