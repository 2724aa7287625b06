"""Exact optima by dynamic programming over subsets, for up to about nine customers."""

import math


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
    count = instance.customers
    flights = [instance.drone_times[i] if instance.eligible[i] else math.inf for i in range(1, count + 1)]
    loads = [sum(flights[i] for i in range(count) if mask >> i & 1) for mask in range(1 << count)]
    best = [0.0] + [math.inf] * ((1 << count) - 1)
    for cost in [tour_times(instance)] * instance.trucks + [loads] * instance.drones:
        best = [
            min(max(cost[part], best[mask ^ part]) for part in _subsets(mask)) for mask in range(1 << count)
        ]
    return float(best[-1])


def _subsets(mask):
    part = mask
    while part:
        yield part
        part = (part - 1) & mask
    yield 0
