"""Weights and time windows for any town. Each has its own draws, so that it changes nothing else."""

import math
from dataclasses import replace

import numpy as np

from instance_gen.arrays import Floats
from instance_gen.generators.draws import Draws
from instance_gen.instance import Instance

# Added to the seed, and beyond any that a user can give.
_WEIGHT_STREAM, _WINDOW_STREAM = 2**64, 2**65
# The default horizon, in drives to the farthest customer.
HORIZON_DRIVES = 4


def drawn_weights(customers: int, heaviest: int, seed: int) -> Floats:
    """Whole numbers from 1 to `heaviest`, behind the depot's 0."""
    draws = Draws(_WEIGHT_STREAM + seed)
    return np.array([0.0, *(1 + draws.below(heaviest) for _ in range(customers))])


def with_windows(town: Instance, width: float, percent: int, horizon: float | None, seed: int) -> Instance:
    """Each window lies around a moment between the truck's drive there and the horizon.

    So a truck can meet any one window, a wider window includes a narrower, and a larger share a smaller.
    """
    draws, drives = Draws(_WINDOW_STREAM + seed), town.truck_times[0].tolist()
    last = HORIZON_DRIVES * max(drives) if horizon is None else horizon
    middles = [math.ceil(100 * (drive + draws.uniform(max(0.0, last - drive)))) / 100 for drive in drives]
    earliest, latest = np.zeros(len(drives)), np.full(len(drives), math.inf)
    for index in draws.order(town.customers)[: percent * town.customers // 100]:
        middle = middles[index + 1]
        earliest[index + 1] = max(0.0, round(middle - width / 2, 9))
        latest[index + 1] = round(middle + width / 2, 9)
    return replace(town, rules=replace(town.rules, earliest=earliest, latest=latest))
