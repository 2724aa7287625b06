"""A matrix as a square table or a triangle, with ids or without. Rows are origins."""

from collections.abc import Callable, Iterator, Sequence
from itertools import chain, islice
from typing import NoReturn

import numpy as np

from instance_gen.arrays import Floats
from instance_gen.errors import InputError, LineError, brief
from instance_gen.formats.grid import Cell, Grid, Row, as_text
from instance_gen.formats.matrix.found import (
    IN_FILE_ORDER,
    Matrix,
    Places,
    completed,
    refuse_cell,
    refuse_pair,
)
from instance_gen.formats.typed_numbers import Numbers
from instance_gen.limits import check_node_count

# The cells that settle whether the file writes decimal points or commas.
_CELLS_SAMPLED = 100_000
# So many columns at either end, beside those of the instance's places, may hold the rows' ids.
_ID_COLUMNS_TRIED = 8


class _Body:
    """The numbers in some columns of the rows, with NaN for any other cell, and the cells of `others`."""

    def __init__(
        self,
        rows: Callable[[], Iterator[Row]],
        columns: Sequence[int],
        others: Sequence[int],
        width: int,
        numbers: Callable[[Iterator[Cell]], Numbers],
    ) -> None:
        self._rows, self._columns = rows, columns
        cells = chain.from_iterable(map(self._cells, rows()))
        self._numbers = numbers(islice(cells, _CELLS_SAMPLED))
        self.others: dict[int, list[Cell]] = {column: [] for column in others}
        values = []
        for row in rows():
            if any(cell != "" for cell in row.cells[width:]):
                raise LineError(row.line, f"the row has {len(row.filled)} cells, and {width} are needed.")
            values.append(self._numbers.amounts(self._cells(row)))
            check_node_count(len(values))
            for column, labels in self.others.items():
                labels.append(row.cell(column))
        self.values: Floats = np.array(values).reshape(-1, len(columns))

    def refuse(self, row: int, column: int, between: Sequence[str]) -> NoReturn:
        found = next(islice(self._rows(), row, None))
        refuse_cell(self._cells(found)[column], found.line, between, self._numbers)

    def _cells(self, row: Row) -> list[Cell]:
        cells = row.cells + [""] * (self._columns[-1] + 1 - len(row.cells))
        first, last = self._columns[0], self._columns[-1]
        return (
            cells[first : last + 1]
            if last - first < len(self._columns)
            else [cells[at] for at in self._columns]
        )


def read_labelled(grid: Grid, header: Row, places: Places, decimal: str | None) -> Matrix:
    """Rows and columns of other places, and columns of remarks, are passed over."""
    names = places.lookup.names

    def rows() -> Iterator[Row]:
        return islice(grid.rows(header.line), 1, None)

    labels = _with_corner(header, rows(), places)
    nodes = _nodes(labels, places, lambda _: header.line)
    others = [at for at, label in enumerate(labels) if at not in nodes]
    others = sorted({*others[:_ID_COLUMNS_TRIED], *others[-_ID_COLUMNS_TRIED:]})
    body = _Body(
        rows, list(nodes), others, len(labels), lambda cells: Numbers(cells, grid.delimiter, decimal)
    )
    destinations = list(nodes.values())
    row_labels = _row_labels(body, labels, destinations, places)
    origins = _nodes(row_labels, places, lambda row: next(islice(rows(), row, None)).line)
    known = body.values[list(origins)]
    if list(origins.values()) == destinations:
        known = _aligned(known)
    values = np.full((len(names), len(names)), np.nan)
    values[np.ix_(list(origins.values()), destinations)] = known

    def refuse(origin: int, destination: int) -> NoReturn:
        between = names[origin], names[destination]
        if destination not in destinations:
            refuse_pair(between, between[1], labels[1:], places)
        for row in (row for row, node in origins.items() if node == origin):
            body.refuse(row, destinations.index(destination), between)
        refuse_pair(between, between[0], row_labels, places)

    values, notes = completed(values, refuse)
    return Matrix(
        values, label="" if 0 in nodes else " ".join(map(as_text, labels[: min(nodes)])), notes=notes
    )


