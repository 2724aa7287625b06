"""The three ways to the next sequence (line 11 of Algorithm 6, and section 5.3.2)."""

import numpy as np

from solvers.hybrid.plan import Plan, reverse
from solvers.kernels.clock import now
from solvers.kernels.construction import insert_best, move_back, nearest_neighbour
from solvers.kernels.jit import Floats, Ints, Longs, kernel, wide
from solvers.kernels.problem import Problem
from solvers.kernels.rng import Rng, below, shuffle


def neighbour_sequence(problem: Problem, choices: int, rng: Rng, deadline: float) -> Ints:
    """MS, and the start of the others: on to a random one of the `choices` nearest customers."""
    sequence = np.arange(1, len(problem.times), dtype=np.int32)
    nearest_neighbour(problem.times, sequence, choices, rng, deadline)
    return sequence


def random_insertion_sequence(problem: Problem, best: Plan, rng: Rng, deadline: float) -> Ints:
    """HM: the tours in random order, the drones' customers at random places, then 2-opt."""
    sequence, placed = _concatenated(problem, best, np.arange(problem.trucks), rng)
    _insert_randomly(sequence, placed, rng)
    return two_opt(problem, sequence, deadline)


def best_insertion_sequence(problem: Problem, best: Plan, tours: int, rng: Rng, deadline: float) -> Ints:
    """HMb: the `tours` longest tours in random order, and everyone else at their best place."""
    # The thesis's text keeps the first tours, and its author's program the longest.
    longest = np.argsort(-best.finish[: problem.trucks], kind="stable")[:tours]
    sequence, placed = _concatenated(problem, best, longest, rng)
    shuffle(rng, sequence[placed:], len(sequence) - placed)
    insert_best(problem.times, sequence, placed, deadline)
    return sequence


def two_opt(problem: Problem, sequence: Ints, deadline: float) -> Ints:
    """The tour after reversing stretches of it for as long as that shortens it."""
    stops = np.zeros(len(sequence) + 2, np.int32)
    stops[1:-1] = sequence
    forward, backward = np.empty(len(stops)), np.empty(len(stops))
    while _two_opt_sweep(problem, stops, forward, backward, deadline):
        pass
    return stops[1:-1]


def _concatenated(problem: Problem, plan: Plan, trucks: Longs, rng: Rng) -> tuple[Ints, int]:
    """The tours of `trucks` in random order, then the other customers; and where those begin."""
    others = np.delete(np.arange(len(plan.finish)), trucks)
    order = np.concatenate([trucks, others], dtype=np.int32)
    shuffle(rng, order, len(trucks))
    sequence = np.empty(len(problem.times) - 1, np.int32)
    _copy_routes(plan, order, sequence)
    return sequence, int((plan.start[trucks + 1] - plan.start[trucks] - 1).sum())


@kernel
def _copy_routes(plan: Plan, order: Ints, sequence: Ints) -> None:
    size = 0
    for vehicle in order:
        for index in range(plan.start[vehicle] + 1, plan.start[vehicle + 1]):
            sequence[size], size = plan.stops[index], size + 1


@kernel
def _insert_randomly(sequence: Ints, placed: int, rng: Rng) -> None:
    for position in range(placed, len(sequence)):
        move_back(sequence, position, below(rng, position + 1))


@kernel
def _time_legs(
    times: Floats, stops: Ints, forward: Floats, backward: Floats, first: int, beyond: int
) -> None:
    for leg in range(first, beyond):
        forward[leg], backward[leg] = times[stops[leg], stops[leg + 1]], times[stops[leg + 1], stops[leg]]


@kernel
def _two_opt_sweep(problem: Problem, stops: Ints, forward: Floats, backward: Floats, deadline: float) -> bool:
    times, legs, improved = problem.times, len(stops) - 1, False
    _time_legs(times, stops, forward, backward, wide(0), legs)
    for first in range(legs - 2):
        if first % 8 == 7 and now() >= deadline:
            return False
        before, head = stops[first], stops[first + 1]
        turning, magnitude = 0.0, 0.0  # what driving the stretch the other way adds, on asymmetric times
        for last in range(first + 2, legs):
            turning += backward[last - 1] - forward[last - 1]
            magnitude += backward[last - 1] + forward[last - 1]
            removed = forward[first] + forward[last]
            gain = removed - times[before, stops[last]] - times[head, stops[last + 1]] - turning
            if gain > problem.epsilon and gain > 1e-12 * (removed + magnitude):
                reverse(stops, first + 1, last + 1)
                _time_legs(times, stops, forward, backward, first, last + 1)
                head, turning, improved = stops[first + 1], -turning, True
    return improved
