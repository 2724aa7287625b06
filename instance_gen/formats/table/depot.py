"""Which row of a customer table is the depot."""

import re
from collections.abc import Callable, Sequence

from instance_gen.errors import LineError, brief
from instance_gen.formats.grid import Row, as_text
from instance_gen.formats.headings import Headings
from instance_gen.formats.table.cells import word
from instance_gen.formats.table.header import Header
from instance_gen.formats.table.rows import id_columns
from instance_gen.formats.vocabulary import DEPOT_WORDS, START_WORDS, YES
from instance_gen.formats.words import folded, words
from instance_gen.instance import Id

_NOTHING = re.compile(r"(?:-\d*|0+)?(?:[.,]0*)?")
_NUMBER_ZERO = re.compile(r"\D{0,8}0+")


def marked_depot(rows: list[Row], headings: Headings) -> int | None:
    """The row that says that it is the depot."""
    naming, kinds = _naming(headings), headings.places("type")
    marked = set(_where(rows, [*naming, *kinds], lambda text: folded(text) == "depot"))
    if "depot" in headings:
        ticked = _where(rows, headings.places("depot")[:1], lambda text: word(text) in {*YES, "x"})
        marked.update(ticked if headings.rank("depot") <= 0 or len(ticked) == 1 else ())
    if len(marked) > 1:
        first, second = (rows[place].line for place in sorted(marked)[:2])
        raise LineError(second, f"there are two depots, here and on line {first}, and one is supported.")
    # These count only once: a column may name the depot that serves each row, and a customer may be a hub.
    return _first_alone(
        list(marked),
        _where(rows, range(len(headings.texts)), lambda text: folded(text) == "depot"),
        _where(
            rows,
            kinds,
            lambda text: _mentions_depot(text) or folded(text) in START_WORDS - {"home", "d", "w"},
        ),
    )


def with_depot_of_columns(rows: list[Row], header: Header) -> list[Row] | None:
    """The rows behind one for the depot, if columns such as depot_x give its place in every row."""
    headings, roles = header.headings, [f"depot_{axis}" for axis in header.axes]
    if not all(role in headings for role in roles):
        return None
    places: dict[tuple[str, ...], Row] = {}
    for row in rows:
        if any(point := tuple(as_text(row.cell(headings.column(role))) for role in roles)):
            places.setdefault(point, row)
    if len(places) > 1 and headings.rank(roles[0]) <= 0:
        first, second = (row.line for row in list(places.values())[:2])
        raise LineError(second, f"the depot's columns differ from line {first}, and one depot is supported.")
    if len(places) != 1:
        return None
    ((point, source),) = places.items()
    if point == tuple(as_text(rows[0].cell(headings.column(axis))) for axis in header.axes):
        return rows
    cells = {headings.column(axis): source.cell(headings.column(f"depot_{axis}")) for axis in header.axes}
    return [Row(source.line, [cells.get(place, "") for place in range(len(headings.texts))]), *rows]


def guessed_depot(rows: list[Row], headings: Headings, ids: Sequence[Id]) -> tuple[int, list[str]]:
    """Where none is marked: a row called warehouse or the like, else the first; and a note if in doubt."""
    naming = _naming(headings)
    alike = [*_where(rows, [*naming, *headings.places("type")], _mentions_depot)]
    alike += _where(rows, id_columns(headings)[:1], lambda text: bool(_NUMBER_ZERO.fullmatch(text)))
    if 0 in alike or _where(rows[:1], naming, lambda text: folded(text) in START_WORDS):
        return 0, []
    odd = _odd_ones_out(rows, headings)
    named = _first_alone(_where(rows, naming, lambda text: folded(text) in DEPOT_WORDS))
    if named is not None and (0 not in odd or named in odd):
        return named, [f"{brief(ids[named])} is taken for the depot, by its name; --depot chooses another."]
    if 0 in odd:
        return 0, []
    doubt = f"No row is marked as the depot, so {brief(ids[0])} is taken for it and gets no parcel"
    if others := [*alike, *odd]:
        return 0, [f"{doubt}; if {brief(ids[others[0]])} is meant, give --depot."]
    return 0, [f"{doubt}; add a row called depot, or give --depot."]


def _naming(headings: Headings) -> list[int]:
    return [*id_columns(headings)[:1], *headings.places("id", "name")]


def _where(rows: list[Row], columns: Sequence[int], holds: Callable[[str], bool]) -> list[int]:
    return [place for place, row in enumerate(rows) if any(holds(as_text(row.cell(at))) for at in columns)]


def _first_alone(*findings: list[int]) -> int | None:
    return next((places[0] for places in findings if len(places) == 1), None)


def _mentions_depot(text: str) -> bool:
    name = folded(text)
    return any(mark in words(text) or (len(mark) > 4 and mark in name) for mark in DEPOT_WORDS)


def _odd_ones_out(rows: list[Row], headings: Headings) -> list[int]:
    """Rows that alone lack what every customer has, or alone are of the type 0."""
    tests: list[tuple[list[int], Callable[[str], bool]]] = [
        (headings.places("weight", "service", "type"), lambda text: bool(_NOTHING.fullmatch(text))),
        (headings.places("drone_eligible", "truck_only"), lambda text: not text),
    ]
    found = (_where(rows, [column], lacks) for columns, lacks in tests for column in columns)
    return [places[0] for places in found if len(places) == 1]
