from itertools import pairwise

import pytest

from instance_gen import read_instance
from solvers import Budget, solve
from solvers.hybrid import solver as loop
from solvers.hybrid.parameters import PARAMETERS_OF
from solvers.registry import get_solver
from support.brute_force import optimum
from support.instances import random_instance

INSTANCE = random_instance(2, 40, trucks=3, drones=2)


def counters(solver, iterations=5, **params):
    return solve(INSTANCE, solver, params=params, budget=Budget(iterations=iterations)).counters


@pytest.mark.parametrize("solver", ["hm", "hmb-ll", "ms"])
def test_a_run_has_the_counters_of_tables_5_6_and_5_7(solver):
    counted = counters(solver)
    assert counted["splits"] == 5
    assert 0 < counted["labels_pruned"] < counted["labels"]
    assert counted["labels_pruned_pct"] == pytest.approx(100 * counted["labels_pruned"] / counted["labels"])
    for name in ("drone_gap_pct", "split_seconds", "reoptimise_seconds", "local_search_seconds"):
        assert counted[name] > 0
    assert counted["drone_customers"] > 0
    assert counted["split_fallbacks"] == 0


@pytest.mark.parametrize("solver", ["hm-ub", "hmb-ub", "ms-ub"])
def test_the_ub_variants_make_no_labels(solver):
    counted = counters(solver)
    assert counted["labels"] == counted["splits_from_labels"] == 0


@pytest.mark.parametrize("solver", ["hm", "hmb", "ms", "hm-ll", "hmb-ll", "ms-ll"])
def test_ub1_leaves_few_splits_their_own_result(solver):
    pruned, free = (counters(solver, 30, ub1=ub1)["splits_from_labels"] for ub1 in (True, False))
    assert pruned < 15 < free


def test_only_the_multi_starts_have_ub1_by_default():
    assert {name for name in PARAMETERS_OF if get_solver(name).parse().ub1} == {"ms", "ms-ll", "ms-ub"}


@pytest.mark.parametrize(("solver", "published"), [("hm-ll", 102_388), ("hmb-ll", 107_130)])
def test_cmt1_makes_about_the_labels_of_table_5_7(published_data, solver, published):
    counted = solve(read_instance("pdsmtsp-20/CMT1"), solver, budget=Budget(iterations=100)).counters
    assert counted["labels"] / counted["splits"] == pytest.approx(published, rel=0.25)


def test_fewer_labels_split_the_same_sequence_worse():
    exact, limited, bound = counters("ms", 1), counters("ms-ll", 1, label_limit=2), counters("ms-ub", 1)
    generous = counters("ms-ll", 1, label_limit=10**6)
    assert exact["split_cost"] == pytest.approx(generous["split_cost"])
    assert exact["split_cost"] < limited["split_cost"] <= bound["split_cost"]
    assert limited["labels"] < generous["labels"]


def test_a_run_says_when_its_splits_ran_out_of_memory():
    counted = counters("hm", label_memory_mb=1e-4)
    assert counted["split_fallbacks"] == counted["split_memory_fallbacks"] == 5


def test_hmb_keeps_one_tour_fewer_after_each_failure_and_all_after_a_success(monkeypatch):
    kept, rebuild = [], loop.best_insertion_sequence
    solve(INSTANCE, "hmb", budget=Budget(iterations=1))  # so that the warm-up is not watched

    def watched(problem, best, tours, *rest):
        kept.append((tours, best.stops.tolist()))
        return rebuild(problem, best, tours, *rest)

    monkeypatch.setattr(loop, "best_insertion_sequence", watched)
    solve(INSTANCE, "hmb", budget=Budget(iterations=40))
    for (before, old_best), (tours, best) in pairwise(kept):
        assert tours == (max(0, before - 1) if best == old_best else 3)
    assert {tours for tours, _ in kept} == {0, 1, 2, 3}


@pytest.mark.parametrize("solver", ["hm", "hmb", "ms"])
def test_small_instances_come_close_to_their_optimum(solver):
    instances = [random_instance(seed, 7, trucks=2, drones=2) for seed in range(10)]
    found = sum(solve(instance, solver, budget=Budget(iterations=100)).makespan for instance in instances)
    assert found <= 1.02 * sum(map(optimum, instances))
