"""An instance as the kernels see it."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from instance_gen import Instance
from solvers.kernels.jit import Flags, Floats, kernel

TILE = 32


class Problem(NamedTuple):
    times: Floats
    drone_times: Floats
    eligible: Flags  # all False when there is no drone
    trucks: int  # no more vehicles of a kind than customers, since the rest would be idle
    drones: int
    symmetric: bool
    epsilon: float  # a smaller change of time is rounding noise


def problem_of(instance: Instance) -> Problem:
    times = read_only(instance.truck_times)
    most = max(instance.customers, 1)
    # The median, since a huge time may stand for a closed road.
    typical = float(np.sort(times[0])[(instance.customers + 1) // 2]) or float(times[0].max()) or 1.0
    return Problem(
        times,
        read_only(instance.drone_times),
        read_only(instance.eligible & (instance.drones > 0)),
        min(instance.trucks, most),
        min(instance.drones, most),
        _is_symmetric(times),
        1e-9 * typical,
    )


def read_only(array: NDArray[Any]) -> NDArray[Any]:
    # Writable and read-only arrays are different types to numba; Ray hands out read-only ones.
    view = array.view()
    view.flags.writeable = False
    return view


@kernel
def _is_symmetric(times: Floats) -> bool:
    nodes = len(times)
    for first in range(0, nodes, TILE):
        for column in range(first, nodes):
            for row in range(first, min(first + TILE, nodes)):
                if times[row, column] != times[column, row]:
                    return False
    return True
