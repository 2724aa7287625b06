import math
from itertools import combinations_with_replacement, pairwise

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from solvers.hybrid.parameters import HybridParameters, LimitedLabelParameters, UnlimitedLabelParameters
from solvers.hybrid.split import Splitter
from solvers.hybrid.upper_bounds import decompose, new_cuts
from solvers.kernels.construction import FLOWN
from solvers.kernels.problem import problem_of
from support.instances import KINDS, random_instance
from support.sequences import best_split_cost, drive_time, shuffled_customers, split_cost, worked_example

BOUNDS = ("strong", "thesis", "none")
METRIC = ("metric", "grid")
DECODINGS = (
    HybridParameters(),
    LimitedLabelParameters(label_limit=2),
    *(UnlimitedLabelParameters(bounds=bounds) for bounds in BOUNDS),
)


@st.composite
def cases(draw, kinds, most=7):
    seed, size = draw(st.integers(0, 10**6)), draw(st.integers(1, most))
    trucks, drones = draw(st.integers(1, 4)), draw(st.integers(0, min(3, size)))
    instance = random_instance(seed, size, trucks, drones, draw(st.sampled_from(kinds)))
    return instance, shuffled_customers(instance, seed)


def splitter_for(instance, params, deadline=math.inf):
    return Splitter(problem_of(instance), params, deadline)


@pytest.mark.parametrize("bounds", BOUNDS)
def test_the_worked_example_gives_27(bounds):
    params, sequence = UnlimitedLabelParameters(bounds=bounds), np.arange(1, 6, dtype=np.int32)
    cost, truck_of = splitter_for(worked_example(2, 9), params).split(sequence)
    assert cost == 27
    assert truck_of[1:].tolist() == [0, 0, FLOWN, 1, 1]
    assert splitter_for(worked_example(2, 8), params).split(sequence)[0] == 26


@given(cases(METRIC))
def test_the_unlimited_split_equals_brute_force(case):
    instance, sequence = case
    best = best_split_cost(instance, sequence)
    for bounds in BOUNDS:
        cost, truck_of = splitter_for(instance, UnlimitedLabelParameters(bounds=bounds)).split(sequence)
        assert cost == pytest.approx(best)
        assert split_cost(instance, sequence, truck_of) == pytest.approx(best)


@given(cases(METRIC, most=40))
def test_bounds_leave_the_cost_alone_beyond_the_reach_of_brute_force(case):
    instance, sequence = case
    variants = [
        *(UnlimitedLabelParameters(bounds=b) for b in BOUNDS),
        LimitedLabelParameters(label_limit=10**6),
    ]
    costs = [splitter_for(instance, params).split(sequence)[0] for params in variants]
    assert costs == pytest.approx([costs[0]] * 4)


@given(cases(KINDS, most=25), st.sampled_from(DECODINGS))
def test_every_decoding_gives_a_split_on_any_times(case, params):
    instance, sequence = case
    cost, truck_of = splitter_for(instance, params).split(sequence)
    # A bound's cost has LPT's drone time, which can be more than an even share.
    assert split_cost(instance, sequence, truck_of) <= cost + 1e-9
    assert instance.drones > 1 or split_cost(instance, sequence, truck_of) == pytest.approx(cost)


@given(cases(METRIC, most=9))
def test_decompose_finds_the_best_cuts(case):
    instance, sequence = case
    problem, truck_of, size = problem_of(instance), np.zeros(len(sequence) + 1, np.int32), len(sequence)
    best = min(
        max(drive_time(instance, sequence[start:end]) for start, end in pairwise([0, *cuts, size]))
        for cuts in combinations_with_replacement(range(size + 1), instance.trucks - 1)
    )
    assert decompose(problem.times, sequence, new_cuts(problem), truck_of, math.inf) == pytest.approx(best)
    assert split_cost(instance, sequence, truck_of) == pytest.approx(best)


@pytest.mark.parametrize("bounds", BOUNDS)
def test_with_ub1_a_split_must_beat_the_incumbent(bounds):
    instance = random_instance(1, 30, trucks=3)
    sequence = shuffled_customers(instance, 1)
    splitter = splitter_for(instance, UnlimitedLabelParameters(ub1=True, bounds=bounds))
    best, _ = splitter.split(sequence)
    assert splitter.split(sequence, best + 1e-3)[0] == pytest.approx(best)
    assert splitter.split(sequence, best) == (best, None)
    assert (splitter.tally.splits, splitter.tally.from_labels) == (3, 2)
    without = splitter_for(instance, UnlimitedLabelParameters(ub1=False, bounds=bounds))
    assert without.split(sequence, best / 2)[0] == pytest.approx(best)


def test_with_ub1_a_quick_split_must_beat_it_too():
    instance = random_instance(1, 30, trucks=3)
    sequence, splitter = shuffled_customers(instance, 1), splitter_for(instance, HybridParameters(ub1=True))
    quick, truck_of = splitter.split(sequence)
    assert splitter.split(sequence, quick + 1e-3)[1].tolist() == truck_of.tolist()
    assert splitter.split(sequence, quick - 1) == (quick - 1, None)


@pytest.mark.parametrize(("megabytes", "deadline", "out_of_memory"), [(1e-3, math.inf, 1), (1000, 0.0, 0)])
def test_without_memory_or_time_it_falls_back_to_a_bound(megabytes, deadline, out_of_memory):
    instance = random_instance(1, 150, trucks=3)
    sequence = shuffled_customers(instance, 1)
    splitter = splitter_for(instance, UnlimitedLabelParameters(label_memory_mb=megabytes), deadline)
    cost, truck_of = splitter.split(sequence)
    assert cost == splitter_for(instance, HybridParameters(), deadline).split(sequence)[0]
    assert cost == pytest.approx(split_cost(instance, sequence, truck_of))
    assert (splitter.tally.fallbacks, splitter.tally.memory_fallbacks) == (1, out_of_memory)
