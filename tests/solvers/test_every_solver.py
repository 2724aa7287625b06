import os
import subprocess
import sys

import numpy as np
import pytest

from instance_gen import Instance
from solvers import Budget, lower_bound, solve
from solvers.registry import get_solver, solver_names
from support.brute_force import optimum
from support.instances import random_instance


def on_points(points, eligible=True, **fleet):
    offsets = np.array(points, float)[:, None] - np.array(points, float)
    flags = (np.arange(len(points)) > 0) & eligible
    return Instance(np.abs(offsets).sum(axis=2), np.hypot(*offsets[0].T), flags, **fleet)


def with_a_closed_road():
    instance = random_instance(4, 6, kind="asymmetric")
    times = instance.truck_times.copy()
    times[[0, 2, 3], [1, 4, 0]] = 1e12
    return Instance(times, instance.drone_times, instance.eligible)


SQUARE = [(0, 0), (3, 0), (3, 4), (0, 4)]
DEGENERATE = {
    "one customer": on_points(SQUARE[:2]),
    "one customer, by truck": on_points(SQUARE[:2], eligible=False),
    "nobody eligible": on_points(SQUARE, eligible=False),
    "no drone": on_points(SQUARE, drones=0),
    "duplicate points": on_points(SQUARE + SQUARE[1:]),
    "a customer on the depot": on_points([*SQUARE, (0, 0)]),
    "everyone on the depot": on_points([(1, 1)] * 5),
    "more drones than customers": on_points(SQUARE, drones=9),
    "more trucks than customers": on_points(SQUARE, trucks=9, drones=0),
    "a closed road": with_a_closed_road(),
}


@pytest.mark.parametrize("name", solver_names())
def test_degenerate_instances_solve(name):
    solver = get_solver(name)
    for label, instance in DEGENERATE.items():
        if instance.trucks == 1 or not solver.one_truck:
            result = solve(instance, name, budget=Budget(iterations=5000 if name == "lns" else 50))
            assert result.status in ("feasible", "optimal"), label
            if name in ("lns", "branch-and-cut", "branch-and-price", "exact"):
                assert result.makespan == pytest.approx(optimum(instance)), label
            assert result.makespan >= optimum(instance) - 1e-9, label


@pytest.mark.parametrize("label", DEGENERATE)
def test_degenerate_instances_have_a_valid_bound(label):
    assert 0 <= lower_bound(DEGENERATE[label]) <= optimum(DEGENERATE[label])


EXERCISE = """
import sys
from numba.core.dispatcher import Dispatcher
from solvers import Budget, solve
from solvers.registry import get_solver
from support.instances import random_day, random_instance

def loaded():
    modules = [module for name, module in sys.modules.items() if name.startswith("solvers.")]
    kernels = [each for module in modules for each in vars(module).values() if isinstance(each, Dispatcher)]
    return {(kernel.__name__, signature) for kernel in kernels for signature in kernel.signatures}

name, iterations = sys.argv[1], int(sys.argv[2])
days = [random_day(seed, customers) for seed in range(8) for customers in (2, 30)] if name == "lns" else []
for day in (None, *days):
    get_solver(name).warm_up(instance=day)
before = loaded()
for seed, sizes in enumerate([(1, 1, 0), (2, 3, 3), (14, 1, 3), (12, 2, 2), (60, 1, 2)]):
    for kind in ("grid", "metric", "asymmetric"):
        instance = random_instance(seed, *sizes, kind)
        assert solve(instance, name, budget=Budget(iterations=iterations)).solution
for day in days:
    solve(day, name, budget=Budget(iterations=iterations // 2))
if name == "lns":
    assert solve(random_instance(0, 710, 3, 2), budget=Budget(iterations=iterations)).solution
assert loaded() == before, loaded() - before
"""


@pytest.mark.parametrize(("name", "iterations"), [("lns", 60_000), ("exact", 3)])
def test_no_index_is_out_of_range_and_nothing_compiles_after_the_warm_up(name, iterations):
    environment = os.environ | {"NUMBA_BOUNDSCHECK": "1", "PYTHONPATH": os.pathsep.join(sys.path)}
    command = [sys.executable, "-c", EXERCISE, name, str(iterations)]
    finished = subprocess.run(command, env=environment, capture_output=True, text=True)
    assert finished.returncode == 0, finished.stderr
