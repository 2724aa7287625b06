"""The drones' own problem, exactly: share out given flights so that the last lands as early as it can."""

from typing import NamedTuple

import numpy as np

from solvers.exact.grid import common_step, round_down
from solvers.kernels.clock import now
from solvers.kernels.jit import Floats, Ints, allocating_kernel

PRECISION = 2e-7
FITS, DOES_NOT_FIT, UNDECIDED = range(3)


class Schedule(NamedTuple):
    drone_of: Ints
    makespan: float
    bound: float  # no schedule ends earlier


def fit(trips: Floats, drones: int, capacity: float, nodes: int, deadline: float) -> tuple[int, Ints]:
    """Whether `trips`, longest first, fit on the drones within `capacity` each, and on which drones."""
    drone_of = np.full(len(trips), -1, np.int32)
    capacity = round_down(capacity, common_step(trips))
    return _fill_drones(trips, drones, capacity, nodes, deadline, drone_of), drone_of


def best_schedule(
    trips: Floats, drones: int, enough: float, cutoff: float, nodes: int, deadline: float
) -> Schedule:
    """Bisect on the capacity. Ending before `enough` is of no use, nor is ending after `cutoff`."""
    drone_of, loads = np.zeros(len(trips), np.int32), [0.0] * drones
    for index, trip in enumerate(trips.tolist()):
        drone_of[index] = idlest = loads.index(min(loads))
        loads[idlest] += trip
    high = max(loads, default=0.0)
    bound = low = max(float(trips.sum()) / max(drones, 1), float(trips.max(initial=0.0)))
    low = max(low, enough)
    while high > low * (1 + PRECISION) and low < cutoff and now() < deadline:
        capacity = cutoff if cutoff < high else (low + high) / 2
        verdict, found = fit(trips, drones, capacity, nodes, deadline)
        if verdict == FITS:
            drone_of, high = found, min(capacity, float(np.bincount(found, trips).max()))
        else:
            low, bound = capacity, capacity if verdict == DOES_NOT_FIT else bound
    return Schedule(drone_of, float(np.bincount(drone_of, trips).max(initial=0.0)), bound)


@allocating_kernel
def _fill_drones(
    trips: Floats, drones: int, capacity: float, nodes: int, deadline: float, drone_of: Ints
) -> int:
    """Depth first, a drone at a time. Each takes the longest trip left, so no schedule is met twice."""
    count = len(trips)
    chosen, loads, spare = np.zeros(count + 1, np.int64), np.zeros(count + 1), np.zeros(drones + 1)
    ahead = np.zeros((drones, count + 1))  # the sum of the trips from an index on that a drone may take
    spare[0] = drones * capacity - trips.sum() + 1e-12 * capacity
    if count == 0 or spare[0] < 0 or trips[0] > capacity:
        return DOES_NOT_FIT if count else FITS
    depth, drone, index, load, opening = 0, 0, 0, 0.0, True
    for node in range(nodes):
        if node % 65536 == 65535 and now() >= deadline:
            break
        if opening:
            for later in range(count - 1, -1, -1):
                ahead[drone, later] = ahead[drone, later + 1] + (trips[later] if drone_of[later] < 0 else 0.0)
        while index < count and (drone_of[index] >= 0 or load + trips[index] > capacity):
            index += 1
        if index < count and capacity - load - ahead[drone, index] <= spare[drone]:
            chosen[depth], loads[depth], drone_of[index] = index, load, drone
            depth, load, index, opening = depth + 1, load + trips[index], index + 1, False
            if depth == count:
                return FITS
        elif (
            drone + 1 < drones
            and capacity - load <= spare[drone]
            and _is_full(trips, drone_of, capacity - load)
        ):
            spare[drone + 1] = spare[drone] - (capacity - load)
            drone, index, load, opening = drone + 1, 0, 0.0, True
        else:
            # A drone's first trip has no alternative, so going back past it goes on to the drone before.
            while True:
                if depth == 0:
                    return DOES_NOT_FIT
                depth -= 1
                index, load, drone = chosen[depth], loads[depth], drone_of[chosen[depth]]
                drone_of[index] = -1
                if depth > 0 and drone_of[chosen[depth - 1]] == drone:
                    break
            dropped, opening = trips[index], False
            while index < count and trips[index] == dropped:
                index += 1
    return UNDECIDED


@allocating_kernel
def _is_full(trips: Floats, drone_of: Ints, room: float) -> bool:
    """A drone with room for a trip that is left might as well take it."""
    for index in range(len(trips) - 1, -1, -1):
        if drone_of[index] < 0:
            return trips[index] > room
    return True
