"""A matrix as a table with one row for each pair of places."""

from collections.abc import Iterator
from itertools import chain, islice
from typing import NoReturn

import numpy as np

from instance_gen.arrays import Floats
from instance_gen.errors import LineError, brief
from instance_gen.formats.grid import Cell, Grid
from instance_gen.formats.grid_columns import Block, column_blocks
from instance_gen.formats.headings import Headings
from instance_gen.formats.matrix.found import (
    Matrix,
    Places,
    completed,
    refuse_cell,
    refuse_pair,
    unit_of,
)
from instance_gen.formats.typed_numbers import Numbers
from instance_gen.metrics import KILOMETRES

# Those that settle whether the file writes decimal points or commas.
_BLOCKS_SAMPLED = 4


def is_pairs(headings: Headings) -> bool:
    return "from" in headings and "to" in headings and headings.places("from") != headings.places("to")


def read_pairs(
    grid: Grid, headings: Headings, places: Places, decimal: str | None, with_distances: bool
) -> Matrix:
    headings.check_chosen()
    if "time" not in headings and "distance" not in headings:
        cause = f"no column gives the time: {headings.listed()}; name it with --column time=HEADING."
        raise LineError(headings.row.line, cause)
    role = "time" if "time" in headings else "distance"
    values, notes = _PairTable(grid, headings, role, places, decimal).values()
    label = headings.heading(role)
    if role == "distance":
        return Matrix(values, unit_of(f"distance {label}"), label, notes=notes)
    matrix = Matrix(values, unit_of(f"time {label}"), label, notes=notes)
    if not with_distances or "distance" not in headings:
        return matrix
    if (unit := unit_of("distance " + headings.heading("distance"))) not in KILOMETRES:
        note = (
            f"The matrix's {brief(headings.heading('distance'))} names no unit, and is taken as kilometres."
        )
        matrix = matrix._replace(notes=(*notes, note))
    distances, _ = _PairTable(grid, headings, "distance", places, decimal).values()
    return matrix._replace(kilometres=distances * KILOMETRES.get(unit or "", 1.0))


class _PairTable:
    def __init__(
        self, grid: Grid, headings: Headings, role: str, places: Places, decimal: str | None
    ) -> None:
        self._grid, self._header, self._places = grid, headings.row, places
        self._columns = [headings.column(name) for name in ("from", "to", role)]
        self._names = places.lookup.names
        sample = chain.from_iterable(cells for _, (*_, cells) in islice(self._blocks(), _BLOCKS_SAMPLED))
        self._numbers = Numbers(sample, grid.delimiter, decimal)

    def values(self) -> tuple[Floats, tuple[str, ...]]:
        nodes = len(self._names)
        values, line_of = np.full(nodes * nodes, np.nan), np.zeros(nodes * nodes, dtype=np.int32)
        for lines, (*ends, cells) in self._blocks():
            start, end = (np.fromiter(map(self._places.__getitem__, labels), int) for labels in ends)
            rows = np.flatnonzero((start >= 0) & (end >= 0) & (start != end))
            pairs = start[rows] * nodes + end[rows]
            seen, numbers = line_of[pairs] > 0, lines[rows]
            line_of[pairs] = numbers
            for row in rows[seen | (line_of[pairs] != numbers)]:
                between = f"{brief(self._names[start[row]])} to {brief(self._names[end[row]])}"
                line = max(lines[row], line_of[start[row] * nodes + end[row]])
                raise LineError(int(line), f"the time from {between} is given twice.")
            values[pairs] = self._numbers.amounts(cells)[rows]
        return completed(values.reshape(nodes, nodes), self._refuse)

    def _blocks(self) -> Iterator[Block]:
        return column_blocks(self._grid, self._header, self._columns)

    def _refuse(self, origin: int, destination: int) -> NoReturn:
        between = self._names[origin], self._names[destination]
        labels: dict[Cell, None] = {}
        for lines, (starts, ends, cells) in self._blocks():
            labels |= dict.fromkeys([*starts, *ends])
            for line, start, end, cell in zip(lines, starts, ends, cells, strict=True):
                if self._places[start] == origin and self._places[end] == destination:
                    refuse_cell(cell.strip() if isinstance(cell, str) else cell, line, between, self._numbers)
        present = {self._places[label] for label in labels}
        absent = next((self._names[node] for node in (origin, destination) if node not in present), None)
        refuse_pair(between, absent, list(labels), self._places)
