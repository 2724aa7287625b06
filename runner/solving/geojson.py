"""A plan for a map, as GeoJSON (RFC 7946): the depot, the trucks' routes, the flights and the stops."""

import json
import math
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any

from runner.solving.stop_table import FEATURE_KEY, Cell, Row, StopTable, Time

Position = list[float]


def as_geojson(table: StopTable) -> bytes:
    features = ",\n".join(json.dumps(feature, allow_nan=False) for feature in _features(table))
    return f'{{"type": "FeatureCollection", "features": [\n{features}\n]}}\n'.encode()


def _features(table: StopTable) -> Iterator[dict[str, Any]]:
    assert table.instance.coordinates is not None
    places = [[math.remainder(x, 360), y] for x, y in table.instance.coordinates.tolist()]
    yield _feature("depot", {"type": "Point", "coordinates": places[0]}, table.about(0))
    for day in table.days:
        if day.kind == "truck":
            route = _line([places[node] for node in (0, *day.customers, 0)])
            facts: Row = {"vehicle": day.name, "stops": len(day.customers), "back": table.moment(day.home)}
            yield _feature("route", route, facts)
        for node, row in zip(day.customers, table.rows_of(day), strict=True):
            if day.kind == "drone":
                yield _feature("flight", _line([places[0], places[node], places[0]]), row)
            yield _feature("stop", {"type": "Point", "coordinates": places[node]}, row)


def _feature(kind: str, geometry: dict[str, Any], row: Row) -> dict[str, Any]:
    properties = {FEATURE_KEY: kind, **{heading: _property(cell) for heading, cell in row.items()}}
    return {"type": "Feature", "geometry": geometry, "properties": properties}


def _property(cell: Cell) -> str | float | None:
    if not isinstance(cell, Time):
        return cell
    return float(str(cell)) if cell.day_start is None else str(cell)


def _line(positions: Sequence[Position]) -> dict[str, Any]:
    """Cut where it crosses the antimeridian, or a map would draw it around the globe."""
    parts = [[positions[0]]]
    for (x, y), (next_x, next_y) in pairwise(positions):
        if abs(next_x - x) > 180:
            edge, span = math.copysign(180, x), 360 - abs(next_x - x)
            crossing = y + (next_y - y) * (abs(edge - x) / span if span else 0)
            parts[-1].append([edge, crossing])
            parts.append([[-edge, crossing]])
        parts[-1].append([next_x, next_y])
    if len(parts) == 1:
        return {"type": "LineString", "coordinates": parts[0]}
    return {"type": "MultiLineString", "coordinates": parts}
