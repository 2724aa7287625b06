"""Some columns of a table of millions of rows, a block of rows at a time."""

import re
from collections.abc import Iterator, Sequence
from itertools import islice, repeat

from instance_gen.errors import LineError
from instance_gen.formats.grid import SPACES, Cell, Grid, Row, text_grid

_BLOCK_ROWS, _BLOCK_LETTERS = 50_000, 2**20

# The lines of the rows, and the cells of each column. Cells may have spaces around them.
Block = tuple[Sequence[int], list[list[Cell]]]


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
        lines = text[start:end].removesuffix("\n").split("\n")
        if set(map(str.count, lines, repeat(delimiter))) == {width - 1}:
            cells: list[Cell] = list(delimiter.join(lines).split(delimiter))
            yield range(line, line + len(lines)), [cells[column::width] for column in columns]
        else:
            rows = text_grid(text[start:end], delimiter).rows(1)
            yield from _by_rows((row._replace(line=row.line + line - 1) for row in rows), width, columns)
        start, line = end, line + len(lines)


def _by_rows(rows: Iterator[Row], width: int, columns: Sequence[int]) -> Iterator[Block]:
    while block := list(islice(rows, _BLOCK_ROWS)):
        for row in block:
            if any(row.cells[width:]):
                raise LineError(row.line, f"the row has {len(row.cells)} cells and the header {width}.")
        yield [row.line for row in block], [[row.cell(column) for row in block] for column in columns]
