"""The best of three bounds: the hardest customer alone, a spanning tree, and the loads' radial distances.

The last two pool the drones and put a price on their time. The makespan is at least any weighted mean of
the mean truck's time and the mean drone's. For costs, the price is the multiplier of the drones' shifts.
"""

import math

import numpy as np

from instance_gen import Instance
from solvers.bounding.graphs import depot_distances, spanning_tree
from solvers.bounding.limits import first_landings, flight_times, truck_distances
from solvers.budget import now
from solvers.checker import allowed
from solvers.kernels.jit import Floats

WORK = 1.5e8  # matrix entries read in all
MAX_ROUNDS, ROUNDS_PER_NODE = 600, 12
ROUNDING_MARGIN = 1e-9


def cheap_bound(instance: Instance, deadline: float) -> float:
    """Infinite if it shows that no plan keeps the rules."""
    if not instance.customers:
        return 0.0
    relaxation = Relaxation(instance)
    if relaxation.hardest == math.inf or relaxation.fewest_trucks > instance.trucks:
        return math.inf
    return max(relaxation.hardest, relaxation.radial(), relaxation.ascend(deadline)) * (1 - ROUNDING_MARGIN)


def first_returns(instance: Instance, out: Floats, home: Floats) -> Floats:
    """No truck that serves each customer is home earlier. Infinite where none can serve it."""
    rules, stops = instance.rules, instance.stops
    begun = np.maximum(out, stops.earliest)
    back = begun + stops.truck_service + home
    in_time = (begun <= allowed(stops.latest)) & (back <= allowed(rules.truck_shift) * (1 + 1e-12))
    return np.where(in_time & (stops.weights <= allowed(rules.truck_capacity)), back, np.inf)


class Relaxation:
    """Arrays are by customer, without the depot, and in the unit of the objective."""

    def __init__(self, instance: Instance) -> None:
        rules, stops = instance.rules, instance.stops
        self.by_cost = rules.objective == "cost"
        self.matrix = truck_distances(instance) if self.by_cost else instance.truck_times
        self.symmetric = instance.symmetric
        out, home = depot_distances(instance.truck_times, self.symmetric)
        driven, flown = first_returns(instance, out, home)[1:], first_landings(instance)[1:]
        if self.matrix is not instance.truck_times:
            self.symmetric = bool(np.array_equal(self.matrix, self.matrix.T))
            out, home = depot_distances(self.matrix, self.symmetric)
        self.may_fly = flown < np.inf
        self.trucks = min(instance.trucks, instance.customers)
        self.drones = min(instance.drones, int(self.may_fly.sum()))
        self.flights = np.where(self.may_fly, flight_times(instance)[1:], 0.0)
        self.drone_shift = allowed(rules.drone_shift)
        self.rate, self.fixed = (rules.truck_cost, rules.truck_fixed_cost) if self.by_cost else (1.0, 0.0)
        self.service = stops.truck_service[1:] * (not self.by_cost)
        self.round_trips = self.rate * (out + home)[1:] + self.fixed
        self.flight_costs = np.where(self.may_fly, 0.0, np.inf)
        if self.by_cost:
            self.flight_costs += rules.drone_cost * instance.drone_times[1:]
            driven = np.where(driven < np.inf, self.round_trips, np.inf)
            flown = self.flight_costs + rules.drone_fixed_cost
        self.hardest = float(np.minimum(driven, flown).max())
        self.shares = np.minimum(stops.weights[1:] / (allowed(rules.truck_capacity) or math.inf), 1.0)
        loads = math.ceil(self.shares[~self.may_fly].sum() - ROUNDING_MARGIN)
        self.fewest_trucks = max(loads, int(not self.may_fly.all()))
        self.first_price = 0.2
        if self.by_cost:
            limited = self.drone_shift < math.inf and self.flights.any()
            worth = np.median(self.round_trips) / np.median(self.flights[self.flights > 0]) if limited else 0
            self.first_price *= float(worth)

    def bound(self, total: float, price: float) -> float:
        """From the least that trucks and priced flights add up to."""
        if not self.by_cost:
            return total / (self.trucks + price * self.drones)
        return total * (1 - 1e-12) - (price * self.drones * self.drone_shift if price else 0.0)

    def radial(self) -> float:
        """A tour is no shorter than the mean of its customers' round trips, weighted by their loads."""
        driven = self.shares * self.round_trips + self.service
        return max(
            self.bound(float(np.minimum(driven, self.flight_costs + price * self.flights).sum()), price)
            for price in (self.first_price * np.append(0, np.geomspace(1e-3, 1e2, 40))).tolist()
        )

    def ascend(self, deadline: float) -> float:
        """Held and Karp's subgradient ascent, on the customers' degrees and on the price."""
        nodes = len(self.matrix)
        affordable = max(4, WORK / nodes**2 * (2 if self.symmetric else 1))
        rounds = int(min(MAX_ROUNDS, ROUNDS_PER_NODE * nodes, affordable))
        penalties, best, level, stride, was_late = np.zeros(nodes - 1), 0.0, 0.0, 1.0, False
        for done in range(rounds):
            if now() >= deadline:
                break
            price = self.first_price * math.exp(level)
            total, driving, flying, degrees = self._cheapest_tree(price, penalties)
            # Large penalties cancel, and leave their rounding errors behind.
            best = max(best, self.bound(total - 1e-12 * float(np.abs(penalties).sum()), price))
            late = flying > self.drones * (self.drone_shift if self.by_cost else driving / self.trucks)
            stride = max(0.003, stride * (0.6 if late != was_late else 1.0))
            level, was_late = min(9.0, max(-12.0, level + (stride if late else -stride))), late
            step = 0.25 * max(total, driving) / nodes * 0.004 ** (done / max(rounds, 30))
            penalties += step * np.minimum(degrees - 2, 2)
        return best

    def _cheapest_tree(self, price: float, penalties: Floats) -> tuple[float, float, float, Floats]:
        """Without each truck's last edge, a plan is a spanning tree in which a flight is a depot edge.

        Returns the least penalised cost of such a tree with its last edges, the trucks' part of it, the
        flying time and the degrees.
        """
        charges, count = penalties + self.service / 2, len(penalties)
        firsts = self.rate * self.matrix[0, 1:] + charges
        flights = self.flight_costs + price * self.flights
        at_depot = np.minimum(firsts, flights + 2 * penalties)
        customers, parents, keys = spanning_tree(
            self.matrix, self.symmetric, self.rate, np.append(0.0, charges), at_depot
        )
        flown = customers[parents == 0] - 1
        flown = flown[at_depot[flown] < firsts[flown]]
        lasts = self.rate * self.matrix[1:, 0] + charges + self.fixed
        ends = np.argsort(lasts)[: min(self.trucks, max(self.fewest_trucks, int((lasts < 0).sum())))]
        children = np.bincount(np.concatenate([parents, flown + 1, ends + 1]), minlength=count + 1)[1:]
        degrees = children.astype(np.float64) + 1
        penalised = float(keys.sum() + lasts[ends].sum())
        driving = penalised - float(penalties @ degrees + flights[flown].sum())
        return penalised - 2 * float(penalties.sum()), driving, float(self.flights[flown].sum()), degrees
