"""The recipe of Murray and Chu (2015), as section 3.5.1.1 of the thesis gives it.

The unit of length is a minute's travel at their 25 miles an hour, so both speeds are 1 and times are minutes.
"""

import math

import numpy as np

from instance_gen.draft import Draft
from instance_gen.formats.murray_chu import ENDURANCE_MINUTES
from instance_gen.generators.draws import Draws
from instance_gen.generators.layouts import Point, depot_in, point_in

REACH = ENDURANCE_MINUTES / 2
# How much of the drone's circle lies in the customers' square.
CIRCLE_INSIDE = {"centre": 1.0, "edge": 0.5, "corner": 0.25}


def murray_chu(customers: int, depot: str, in_range_pct: int, seed: int) -> Draft:
    """Exactly `in_range_pct` of the customers, rounded down, are in reach; 10 to 20% are too heavy."""
    draws = Draws(seed)
    side = REACH * math.sqrt(math.pi * CIRCLE_INSIDE[depot] * 100 / in_range_pct)
    home = depot_in(depot, side)
    near = in_range_pct * customers // 100
    points = [_point(draws, side, home, in_reach=rank < near) for rank in draws.order(customers)]
    most = customers // 5
    fewest = min(math.ceil(customers / 10), most)
    light = np.ones(customers + 1, dtype=bool)
    light[1:][draws.order(customers)[: fewest + draws.below(most - fewest + 1)]] = False
    return Draft(
        ids=range(customers + 1),
        coordinates=np.array([home, *points]),
        eligible=light,
        endurance=ENDURANCE_MINUTES,
        name=f"murray-chu-n{customers}",
        attributes={"time_unit": "minutes"},
    )


def _point(draws: Draws, side: float, home: Point, in_reach: bool) -> Point:
    while True:
        x, y = point_in(draws, side)
        east, north = x - home[0], y - home[1]
        if (east * east + north * north <= REACH * REACH + 1e-9) == in_reach:
            return x, y
