"""The tests, as in Demšar, "Statistical comparisons of classifiers over multiple data sets", JMLR 7, 2006."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import stats

Floats = NDArray[np.float64]

# Gaps this close, in percentage points, are a tie: the same tour summed in another order.
TIE_DECIMALS = 7
RESAMPLES = 2000
FEWEST_TO_RESAMPLE = 6


class SignedRanks(NamedTuple):
    wins: int
    ties: int
    losses: int
    p_value: float | None
    leans_to_wins: bool


def signed_ranks(differences: Floats) -> SignedRanks:
    """Wilcoxon's two-sided test, ties left out. A negative difference is a win."""
    decided = differences.round(TIE_DECIMALS)
    decided = decided[decided != 0]
    wins, ties = int((decided < 0).sum()), len(differences) - len(decided)
    if not len(decided):
        return SignedRanks(0, ties, 0, 1.0 if ties else None, False)
    ranks = stats.rankdata(abs(decided))
    p_value = float(stats.wilcoxon(decided).pvalue) if len(decided) > 1 else 1.0
    return SignedRanks(wins, ties, len(decided) - wins, p_value, bool(ranks @ np.sign(decided) < 0))


def least_p_value(instances: int) -> float:
    """What the test gives when one side wins every instance."""
    return min(1.0, 2.0 ** (1 - instances))


def holm(p_values: Sequence[float | None]) -> list[float | None]:
    """Holm's step-down correction, which holds the chance of any false finding among all the tests."""
    tested = sorted((p, place) for place, p in enumerate(p_values) if p is not None)
    adjusted: list[float | None] = [None] * len(p_values)
    highest = 0.0
    for step, (p, place) in enumerate(tested):
        adjusted[place] = highest = min(1.0, max(highest, p * (len(tested) - step)))
    return adjusted


def mean_interval(values: Floats, alpha: float) -> tuple[float | None, float | None, float | None]:
    """The mean and its percentile bootstrap interval, seeded so that it never changes between calls."""
    if len(values) < FEWEST_TO_RESAMPLE:
        return (float(values.mean()) if len(values) else None), None, None
    low, high = stats.bootstrap(
        (values,),
        np.mean,
        n_resamples=RESAMPLES,
        batch=200,
        confidence_level=1 - alpha,
        method="percentile",
        random_state=np.random.default_rng(0),
    ).confidence_interval
    return float(values.mean()), float(low), float(high)


def friedman(gaps: Floats) -> tuple[Floats, float | None]:
    """Mean ranks of the variants (columns) over the instances (rows), and the p-value of no difference."""
    ranks = stats.rankdata(gaps.round(TIE_DECIMALS), axis=1)
    if len(gaps) < 2 or gaps.shape[1] < 3:
        return ranks.mean(axis=0), None
    all_tied = bool((ranks == ranks[0, 0]).all())
    return ranks.mean(axis=0), 1.0 if all_tied else float(stats.friedmanchisquare(*ranks.T).pvalue)
