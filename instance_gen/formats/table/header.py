"""Finds a customer table's header, and the columns of its coordinates."""

import re
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

from instance_gen.errors import InputError, LineError, quoted
from instance_gen.formats.grid import SPACES, Grid, Row, as_text, first_rows
from instance_gen.formats.headings import CHOSEN, Headings
from instance_gen.formats.vocabulary import TABLE_ROLES

PLANE, GLOBE, JOINED = ("x", "y"), ("longitude", "latitude"), ("coordinates",)
_VALUE = r"((?:[NSEW] ?)?[-+\N{MINUS SIGN}]?\d+(?:[.,]\d+)?(?: ?[°º])?(?: ?[NSEW]\b)?)"
POINT = re.compile(rf"(POINT)?\s?[(\[]?\s?{_VALUE}(?:\s?[,;/|]\s*|\s+){_VALUE}\s?[)\]]?", re.I)


class Header(NamedTuple):
    """`axes` are the roles that give the coordinates: `PLANE`, `GLOBE` or `JOINED`."""

    grid: Grid
    headings: Headings
    axes: tuple[str, ...]


def find_header(grids: Sequence[Grid], chosen: Mapping[str, str]) -> Header:
    """The first row that names the coordinates. Whatever stands above it is a title, or settings."""
    found = []
    for grid in grids:
        if header := next(_headers(grid, chosen), None):
            found.append(header)
            if grid.delimiter is not None:
                break
    if not found:
        raise _no_header(grids, chosen)
    if len(found) > 1:
        sheets = ", ".join(quoted(header.grid.sheet) for header in found)
        raise InputError(f"several sheets hold a table ({sheets}); choose one with --sheet.")
    found[0].headings.check_chosen()
    return found[0]


def _headers(grid: Grid, chosen: Mapping[str, str]) -> Iterator[Header]:
    for row in first_rows(grid):
        headings = Headings(row, TABLE_ROLES, chosen)
        if axes := _axes(grid, headings):
            yield Header(grid, headings, axes)


def _axes(grid: Grid, headings: Headings) -> tuple[str, ...] | None:
    pairs = sorted(
        (_rank(headings, pair), pair) for pair in (PLANE, GLOBE) if all(role in headings for role in pair)
    )
    if "coordinates" in headings and (not pairs or headings.rank("coordinates") == CHOSEN):
        return JOINED if _holds_points(grid, headings) else None
    if len(pairs) > 1 and pairs[0][0] == pairs[1][0]:
        raise LineError(
            headings.row.line,
            "there are both x and y, and latitude and longitude; "
            "choose a pair, as in --column x=HEADING --column y=HEADING.",
        )
    return pairs[0][1] if pairs else None


def _rank(headings: Headings, pair: tuple[str, str]) -> int:
    ranks = [headings.rank(role) for role in pair]
    return CHOSEN if CHOSEN in ranks else max(ranks)


def _holds_points(grid: Grid, headings: Headings) -> bool:
    """A column called location may as well hold addresses. Those that do lose the role."""
    below = [row for row in first_rows(grid) if row.line > headings.row.line][:3]
    headings.ranked["coordinates"] = [
        (rank, place)
        for rank, place in headings.ranked["coordinates"]
        if (rank == CHOSEN and below and len(headings.texts) == len(below[0].cells))
        or any(POINT.fullmatch(as_text(row.cell(place))) for row in below)
    ]
    return bool(headings.ranked["coordinates"])


def _no_header(grids: Sequence[Grid], chosen: Mapping[str, str]) -> InputError:
    needs = "the columns x and y, or latitude and longitude"
    rows = [row for grid in grids if (row := _likely_header(grid))]
    if not rows:
        return InputError(
            f"its format is not recognised: it is not TSPLIB, VRPLIB or JSON, "
            f"and has no header row with {needs}."
        )
    headings = Headings(rows[0], TABLE_ROLES, chosen)
    headings.check_chosen()
    for first, second in (PLANE, PLANE[::-1], GLOBE, GLOBE[::-1]):
        if first in headings:
            cause = f"the header has no column {second}: {headings.listed()}"
            return LineError(rows[0].line, f"{cause}; name it with --column {second}=HEADING.")
    return LineError(
        rows[0].line,
        f"there is no header row with {needs}: {headings.listed()}; "
        "name them as in --column latitude=HEADING --column longitude=HEADING.",
    )


def _likely_header(grid: Grid) -> Row | None:
    """The fullest of the rows of words that have numbers below them."""

    def numbers(row: Row) -> int:
        return sum(bool(re.fullmatch(r"[-+]?[\d.,]+", as_text(cell))) for cell in row.cells)

    def filled(row: Row) -> int:
        return sum(cell != "" for cell in row.cells)

    rows = [
        row
        for row, below in pairwise(first_rows(grid))
        if filled(row) > 1
        and not numbers(row)
        and re.search(r"\d", " ".join(map(as_text, below.cells)))
        and (grid.delimiter != SPACES or len(row.cells) == len(below.cells))
    ]
    return max(rows, key=filled, default=None)
