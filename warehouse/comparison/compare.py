"""Ranks, tests and verdicts by budget and objective. The unit is the instance: seeds are averaged first."""

from typing import Any

import numpy as np

from warehouse.comparison.comparison import Comparison
from warehouse.comparison.pairs import Pair, compare_pairs
from warehouse.comparison.statistics import friedman, mean_interval
from warehouse.comparison.verdict import caveats, findings
from warehouse.errors import ResultsError, unknown
from warehouse.query.database import Database
from warehouse.query.gap_matrix import GapMatrix, gap_matrices
from warehouse.tables.sheet import Layout
from warehouse.tables.table import Table
from warehouse.wording import counted, printable

RANK_COLUMNS = (
    "variant",
    "instances",
    "mean_rank",
    "mean_gap_pct",
    "gap_low",
    "gap_high",
    "p_friedman",
    "failed",
    "missing",
)


def compare(database: Database, baseline: str | None, alpha: float) -> Comparison:
    if not 0 < alpha < 1:
        raise ResultsError(f"The significance level must lie between 0 and 1, not {alpha}.")
    matrices = gap_matrices(database)
    variants = [name for matrix in matrices for name in matrix.variants]
    if baseline is not None and baseline not in variants:
        raise unknown("variant", baseline, variants)
    verdicts, rank_rows, pair_rows = {}, list[tuple[Any, ...]](), list[tuple[Any, ...]]()
    for matrix in matrices:
        sentences, ranks, pairs = _compare_under_one_budget(matrix, baseline, alpha)
        verdicts[matrix.scope] = [printable(sentence) for sentence in sentences]
        versions, late = (
            matrix.code_versions,
            dict(zip(matrix.variants, matrix.late.sum(axis=0).tolist(), strict=True)),
        )
        rank_rows += [
            (
                matrix.budget,
                *rank.values(),
                matrix.objective,
                late[rank["variant"]],
                versions[rank["variant"]],
            )
            for rank in ranks
        ]
        pair_rows += [
            (matrix.budget, *pair, matrix.objective, versions[pair.variant], versions[pair.against])
            for pair in pairs
        ]

    interval = f"Low and high bound the {100 * (1 - alpha):g}% bootstrap interval of each mean alone."
    ranks_layout = Layout(
        title="Friedman ranks",
        notes=[f"Over the instances that every variant solved; rank 1 is best. {interval}"],
        rows=["variant"],
        lowest=["mean_rank", "mean_gap_pct"],
        labels=database.labels,
    )
    pairs_layout = Layout(
        title="Wilcoxon signed-rank tests",
        notes=[
            "Over the instances that both solved. Differences are of gaps, in percentage points, and "
            f"negative when the variant beats the one it is set against. {interval} A verdict of better "
            f"or worse needs p (Holm) of at most {alpha:g}."
        ],
        rows=["variant", "against"],
        labels=database.labels,
    )
    return Comparison(
        verdicts,
        Table(["budget", *RANK_COLUMNS, "objective", "late", "code_versions"], rank_rows, ranks_layout),
        Table(
            ["budget", *Pair._fields, "objective", "code_versions", "against_code_versions"],
            pair_rows,
            pairs_layout,
        ),
    )


def _compare_under_one_budget(
    matrix: GapMatrix, baseline: str | None, alpha: float
) -> tuple[list[str], list[dict[str, Any]], list[Pair]]:
    rows = _distinct_rows(matrix)
    ranks = _ranks(matrix, rows[matrix.shared()[rows]], alpha)
    solvers = {name for name, solved in zip(matrix.variants, matrix.with_results(), strict=True) if solved}
    names = [rank["variant"] for rank in ranks if rank["variant"] in solvers]
    closing = caveats(matrix, len(matrix.contents) - len(rows))
    if len(names) < 2:
        return ["There is nothing to compare: fewer than two variants have results.", *closing], ranks, []
    if baseline is not None and baseline not in names:
        label = matrix.labels.get(baseline, baseline)
        return (
            [
                f"There is nothing to compare: {label} has no result under this budget.",
                *closing,
            ],
            ranks,
            [],
        )

    gaps = {name: matrix.gaps[rows, matrix.variants.index(name)] for name in names}
    pairs = compare_pairs(gaps, baseline, alpha)
    opening = []
    if baseline is None and (first := ranks[0])["instances"]:
        place = "shares the first rank" if ranks[1]["mean_rank"] == first["mean_rank"] else "ranks first"
        opening.append(
            f"{matrix.labels[first['variant']]} {place} over "
            f"{counted(first['instances'], 'shared instance')}, "
            f"with a mean gap of {first['mean_gap_pct']:z.3f}% to the {matrix.reference}."
        )
    labels = matrix.labels
    shown = [pair._replace(variant=labels[pair.variant], against=labels[pair.against]) for pair in pairs]
    return [*opening, *findings(labels[baseline or names[0]], shown, alpha), *closing], ranks, pairs


def _distinct_rows(matrix: GapMatrix) -> np.ndarray:
    """One row for each content, the fullest: instances of equal content are no independent evidence."""
    solved = np.isfinite(matrix.gaps).sum(axis=1)
    chosen: dict[str, int] = {}
    for row, content in enumerate(matrix.contents):
        if content not in chosen or solved[row] > solved[chosen[content]]:
            chosen[content] = row
    return np.array(list(chosen.values()))


def _ranks(matrix: GapMatrix, rows: np.ndarray, alpha: float) -> list[dict[str, Any]]:
    """The best first."""
    ranks = [
        dict.fromkeys(RANK_COLUMNS, None) | {"variant": name, "instances": 0} for name in matrix.variants
    ]
    for rank, failed, missing in zip(
        ranks, matrix.failed.sum(axis=0), matrix.missing.sum(axis=0), strict=True
    ):
        rank.update(failed=int(failed), missing=int(missing))
    if not len(rows):
        return ranks
    columns = np.flatnonzero(matrix.with_results())
    mean_ranks, p_value = friedman(matrix.gaps[np.ix_(rows, columns)])
    for column, mean_rank in zip(columns, mean_ranks, strict=True):
        values = (len(rows), float(mean_rank), *mean_interval(matrix.gaps[rows, column], alpha), p_value)
        ranks[column].update(zip(RANK_COLUMNS[1:], values, strict=False))
    return sorted(ranks, key=lambda rank: (rank["mean_rank"] or np.inf, rank["mean_gap_pct"] or 0))
