"""The view `cells` as arrays of instances by variants, one for each budget."""

from itertools import groupby
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from warehouse.query.database import Database


class GapMatrix(NamedTuple):
    """Means over seeds, NaN where a variant has no solution. `failed` and `missing` count runs."""

    budget: str
    variants: list[str]
    contents: list[str]  # The content hash of each row.
    gaps: NDArray[np.float64]
    makespans: NDArray[np.float64]
    failed: NDArray[np.int64]
    missing: NDArray[np.int64]
    reference: str

    def with_results(self) -> NDArray[np.bool_]:
        return np.isfinite(self.gaps).sum(axis=0) > 0

    def shared(self) -> NDArray[np.bool_]:
        solved = np.isfinite(self.gaps)
        return solved.sum(axis=1) == max(1, self.with_results().sum())

    def lost(self, column: int) -> str:
        """Such as '2 failed, 1 missing', or nothing."""
        counts = {"failed": self.failed[:, column].sum(), "missing": self.missing[:, column].sum()}
        return ", ".join(f"{count} {word}" for word, count in counts.items() if count)


def gap_matrices(database: Database) -> list[GapMatrix]:
    cells = database.query("""
        SELECT budget, instance, variant, variant_order, instance_hash, reference_kind,
            mean_gap_pct, mean_makespan, failed, missing
        FROM cells ORDER BY budget_order(budget), instance_order
    """).records()
    matrices = []
    for budget, group in groupby(cells, key=lambda cell: cell["budget"]):
        records = list(group)
        contents = {cell["instance"]: cell["instance_hash"] for cell in records}
        variants = [
            name for _, name in sorted({(cell["variant_order"], cell["variant"]) for cell in records})
        ]
        row, column = ({name: place for place, name in enumerate(names)} for names in (contents, variants))
        places = [row[cell["instance"]] for cell in records], [column[cell["variant"]] for cell in records]
        arrays = []
        for name, blank in (
            ("mean_gap_pct", np.nan),
            ("mean_makespan", np.nan),
            ("failed", 0),
            ("missing", 0),
        ):
            arrays.append(np.full((len(row), len(column)), blank))
            arrays[-1][places] = np.array([cell[name] for cell in records], dtype=type(blank))
        found = {cell["reference_kind"] == "best found" for cell in records if cell["reference_kind"]}
        reference = "best known or found" if len(found) > 1 else "best found" if any(found) else "best known"
        gaps, makespans, failed, missing = arrays
        matrices.append(
            GapMatrix(budget, variants, list(contents.values()), gaps, makespans, failed, missing, reference)
        )
    return matrices
