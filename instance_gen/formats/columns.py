"""Finds a customer table's header, and what each column means."""

import re
import unicodedata
from collections.abc import Sequence
from typing import NamedTuple

from instance_gen.errors import InputError, LineError, brief, quoted
from instance_gen.formats.grid import Cell, Grid, Row, as_text, first_rows

_PLACE = "coord|coordinate|pos|position|location"
_AXIS = f"(?:customer|node|geo|gps|{_PLACE})?(?:{{}})(?:{_PLACE})?"
_SUBJECT = "(?:customer|cust|client|node|stop|location|site|point)"
# Matched against a heading without its case, accents, punctuation and bracketed unit.
ROLES = {
    "id": rf"{_SUBJECT}?(?:id|no|nr|number)|identifier",
    "name": rf"{_SUBJECT}?name|{_SUBJECT}|label",
    "x": _AXIS.format("x|easting") + "(?:k?m|mi)?",
    "y": _AXIS.format("y|northing") + "(?:k?m|mi)?",
    "latitude": _AXIS.format("lat|latitude") + "(?:deg|dd)?",
    "longitude": _AXIS.format("lon|lng|long|longitude") + "(?:deg|dd)?",
    "eligible": r"(?:is)?(?:drone|uav)?eligib(?:le|ility)(?:fordrones?)?|(?:by|can)?drone(?:ok|allowed)?",
    "truck only": r"(?:is)?(?:truckonly|onlytruck|(?:drone)?(?:in|not)eligible)|nodrone",
    "weight": r"(?:parcel|package)?(?:weight|mass)(?:in)?(?:k?g|lbs?)?",
    "depot": r"(?:is)?depot",
    "kind": rf"{_SUBJECT}?(?:type|kind|role)",
}
PAIRS = (("x", "y"), ("longitude", "latitude"))
_UNIT = re.compile(r"[(\[]([^)\]]*)[)\]]")


class Header(NamedTuple):
    """`columns` holds the place of each role, and `axes` the roles that are the coordinates."""

    row: Row
    columns: dict[str, int]
    axes: tuple[str, str]
    unused: list[str]


def folded(cell: Cell) -> str:
    """Letters and digits only, in lower case and without accents."""
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", as_text(cell)).casefold()))


def find_header(grids: Sequence[Grid]) -> tuple[Grid, Header]:
    """The first row that names two coordinates. Whatever stands above it is a title."""
    found = [(grid, row) for grid in grids if (row := next(filter(_names_axes, first_rows(grid)), None))]
    if not found:
        raise _no_header(grids)
    if len(found) > 1 and found[0][0].delimiter is None:
        sheets = ", ".join(quoted(grid.sheet) for grid, _ in found)
        raise InputError(f"several sheets hold a table ({sheets}); choose one with --sheet.")
    grid, row = found[0]
    return grid, _header(row)


def _role(cell: Cell) -> str | None:
    if not isinstance(cell, str) or len(cell) > 200:
        return None
    name = folded(_UNIT.sub("", cell))
    return next((role for role, pattern in ROLES.items() if re.fullmatch(pattern, name)), None)


def _names_axes(row: Row) -> bool:
    roles = set(map(_role, row.cells[:1000]))
    return any(roles.issuperset(pair) for pair in PAIRS)


def _no_header(grids: Sequence[Grid]) -> InputError:
    for row in (row for grid in grids for row in first_rows(grid)):
        roles = set(map(_role, row.cells[:1000]))
        for pair in PAIRS:
            if len(roles - {None}) > 1 and (present := roles.intersection(pair)):
                return LineError(row.line, f"the header has no column {(set(pair) - present).pop()}.")
    return InputError(
        "its format is not recognised: it is not TSPLIB, VRPLIB or JSON, and has no header row "
        "with the columns x and y, or latitude and longitude."
    )


def _header(row: Row) -> Header:
    places: dict[str | None, list[int]] = {}
    for place, cell in enumerate(row.cells):
        places.setdefault(_role(cell), []).append(place)
    for role, (first, *others) in places.items():
        if others and role not in (None, "id", "name", "kind"):
            both = f"{quoted(row.cells[first])} and {quoted(row.cells[others[0]])}"
            raise LineError(row.line, f"the columns {both} both give {role}; rename or remove one.")
    columns = {role: at[0] for role, at in places.items() if role}
    axes = [pair for pair in PAIRS if set(pair) <= set(columns)]
    if len(axes) > 1:
        raise LineError(
            row.line, "there are both x and y, and latitude and longitude; rename or remove one pair."
        )
    columns |= _id_column(row, places)
    unused = [as_text(cell) for place, cell in enumerate(row.cells) if cell and place not in columns.values()]
    _check_meanings(row, columns, unused)
    return Header(row, columns, axes[0], unused)


def _id_column(row: Row, places: dict[str | None, list[int]]) -> dict[str, int]:
    """The column called id, else one called much the same, else a name, else a first one of no role."""
    called_id = [place for place in places.get("id", []) if folded(row.cells[place]) == "id"]
    first = [0] if 0 in places.get(None, []) else []
    candidates = [*called_id, *places.get("id", []), *places.get("name", []), *first]
    return {"id": candidates[0]} if candidates else {}


def _check_meanings(row: Row, columns: dict[str, int], unused: list[str]) -> None:
    """To pass over a column that was meant to keep customers off the drones would give a wrong answer."""
    if {"eligible", "truck only"} & set(columns):
        for role in {"eligible", "truck only"} & set(columns):
            heading = as_text(row.cells[columns[role]])
            if re.search(r"0\s*[=:]\s*(yes|true|eli|drone)|1\s*[=:]\s*(no|false)", heading, re.I):
                raise LineError(row.line, f"in the column {quoted(heading)}, 1 must mean yes and 0 no.")
        return
    for heading in unused:
        if re.search(r"dron|drohn|uav|elig|ellig|^flag$|^(can)?fly", folded(heading)):
            raise LineError(
                row.line,
                f"it is unclear what the column {brief(heading)} means; call it drone_eligible or truck_only "
                "if it says who a drone may serve, and otherwise give it a name that does not suggest so.",
            )
