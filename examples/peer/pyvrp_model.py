"""A day with the cost objective, as PyVRP's data. Client i is node i + 1.

A drone is a vehicle whose arc from i to j is the way home from i, the turnaround and the way out to j.
PyVRP counts in whole numbers: times and loads are rounded against the plan, so its plans keep the rules.
"""

import math

import numpy as np
import pyvrp
from pyvrp.constants import MAX_VALUE

import pdsbench

TRUCK, DRONE = 0, 1
NO_LIMIT = np.iinfo(np.int64).max
# A typical drive, its cost and a typical load are all about this, so one range of penalties suits them all.
TYPICAL = 1e6
# Float noise that rounding ignores, and less than the checker allows.
NOISE = 1e-12


def problem_data(instance: pdsbench.Instance) -> pyvrp.ProblemData:
    rules, stops = instance.rules, instance.stops
    tick, gram = _round_scale(instance.truck_times), _round_scale(stops.weights)
    costs, durations = zip(_truck_arcs(instance), _drone_arcs(instance), strict=True)
    cent = tick * _typical(instance.truck_times) / _typical(costs[TRUCK])
    loaded = "capacity" in rules.kinds
    clients = [
        pyvrp.Client(
            node,
            delivery=[int(_up(stops.weights[node] * gram))] * loaded,
            # Rounding must not turn a window of one moment inside out.
            tw_early=min(int(_up(stops.earliest[node] * tick)), max(0, _down(stops.latest[node] * tick))),
            tw_late=max(0, _down(stops.latest[node] * tick)),
        )
        for node in range(1, instance.customers + 1)
    ]
    fleets = [
        (instance.trucks, rules.truck_capacity, rules.truck_shift, rules.truck_fixed_cost),
        (instance.drones, math.inf, rules.drone_shift, rules.drone_fixed_cost),
    ]
    vehicle_types = [
        pyvrp.VehicleType(
            count,
            capacity=[_down(capacity * gram)] * loaded,
            tw_late=_down(shift * tick),
            fixed_cost=int(_up(fixed_cost * cent)),
            profile=profile,
        )
        for profile, (count, capacity, shift, fixed_cost) in enumerate(fleets)
        if count
    ]
    # PyVRP is faster without durations, which matter only to windows and shifts.
    timed = bool({"windows", "shifts"} & set(rules.kinds))
    return pyvrp.ProblemData(
        [pyvrp.Location(0, 0)] * (instance.customers + 1),
        clients,
        [pyvrp.Depot(0)],
        vehicle_types,
        [_matrix(arcs * cent) for arcs in costs[: len(vehicle_types)]],
        [_matrix(arcs * tick * timed) for arcs in durations[: len(vehicle_types)]],
    )


def plan_of(solution: pyvrp.Solution) -> pdsbench.Solution:
    routes: tuple[list[list[int]], ...] = ([], [])
    for route in solution.routes():
        routes[route.vehicle_type()].append([stop.idx + 1 for stop in route if stop.is_client()])
    return pdsbench.Solution(*routes)


def _truck_arcs(instance: pdsbench.Instance) -> tuple[np.ndarray, np.ndarray]:
    """Costs and durations. Service differs by vehicle, so it is part of the arc that leaves a stop."""
    rules, times = instance.rules, instance.truck_times
    lengths = times if rules.truck_distances is None else rules.truck_distances
    return rules.truck_cost * lengths, instance.stops.truck_service[:, None] + times


def _drone_arcs(instance: pdsbench.Instance) -> tuple[np.ndarray, np.ndarray]:
    rules, half = instance.rules, instance.drone_times / 2
    is_customer = np.arange(len(half)) > 0
    flying = half[:, None] + half
    waits = rules.drone_service * is_customer[:, None] + rules.drone_turnaround * is_customer
    # A prohibitive cost keeps drones from a customer better than a penalty, which PyVRP would relax.
    barred = is_customer & ~instance.eligible
    return np.where(barred[:, None] | barred, math.inf, rules.drone_cost * flying), flying + waits


def _typical(values: np.ndarray) -> float:
    positive = values[values > 0]
    return float(np.median(positive)) if positive.size else 1.0


def _round_scale(values: np.ndarray) -> float:
    """Nine times a power of ten: decimals and thirds stay exact, so a route may end exactly on its limit."""
    return 9 * 10.0 ** round(math.log10(TYPICAL / (9 * _typical(values))))


def _up(values: np.ndarray) -> np.ndarray:
    return np.ceil(np.minimum(values * (1 - NOISE), MAX_VALUE)).astype(np.int64)


def _down(limit: float) -> int:
    return math.floor(limit * (1 + NOISE)) if limit < MAX_VALUE else NO_LIMIT


def _matrix(arcs: np.ndarray) -> np.ndarray:
    whole = _up(arcs)
    np.fill_diagonal(whole, 0)
    return whole
