"""Exact optima by dynamic programming over subsets, for up to about nine customers."""

import math
import operator

import numpy as np


def tour_times(instance):
    """The shortest tour through each subset of customers, indexed by bit mask."""
    count, times = instance.customers, instance.truck_times.tolist()
    paths = [[math.inf] * count for _ in range(1 << count)]
    for mask in range(1, 1 << count):
        members = [i for i in range(count) if mask >> i & 1]
        for last in members:
            rest = mask ^ (1 << last)
            options = (paths[rest][i] + times[i + 1][last + 1] for i in members if i != last)
            paths[mask][last] = min(options, default=times[0][last + 1])
    return [0.0] + [min(ends[i] + times[i + 1][0] for i in range(count)) for ends in paths[1:]]


def optimum(instance):
    """The least makespan or cost under any mix of rules, and infinity where no plan keeps them."""
    join = operator.add if instance.rules.objective == "cost" else max
    masks = range(1 << instance.customers)
    if instance.rules.kinds:
        tours, flights = _best_routes(instance, flies=False), _best_routes(instance, flies=True)
    else:
        trips = np.where(instance.eligible, instance.drone_times, math.inf)[1:].tolist()
        tours = tour_times(instance)
        flights = [sum(trip for i, trip in enumerate(trips) if mask >> i & 1) for mask in masks]
    best = [0.0] + [math.inf] * (len(masks) - 1)
    for worth in [tours] * instance.trucks + [flights] * instance.drones:
        best = [min(join(worth[part], best[mask ^ part]) for part in _subsets(mask)) for mask in masks]
    return float(best[-1])


def _best_routes(instance, flies):
    """What one vehicle's best route through each subset is worth, by trying every order."""
    rules, times, trips = instance.rules, instance.truck_times.tolist(), instance.drone_times.tolist()
    lengths = times if rules.truck_distances is None else rules.truck_distances.tolist()
    weights, earliest, latest, services = (array.tolist() for array in instance.stops)
    customers = [node for node in range(1, len(trips)) if instance.eligible[node] or not flies]
    best = [0.0] + [math.inf] * ((1 << instance.customers) - 1)

    def extend(mask, last, time, load, length):
        for node in customers:
            if mask & (bit := 1 << (node - 1)):
                continue
            if flies:
                start = max(earliest[node], time + rules.drone_turnaround + trips[node] / 2)
                home = free = start + rules.drone_service + trips[node] / 2
                gone, carried, shift = length + trips[node], 0.0, rules.drone_shift
                cost = rules.drone_fixed_cost + rules.drone_cost * gone
            else:
                start = max(earliest[node], time + times[last][node])
                free = start + services[node]
                home, shift = free + times[node][0], rules.truck_shift
                gone, carried = length + lengths[last][node], load + weights[node]
                cost = rules.truck_fixed_cost + rules.truck_cost * (gone + lengths[node][0])
            if _within(start, latest[node]) and _within(carried, rules.truck_capacity):
                if _within(home, shift):
                    best[mask | bit] = min(best[mask | bit], cost if rules.objective == "cost" else home)
                extend(mask | bit, node, free, carried, gone)

    extend(0, 0, 0.0, 0.0, 0.0)
    return best


def _within(amount, limit):
    return amount <= limit * (1 + 1e-9)


def _subsets(mask):
    part = mask
    while part:
        yield part
        part = (part - 1) & mask
    yield 0
