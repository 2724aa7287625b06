"""Random customers in a square: spread evenly, in clusters, or half of each."""

import math

import numpy as np

from instance_gen.draft import Draft
from instance_gen.generators.draws import Draws

SIDE = 100.0
CLUSTER_SPREAD = 4.0
# As shares of the square's side.
DEPOT_POSITIONS = {"centre": (0.5, 0.5), "edge": (0.5, 0.0), "corner": (0.0, 0.0)}

Point = tuple[float, float]


def random_layout(layout: str, customers: int, depot: str, eligible_pct: int, seed: int) -> Draft:
    """One seed gives the same customers for any depot, and a larger eligible share includes a smaller."""
    draws = Draws(seed)
    clustered = {"uniform": 0, "mixed": customers // 2, "clustered": customers}[layout]
    points = _clusters(draws, clustered) + [point_in(draws, SIDE) for _ in range(customers - clustered)]
    eligible = np.zeros(customers + 1, dtype=bool)
    eligible[1:][draws.order(customers)[: eligible_pct * customers // 100]] = True
    home = point_in(draws, SIDE) if depot == "random" else depot_in(depot, SIDE)
    return Draft(
        ids=range(customers + 1),
        coordinates=np.array([home, *points]),
        eligible=eligible,
        name=f"{layout}-n{customers}",
    )


def point_in(draws: Draws, side: float) -> Point:
    return round(draws.uniform(side), 2), round(draws.uniform(side), 2)


def depot_in(position: str, side: float) -> Point:
    x, y = DEPOT_POSITIONS[position]
    return round(x * side, 2), round(y * side, 2)


def _clusters(draws: Draws, count: int) -> list[Point]:
    centres = [point_in(draws, SIDE) for _ in range(max(2, math.isqrt(count) // 2))]
    points: list[Point] = []
    while len(points) < count:
        x, y = (value + CLUSTER_SPREAD * draws.bell() for value in centres[draws.below(len(centres))])
        if 0 <= x <= SIDE and 0 <= y <= SIDE:
            points.append((round(x, 2), round(y, 2)))
    return points
