"""Lower bounds that need no LP and hold for any times, metric or not."""

import math

import numpy as np

from instance_gen import Instance
from solvers.kernels.clock import now
from solvers.kernels.jit import Floats, allocating_kernel, wide
from solvers.kernels.problem import Problem, problem_of

WORK = 1.5e8  # matrix entries read in all
MAX_ROUNDS = 600
ROUNDING_MARGIN = 1e-9


def relaxation_bound(instance: Instance) -> float:
    return cheap_bound(problem_of(instance), math.inf)


def cheap_bound(problem: Problem, deadline: float) -> float:
    nodes = len(problem.times)
    if nodes == 1:
        return 0.0
    flights = np.where(problem.eligible, problem.drone_times, np.inf)
    farthest = float(np.minimum(flights, np.add(*depot_distances(problem))).max())
    rounds = int(min(MAX_ROUNDS, max(4, WORK / nodes**2 * (2 if problem.symmetric else 1))))
    return max(farthest, _ascend(problem, rounds, deadline)) * (1 - ROUNDING_MARGIN)


def depot_distances(problem: Problem) -> tuple[Floats, Floats]:
    """A truck's shortest times from the depot to each node, and back."""
    out = _dijkstra(problem.times, False)
    return out, out if problem.symmetric else _dijkstra(problem.times, True)


@allocating_kernel
def _dijkstra(times: Floats, backwards: bool) -> Floats:
    distances, settled = np.full(len(times), np.inf), np.zeros(len(times), np.bool_)
    distances[0], node = 0.0, 0
    for _ in range(len(times)):
        settled[node], nearest, least = True, node, np.inf
        for other in range(len(times)):
            if not settled[other]:
                step = times[other, node] if backwards else times[node, other]
                distances[other] = min(distances[other], distances[node] + step)
                if distances[other] < least:
                    nearest, least = other, distances[other]
        node = nearest
    return distances


@allocating_kernel
def _ascend(problem: Problem, rounds: int, deadline: float) -> float:
    """Held and Karp's subgradient ascent, on the customers' degrees and on the weight of the drones.

    The makespan is at least any weighted mean of the mean truck's time and the mean drone's.
    """
    penalties, degrees = np.zeros(len(problem.times)), np.zeros(len(problem.times))
    best, price, price_step, was_late = 0.0, 0.2, 1.0, False
    for done in range(rounds):
        if now() >= deadline:
            break
        value, driving, flying = _cheapest_tree(problem, price, penalties, degrees)
        drones = problem.drones if problem.eligible.any() else 0
        best = max(best, value / (problem.trucks + price * drones))
        late = flying * problem.trucks > driving * drones
        price_step = max(0.003, price_step * (0.6 if late != was_late else 1.0))
        price, was_late = min(1e3, max(1e-6, price * math.exp(price_step if late else -price_step))), late
        step = 0.25 * max(value, driving) / len(penalties) * 0.004 ** (done / max(rounds, 30))
        for node in range(1, len(penalties)):
            penalties[node] += step * min(degrees[node] - 2, 2.0)
    return best


@allocating_kernel
def _cheapest_tree(
    problem: Problem, price: float, penalties: Floats, degrees: Floats
) -> tuple[float, float, float]:
    """Without each truck's last edge, a solution is a spanning tree in which a flight is a depot edge.

    Returns the least penalised cost of such a tree with its last edges, and its driving and flying time.
    """
    times, count = problem.times, len(penalties) - 1
    waiting, parents, keys = np.arange(1, count + 1), np.zeros(count, np.int64), np.empty(count)
    for slot, node in enumerate(waiting):
        degrees[node], keys[slot] = 0, times[0, node] + penalties[node]
        flight = price * problem.drone_times[node] + 2 * penalties[node]
        if problem.eligible[node] and flight < keys[slot]:
            keys[slot], parents[slot] = flight, -1

    value, driving, flying, nearest = -2 * penalties.sum(), 0.0, 0.0, wide(keys.argmin())
    for left in range(count - 1, -1, -1):
        node, parent = waiting[nearest], parents[nearest]
        value += keys[nearest]
        if parent < 0:
            degrees[node] += 2
            flying += problem.drone_times[node]
        else:
            degrees[node] += 1
            degrees[parent] += 1
            driving += keys[nearest] - penalties[node] - penalties[parent]
        waiting[nearest], parents[nearest], keys[nearest] = waiting[left], parents[left], keys[left]
        nearest, least = 0, np.inf
        for slot in range(left):
            other = waiting[slot]
            time = times[node, other] if problem.symmetric else min(times[node, other], times[other, node])
            if time + penalties[node] + penalties[other] < keys[slot]:
                keys[slot], parents[slot] = time + penalties[node] + penalties[other], node
            if keys[slot] < least:
                nearest, least = slot, keys[slot]

    for slot in range(count):
        keys[slot] = times[slot + 1, 0] + penalties[slot + 1]
    for truck in range(problem.trucks):
        last = keys.argmin()
        if keys[last] >= 0 and (truck > 0 or problem.eligible[1:].all()):
            break
        value, driving, keys[last] = value + keys[last], driving + times[last + 1, 0], np.inf
        degrees[last + 1] += 1
    return value, driving, flying
