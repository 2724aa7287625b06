import math
import subprocess
import sys

import numpy as np
import pytest

from solvers import check, lower_bound
from solvers.bounding import subsets
from solvers.bounding.relaxation import cheap_bound
from solvers.bounds import closest_if_infeasible
from support.awkward import FLAWS, awkward_instance
from support.brute_force import optimum
from support.instances import KINDS, random_day, random_instance

DAYS = [random_day(seed, 1 + seed % 6, kind=KINDS[seed // 6 % 4]) for seed in range(200)]


@pytest.fixture(scope="module")
def optima():
    return [optimum(day) for day in DAYS]


def test_the_bound_of_a_small_day_is_its_optimum(optima):
    assert 10 < optima.count(math.inf) < 150
    assert [lower_bound(day) for day in DAYS] == pytest.approx(optima, rel=1e-12)


def test_too_many_paths_only_weaken_it(optima, monkeypatch):
    monkeypatch.setattr(subsets, "MOST_PATHS", 0)
    assert all(lower_bound(day) <= best for day, best in zip(DAYS, optima, strict=True))


def test_the_closest_plan_breaks_no_rule_and_exists_only_where_the_day_cannot_be_done(optima):
    for day, best in zip(DAYS, optima, strict=True):
        plan = closest_if_infeasible(day)
        assert (plan is not None) == (best == math.inf)
        if plan:
            [problem] = check(day, plan).problems
            assert "not served" in problem


def test_the_bound_for_larger_days_holds_under_every_rule(optima):
    assert all(cheap_bound(day, math.inf) <= best for day, best in zip(DAYS, optima, strict=True))


@pytest.mark.parametrize("flaw", FLAWS)
def test_both_bounds_hold_whatever_the_numbers(flaw):
    for seed in range(26):
        instance = awkward_instance(seed, flaw)
        best = optimum(instance)
        assert best * (1 - 1e-12) <= lower_bound(instance) <= best
        assert cheap_bound(instance, math.inf) <= best


@pytest.mark.parametrize("kind", KINDS)
def test_the_bound_for_larger_instances_is_seldom_far_below(kind):
    cases = [random_instance(seed, 9, 1 + seed % 3, seed % 4, kind) for seed in range(12)]
    shares = [cheap_bound(case, math.inf) / lower_bound(case) for case in cases]
    assert max(shares) <= 1
    assert np.mean(shares) > 0.75


def test_twelve_customers_need_no_numba():
    program = (
        "import sys, numpy as np, instance_gen, solvers;"
        "day = instance_gen.Instance(np.ones((13, 13)), np.ones(13), np.ones(13), trucks=2);"
        "print(solvers.lower_bound(day), 'numba' in sys.modules)"
    )
    assert subprocess.check_output([sys.executable, "-c", program], text=True) == "5.0 False\n"
