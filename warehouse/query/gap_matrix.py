"""The view `cells` as arrays of instances by variants, one for each budget and objective."""

from itertools import groupby
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from warehouse.query.database import Database
from warehouse.wording import marked, scope


class GapMatrix(NamedTuple):
    """Means over seeds, NaN where a variant has no solution. The four arrays after them count runs."""

    budget: str
    objective: str
    scope: str  # Both, in words.
    variants: list[str]
    code_versions: dict[str, int]
    labels: dict[str, str]  # Each variant as people are shown it.
    contents: list[str]  # The content hash of each row.
    reference: str
    gaps: NDArray[np.float64]
    values: NDArray[np.float64]
    failed: NDArray[np.int64]
    missing: NDArray[np.int64]
    infeasible: NDArray[np.int64]
    late: NDArray[np.int64]

    def with_results(self) -> NDArray[np.bool_]:
        return np.isfinite(self.gaps).sum(axis=0) > 0

    def shared(self) -> NDArray[np.bool_]:
        solved = np.isfinite(self.gaps)
        return solved.sum(axis=1) == max(1, self.with_results().sum())

    def tally(self, column: int, *kinds: str) -> str:
        """Such as '2 failed, 1 missing', or nothing."""
        counts = {kind: getattr(self, kind)[:, column].sum() for kind in kinds}
        return ", ".join(f"{count} {kind}" for kind, count in counts.items() if count)


def gap_matrices(database: Database) -> list[GapMatrix]:
    cells = database.query("""
        SELECT budget, objective, instance, variant, variant_order, instance_hash, reference_kind,
            code_versions, mean_gap_pct AS gaps, mean_value AS values, failed, missing, infeasible, late
        FROM cells ORDER BY budget_order(budget), objective DESC, instance_order
    """).records()
    objectives = {cell["objective"] for cell in cells}
    return [
        _matrix(list(group), scope(*key, objectives), database.labels)
        for key, group in groupby(cells, key=lambda cell: (cell["budget"], cell["objective"]))
    ]


def _matrix(cells: list[dict[str, Any]], scope: str, labels: dict[str, str]) -> GapMatrix:
    contents = {cell["instance"]: cell["instance_hash"] for cell in cells}
    in_order = sorted({(cell["variant_order"], cell["variant"], cell["code_versions"]) for cell in cells})
    versions = {name: count for _, name, count in in_order}
    row, column = ({name: place for place, name in enumerate(names)} for names in (contents, versions))
    places = [row[cell["instance"]] for cell in cells], [column[cell["variant"]] for cell in cells]
    arrays: dict[str, Any] = {}
    for name in GapMatrix._fields[GapMatrix._fields.index("gaps") :]:
        blank = np.nan if name in ("gaps", "values") else 0
        arrays[name] = np.full((len(row), len(column)), blank)
        arrays[name][places] = np.array([cell[name] for cell in cells], dtype=type(blank))
    return GapMatrix(
        budget=cells[0]["budget"],
        objective=cells[0]["objective"],
        scope=scope,
        variants=list(versions),
        code_versions=versions,
        labels={name: marked(labels.get(name, name), count) for name, count in versions.items()},
        contents=list(contents.values()),
        reference=_reference({cell["reference_kind"] for cell in cells} - {None}),
        **arrays,
    )


def _reference(kinds: set[str]) -> str:
    if len(kinds) == 1:
        return kinds.pop()
    return "best known or found" if "best found" in kinds else "best known"
