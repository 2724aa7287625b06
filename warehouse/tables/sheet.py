"""Columns and rows, and how they are laid out for people."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any


@dataclass(frozen=True, kw_only=True)
class Layout:
    """How rows are shown to people. All but the first two fields and the last three name columns."""

    title: str = ""
    notes: Sequence[str] = ()
    rows: Sequence[str] = ()  # Say what a row is about, and are repeated when a wide table is cut.
    across: str | None = None  # Its values become groups of columns...
    show: Sequence[str] = ()  # ...each with these.
    mean_by: Sequence[str] = ()  # With `across`: one closing row of means for each value of these.
    # The best of these two is bold: along the row with `across`, else down the column.
    lowest: Sequence[str] = ()
    highest: Sequence[str] = ()
    optional: Sequence[str] = ()  # Left out of a group of columns in which they have no value.
    spread: str | None = None  # A JSON object whose keys become columns, in every format.
    unit: str | None = None  # What the values of `across` count.
    digits: int | None = None
    labels: Mapping[str, str] = field(default_factory=dict)  # Shown in place of variants' names.


@dataclass(frozen=True)
class Sheet:
    """What the formats print: a `Table` without the means to render itself."""

    columns: Sequence[str]
    rows: Sequence[tuple[Any, ...]]
    layout: Layout | None = field(default=None, repr=False)

    def records(self) -> list[dict[str, Any]]:
        """One dict a row, as `pandas.DataFrame` and `polars.DataFrame` take them."""
        names: list[str] = []
        for name in self.columns:
            while name in names:
                name += "_"
            names.append(name)
        return [dict(zip(names, row, strict=True)) for row in self.rows]
