"""A large instance in outline: a few hundred districts, each a stop with the work inside it as its service.

Which truck goes where is settled there. Among thousands of customers no step is large enough to change it.
"""

from typing import NamedTuple

import numpy as np

from solvers.kernels.jit import Floats, Ints
from solvers.kernels.problem import Problem, read_only
from solvers.lns.plan import Routes


class Outline(NamedTuple):
    problem: Problem
    districts: list[Ints]  # by the outline's node: its customers

    def tours(self, routes: Routes) -> list[Ints]:
        return [np.concatenate([self.districts[node] for node in (0, *tour)]) for tour in routes.trucks]


def outline_of(problem: Problem, tour: Ints, size: int, first: int) -> Outline:
    """Of the customers of a good `tour`, with the one at position `first` as the first district's centre."""
    times = problem.times
    centres, district_of, remoteness = _districts(times, tour, size, first)
    count = len(centres)
    radius = np.zeros(count)
    np.maximum.at(radius, district_of, remoteness)
    sites = np.append(0, centres)
    between = times[np.ix_(sites, sites)]
    np.fill_diagonal(between, np.inf)

    # The way through a district counts as travel, and only the rest of its work as service.
    legs = np.minimum(times[tour, np.roll(tour, -1)], times[np.roll(tour, 1), tour] + radius[district_of])
    inside = np.bincount(district_of, np.minimum(legs, radius[district_of]), count)
    through = np.minimum(between[1:].min(axis=1), 2 * radius)
    service = np.append(0.0, np.maximum(inside - through, 0.0))
    between += np.add.outer(service, service) / 2
    np.fill_diagonal(between, 0.0)

    nobody = read_only(np.zeros(count + 1)), read_only(np.zeros(count + 1, np.bool_))
    trucks = min(problem.trucks, count)
    small = Problem(read_only(between), *nobody, trucks, 0, problem.symmetric, problem.epsilon)
    return Outline(small, [tour[:0], *(tour[district_of == district] for district in range(count))])


def _districts(times: Floats, tour: Ints, size: int, first: int) -> tuple[list[int], Ints, Floats]:
    """Again and again, the farthest customer of the district with most work becomes a centre too."""
    centres, district_of = [int(tour[first])], np.zeros(len(tour), np.int32)
    remoteness = times[tour[first], tour]
    while len(centres) < size and remoteness.any():
        work = remoteness * np.sqrt(np.bincount(district_of))[district_of]
        centres.append(int(tour[work.argmax()]))
        distance = times[centres[-1], tour]
        district_of[distance < remoteness] = len(centres) - 1
        remoteness = np.minimum(remoteness, distance)
    return centres, district_of, remoteness
