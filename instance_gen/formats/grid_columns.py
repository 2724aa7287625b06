"""Some columns of a table of millions of rows, a block of rows at a time."""

import re
from collections.abc import Iterator, Sequence
from itertools import islice
from typing import Any

import numpy as np
from numpy.typing import NDArray

from instance_gen.errors import LineError
from instance_gen.formats.grid import SPACES, Cell, Grid, Row, text_grid

_BLOCK_ROWS, _BLOCK_LETTERS = 50_000, 2**16

# The lines of the rows, and the cells of each column. Cells may have spaces around them.
Block = tuple[NDArray[np.int_], list[list[Cell]]]


def column_blocks(grid: Grid, header: Row, columns: Sequence[int]) -> Iterator[Block]:
    """Text without quotation marks whose rows are all as wide is split at once, ten times as fast."""
    text, delimiter, width = grid.text, grid.delimiter, len(header.cells)
    start = next(islice(re.finditer(r"\n|\Z", text), header.line - 1, None)).end() if text else 0
    if delimiter in (None, SPACES) or text.find('"', start) >= 0:
        yield from _by_rows(islice(grid.rows(header.line), 1, None), width, columns)
        return
    assert delimiter is not None
    line = header.line + 1
    while start < len(text):
        end = text.find("\n", start + _BLOCK_LETTERS) + 1 or len(text)
        lines = text.count("\n", start, end)
        # Each line's end becomes a cell, which shows whether the rows are even.
        cells: list[Any] = text[start:end].replace("\n", f"{delimiter}\n{delimiter}").split(delimiter)
        step = width + 1
        if len(cells) == lines * step + 1 and cells.pop() == "" and cells[width::step].count("\n") == lines:
            yield np.arange(line, line + lines), [cells[column::step] for column in columns]
        else:
            rows = text_grid(text[start:end], delimiter).rows(1)
            yield from _by_rows((row._replace(line=row.line + line - 1) for row in rows), width, columns)
        start, line = end, line + lines


def _by_rows(rows: Iterator[Row], width: int, columns: Sequence[int]) -> Iterator[Block]:
    while block := list(islice(rows, _BLOCK_ROWS)):
        for row in block:
            if any(row.cells[width:]):
                raise LineError(row.line, f"the row has {len(row.cells)} cells and the header {width}.")
        yield (
            np.array([row.line for row in block]),
            [[row.cell(column) for row in block] for column in columns],
        )
