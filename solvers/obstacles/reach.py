"""Which vehicles could serve each customer, were it the only one."""

from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from instance_gen import Instance
from solvers.checker import allowed

Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]

# Sums here are rounded otherwise than the checker's, and a proof must not rest on that.
_ROUNDING = 1e-11


def beyond(amount: Floats | float, limit: Floats | float) -> Flags:
    return np.greater(amount * (1 - _ROUNDING), allowed(np.asarray(limit)))


class Reach:
    """Arrays are by node. Times need not be metric, so only the `shortest` ways prove anything.

    The direct ways cost nothing to find, and where they reach, the shortest do too.
    """

    def __init__(self, instance: Instance, *, shortest: bool) -> None:
        self.instance, self.shortest = instance, shortest
        rules, stops, half = instance.rules, instance.stops, instance.drone_times / 2
        self.may_fly = instance.eligible & (instance.drones > 0)
        self.drone_start = np.maximum(stops.earliest, rules.drone_turnaround + half)
        self.drone_home = self.drone_start + rules.drone_service + half
        self.way_home = self.ways(0, backwards=True)
        self.truck_start = np.maximum(stops.earliest, self.ways(0))
        self.truck_home = self.truck_start + stops.truck_service + self.way_home

    @cached_property
    def flyable(self) -> Flags:
        late = beyond(self.drone_start, self.instance.stops.latest)
        return self.may_fly & ~late & ~beyond(self.drone_home, self.instance.rules.drone_shift)

    @cached_property
    def drivable(self) -> Flags:
        heavy = beyond(self.instance.stops.weights, self.instance.rules.truck_capacity)
        return ~heavy & self._in_time(self.truck_start, slice(None))

    def share_a_truck(self, node: int) -> Flags:
        """Whom a truck could serve on the same tour as `node`, before it or after."""
        stops = self.instance.stops
        leaving = self.truck_start + stops.truck_service
        after = self._in_time(np.maximum(self.truck_start, leaving[node] + self.ways(node)), slice(None))
        reached = leaving + self.ways(node, backwards=True)
        before = self._in_time(np.maximum(self.truck_start[node], reached), node)
        heavy = beyond(stops.weights + stops.weights[node], self.instance.rules.truck_capacity)
        return (after | before) & ~heavy

    def ways(self, node: int, *, backwards: bool = False) -> Floats:
        """A truck's times from `node` to every other, or from every other to it."""
        times = self.instance.truck_times.T if backwards else self.instance.truck_times
        return _dijkstra(times, self.instance.stops.truck_service, node) if self.shortest else times[node]

    def _in_time(self, starts: Floats, nodes: int | slice) -> Flags:
        stops = self.instance.stops
        home = starts + stops.truck_service[nodes] + self.way_home[nodes]
        return ~beyond(starts, stops.latest[nodes]) & ~beyond(home, self.instance.rules.truck_shift)


def _dijkstra(times: Floats, services: Floats, source: int) -> Floats:
    """A truck serves every customer that it passes through."""
    least, unsettled = times[source].copy(), np.arange(len(times)) != source
    for _ in range(len(times) - 1):
        node = np.where(unsettled, least, np.inf).argmin()
        unsettled[node] = False
        np.minimum(least, least[node] + services[node] + times[node], out=least)
    return least
