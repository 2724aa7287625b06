"""Finds the matrix in a text or a workbook, below any title, and tells its form."""

import re
from collections.abc import Mapping, Sequence
from itertools import islice
from typing import Literal, NamedTuple

from instance_gen.errors import InputError, quoted
from instance_gen.formats.grid import SPACES, Grid, Row, as_text, first_rows
from instance_gen.formats.headings import Headings
from instance_gen.formats.id_lookup import IdLookup
from instance_gen.formats.matrix.found import Matrix, Places, unit_of
from instance_gen.formats.matrix.pairs import is_pairs, read_pairs
from instance_gen.formats.matrix.square import read_labelled, read_unlabelled
from instance_gen.formats.vocabulary import NO_VALUE, PAIR_ROLES
from instance_gen.instance import Id
from instance_gen.options import InstanceOptions

_NUMBER_LIKE = re.compile(r"[-+.,\de]+|inf|infinity|nan", re.I)
_MOST_PAIR_COLUMNS = 50


class _Start(NamedTuple):
    grid: Grid
    row: Row
    form: Literal["pairs", "labelled", "numbers"]
    title: str


def read_matrix_table(
    grids: Sequence[Grid], ids: Sequence[Id], options: InstanceOptions, costed: bool
) -> Matrix:
    places, chosen = Places(IdLookup(ids)), options.column or {}
    grid, row, form, title = _best_start(grids, places, chosen)
    if form == "pairs":
        matrix = read_pairs(grid, Headings(row, PAIR_ROLES, chosen), places, options.decimal, costed)
    elif form == "labelled":
        matrix = read_labelled(grid, row, places, options.decimal)
    else:
        matrix = read_unlabelled(grid, row, places.lookup.names, options.decimal)
    # What stands nearest to the numbers says best what they are.
    if matrix.unit is None and form == "pairs":
        title = f"time {title}"
    for label in () if matrix.unit else (matrix.label, title, grid.sheet):
        if unit := unit_of(label):
            return matrix._replace(unit=unit, label=label)
    return matrix


def _best_start(grids: Sequence[Grid], places: Places, chosen: Mapping[str, str]) -> _Start:
    starts = []
    for grid in grids:
        if start := _start(grid, places, chosen):
            if grid.delimiter is not None:
                return start
            starts.append(start)
    starts = [start for start in starts if start.form != "numbers"] or starts
    if len(starts) > 1:
        starts = [start for start in starts if "time" in f"{start.grid.sheet} {start.title}".casefold()]
        if len(starts) != 1:
            raise InputError("several sheets may hold the matrix; save it as a file of its own.")
    if starts:
        return starts[0]
    first = next((row for grid in grids for row in first_rows(grid) if len(row.filled) > 2), Row(1, []))
    found = f" ({Headings(first, {}, {}).listed()})" if first.cells else ""
    raise InputError(
        f"no matrix was found{found}: it needs a row of the instance's ids, such as "
        f"{quoted(places.lookup.names[-1])}, or nothing but numbers, or the columns from, to and time, "
        "which --column from=HEADING and so on can name."
    )


def _start(grid: Grid, places: Places, chosen: Mapping[str, str]) -> _Start | None:
    above: list[Row] = []
    for row in first_rows(grid):
        title = " ".join(as_text(cell) for earlier in above[-5:] for cell in earlier.filled[:20])
        if _is_header_of_ids(grid, row, places):
            return _Start(grid, row, "labelled", title)
        if 2 < len(row.filled) <= _MOST_PAIR_COLUMNS and is_pairs(
            headings := Headings(row, PAIR_ROLES, chosen)
        ):
            if grid.delimiter != SPACES or "time" in headings or "distance" in headings:
                return _Start(grid, row, "pairs", title)
        elif len(row.filled) > 1 and _is_numbers(row):
            # The first row of a lower triangle has one cell.
            tip = above and len(above[-1].filled) == 1 and _is_numbers(above[-1]) and len(row.filled) == 2
            return _Start(grid, above[-1] if tip and len(places.lookup) > 2 else row, "numbers", title)
        above.append(row)
    return None


def _is_numbers(row: Row) -> bool:
    return all(cell in NO_VALUE or _NUMBER_LIKE.fullmatch(as_text(cell)) for cell in row.filled)


def _is_header_of_ids(grid: Grid, row: Row, places: Places) -> bool:
    """Whole-number times can look like ids; then the shape tells."""
    nodes = len(places.lookup)
    if len({places[cell] for cell in row.cells} - {-1}) <= max(1, nodes / 2):
        return False
    if not _is_numbers(row) or len(row.filled) > nodes:
        return True
    starts = [below.cells[0] for below in islice(grid.rows(row.line), nodes + 1)]
    return len(starts) > nodes or (starts[0] == "" and "" not in starts[1:])
