"""A solver as a Python function: the drones take customers off a nearest-neighbour tour, nearest first."""

import random

from pdsbench import Outcome, Solution, check


def solve(instance, params, clock, seed, report):
    """Node 0 is the depot and nodes 1..n are the customers. Restarts until the budget is spent."""
    rng = random.Random(seed)
    noise = params.get("noise", 0.2)
    starts = 0
    while not clock.expired(starts):
        report(one_start(instance, lambda: 1 + noise * rng.random()))  # Only improvements are kept.
        starts += 1
    return Outcome(iterations=starts)


def one_start(instance, jitter):
    waiting, tour = list(range(1, instance.customers + 1)), [0]
    while waiting:
        tour.append(min(waiting, key=lambda node: instance.truck_times[tour[-1], node] * jitter()))
        waiting.remove(tour[-1])
    tour.remove(0)

    drones = [[] for _ in range(instance.drones)]
    best = Solution([tour], drones)
    candidates = [node for node in tour if instance.eligible[node]] if drones else []
    for node in sorted(candidates, key=lambda node: instance.drone_times[node] * jitter()):
        tour.remove(node)
        min(drones, key=lambda trips: instance.drone_times[trips].sum()).append(node)
        best = min(best, Solution([tour], drones), key=lambda solution: check(instance, solution).makespan)
    return best
