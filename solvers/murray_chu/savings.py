"""Clarke and Wright's savings heuristic, for a single tour."""

from typing import NamedTuple

import numpy as np

from solvers.kernels.clock import now
from solvers.kernels.jit import Flags, Floats, Ints, inline_kernel, kernel
from solvers.kernels.problem import Problem


class Paths(NamedTuple):
    """The paths built so far, by node. Each runs from and to the depot, 0 in `before` and `after`."""

    before: Ints
    after: Ints
    other_end: Ints  # for the two ends of a path
    partner: Ints  # the customer whom this one would best be followed by, when last looked for
    saving: Floats  # what that would save; it can only have fallen since
    ends: Ints  # the customers still next to the depot, in the order given
    is_end: Flags


def new_paths(problem: Problem) -> Paths:
    size = len(problem.times)
    before, after, other_end, partner, ends = (np.zeros(size, np.int32) for _ in range(5))
    return Paths(before, after, other_end, partner, np.zeros(size), ends, np.zeros(size, np.bool_))


@inline_kernel
def _may_join(problem: Problem, paths: Paths, tail: int, head: int) -> bool:
    if head == tail or head == paths.other_end[tail]:
        return False
    # Only on symmetric times may a path be turned round.
    return paths.is_end[head] if problem.symmetric else paths.before[head] == 0


@inline_kernel
def _find_partner(problem: Problem, paths: Paths, ends: Ints, tail: int) -> None:
    times, partner, most = problem.times, 0, -np.inf
    for head in ends:
        saving = times[tail, 0] + times[0, head] - times[tail, head]
        if saving > most and _may_join(problem, paths, tail, head):
            partner, most = head, saving
    paths.partner[tail], paths.saving[tail] = partner, most


@inline_kernel
def _turn_round(paths: Paths, first: int) -> None:
    while first:
        following = paths.after[first]
        paths.before[first], paths.after[first] = following, paths.before[first]
        first = following


@inline_kernel
def _join(problem: Problem, paths: Paths, tail: int, head: int) -> None:
    if paths.after[tail]:
        _turn_round(paths, tail)
    if paths.before[head]:
        _turn_round(paths, paths.other_end[head])
    first, last = paths.other_end[tail], paths.other_end[head]
    paths.after[tail], paths.before[head] = head, tail
    paths.other_end[first], paths.other_end[last] = last, first
    paths.is_end[tail], paths.is_end[head] = tail == first, head == last
    if not problem.symmetric:
        paths.saving[tail] = -np.inf


@kernel
def savings_tour(problem: Problem, paths: Paths, tour: Ints, deadline: float) -> None:
    """Reorder `tour`: keep joining the two paths for which t(i, 0) + t(0, j) - t(i, j) is largest.

    At the deadline the paths built so far are driven one after another.
    """
    ends = paths.ends[: len(tour)]
    for index in range(len(tour)):
        ends[index] = customer = tour[index]
        paths.before[customer] = paths.after[customer] = 0
        paths.other_end[customer] = paths.partner[customer] = customer
        paths.saving[customer], paths.is_end[customer] = np.inf, True
    joins = 0
    while joins < len(tour) - 1 and (len(tour) < 64 or now() < deadline):
        tail, most = ends[0], -np.inf
        for end in ends:
            if paths.saving[end] > most:
                tail, most = end, paths.saving[end]
        if not _may_join(problem, paths, tail, paths.partner[tail]):
            _find_partner(problem, paths, ends, tail)
            continue
        _join(problem, paths, tail, paths.partner[tail])
        joins, left = joins + 1, 0
        for end in ends:
            ends[left] = end
            left += paths.is_end[end]
        ends = ends[:left]
    size = 0
    for end in ends:
        customer = 0 if paths.before[end] else end
        while customer:
            tour[size], size = customer, size + 1
            customer = paths.after[customer]
