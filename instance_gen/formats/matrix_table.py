"""A table of travel times: square with ids or without, or one row for each pair of nodes."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import islice
from typing import NamedTuple

import numpy as np

from instance_gen.arrays import Floats
from instance_gen.errors import InputError, LineError, brief, nearest, quoted
from instance_gen.formats.columns import folded
from instance_gen.formats.grid import ROWS_SEARCHED, Cell, Grid, Row, as_text
from instance_gen.formats.id_lookup import IdLookup
from instance_gen.formats.typed_numbers import Numbers
from instance_gen.instance import Id

_PAIR_COLUMNS = (
    re.compile("(?:from|origin|source)(?:id)?"),
    re.compile("(?:to|destination|dest|target)(?:id)?"),
    re.compile(
        "(?:travel|truck|driving)?(?:time|duration|(?=sec|min|hour))(s|sec(?:ond)?s?|min(?:ute)?s?|h|hours)?"
    ),
)
_UNITS = {"s": "seconds", "m": "minutes", "h": "hours"}
_NUMBER_LIKE = re.compile(r"[-+.,\de]+", re.I)
# The cells that settle whether the file writes decimal points or commas.
_CELLS_SAMPLED = 100_000

# The line, the origin, the destination and the time as written.
Entry = tuple[int, int, int, Cell]


class MatrixTable(NamedTuple):
    times: Floats
    has_ids: bool
    unit: str | None = None


def read_matrix_table(grids: Sequence[Grid], ids: Sequence[Id], decimal: str | None) -> MatrixTable:
    places = IdLookup(ids)
    grid, first = _start(grids, places)

    def times(entries: Callable[[], Iterator[Entry]]) -> Floats:
        numbers = Numbers((cell for *_, cell in islice(entries(), _CELLS_SAMPLED)), grid.delimiter, decimal)
        return _filled(entries(), ids, numbers)

    def body() -> Iterator[Row]:
        return islice(grid.rows(first.line), 1, None)

    if columns := _pair_columns(first):
        match = _PAIR_COLUMNS[2].fullmatch(folded(first.cells[columns[2]]))
        unit = _UNITS[match[1][0]] if match and match[1] else None
        return MatrixTable(times(lambda: _pairs(body(), columns, len(first.cells), places)), True, unit)
    if _heads_columns(first, places) and _is_labelled(grid, first, len(ids)):
        return MatrixTable(times(lambda: _labelled(first, body(), places)), True)
    return MatrixTable(times(lambda: _unlabelled(grid.rows(first.line), len(ids))), False)


def _start(grids: Sequence[Grid], places: IdLookup) -> tuple[Grid, Row]:
    """The grid that splits the file well, and the matrix's first row in it, below any title."""
    starts = []
    for grid in grids:
        with suppress(LineError):
            for row in islice(grid.rows(1), ROWS_SEARCHED):
                texts = [as_text(cell) for cell in _trimmed(row)]
                numbers = len(texts) > 1 and all(map(_NUMBER_LIKE.fullmatch, texts))
                if _pair_columns(row) or _heads_columns(row, places) or numbers:
                    starts.append((grid, row))
                    break
    if not starts:
        raise InputError(
            "no matrix was found: it needs a row of the instance's ids, the columns from, to and time, "
            "or nothing but numbers."
        )
    if len(starts) > 1 and starts[0][0].delimiter is None:
        raise InputError("several sheets may hold the matrix; save it as a file of its own.")
    return starts[0]


def _trimmed(row: Row) -> list[Cell]:
    return row.cells[: max(place for place, cell in enumerate(row.cells) if cell != "") + 1]


def _pair_columns(row: Row) -> list[int] | None:
    headings = [folded(cell) for cell in row.cells[:50]]
    found = [[at for at, text in enumerate(headings) if pattern.fullmatch(text)] for pattern in _PAIR_COLUMNS]
    return [places[0] for places in found] if all(len(places) == 1 for places in found) else None


def _heads_columns(row: Row, places: IdLookup) -> bool:
    return len({places.place(as_text(cell)) for cell in row.cells} - {None}) > max(1, len(places) / 2)


def _is_labelled(grid: Grid, first: Row, nodes: int) -> bool:
    """Whole-number times can look like ids; then the count of rows tells."""
    if (
        not all(_NUMBER_LIKE.fullmatch(as_text(cell)) for cell in _trimmed(first))
        or len(_trimmed(first)) != nodes
    ):
        return True
    return sum(1 for _ in islice(grid.rows(first.line), nodes + 1)) > nodes


def _node(cell: Cell, line: int, places: IdLookup) -> int:
    label = as_text(cell)
    if (place := places.place(label)) is None:
        raise LineError(line, f"{quoted(label)} is not an id of the instance.{nearest(label, places.names)}")
    return place


def _pairs(rows: Iterable[Row], columns: list[int], width: int, places: IdLookup) -> Iterator[Entry]:
    for row in rows:
        if any(cell != "" for cell in row.cells[width:]):
            raise LineError(row.line, f"the row has {len(row.cells)} cells and the header {width}.")
        origin, destination, time = map(row.cell, columns)
        yield row.line, _node(origin, row.line, places), _node(destination, row.line, places), time


def _labelled(header: Row, rows: Iterable[Row], places: IdLookup) -> Iterator[Entry]:
    labels = _trimmed(header)
    has_corner = len(labels) > len(places) or places.place(as_text(labels[0])) is None
    destinations = [_node(cell, header.line, places) for cell in labels[has_corner:]]
    named = None
    for count, row in enumerate(rows):
        if named is None:  # Rows without ids follow the order of the columns.
            named = has_corner or len(_trimmed(row)) > len(destinations)
        cells = _cells(row, named + len(destinations))
        origin = _node(cells[0], row.line, places) if named else destinations[count % len(destinations)]
        for destination, cell in zip(destinations, cells[named:], strict=True):
            yield row.line, origin, destination, cell


def _unlabelled(rows: Iterable[Row], nodes: int) -> Iterator[Entry]:
    for origin, row in enumerate(rows):
        if origin == nodes:
            raise LineError(row.line, f"there are more rows than the instance's {nodes} nodes.")
        for destination, cell in enumerate(_cells(row, nodes)):
            yield row.line, origin, destination, cell


def _cells(row: Row, width: int) -> list[Cell]:
    # The last row may lack its last cell, which lies on the diagonal.
    if not width - 1 <= (found := len(_trimmed(row))) <= width:
        raise LineError(row.line, f"the row has {found} cells, and {width} are needed.")
    return [*row.cells, ""][:width]


def _filled(entries: Iterable[Entry], ids: Sequence[Id], numbers: Numbers) -> Floats:
    times = np.full((len(ids), len(ids)), np.nan)
    names = [brief(label) for label in ids]
    for line, origin, destination, cell in entries:
        if origin == destination and cell in ("", "-"):
            continue
        what = f"the time from {names[origin]} to {names[destination]}"
        if cell == "":
            raise LineError(line, f"{what} is empty.")
        time = numbers.read(cell, line, what)
        if time < 0:
            raise LineError(line, f"{what} is {time:g}, and a time cannot be negative.")
        if times[origin, destination] >= 0:
            raise LineError(line, f"{what} is given twice.")
        times[origin, destination] = time
    np.fill_diagonal(times, 0.0)
    if np.isnan(times.max()):
        origin, destination = divmod(int(np.isnan(times).argmax()), len(ids))
        raise InputError(f"there is no time from {names[origin]} to {names[destination]}.")
    return times
