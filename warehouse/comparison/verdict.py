"""The tests in plain words."""

from collections import defaultdict

import numpy as np

from warehouse.comparison.pairs import BETTER, TIED, TOO_FEW, UNCLEAR, WORSE, Pair, instances_needed
from warehouse.query.gap_matrix import GapMatrix
from warehouse.wording import counted, listed

_SEEN_FROM_THE_OTHER_SIDE = {BETTER: WORSE, WORSE: BETTER}


def findings(focus: str, pairs: list[Pair], alpha: float) -> list[str]:
    """How `focus` stands against each of the others."""
    rivals, own = defaultdict(list), []
    for pair in pairs:
        if pair.variant == focus:
            rivals[pair.verdict].append(pair.against)
        elif pair.against == focus:
            rivals[_SEEN_FROM_THE_OTHER_SIDE.get(pair.verdict, pair.verdict)].append(pair.variant)
        else:
            continue
        own.append(pair)
    most = max((pair.instances for pair in own if pair.verdict == TOO_FEW), default=0)
    names = {verdict: listed(others) for verdict, others in rivals.items()}
    sentences = {
        BETTER: f"{focus} is better than {names.get(BETTER)}.",
        WORSE: f"{focus} is worse than {names.get(WORSE)}.",
        TIED: f"{focus} has the same result as {names.get(TIED)} on every instance that they share.",
        UNCLEAR: f"There is no clear difference between {focus} and {_any_of(rivals[UNCLEAR])}, "
        "which does not show that they are equal.",
        TOO_FEW: f"There are too few instances to tell {focus} from {_any_of(rivals[TOO_FEW])}: "
        f"they share {most}, and even a clean sweep would need {instances_needed(pairs, alpha)}.",
    }
    return [sentence for verdict, sentence in sentences.items() if verdict in names]


def _any_of(names: list[str]) -> str:
    return listed(names, "or")


def caveats(matrix: GapMatrix, repeats: int) -> list[str]:
    """What the tests did not see."""
    sentences = []
    lost, idle, late = list[str](), list[str](), list[str]()
    for at, (name, solved) in enumerate(zip(matrix.variants, matrix.with_results(), strict=True)):
        if runs := matrix.tally(at, "failed", "missing"):
            (lost if solved else idle).append(f"{matrix.labels[name]} ({runs})")
        if runs := matrix.tally(at, "late"):
            late.append(f"{matrix.labels[name]} ({runs})")
    if lost:
        sentences.append(
            f"Runs without a solution are left out of the tests, which can flatter {listed(lost)}."
        )
    if idle:
        sentences.append(f"Nothing was solved by {listed(idle)}.")
    if late:
        sentences.append(f"Solutions that came after the budget count, which can flatter {listed(late)}.")
    if impossible := int(((matrix.infeasible > 0).any(axis=1) & np.isnan(matrix.gaps).all(axis=1)).sum()):
        sentences.append(f"The tests leave out {counted(impossible, 'instance')} proven infeasible.")
    if repeats:
        sentences.append(
            f"Instances of equal content count once here, so the tests have {repeats} fewer than the tables."
        )
    return sentences
