"""A customer table's points: in two columns or one, in the plane or in degrees."""

import re
from typing import NamedTuple

import numpy as np

from instance_gen.arrays import Floats
from instance_gen.formats.headings import CHOSEN, rank_of
from instance_gen.formats.table.cells import Entry, Table
from instance_gen.formats.table.header import GLOBE, JOINED, PLANE, POINT
from instance_gen.formats.vocabulary import DEGREE_WORDS, LENGTH_UNITS, TABLE_ROLES
from instance_gen.formats.words import words

_DEGREES = re.compile(r"([NSEW]?)\s*([-+.,\d]{1,30})\s*[°º]?\s*([NSEW]?)", re.I)
_LIMITS = {"latitude": 90, "longitude": 360}
_HEMISPHERES = {"latitude": ("N", "S"), "longitude": ("E", "W")}
_LATITUDE_FIRST = (
    "A point is read as latitude, then longitude; a heading such as lon_lat or x_y says otherwise."
)


class Points(NamedTuple):
    """`stated_plane` is true where the user or a unit says that x and y are no degrees."""

    coordinates: Floats
    geographic: bool
    stated_plane: bool = False
    notes: tuple[str, ...] = ()


def read_points(table: Table, axes: tuple[str, ...]) -> Points:
    if axes == JOINED:
        return _joined(table)
    columns = [table.headings.column(axis) for axis in axes]
    headings = [table.headings.texts[column] for column in columns]
    chosen = any(table.headings.rank(axis) == CHOSEN for axis in axes)
    if axes == PLANE and not chosen:
        axes = _axes_named(" ".join(headings)) or axes
    entries = [
        [table.entry(node, column, axis, required=True) for column, axis in zip(columns, axes, strict=True)]
        for node in range(len(table.rows))
    ]
    has_unit = any(word in LENGTH_UNITS or word.endswith("ing") for word in words(" ".join(headings)))
    return _points(table, entries, axes)._replace(stated_plane=chosen or has_unit)


def _axes_named(heading: str) -> tuple[str, ...] | None:
    """Longitude and latitude, in the order of a heading such as `x (lon), y (lat)` or `x, y (degrees)`."""
    parts = words(re.sub("(?i)(?<=lat)(?=lon|lng)|(?<=lon|lng|ong)(?=lat)|(?<=tude)(?=l)", " ", heading))
    named = tuple(axis for part in parts for axis in GLOBE if rank_of(part, TABLE_ROLES[axis]) is not None)
    if named:
        return GLOBE if named[0] == "longitude" else GLOBE[::-1]
    return GLOBE if DEGREE_WORDS.intersection(parts) or "°" in heading else None


def _joined(table: Table) -> Points:
    column, entries = table.headings.column("coordinates"), []
    well_known_text = False
    for node in range(len(table.rows)):
        entry = table.entry(node, column, required=True)
        if not (match := POINT.fullmatch(entry.text)):
            raise entry.fault(', and two coordinates are needed, as in "59.33, 18.06"')
        well_known_text |= bool(match[1])
        entries.append([entry._replace(cell=match[2]), entry._replace(cell=match[3])])
    heading = table.headings.texts[column]
    axes = GLOBE if well_known_text else _axes_named(" ".join(_without_degrees(heading)))
    if axes is None and "xy" in "".join(words(heading)):
        axes = PLANE
    return _points(table, entries, axes or GLOBE[::-1])._replace(notes=() if axes else (_LATITUDE_FIRST,))


def _without_degrees(heading: str) -> list[str]:
    """A word for degrees does not say which of the two comes first."""
    return [word for word in words(heading) if word not in DEGREE_WORDS]


def _points(table: Table, entries: list[list[Entry]], axes: tuple[str, ...]) -> Points:
    values = np.array([[_value(table, *each) for each in zip(row, axes, strict=True)] for row in entries])
    return Points(values[:, ::-1] if axes == GLOBE[::-1] else values, axes != PLANE)


def _value(table: Table, entry: Entry, axis: str) -> float:
    if axis not in _LIMITS:
        return table.numbers.read(*entry)
    match = _DEGREES.fullmatch(entry.cell) if isinstance(entry.cell, str) else None
    side = (match[1] + match[3]).upper() if match else ""
    degrees = table.numbers.read(
        match[2] if match else entry.cell, entry.line, entry.what, below_thousand=True
    )
    if abs(degrees) > _LIMITS[axis] or (side and (degrees < 0 or side not in _HEMISPHERES[axis])):
        swapped = "; it may have changed places with the longitude" if abs(degrees) <= 180 else ""
        raise entry.fault(f", which is no {axis} in decimal degrees{swapped if axis == 'latitude' else ''}")
    return -degrees if side == _HEMISPHERES[axis][1] else degrees
