import math
from itertools import product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from support.results import Campaign, from_makespans, instance, variant
from warehouse import ResultsError, open_results
from warehouse.comparison.statistics import friedman, holm, mean_interval, signed_ranks


def compared(folder, makespans, **options):
    with open_results(from_makespans(folder, makespans)) as results:
        return results.compare(**options)


def verdict(comparison):
    return " ".join(comparison.verdicts["10 s"])


@settings(max_examples=25)
@given(st.lists(st.integers(-4, 4), min_size=1, max_size=8))
def test_wilcoxon_equals_counting_every_assignment_of_signs(differences):
    decided = [value for value in differences if value]
    sizes = [abs(value) for value in decided]
    ranks = [sum(other < size for other in sizes) + (sizes.count(size) + 1) / 2 for size in sizes]
    seen = sum(math.copysign(rank, value) for rank, value in zip(ranks, decided, strict=True))
    sums = [sum(signed) for signed in product(*((rank, -rank) for rank in ranks))]
    test = signed_ranks(np.array(differences, dtype=float))
    assert test.p_value == approx(sum(abs(total) >= abs(seen) for total in sums) / len(sums))
    assert (test.ties, test.leans_to_wins) == (differences.count(0), seen < 0)


def test_holm_multiplies_down_the_sorted_list_and_never_falls():
    assert holm([0.04, None, 0.01, 0.03, 0.6]) == approx([0.09, None, 0.04, 0.09, 0.6])


def test_friedman_with_ties_by_hand():
    ranks, p_value = friedman(np.array([[1, 2, 3], [1, 2, 3], [2, 1, 3], [1, 1 + 1e-12, 5]], dtype=float))
    assert list(ranks) == [5.5 / 4, 6.5 / 4, 3]
    statistic = (12 / (4 * 3 * 4) * (5.5**2 + 6.5**2 + 12**2) - 3 * 4 * 4) / (1 - 6 / (4 * 3 * 8))
    assert p_value == approx(math.exp(-statistic / 2))  # Chi-squared with two degrees of freedom.
    assert friedman(np.zeros((4, 3)))[1] == 1


def test_the_bootstrap_interval_is_repeatable_and_near_the_normal_one():
    values = np.arange(100.0)
    half = 1.96 * values.std() / 10
    assert mean_interval(values, 0.05) == approx((49.5, 49.5 - half, 49.5 + half), abs=0.4)
    assert mean_interval(values, 0.05) == mean_interval(values, 0.05)
    assert mean_interval(values[:3], 0.05) == (1, None, None)


def test_a_clear_winner_is_named_and_a_near_one_is_not(tmp_path):
    steps = range(1, 9)
    makespans = {
        "slow": [120 + n for n in steps],
        "near": [110 + n * (-1) ** n for n in steps],
        "good": [110] * 8,
    }
    comparison = compared(tmp_path, makespans)
    pairs = {(row["variant"], row["against"]): row for row in comparison.pairs.records()}
    row = pairs["good", "slow"]
    assert (row["wins"], row["mean_difference"], row["verdict"]) == (8, -14.5, "better")
    assert (row["p_value"], row["p_holm"]) == approx((2 / 256, 6 / 256))
    assert verdict(comparison).startswith("good shares the first rank over 8 shared instances")
    assert "good is better than slow. There is no clear difference between good and near" in verdict(
        comparison
    )


def test_a_clean_sweep_of_five_instances_is_too_few_to_tell_and_of_six_is_not(tmp_path):
    five, six = (compared(tmp_path / str(n), {"a": [100] * n, "b": [150] * n}) for n in (5, 6))
    assert "too few instances to tell a from b: they share 5, and even a clean sweep would need 6" in verdict(
        five
    )
    assert "a is better than b." in verdict(six)


def test_rounding_noise_is_a_tie(tmp_path):
    comparison = compared(tmp_path, {"a": [100] * 9, "b": [100 + 1e-12] * 9})
    assert comparison.pairs.records()[0]["verdict"] == "equal on every instance"


def test_failures_are_left_out_and_said_so(tmp_path):
    comparison = compared(tmp_path, {"a": [101] * 8, "b": [None, None, *[100] * 6], "c": [None] * 8})
    assert [(row["instances"], row["verdict"]) for row in comparison.pairs.records()] == [(6, "better")]
    assert "can flatter b (2 failed). Nothing was solved by c (8 failed)." in verdict(comparison)


def test_a_baseline_is_tested_against_each_other_variant_only(tmp_path):
    comparison = compared(tmp_path, {"a": [100] * 7, "b": [101] * 7, "c": [102] * 7}, baseline="b")
    assert [row[1:3] for row in comparison.pairs.rows] == [("a", "b"), ("c", "b")]
    assert verdict(comparison) == "b is better than c. b is worse than a."


def test_seeds_and_copies_of_an_instance_are_not_evidence(tmp_path):
    copies = [instance(f"copy{number}", content="same") for number in range(10)]
    campaign = Campaign(copies, [variant("a"), variant("b")], range(10))
    runs = [campaign.run("copy0", name, seed, 5 + (name == "b")) for name in "ab" for seed in range(10)]
    with open_results(campaign.store(tmp_path, runs)) as results:
        (pair,) = results.compare().pairs.records()
    assert (pair["instances"], pair["verdict"]) == (1, "too few instances to tell")


def test_variants_without_a_common_instance_or_alone_get_no_verdict(tmp_path):
    assert "too few instances" in verdict(compared(tmp_path / "apart", {"a": [100, None], "b": [None, 100]}))
    assert "nothing to compare" in verdict(compared(tmp_path / "alone", {"a": [100]}))


@pytest.mark.parametrize(
    ("options", "message"), [({"baseline": "c"}, "no variant 'c'"), ({"alpha": 5}, "between")]
)
def test_wrong_options_are_refused(example, options, message):
    with pytest.raises(ResultsError, match=message):
        example.compare(**options)
