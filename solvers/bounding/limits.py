"""What the rules leave to a single vehicle."""

import numpy as np
from numpy.typing import NDArray

from instance_gen import Instance
from solvers.checker import allowed


def first_landings(instance: Instance) -> NDArray[np.float64]:
    """When a drone that serves each customer first is home. Infinite where no drone can serve it."""
    rules, stops, half = instance.rules, instance.stops, instance.drone_times / 2
    served = np.maximum(rules.drone_turnaround + half, stops.earliest)
    home = served + rules.drone_service + half
    possible = instance.eligible & (served <= allowed(stops.latest)) & (home <= allowed(rules.drone_shift))
    return np.where(possible & (instance.drones > 0), home, np.inf)


def flight_times(instance: Instance) -> NDArray[np.float64]:
    """How long each flight keeps a drone busy, without any wait."""
    return instance.drone_times + instance.rules.drone_turnaround + instance.rules.drone_service


def truck_distances(instance: Instance) -> NDArray[np.float64]:
    """What `truck_cost` is paid for."""
    distances = instance.rules.truck_distances
    return instance.truck_times if distances is None else distances


def tour_costs(instance: Instance) -> NDArray[np.float64]:
    """What each arc costs, with half of a truck's fixed cost on the way out and half on the way home."""
    costs = instance.rules.truck_cost * truck_distances(instance)
    costs[0, 1:] += instance.rules.truck_fixed_cost / 2
    costs[1:, 0] += instance.rules.truck_fixed_cost / 2
    return costs
