"""Where times are multiples of some step, so is every vehicle's total, and bounds can be rounded."""

import math

import numpy as np

from solvers.kernels.jit import Floats

SCALES = (1, 100, 10_000)
NOISE = 1e-6  # in steps


def common_step(values: Floats) -> float:
    """The greatest decimal that divides all `values`, or 0."""
    for scale in SCALES:
        scaled = values * scale
        whole = np.round(scaled)
        on_grid = np.abs(scaled - whole) <= np.where(whole, 1e-9, 0.0)
        if np.abs(whole).max(initial=0) < 2**40 and on_grid.all():
            return int(np.gcd.reduce(whole.astype(np.int64), axis=None, initial=0)) / scale
    return 0.0


def tour_step(times: Floats) -> float:
    """A tour is its customers' round trips less the savings of its edges.

    These often share a larger step than the times do: every Manhattan tour of whole points is even.
    """
    step = common_step(times)
    if not step:
        return 0.0
    whole = np.round(times / step)
    savings = whole[1:, :1] + whole[:1, 1:] - whole[1:, 1:]
    return step * common_step(savings)  # its diagonal holds the round trips


def round_down(time: float, step: float) -> float:
    return min(time, (math.floor(time / step + NOISE) + NOISE) * step) if step and time < math.inf else time


def round_up(time: float, step: float) -> float:
    return max(time, math.ceil(time / step - 1e-3) * step) if step and time < math.inf else time
