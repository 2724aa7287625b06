"""Matches an instance's points with a router's, which it has moved to the nearest road."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from instance_gen import metrics
from instance_gen.arrays import Floats
from instance_gen.draft import Draft
from instance_gen.errors import InputError, brief
from instance_gen.limits import check_node_count

# Within the first the order decides. Beyond the second a match is noted, and beyond the last refused.
SAME_KM, DOUBTFUL_KM, ELSEWHERE_KM = 0.03, 0.25, 2.0


class Match(NamedTuple):
    """The answer's row and column of each node, and the shape that its matrix must have."""

    origins: Sequence[int]
    destinations: Sequence[int]
    shape: tuple[int, int]
    notes: tuple[str, ...]


def matched(ends: list[Any], draft: Draft) -> Match | None:
    """`ends` are the answer's sources and destinations. None if they or the instance have no degrees."""
    sources, targets = map(_located, ends)
    if sources is None or targets is None or draft.coordinates is None:
        return None
    try:
        origins, notes = _positions("sources", sources, draft)
        same = np.array_equal(sources, targets)
        destinations = origins if same else _positions("destinations", targets, draft)[0]
    except InputError:
        if draft.geographic:
            raise
        return None
    return Match(origins, destinations, (len(sources), len(targets)), notes)


def _located(places: Any) -> Floats | None:
    """Longitude, latitude, and the kilometres that the router says it moved the point."""
    try:
        rows = [
            [*(place.get("location") or (place["lon"], place["lat"])), 0.001 * _moved(place)]
            for place in (places[0] if isinstance(places[0], list) else places)
        ]
        located = np.array(rows, dtype=np.float64).reshape(len(rows), 3)
    except (TypeError, LookupError, AttributeError, ValueError, OverflowError):
        return None
    check_node_count(len(located))
    return located if (np.abs(located) <= (360, 90, 1e5)).all() else None


def _moved(place: dict[str, Any]) -> float:
    return place.get("distance") or place.get("snapped_distance") or 0.0


def _positions(key: str, places: Floats, draft: Draft) -> tuple[list[int], tuple[str, ...]]:
    assert draft.coordinates is not None
    nodes, (lon, lat) = len(draft.ids), draft.coordinates.T[:, :, None]
    if len(places) < nodes:
        raise InputError(f"the answer has {len(places)} {key}, and the instance {nodes} nodes.")
    apart = metrics.GLOBE_RULES["great-circle"](lon, lat, places[:, 0], places[:, 1])
    misfit = np.abs(apart - places[:, 2])
    positions = np.arange(nodes)
    if (misfit.diagonal() > misfit.min(axis=1) + SAME_KM).any():
        from scipy.optimize import linear_sum_assignment

        positions = linear_sum_assignment(misfit + SAME_KM * (1 - np.eye(*misfit.shape)))[1]
    worst = int(misfit[np.arange(nodes), positions].argmax())
    label, off = brief(draft.ids[worst]), misfit[worst, positions[worst]]
    if off > ELSEWHERE_KM:
        raise InputError(
            f"the matrix's {key} are not at the table's points: {label} is {off:,.1f} km from its own; "
            "ask the router again with these points, each as longitude,latitude."
        )
    note = (
        f"The truck matrix's place for {label} lies {off:.1f} km from it; check that it is of these points."
    )
    return positions.tolist(), (note,) if off > DOUBTFUL_KM else ()
