"""What one tree decides: is there a plan that beats both a target and the incumbent?

Either objective becomes the least sum of route and flight costs, with limits on each tour and on each
drone. For a makespan the limits are the target, and the sum is the drones' work: a team orienteering
problem. Where nobody can fly, it is the trucks' time.
"""

import math

import numpy as np

from instance_gen import Instance
from solvers.bounding.graphs import depot_distances
from solvers.bounding.limits import first_landings, flight_times, tour_costs
from solvers.checker import allowed
from solvers.exact.grid import round_down
from solvers.exact.incumbent import Incumbent
from solvers.exact.scaling import coefficients, is_outgrown, scale_for
from solvers.kernels.jit import Flags, Floats


class Day:
    """An instance's numbers. What a stop adds is shared between its two arcs, which keeps any symmetry."""

    def __init__(self, instance: Instance) -> None:
        self.rules = rules = instance.rules
        self.nodes, self.by_cost = instance.customers + 1, rules.objective == "cost"
        self.times = instance.truck_times + _halved(instance.stops.truck_service)
        self.flights = flight_times(instance)
        self.may_fly = first_landings(instance) < np.inf
        self.weights = instance.stops.weights
        self.capacity = allowed(rules.truck_capacity)
        self.trucks = min(instance.trucks, instance.customers)
        # Where only costs count, one drone without a shift is as good as many.
        enough = 1 if self.by_cost and rules.drone_shift == math.inf else instance.drones
        self.drones = min(instance.drones, enough, int(self.may_fly.sum()))
        self.costs, self.flight_costs = self.times, self.flights
        if self.by_cost:
            self.costs, self.flight_costs = tour_costs(instance), rules.drone_cost * instance.drone_times
        self.symmetric = instance.symmetric and bool(np.array_equal(self.costs, self.costs.T))
        self.out, self.home = depot_distances(self.times, self.symmetric)

    @property
    def horizon(self) -> float:
        """Above the value of any plan."""
        driving = self.costs.max(axis=1).sum() + self.trucks * self.costs[0].max()
        flying = self.flight_costs[self.may_fly].sum() + self.drones * self.rules.drone_fixed_cost
        return float(2 * (driving + flying)) or 1.0


class Question:
    """Costs and bounds are scaled for the LP. The limits fall with the incumbent."""

    def __init__(self, day: Day, incumbent: Incumbent, target: float) -> None:
        """For a makespan, `target` is a multiple of the tours' step."""
        self.day, self.incumbent, self.target = day, incumbent, target
        self.counts_flying = not day.by_cost and bool(day.flights[self.may_fly()].any())
        self.scale = scale_for(self._most())
        self.costs = coefficients(day.costs * (not self.counts_flying), self.scale)
        self.flight_costs = coefficients(day.flight_costs, self.scale)
        self.drone_cost = day.rules.drone_fixed_cost * day.by_cost * self.scale

    @property
    def tour_limit(self) -> float:
        shift, step = allowed(self.day.rules.truck_shift), self.incumbent.truck_step
        if self.day.by_cost:
            return shift
        return min(shift, self.incumbent.longest_tour, round_down(self.target - step / 2, step))

    @property
    def flying_limit(self) -> float:
        shift = allowed(self.day.rules.drone_shift)
        return shift if self.day.by_cost else min(shift, self.incumbent.longest_flying, self.target)

    @property
    def ceiling(self) -> float:
        """No plan that answers the question costs more."""
        return self._most() * self.scale

    @property
    def outgrown(self) -> bool:
        return is_outgrown(self.scale, self._most())

    def value_bound(self, bound: float) -> float:
        """From a bound on the sum, to one on the value of the plans under the incumbent's cutoff."""
        if bound > self.ceiling:
            return self.target
        return min(self.target, bound / self.sum_at(1.0))

    def sum_at(self, value: float) -> float:
        """No plan of this value has a greater sum."""
        vehicles = 1 if self.day.by_cost else self.day.drones if self.counts_flying else self.day.trucks
        return value * self.scale * vehicles

    def may_fly(self) -> Flags:
        return self.day.may_fly & (self.day.flights <= self.flying_limit)

    def arcs(self) -> Flags:
        """Those that fit in some route."""
        day = self.day
        fits = day.out[:, None] + day.times + day.home <= self.tour_limit * (1 + 1e-12)
        fits &= (np.add.outer(day.weights, day.weights) <= day.capacity) & ~np.eye(day.nodes, dtype=np.bool_)
        fits &= self.costs <= self.ceiling
        return fits | fits.T if day.symmetric else fits

    def resources(self) -> list[tuple[Floats, float]]:
        """What each arc uses of two resources, and their limits. The first is finite, and the tighter."""
        day = self.day
        time, load = (day.times, self.tour_limit), (_halved(day.weights), day.capacity)
        none = (np.zeros_like(day.times), math.inf)
        if day.weights.sum() <= day.capacity:
            return [time if self.tour_limit < math.inf else (none[0] + 1, float(day.nodes)), none]
        if self.tour_limit == math.inf:
            return [load, none]
        near = np.sort(day.times[1:], axis=1)[:, min(3, day.nodes - 1)]
        by_time = not day.by_cost or near.sum() * day.capacity >= day.weights.sum() * self.tour_limit
        return [time, load] if by_time else [load, time]

    def _most(self) -> float:
        if self.day.by_cost:
            return min(self.target, self.incumbent.dearest)
        return (
            self.day.drones * self.flying_limit if self.counts_flying else self.day.trucks * self.tour_limit
        )


def _halved(amounts: Floats) -> Floats:
    return np.add.outer(amounts / 2, amounts / 2) * ~np.eye(len(amounts), dtype=np.bool_)
