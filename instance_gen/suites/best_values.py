"""A case's reference value: what is published, joined with what pdsbench has found or proven since."""

from collections.abc import Mapping
from dataclasses import dataclass, replace


@dataclass(frozen=True)
class BestKnown:
    """A reference value of the case's objective, and the citation of it and of its bound.

    `published` and `published_bound` are the literature's own, which pdsbench may have improved on.
    """

    value: float
    source: str
    optimal: bool = False
    lower_bound: float | None = None
    published: float | None = None
    published_bound: float | None = None


def rounding_of(value: float) -> float:
    """Published values are rounded, to 0.01 or to 0.001%."""
    return max(0.01, 1e-5 * value)


def best_of_row(row: Mapping[str, str], source: str) -> BestKnown:
    """From a row of a suite's table. tables/README.md describes the columns."""
    value = float(row.get("optimum") or row["best_known"])
    bound = float(row["lower_bound"]) if row.get("lower_bound") else None
    best = BestKnown(value, source, "optimum" in row or row.get("optimal") == "1", bound, value, bound)
    return _with_own(best, row) if row.get("own_solver") else best


def _with_own(best: BestKnown, row: Mapping[str, str]) -> BestKnown:
    solver = f"pdsbench's {row['own_solver']}"
    if row.get("own_value"):
        value = float(row["own_value"])
        if value < best.value - rounding_of(best.value):
            best = replace(best, source=f"Found by {solver}; published: {best.value:.10g} ({best.source})")
        best = replace(best, value=value)
    if row.get("own_optimal") == "1":
        bound = None if best.lower_bound is None else best.value
        return replace(
            best, optimal=True, lower_bound=bound, source=f"{best.source}; proven optimal by {solver}"
        )
    if row.get("own_bound") and float(row["own_bound"]) > (best.lower_bound or 0):
        return replace(best, lower_bound=float(row["own_bound"]), source=f"{best.source}; bound by {solver}")
    return best
