"""A plan as a table with a row for each stop or flight, perhaps rearranged in a spreadsheet.

Only the vehicle, the order and the id are read. Times are worked out afresh.
"""

import math
import re
import unicodedata
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from instance_gen.errors import InputError, LineError, quoted
from instance_gen.formats.grid import Grid, Row, as_text, first_rows
from instance_gen.formats.plain_numbers import number
from instance_gen.formats.plan_file import PlanFile
from instance_gen.instance import Id
from instance_gen.limits import MAX_FLEET

_ROLES = ("vehicle", "order", "id")
_VEHICLE = re.compile(r"(?:(t)(?:ruck)?|d(?:rone)?)[\s#_-]*(\d{1,9})?", re.I)
_RUN_AS_FORMULA = re.compile(r"'*(?:\s*[=+@-]|[\t\r])")
_NEGATIVE = re.compile(r"-\d+(\.\d+)?")


class _Stop(NamedTuple):
    place: int
    order: float
    label: str


def as_csv_text(text: str) -> str:
    """A leading apostrophe keeps a spreadsheet from running the text as a formula."""
    return f"'{text}" if _RUN_AS_FORMULA.match(text) and not _NEGATIVE.fullmatch(text) else text


def _from_csv_text(text: str) -> str:
    return text[1:] if text.startswith("'") and _RUN_AS_FORMULA.match(text) else text


def read_stop_list(grids: Sequence[Grid]) -> PlanFile:
    grid, header, columns = _find_header(grids)
    vehicles: dict[tuple[str, int], list[_Stop]] = {}
    for place, row in enumerate(_stop_rows(grid, header, columns)):
        cells = {role: as_text(row.cell(column)) for role, column in columns.items()}
        vehicle = _vehicle(cells["vehicle"], row.line)
        if not cells["id"]:
            raise LineError(row.line, "the id is empty.")
        order = (
            number(cells["order"].replace(",", "."), row.line, "order") if cells.get("order") else math.inf
        )
        label = cells["id"] if grid.delimiter is None else _from_csv_text(cells["id"])
        vehicles.setdefault(vehicle, []).append(_Stop(place, order, label))
    routes: dict[str, list[list[Id]]] = {"truck": [], "drone": []}
    doubts: dict[str, list[str]] = {}
    for (kind, count), stops in sorted(vehicles.items()):
        ordered, doubt = _in_order(stops)
        routes[kind] += [[] for _ in range(count - 1 - len(routes[kind]))] + [[s.label for s in ordered]]
        if doubt:
            doubts.setdefault(doubt, []).append(f"{kind} {count}")
    notes = tuple(doubt.format(", ".join(names)) for doubt, names in doubts.items())
    return PlanFile(routes["truck"], routes["drone"], notes=notes)


def _in_order(stops: list[_Stop]) -> tuple[list[_Stop], str | None]:
    """The numbers decide, so that sorting the sheet changes nothing, unless a pasted row has spoilt them."""
    by_number = sorted(stops, key=lambda stop: stop.order)
    numbers = {stop.order for stop in stops}
    if len(numbers - {math.inf}) == len(stops) or numbers == {math.inf}:
        moved = "The column order, not the rows' order, was followed for {}; empty it to go by the rows."
        return by_number, None if by_number == stops else moved
    spoilt = "The numbers in the column order repeat or are missing for {}, "
    if stops[-1].place - stops[0].place == len(stops) - 1:
        return stops, spoilt + "so the rows' order was followed."
    return by_number, spoilt + "so equal ones go by their rows, and empty ones last."


def _vehicle(text: str, line: int) -> tuple[str, int]:
    match = _VEHICLE.fullmatch(unicodedata.normalize("NFKC", text))
    if not match or not 1 <= (count := int(match[2] or 1)) <= MAX_FLEET:
        raise LineError(line, f"the vehicle is {quoted(text)}; write it as truck 1 or drone 2.")
    return "truck" if match[1] else "drone", count


def _stop_rows(grid: Grid, header: Row, columns: dict[str, int]) -> Iterator[Row]:
    for row in grid.rows(header.line):
        is_remark = as_text(row.cells[0]).startswith("#") and not row.cell(columns["id"])
        if not is_remark and not _columns(row) and (row.cell(columns["vehicle"]) or row.cell(columns["id"])):
            yield row


def _columns(row: Row) -> dict[str, int]:
    """Where each role stands, if this row is a header."""
    headings = ["".join(filter(str.isalnum, as_text(cell).casefold())) for cell in row.cells]
    places = {role: headings.index(role) for role in _ROLES if role in headings}
    return places if "vehicle" in places and "id" in places else {}


def _find_header(grids: Sequence[Grid]) -> tuple[Grid, Row, dict[str, int]]:
    found = [(grid, row) for grid in grids if (row := next(filter(_columns, first_rows(grid)), None))]
    if not found:
        raise InputError(
            "it is neither JSON, a .sol or .tour file, nor a table with the columns vehicle and id."
        )
    if len(found) > 1 and found[0][0].delimiter is None:
        sheets = ", ".join(quoted(grid.sheet) for grid, _ in found)
        raise InputError(f"several sheets hold a plan ({sheets}); hide or delete all but one.")
    grid, row = found[0]
    return grid, row, _columns(row)
