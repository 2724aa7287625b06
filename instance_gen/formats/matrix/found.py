"""What a matrix file gives, whatever its form, and what all forms share in getting there."""

import re
from collections.abc import Callable, Sequence
from typing import NamedTuple, NoReturn

import numpy as np

from instance_gen.arrays import Floats
from instance_gen.errors import InputError, LineError, brief, nearest, quoted
from instance_gen.formats import vocabulary as known
from instance_gen.formats.grid import Cell, as_text
from instance_gen.formats.id_lookup import IdLookup
from instance_gen.formats.typed_numbers import Numbers
from instance_gen.formats.words import words

# The unit of a matrix that says that it holds distances, and not in what.
SOME_LENGTH = "distance"
_WHOLE = re.compile(r"X?(\d{1,15}(?:\.\d+)?(?:[eE]\+?\d\d?)?)")
IN_FILE_ORDER = "The truck matrix has no ids, so its rows are taken in the order of the instance's own."
_MIRRORED = "One triangle of the truck matrix is all zeros, so the other is taken for both directions."


class Matrix(NamedTuple):
    """`unit` is what the file's `label` says, and `kilometres` are the distances that come with times."""

    values: Floats
    unit: str | None = None
    label: str = ""
    kilometres: Floats | None = None
    notes: tuple[str, ...] = ()


class Places(dict[Cell, int]):
    """The node of each label in a matrix, or -1 for a place that the instance does not have."""

    def __init__(self, lookup: IdLookup) -> None:
        self.lookup = lookup

    def __missing__(self, cell: Cell) -> int:
        text = as_text(cell).strip()
        place = self.lookup.place(text)
        # A data frame writes 7 as 7.0, and R heads its column X7.
        if place is None and (number := _WHOLE.fullmatch(text)) and float(number[1]).is_integer():
            place = self.lookup.place(int(float(number[1])))
        self[cell] = -1 if place is None else place
        return self[cell]


def unit_of(label: str) -> str | None:
    """Of a heading or a title. A unit behind a number, as in "within 10 km", is not the matrix's."""
    parts = words(re.sub(r"\d\s*[^\W\d]+|['\u2019]s\b", " ", label))
    if known.TIME_WORDS.isdisjoint(parts) and known.DISTANCE_WORDS.isdisjoint(parts):
        parts = [part for part in parts if part not in known.UNSURE_UNITS]
    if time := next((known.TIME_UNITS[part] for part in parts if part in known.TIME_UNITS), None):
        return time
    if known.TIME_WORDS.intersection(parts):
        return None
    length = next((known.LENGTH_UNITS[part] for part in parts if part in known.LENGTH_UNITS), None)
    return length or (SOME_LENGTH if known.DISTANCE_WORDS.intersection(parts) else None)


def completed(values: Floats, on_gap: Callable[[int, int], NoReturn]) -> tuple[Floats, tuple[str, ...]]:
    """With a zero diagonal, and mirrored if only one direction of each pair is given. NaN is a gap."""
    np.fill_diagonal(values, 0.0)
    notes: tuple[str, ...] = ()
    given = values > 0
    if given.any() and not (given & given.T).any():
        notes = (_MIRRORED,) if (given & (values.T == 0)).any() else ()
        values = np.fmax(values, values.T)
    if np.isnan(values.max()):
        on_gap(*divmod(int(np.isnan(values).argmax()), len(values)))
    return values, notes


def refuse_cell(cell: Cell, line: int, between: Sequence[str], numbers: Numbers) -> NoReturn:
    what = f"the time from {brief(between[0])} to {brief(between[1])}"
    if cell == "":
        raise LineError(line, f"{what} is empty.")
    raise LineError(line, f"{what} is {numbers.read(cell, line, what):g}, and a time cannot be negative.")


def refuse_pair(
    between: Sequence[str], absent: str | None, labels: Sequence[Cell], places: Places
) -> NoReturn:
    """`absent` is the id that `labels` lack, if any. One of theirs that is no id may be meant for it."""
    cause = f"there is no time from {brief(between[0])} to {brief(between[1])}"
    strangers = [as_text(label).strip() for label in labels if places[label] < 0 and label != ""]
    if absent is None or not strangers:
        raise InputError(f"{cause}.")
    stranger = next((label for label in strangers[:2000] if nearest(label, [absent])), strangers[0])
    raise InputError(
        f"{cause}, and {quoted(stranger)} is not an id of the instance.{nearest(stranger, [absent])}"
    )
