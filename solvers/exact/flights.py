"""The drones are pooled in the LP. Here they get their flights, and flights that do not fit are ruled out."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from solvers.exact.packing import DOES_NOT_FIT, Schedule, best_schedule, fit
from solvers.kernels.jit import Flags, Floats, Longs

PACKING_NODES = 20_000_000
SHRINKING_NODES = 20_000


class FlightLimit(NamedTuple):
    """At most `most` of these customers fly."""

    customers: Longs
    most: int


def share_out(
    trips: Floats, flown: Longs, drones: int, enough: float, cutoff: float, deadline: float
) -> tuple[list[Longs], Schedule]:
    """Each drone's customers in the best schedule. `enough` and `cutoff` are those of `best_schedule`."""
    flown = _longest_first(trips, flown)
    schedule = best_schedule(trips[flown], drones, enough, cutoff, PACKING_NODES, deadline)
    return [flown[schedule.drone_of == drone] for drone in range(drones)], schedule


def long_flight_limits(trips: Floats, may_fly: Flags, drones: int, capacity: float) -> Iterator[FlightLimit]:
    for each in range(1, 5):
        # A drone has time for only `each` of these.
        long = np.flatnonzero(may_fly & (trips * (each + 1) > capacity))
        if len(long) > each * drones:
            yield FlightLimit(long, each * drones)


def against_flights(
    trips: Floats, eligible: Flags, flown: Longs, drones: int, capacity: float, deadline: float
) -> FlightLimit:
    """Fewer flights than the longest of these that do not fit, among them and any that are longer still."""

    def too_much(count: int) -> bool:
        return fit(trips[flown[:count]], drones, capacity, SHRINKING_NODES, deadline)[0] == DOES_NOT_FIT

    flown, count = _longest_first(trips, flown), len(flown)
    while count > 1 and too_much(count - 1):
        count -= 1
    longer = np.flatnonzero(eligible & (trips >= trips[flown[0]]))
    # A set that is only not known to fit says nothing about others.
    return FlightLimit(np.union1d(flown[:count], longer) if too_much(count) else flown, count - 1)


def _longest_first(trips: Floats, flown: Longs) -> Longs:
    return flown[np.argsort(-trips[flown], kind="stable")]
