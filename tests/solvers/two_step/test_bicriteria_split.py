import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from instance_gen import read_instance
from solvers import Budget, solve
from solvers.kernels.construction import FLOWN
from solvers.kernels.problem import problem_of
from solvers.kernels.sequence_graph import set_sequence, single_label_path
from solvers.two_step.parameters import TwoStepParameters
from solvers.two_step.split import Splitter, greedy_path
from support.instances import KINDS, random_instance
from support.sequences import best_split_cost, shuffled_customers, split_cost, worked_example
from warehouse.thesis.catalogue import TABLES

BOUNDS = ("strong", "thesis", "none")
IN_ORDER = np.arange(1, 6, dtype=np.int32)


def splitter_for(instance, deadline=math.inf, **params):
    return Splitter(problem_of(instance), TwoStepParameters(**params), deadline)


def quick_cost(instance, sequence):
    """The better of UB2 and UB3: an incumbent of 0 prunes every label."""
    return splitter_for(instance).split(sequence, 0.0)[0]


@pytest.mark.parametrize("bounds", BOUNDS)
def test_the_worked_example_gives_29(bounds):
    cost, truck_of = splitter_for(worked_example(1, 8), bounds=bounds).split(IN_ORDER)
    assert cost == 29
    assert truck_of[1:].tolist() == [FLOWN, 0, FLOWN, 0, 0]


def test_the_worked_examples_bounds():
    splitter, truck_of = splitter_for(worked_example(1, 8), bounds="thesis"), np.zeros(6, np.int32)
    splitter.split(IN_ORDER)
    assert splitter.truck_bound.rest.tolist() == [22, 24, 14, 17, 6, 8, 0]
    assert splitter.total_bound.rest.tolist() == [51, 43, 33, 24, 13, 8, 0]
    set_sequence(splitter.graph, IN_ORDER)
    assert single_label_path(splitter.graph, 1.0, truck_of, math.inf) == 29
    assert greedy_path(splitter.graph, truck_of) == 8 + 10 + 8 + 5 + 8


@pytest.mark.parametrize("bounds", BOUNDS)
@given(
    seed=st.integers(0, 10**6), size=st.integers(1, 8), drones=st.integers(0, 3), kind=st.sampled_from(KINDS)
)
def test_the_split_equals_brute_force(bounds, seed, size, drones, kind):
    instance = random_instance(seed, size, drones=min(drones, size), kind=kind)
    sequence = shuffled_customers(instance, seed)
    cost, truck_of = splitter_for(instance, bounds=bounds).split(sequence)
    assert cost == pytest.approx(best_split_cost(instance, sequence))
    assert cost == pytest.approx(split_cost(instance, sequence, truck_of))


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("seed", range(5))
def test_bounds_prune_labels_and_leave_the_cost_alone(seed, kind):
    instance = random_instance(seed, 60, drones=1 + seed % 3, kind=kind, eligible_share=0.9)
    splitters = [splitter_for(instance, bounds=bounds) for bounds in BOUNDS]
    strong, thesis, none = (splitter.split(shuffled_customers(instance, seed))[0] for splitter in splitters)
    assert strong == pytest.approx(none) == thesis
    assert 0 < splitters[1].labels.pruned[0] <= splitters[1].labels.made[0] < splitters[2].labels.made[0]
    assert splitters[2].labels.pruned[0] == 0


def test_the_labels_kept_are_those_of_every_front():
    instance = random_instance(1, 40)
    splitter = splitter_for(instance, bounds="none")
    splitter.split(shuffled_customers(instance, 1))
    assert splitter.labels.kept[0] == splitter.labels.first[-1] - 1 < splitter.labels.made[0]


@pytest.mark.parametrize("published", TABLES["4.9"].published, ids=lambda row: row["case_name"])
def test_the_share_of_deleted_labels_is_that_of_table_4_9(published_data, published):
    instance = read_instance(f"pdstsp-90/{published['case_name']}")
    result = solve(instance, "two-step", params={"bounds": "thesis"}, budget=Budget(iterations=1))
    assert result.counters["labels_deleted_pct"] == pytest.approx(float(published["pruned_pct"]), abs=5)


def test_the_incumbent_prunes_what_is_no_better():
    instance = random_instance(1, 40)
    sequence, splitter = shuffled_customers(instance, 1), splitter_for(instance)
    best, _ = splitter.split(sequence)
    assert splitter.split(sequence, best + 1e-3)[0] == best
    cost, truck_of = splitter.split(sequence, best)
    assert best < cost == quick_cost(instance, sequence)
    assert cost == pytest.approx(split_cost(instance, sequence, truck_of))
    assert (splitter.tally.splits, splitter.tally.from_labels, splitter.tally.fallbacks) == (3, 2, 0)


@pytest.mark.parametrize(
    ("limits", "out_of_memory"), [({"label_memory_mb": 1e-4}, 1), ({"deadline": 0.0}, 0)]
)
def test_without_memory_or_time_it_falls_back_to_a_bound(limits, out_of_memory):
    instance = random_instance(1, 150)
    sequence, splitter = shuffled_customers(instance, 1), splitter_for(instance, **limits)
    cost, truck_of = splitter.split(sequence)
    assert cost == pytest.approx(split_cost(instance, sequence, truck_of))
    assert (splitter.tally.fallbacks, splitter.tally.memory_fallbacks) == (1, out_of_memory)
