"""Two variants at a time, on the instances that both solved."""

from itertools import combinations
from typing import NamedTuple

import numpy as np

from warehouse.comparison.statistics import Floats, holm, least_p_value, mean_interval, signed_ranks

BETTER, WORSE, TIED = "better", "worse", "equal on every instance"
UNCLEAR, TOO_FEW = "no clear difference", "too few instances to tell"


class Pair(NamedTuple):
    """Wins, the difference of gaps and the verdict are from the side of `variant`."""

    variant: str
    against: str
    instances: int
    wins: int
    ties: int
    losses: int
    mean_difference: float | None
    difference_low: float | None
    difference_high: float | None
    p_value: float | None
    p_holm: float | None
    verdict: str


def compare_pairs(gaps: dict[str, Floats], baseline: str | None, alpha: float) -> list[Pair]:
    """`gaps` holds each variant's gap on every instance, NaN where it has none."""
    names = list(
        combinations(gaps, 2) if baseline is None else ((name, baseline) for name in gaps if name != baseline)
    )
    differences = [gaps[first] - gaps[second] for first, second in names]
    differences = [values[np.isfinite(values)] for values in differences]
    tests = [signed_ranks(values) for values in differences]
    corrected = holm([test.p_value for test in tests])
    family = sum(p is not None for p in corrected)
    pairs = []
    for name, values, test, p_holm in zip(names, differences, tests, corrected, strict=True):
        if p_holm is not None and p_holm <= alpha:
            verdict = BETTER if test.leans_to_wins else WORSE
        elif p_holm is None or family * least_p_value(len(values)) > alpha:
            verdict = TOO_FEW
        else:
            verdict = TIED if test.ties == len(values) else UNCLEAR
        score = (len(values), test.wins, test.ties, test.losses)
        pairs.append(Pair(*name, *score, *mean_interval(values, alpha), test.p_value, p_holm, verdict))
    return pairs


def instances_needed(pairs: list[Pair], alpha: float) -> int:
    """The fewest with which a clean sweep would pass all these tests' correction."""
    tests, instances = max(1, sum(pair.p_value is not None for pair in pairs)), 1
    while tests * least_p_value(instances) > alpha:
        instances += 1
    return instances
