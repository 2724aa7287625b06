import math
from itertools import permutations

import pytest

from solvers.kernels.problem import problem_of
from solvers.murray_chu.savings import new_paths, savings_tour
from support.instances import random_instance
from support.sequences import drive_time, shuffled_customers


def plain_savings(instance, customers):
    times, paths = instance.truck_times, [[customer] for customer in customers]

    def ways(path):
        return (path, path[::-1]) if instance.symmetric else (path,)

    while len(paths) > 1:
        joins = ((a, b) for one, other in permutations(paths, 2) for a in ways(one) for b in ways(other))
        a, b = max(joins, key=lambda j: times[j[0][-1], 0] + times[0, j[1][0]] - times[j[0][-1], j[1][0]])
        paths = [path for path in paths if path[0] not in a + b] + [a + b]
    return paths[0]


@pytest.mark.parametrize("kind", ["non-metric", "asymmetric"])  # these have no ties
@pytest.mark.parametrize("size", [1, 2, 3, 9, 20])
def test_savings_always_makes_the_best_join(kind, size):
    instance = random_instance(size, 20, kind=kind)
    problem, tour = problem_of(instance), shuffled_customers(instance, 0)[:size]
    expected = plain_savings(instance, tour.tolist())
    savings_tour(problem, new_paths(problem), tour, math.inf)
    assert sorted(tour) == sorted(expected)
    assert drive_time(instance, tour) == pytest.approx(drive_time(instance, expected))
