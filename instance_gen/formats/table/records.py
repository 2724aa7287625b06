"""GeoJSON points (RFC 7946) and JSON lists of objects, read as the table that their properties make."""

import json
import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from instance_gen.draft import Draft
from instance_gen.errors import InputError, LineError, quoted
from instance_gen.formats.grid import Cell, Grid, Row, trimmed
from instance_gen.formats.headings import MOST_COLUMNS, rank_of
from instance_gen.formats.table.customers import read_customer_table
from instance_gen.formats.vocabulary import TABLE_ROLES
from instance_gen.limits import check_node_count
from instance_gen.options import InstanceOptions

_AXES = ("x", "y", "longitude", "latitude")
_DEGREES = re.compile("CRS:?84|4326|4258|4269")

# The number of a feature or an object, from 1, and its values by name.
Record = tuple[int, dict[str, Any]]


def is_records(values: Any) -> bool:
    if isinstance(values, list):
        return bool(values) and all(isinstance(value, dict) for value in values)
    return isinstance(values, dict) and values.get("type") in ("FeatureCollection", "Feature", "MultiPoint")


def read_records(values: Any, options: InstanceOptions) -> Draft:
    features = _features(values)
    kind, notes = "entry" if features is None else "feature", []
    try:
        records = list(enumerate(values, 1) if features is None else _points(features))
        if features is not None and (skipped := len(features) - len(dict(records))):
            notes.append(f"Features that are no points are left out: {skipped} of {len(features)}.")
        if not records:
            raise InputError("it has no features that are points.")
        draft = read_customer_table([_grid(records)], options, or_numbers=True)
    except LineError as error:
        cause = re.sub(r"on line (?=\d)", f"in {kind} ", error.cause)
        raise InputError(f"in {kind} {error.line}, {cause}" if error.line else cause) from None
    return replace(draft, lines={}, notes=[*draft.notes, *notes])


def _features(values: Any) -> list[Any] | None:
    if isinstance(values, list):
        return values if values[0].get("type") == "Feature" else None
    if values.get("crs") and not _DEGREES.search(json.dumps(values["crs"])):
        raise InputError("its crs is not longitude and latitude; export it as WGS 84 (EPSG:4326).")
    if values["type"] != "FeatureCollection":
        return [values if values["type"] == "Feature" else {"geometry": values}]
    if not isinstance(values.get("features"), list):
        raise InputError("a FeatureCollection needs a list of features.")
    return values["features"]


def _points(features: list[Any]) -> Iterator[Record]:
    for number, feature in enumerate(features, 1):
        geometry = feature.get("geometry") if isinstance(feature, dict) else None
        if not isinstance(geometry, dict):
            raise LineError(number, "there is no geometry.")
        if geometry.get("type") not in ("Point", "MultiPoint"):
            continue
        properties = feature["properties"] if isinstance(feature.get("properties"), dict) else {}
        named = {"id": feature["id"]} if "id" in feature else {}
        named |= {
            key: value
            for key, value in properties.items()
            if all(rank_of(key, TABLE_ROLES[axis]) != 0 for axis in _AXES)
        }
        points = geometry.get("coordinates")
        for point in points if geometry["type"] == "MultiPoint" and isinstance(points, list) else [points]:
            if not isinstance(point, list) or len(point) < 2:
                raise LineError(number, f"a point is a longitude and a latitude, not {quoted(point)}.")
            yield number, {"longitude": point[0], "latitude": point[1]} | named


def _grid(records: list[Record]) -> Grid:
    check_node_count(len(records))
    keys = list(dict.fromkeys(key for _, record in records for key in record))[:MOST_COLUMNS]
    rows = [
        Row(0, list(keys)),
        *(Row(line, [_cell(record.get(key)) for key in keys]) for line, record in records),
    ]
    return Grid(lambda first_line: iter(rows if first_line <= 1 else ()))


def _cell(value: Any) -> Cell:
    if type(value) is float or (type(value) is int and abs(value) < 2**53):
        return float(value)
    return "" if value is None else trimmed(value if isinstance(value, str) else json.dumps(value))