def _with_corner(header: Row, rows: Iterator[Row], places: Places) -> list[Cell]:
    """The header's labels over the cells that they head. Its corner may be missing, or look like an id."""
    labels = header.filled
    if places[labels[0]] >= 0 and places[labels[0]] in map(places.__getitem__, labels[1:]):
        return ["", *labels[1:]]
    first = next(rows, header)
    ids_last = places[first.cells[0]] < 0 <= places[first.cell(len(labels))]
    if ids_last and len(header.cells) == len(first.cells) and labels[0] != "":
        return [*labels, ""]
    if len(first.filled) > len(labels) or (
        places[labels[0]] >= 0 and len(header.cells) < len(first.cells) and first.cells[0] == labels[0]
    ):
        return ["", *labels] if labels[0] != "" else labels
    return labels


def _nodes(labels: Sequence[Cell], places: Places, line: Callable[[int], int]) -> dict[int, int]:
    """By the position of each label that is an id."""
    positions: dict[int, int] = {}
    for position, label in enumerate(labels):
        if places[label] >= 0 and positions.setdefault(places[label], position) != position:
            raise LineError(line(position), f"the times of {brief(as_text(label))} are given twice.")
    return {position: node for node, position in positions.items()}


def _row_labels(body: _Body, labels: list[Cell], destinations: list[int], places: Places) -> Sequence[Cell]:
    """The column that names most of the nodes, else the order of the header.

    Row numbers can look like ids. The true ids put the matrix's zeros on its diagonal.
    """
    column_of = {node: column for column, node in enumerate(destinations)}

    def fit(cells: Sequence[Cell]) -> tuple[int, int]:
        rows = {places[cell]: row for row, cell in enumerate(cells) if places[cell] in column_of}
        return len(rows), sum(not body.values[row, column_of[node]] > 0 for node, row in rows.items())

    best = max(body.others.values(), key=fit, default=[])
    if places[labels[0]] < 0 and (labels[0] == "" or len(body.values) != len(labels)):
        return best
    return (
        best
        if fit(best)[0] == len(destinations) or len(body.values) > len(labels)
        else labels[: len(body.values)]
    )


def read_unlabelled(grid: Grid, first: Row, names: Sequence[str], decimal: str | None) -> Matrix:
    nodes = len(names)
    body = _Body(
        lambda: grid.rows(first.line),
        range(nodes),
        (),
        nodes,
        lambda cells: Numbers(cells, grid.delimiter, decimal),
    )
    rows = len(body.values)
    # Without its diagonal, a lower triangle lacks the first row, and an upper one the last.
    lower = int(rows == nodes - 1 and np.isnan(body.values[0, 1:]).all())
    values = np.full((nodes, nodes), np.nan)
    values[lower : lower + rows] = body.values[:nodes]
    # Numbers that are other places' ids, under an empty corner, are no times.
    headed = first.cells[0] == "" and (values.diagonal() >= 0).any()
    misfit = InputError(
        f"the matrix has {rows - headed} rows and no header of the instance's ids; without one it needs "
        f"a row for each of the {nodes} nodes, in their order."
    )
    has_diagonal = rows < nodes and not (body.values.diagonal() if lower else body.values[:, 0]).any()
    if rows > nodes or headed or has_diagonal:
        raise misfit

    def refuse(origin: int, destination: int) -> NoReturn:
        if rows < nodes:
            raise misfit
        body.refuse(origin, destination, (names[origin], names[destination]))

    values, notes = completed(_aligned(values), refuse)
    return Matrix(values, notes=(IN_FILE_ORDER, *notes))


def _aligned(values: Floats) -> Floats:
    """An upper triangle whose rows all start at the left, with its rows moved to the right."""
    nodes, counts = len(values), (~np.isnan(values)).sum(axis=1)
    shrinking = counts[0] - np.arange(nodes)
    if nodes < 3 or not np.array_equal(counts, shrinking) or np.isnan(values[:-1, 0]).any():
        return values
    return np.array([np.roll(row, nodes - count) for row, count in zip(values, counts, strict=True)])
