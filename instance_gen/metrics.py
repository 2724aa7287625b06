"""Distances between points. The upper-case rules are TSPLIB's (Reinelt 1995, section 2) and LKH's."""

from collections.abc import Callable, Iterator

import numpy as np

from instance_gen.arrays import Floats

EARTH_RADIUS_KM = 6371.0088
MINUTES_PER_HOUR = 60.0
KILOMETRES = {"km": 1.0, "metres": 0.001, "miles": 1.609344}
BLOCK_ENTRIES = 2**16

# Takes the x and y of the origins, as columns, and those of the destinations, as rows.
Rule = Callable[[Floats, Floats, Floats, Floats], Floats]


def _manhattan(x: Floats, y: Floats, to_x: Floats, to_y: Floats) -> Floats:
    return np.abs(x - to_x) + np.abs(y - to_y)


def _squared(x: Floats, y: Floats, to_x: Floats, to_y: Floats) -> Floats:
    return np.square(x - to_x) + np.square(y - to_y)


def _euclidean(*points: Floats) -> Floats:
    # Not hypot, whose last bit depends on the machine's C library.
    return np.sqrt(_squared(*points))


def _nearest_whole(values: Floats) -> Floats:
    return np.floor(values + 0.5)


def _maximum(x: Floats, y: Floats, to_x: Floats, to_y: Floats) -> Floats:
    return _nearest_whole(np.maximum(np.abs(x - to_x), np.abs(y - to_y)))


def _tsplib_geo(*points: Floats) -> Floats:
    """Coordinates are latitude and longitude as DDD.MM. The short pi is part of the definition."""
    lat, lon, to_lat, to_lon = (
        3.141592 * (np.trunc(angle) + 5.0 * (angle - np.trunc(angle)) / 3.0) / 180.0 for angle in points
    )
    q1, q2, q3 = np.cos(np.abs(lon - to_lon)), np.cos(np.abs(lat - to_lat)), np.cos(lat + to_lat)
    cosine = np.clip(0.5 * ((1.0 + q1) * q2 - (1.0 - q1) * q3), -1.0, 1.0)
    return np.floor(6378.388 * np.arccos(cosine) + 1.0)


def _great_circle(lon: Floats, lat: Floats, to_lon: Floats, to_lat: Floats) -> Floats:
    """Kilometres, by the haversine formula."""
    north, east = (np.sin(np.radians(np.abs(step)) / 2) ** 2 for step in (lat - to_lat, lon - to_lon))
    haversine = north + np.cos(np.radians(lat)) * np.cos(np.radians(to_lat)) * east
    return 2 * EARTH_RADIUS_KM * np.arcsin(np.sqrt(np.clip(haversine, 0.0, 1.0)))


def _north_then_east(lon: Floats, lat: Floats, to_lon: Floats, to_lat: Floats) -> Floats:
    """Kilometres along a meridian, plus those along the parallel halfway between the two points."""
    turn = np.abs(lon - to_lon) % 360
    east = np.minimum(turn, 360 - turn) * np.cos(np.radians((lat + to_lat) / 2))
    return EARTH_RADIUS_KM * np.radians(np.abs(lat - to_lat) + east)


TSPLIB_RULES: dict[str, Rule] = {
    "EUC_2D": lambda *points: _nearest_whole(_euclidean(*points)),
    "CEIL_2D": lambda *points: np.ceil(_euclidean(*points)),
    "FLOOR_2D": lambda *points: np.floor(_euclidean(*points)),
    "EXACT_2D": _euclidean,
    "MAN_2D": lambda *points: _nearest_whole(_manhattan(*points)),
    "MAX_2D": _maximum,
    "ATT": lambda *points: np.ceil(np.sqrt(_squared(*points) / 10.0)),
    "GEO": _tsplib_geo,
}
PLANE_RULES: dict[str, Rule] = {
    "manhattan": _manhattan,
    "euclidean": _euclidean,
    # The convention of the exact results on Solomon's instances.
    "euclidean-tenths": lambda *points: np.floor(10 * _euclidean(*points)) / 10,
    **TSPLIB_RULES,
}
GLOBE_RULES: dict[str, Rule] = {"great-circle": _great_circle, "manhattan": _north_then_east}


def rules(geographic: bool) -> dict[str, Rule]:
    return GLOBE_RULES if geographic else PLANE_RULES


def time_scale(geographic: bool) -> float:
    """Kilometres at km/h give hours, and results are in minutes."""
    return MINUTES_PER_HOUR if geographic else 1.0


def flight_rule(truck_rule: str | None, geographic: bool) -> str:
    """A straight line, in the trucks' unit: ATT and GEO distances are not in that of their coordinates."""
    if geographic:
        return "great-circle"
    return truck_rule if truck_rule in ("ATT", "GEO") else "euclidean"


def from_depot(points: Floats, rule: Rule) -> Floats:
    distances = rule(points[:1, 0], points[:1, 1], points[:, 0], points[:, 1])
    distances[0] = 0.0
    return distances


def time_blocks(points: Floats, rule: str, geographic: bool, speed: float) -> Iterator[tuple[slice, Floats]]:
    """The matrix of times a few rows at a go, so that no temporary array is as large as the matrix."""
    x, y = points.T.copy()
    step = max(1, BLOCK_ENTRIES // len(points))
    for first in range(0, len(points), step):
        rows = slice(first, first + step)
        block = rules(geographic)[rule](x[rows, None], y[rows, None], x, y) * time_scale(geographic) / speed
        np.fill_diagonal(block[:, first:], 0.0)
        yield rows, block


def time_matrix(points: Floats, rule: str, geographic: bool, speed: float) -> Floats:
    times = np.empty((len(points), len(points)))
    for rows, block in time_blocks(points, rule, geographic, speed):
        times[rows] = block
    return times
