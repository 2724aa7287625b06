"""Which row of a customer table is the depot."""

import re
from collections.abc import Callable, Sequence

from instance_gen.errors import LineError, brief
from instance_gen.formats.grid import Row, as_text
from instance_gen.formats.headings import Headings
from instance_gen.formats.table.cells import word
from instance_gen.formats.table.header import Header
from instance_gen.formats.table.rows import id_columns
from instance_gen.formats.vocabulary import DEPOT_TYPES, DEPOT_WORDS, START_WORDS, YES
from instance_gen.formats.words import folded, words
from instance_gen.instance import Id

_NOTHING = re.compile(r"(?:-\d*|0+)?(?:[.,]0*)?")
_POSITIVE = re.compile(r"[0.,]*[1-9]")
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
    # Under any other heading the word counts only once: a column may name the depot that serves each row.
    anywhere = range(len(headings.texts))
    return _alone(list(marked) or _where(rows, anywhere, lambda text: folded(text) == "depot"))


def typed_depot(rows: list[Row], headings: Headings) -> int | None:
    """The one row whose type is warehouse, hub or the like."""
    kinds = headings.places("type")
    return _alone(_where(rows, kinds, lambda text: _mentions_depot(text) or folded(text) in DEPOT_TYPES))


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
    naming, odd = _naming(headings), _odd_ones_out(rows, headings)
    mentions = _where(rows, [*naming, *headings.places("type")], _mentions_depot)
    mentions += _where(rows[:1], naming, lambda text: folded(text) in START_WORDS)
    zeros = _where(rows, id_columns(headings)[:1], lambda text: bool(_NUMBER_ZERO.fullmatch(text)))
    typed, hinted = typed_depot(rows, headings), [*mentions, *zeros, *odd]
    if typed is not None and (typed == 0 or 0 not in hinted):
        return typed, []
    named = _alone(_where(rows, naming, lambda text: folded(text) in DEPOT_WORDS)) if typed is None else typed
    if named is None:  # A name such as Home Depot needs a second sign.
        named = _alone(sorted(set(mentions).intersection(odd)))
    if named and (0 not in hinted or named in (typed, *odd)):
        return named, [f"{brief(ids[named])} is taken for the depot; --depot chooses another."]
    if 0 in mentions or (0 in hinted and not mentions):
        if not _where(rows[:1], headings.places("weight")[:1], lambda text: bool(_POSITIVE.match(text))):
            return 0, []
        hinted = [place for place in hinted if place]
    doubt = f"No row is marked as the depot, so {brief(ids[0])} is taken for it and gets no parcel"
    if hinted:
        return 0, [f"{doubt}; if {brief(ids[hinted[0]])} is meant, give --depot."]
    return 0, [f"{doubt}; add a row called depot, or give --depot."]


def _naming(headings: Headings) -> list[int]:
    return [*id_columns(headings)[:1], *headings.places("id", "name")]


def _where(rows: list[Row], columns: Sequence[int], holds: Callable[[str], bool]) -> list[int]:
    return [place for place, row in enumerate(rows) if any(holds(as_text(row.cell(at))) for at in columns)]


def _alone(places: list[int]) -> int | None:
    return places[0] if len(places) == 1 else None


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
