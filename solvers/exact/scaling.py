"""An LP's tolerances are absolute, so a model is only trusted for values near the one it was scaled for."""

import numpy as np

from solvers.kernels.jit import Floats

SCALED_VALUE = 1000.0
NEGLIGIBLE = 1e-6
SMALLEST_VALUE = 1e-290  # the factor for a smaller one would overflow


def scale_for(value: float) -> float:
    return SCALED_VALUE / max(value, SMALLEST_VALUE)


def is_outgrown(scale: float, value: float) -> bool:
    """Whether `value` has fallen so far that the model must be built again."""
    return scale_for(value) > 2 * scale


def coefficients(values: Floats, scale: float, most: float = 2 * SCALED_VALUE) -> Floats:
    """Scaled, and brought within what an LP can tell apart. None grows, so every bound still holds."""
    scaled = np.minimum(values, most / scale) * scale
    return np.where(scaled < NEGLIGIBLE, 0.0, scaled)


def trusted(scaled_bound: float, scale: float) -> float:
    """SCIP's bound, less what its tolerances may have added."""
    return max(0.0, scaled_bound - 1e-7 * max(scaled_bound, SCALED_VALUE)) / scale
