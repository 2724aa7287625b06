"""Small instances whose numbers are hard on an LP, and starts that are no help."""

import numpy as np

from instance_gen import Instance
from solvers import Solution
from support.instances import KINDS, random_instance

FLAWS = ("scale", "closed roads", "zero times", "all three")


def awkward_instance(seed, flaw, most_customers=6):
    """In a unit from 1e-10 to 1e15. The road from the depot to the first customer is among the closed."""
    rng = np.random.default_rng([seed, FLAWS.index(flaw)])
    customers, trucks, drones = rng.integers([3, 1, 0], [most_customers + 1, 4, 3]).tolist()
    plain = random_instance(seed, customers, trucks, drones, KINDS[seed % 4])
    unit = 10.0 ** (seed % 26 - 10) if flaw in ("scale", "all three") else 1.0
    times, flights = plain.truck_times * unit, plain.drone_times * unit

    def some_roads(share):
        chosen = rng.random(times.shape) < share
        return np.triu(chosen) | np.triu(chosen).T if plain.symmetric else chosen

    if flaw in ("zero times", "all three"):
        times[some_roads(0.4)], flights[rng.random(len(flights)) < 0.3] = 0, 0
    if flaw in ("closed roads", "all three"):
        closed = min(1e30, unit * 10.0 ** rng.choice([5, 8, 11, 14, 20, 30]))
        times[some_roads(0.25)] = times[0, 1] = times[1, 0] = flights[rng.random(len(flights)) < 0.1] = closed
    return Instance(times, flights, plain.eligible, trucks=trucks, drones=drones)


def poor_start(instance):
    return Solution([range(1, instance.customers + 1)])
