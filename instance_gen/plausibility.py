"""Notes on what is well formed, but probably not what its author meant. Each names the cause and the fix."""

from collections.abc import Iterator, Mapping

import numpy as np

from instance_gen import metrics
from instance_gen.errors import brief
from instance_gen.instance import Id, Instance

PLAUSIBLE_KMH = (3.0, 200.0)
# A stray point lies so many times as far from the middle as most do, and on the globe so many km.
STRAY_RATIO, STRAY_KM = 20, 300
ROWS_SAMPLED = 100


def doubts(instance: Instance, lines: Mapping[Id, int], *, stated_plane: bool = False) -> Iterator[str]:
    """`lines` says where each id stands in its file."""
    yield from _zero_times(instance)
    if instance.coordinates is None:
        return
    yield from _stray_points(instance, lines)
    if instance.geographic:
        yield from _implied_speed(instance)
    elif instance.attributes.get("truck_metric") == "GEO":
        yield from _decimal_degrees(instance)
    elif not stated_plane:
        yield from _degrees_as_plane(instance)


def _zero_times(instance: Instance) -> Iterator[str]:
    points, metric = instance.coordinates, instance.attributes.get("truck_metric")
    nodes = np.arange(instance.customers + 1)
    rows = nodes[:: len(nodes) // ROWS_SAMPLED + 1]
    apart = rows[:, None] != nodes if points is None else (points[rows, None] != points).any(axis=2)
    zeros = apart & (instance.truck_times[rows] == 0)
    share = zeros.sum() / max(1, apart.sum())
    if metric != "matrix" and zeros.any(axis=1).mean() > 0.5:
        which = "most distances" if share > 0.5 else "the distances between most neighbours"
        yield f"{metric} rounds {which} to 0; --truck-metric euclidean does not round."
    elif metric == "matrix" and share > 0.4:
        yield f"{share:.0%} of the truck times are 0; fill in the whole matrix, both triangles of it."
    elif metric == "matrix" and instance.customers > 1 and apart.any():
        for way, axis in (("from", 1), ("to", 0)):
            for node in np.flatnonzero(~instance.truck_times.any(axis=axis))[:1]:
                yield f"Every truck time {way} {brief(instance.ids[node])} is 0; check the matrix there."


def _stray_points(instance: Instance, lines: Mapping[Id, int]) -> Iterator[str]:
    assert instance.coordinates is not None
    points, globe = instance.coordinates, instance.geographic
    rule = metrics.rules(globe)["great-circle" if globe else "euclidean"]
    middle = np.median(points, axis=0)[:, None]
    away, swapped = (rule(*middle, *axes) for axes in (points.T, points.T[::-1]))
    far = STRAY_RATIO * np.median(away[away > 0]) if (away > 0).sum() > 2 else STRAY_KM if globe else np.inf
    at_zero, is_swapped = ~points.any(axis=1), swapped * STRAY_RATIO < away
    stray = (away > far) & (at_zero | is_swapped | (globe & (away > STRAY_KM)))
    # A depot at 0, 0 is usual in the plane.
    stray[0] &= globe or away[0] > 50 * far
    for node in np.flatnonzero(stray)[:5]:
        label, (x, y) = instance.ids[node], points[node]
        where = f"{brief(label)} (line {lines[label]})" if label in lines else brief(label)
        place, distance = (f"{y:g}, {x:g}", f"{away[node]:,.0f} km") if globe else (f"{x:g}, {y:g}", "far")
        fix = "its two coordinates seem swapped" if is_swapped[node] else "check its coordinates"
        yield f"{where} is at {place}, {distance} from the rest; {fix}."


def _implied_speed(instance: Instance) -> Iterator[str]:
    """Seconds or metres taken for minutes show in the speed that they imply."""
    assert instance.coordinates is not None
    times = instance.truck_times[0]
    if instance.attributes.get("truck_metric") == "matrix" and times.any():
        kilometres = metrics.from_depot(instance.coordinates, metrics.GLOBE_RULES["great-circle"])
        speed = float(np.median(kilometres[times > 0] / times[times > 0])) * metrics.MINUTES_PER_HOUR
        if not PLAUSIBLE_KMH[0] <= speed <= PLAUSIBLE_KMH[1]:
            yield f"The truck matrix implies {speed:.3g} km/h as the crow flies; check --matrix-unit."


def _decimal_degrees(instance: Instance) -> Iterator[str]:
    assert instance.coordinates is not None
    values = instance.coordinates.ravel()
    minutes = np.round(np.abs(values) % 1 * 100, 6)
    if (minutes > 60).mean() > 0.05:
        worst = int(minutes.argmax())
        yield (
            f"GEO is degrees.minutes, and {values[worst]:g} has {minutes[worst]:g} minutes; "
            "for decimal degrees use a table with latitude and longitude."
        )


def _degrees_as_plane(instance: Instance) -> Iterator[str]:
    """A small cloud, far from the origin, within the range of degrees and with their many decimals."""
    assert instance.coordinates is not None
    points = instance.coordinates[instance.coordinates.any(axis=1)]
    if len(points) < 2:
        return
    reach, extent = np.abs(points).max(axis=0), np.ptp(points, axis=0).max()
    fine = (np.abs(points - points.round(1)) > 1e-9).mean() > 0.5
    if fine and reach.min() <= 90 and 1 < reach.max() <= 180 and 0 < 4 * extent < min(reach.max(), 60):
        yield (
            "x and y look like degrees, and are taken as points in the plane; if they are degrees, call them "
            "longitude and latitude, or give --column longitude=x --column latitude=y."
        )
