"""A table of customers with a header: CSV, TSV or a sheet of a workbook."""

import re
from collections.abc import Sequence
from itertools import islice

import numpy as np

from instance_gen.arrays import Flags, Floats
from instance_gen.draft import Draft
from instance_gen.errors import InputError, LineError, brief, quoted
from instance_gen.formats.columns import Header, find_header, folded
from instance_gen.formats.grid import Cell, Grid, Row, as_text
from instance_gen.formats.table_rows import customer_rows, depot_place, ids_of, truth
from instance_gen.formats.typed_numbers import Numbers
from instance_gen.options import InstanceOptions

_DEGREES = re.compile(r"([NSEW]?)\s*([-+.,\d]{1,30})\s*[°º]?\s*([NSEW]?)", re.I)
_LIMITS = {"latitude": 90, "longitude": 360}
_HEMISPHERES = {"latitude": ("N", "S"), "longitude": ("E", "W")}


def read_customer_table(grids: Sequence[Grid], options: InstanceOptions) -> Draft:
    grid, header = find_header(grids)
    rows = customer_rows(islice(grid.rows(header.row.line), 1, None), header, grid.delimiter)
    if len(rows) < 2:
        raise InputError("the table needs a row for the depot and at least one for a customer.")
    table = _Table(header, rows, grid.delimiter, options)
    geographic = "latitude" in header.axes
    notes = [*table.notes]
    if header.unused:
        notes.append(f"Columns not used: {', '.join(map(brief, header.unused[:10]))}.")
    if "weight" in header.columns and not options.needs_weights:
        notes.append("The weights are not used, since no --payload is given.")
    return Draft(
        ids=table.ids,
        depot=table.depot,
        coordinates=table.coordinates(),
        geographic=geographic,
        rule="great-circle" if geographic else None,
        eligible=table.flags("eligible", absent=True) & ~table.flags("truck only", absent=False),
        weights=table.weights() if "weight" in header.columns and options.needs_weights else None,
        notes=notes,
    )


class _Table:
    def __init__(
        self, header: Header, rows: list[Row], delimiter: str | None, options: InstanceOptions
    ) -> None:
        self._header, self._rows = header, rows
        self.ids = ids_of(rows, header)
        self.depot, self.notes = depot_place(rows, header, self.ids, options.depot)
        numeric = [header.columns[role] for role in (*header.axes, "weight") if role in header.columns]
        self._numbers = Numbers((row.cell(at) for row in rows for at in numeric), delimiter, options.decimal)

    def coordinates(self) -> Floats:
        nodes = range(len(self._rows))
        return np.array([[self._coordinate(node, axis) for axis in self._header.axes] for node in nodes])

    def weights(self) -> Floats:
        weights = np.zeros(len(self._rows))
        for node in self._customers():
            cell, line, what = self._filled(node, "weight")
            weights[node] = self._numbers.read(cell, line, what)
            if weights[node] < 0:
                raise LineError(line, f"{what} is {quoted(as_text(cell))}, and it cannot be negative.")
        return weights

    def flags(self, role: str, *, absent: bool) -> Flags:
        flags = np.full(len(self._rows), absent)
        if role in self._header.columns:
            for node in self._customers():
                flags[node] = truth(*self._filled(node, role))
        return flags

    def _customers(self) -> list[int]:
        return [node for node in range(len(self._rows)) if node != self.depot]

    def _filled(self, node: int, role: str) -> tuple[Cell, int, str]:
        """A cell that must not be empty, with its line and what to call it."""
        row, column, label = self._rows[node], self._header.columns[role], brief(self.ids[node])
        heading = role if role in self._header.axes else brief(self._header.row.cells[column])
        if row.cell(column) == "":
            raise LineError(row.line, f"{heading} is empty for {label}.")
        return row.cell(column), row.line, f"{heading} of {label}"

    def _coordinate(self, node: int, axis: str) -> float:
        cell, line, what = self._filled(node, axis)
        if axis not in _LIMITS:
            return self._numbers.read(cell, line, what)
        match = _DEGREES.fullmatch(cell) if isinstance(cell, str) else None
        side = folded(match[1] + match[3]).upper() if match else ""
        degrees = self._numbers.read(match[2] if match else cell, line, what, below_thousand=True)
        if abs(degrees) > _LIMITS[axis] or (side and (degrees < 0 or side not in _HEMISPHERES[axis])):
            raise LineError(
                line, f"{what} is {quoted(as_text(cell))}, which is no {axis} in decimal degrees."
            )
        return -degrees if side == _HEMISPHERES[axis][1] else degrees
