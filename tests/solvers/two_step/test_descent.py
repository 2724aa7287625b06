import pytest

from solvers import Budget, solve
from solvers.kernels.construction import is_better
from support.brute_force import optimum
from support.instances import KINDS, random_instance


@pytest.mark.parametrize("kind", KINDS)
def test_multi_start_comes_close_to_the_optimum_of_small_instances(kind):
    instances = [random_instance(seed, 7, kind=kind) for seed in range(10)]
    results = [solve(instance, "two-step-ms", budget=Budget(iterations=100)) for instance in instances]
    assert sum(result.makespan for result in results) <= 1.005 * sum(map(optimum, instances))


def test_a_single_start_ends_by_itself():
    result = solve(random_instance(1, 50), "two-step", budget=Budget(iterations=10**9))
    assert result.iterations == result.counters["starts"] == 1
    assert result.counters["splits"] >= 2


def test_starts_splits_and_labels_are_counted():
    instance = random_instance(1, 50, drones=2, eligible_share=1)
    counters = solve(instance, "two-step-ms", budget=Budget(iterations=6)).counters
    assert counters["starts"] == 6
    assert counters["splits"] >= 12
    assert 0 < counters["labels_pruned"] < counters["labels"]
    assert 0 < counters["drone_gap_pct"] <= counters["drone_gap_max_pct"]


def test_the_second_cost_only_breaks_ties():
    assert is_better((9, 9), (10, 1), 1e-9)
    assert is_better((10, 4), (10, 5), 1e-9)
    assert not is_better((10, 5), (10, 5), 1e-9)
    assert not is_better((11, 0), (10, 5), 1e-9)
