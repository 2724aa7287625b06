"""The arrays of an instance: their types, and how they are taken from a caller."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from instance_gen.errors import InputError

Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]


def float_array(name: str, values: Any, shape: tuple[int, ...]) -> Floats:
    try:
        array = np.ascontiguousarray(values, dtype=np.float64)
    except (TypeError, ValueError, OverflowError):
        raise InputError(f"{name} must be an array of numbers of the shape {shape}.") from None
    if array.shape != shape:
        raise InputError(f"{name} has the shape {array.shape}, and {shape[0]} nodes need {shape}.")
    return array


def frozen(array: NDArray[Any]) -> NDArray[Any]:
    view = array.view()
    view.flags.writeable = False
    return view
