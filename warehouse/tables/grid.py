"""A table as people see it, whatever the format: headings, rounded cells and closing rows."""

import json
from collections.abc import Callable, Iterator, Sequence
from decimal import Decimal
from itertools import groupby
from typing import Any, NamedTuple

from warehouse.tables.data_formats import plain
from warehouse.wording import printable

NO_VALUE = "-"


class Cell(NamedTuple):
    text: str
    bold: bool = False


class Column(NamedTuple):
    heading: str
    group: str = ""
    numeric: bool = False


class Grid(NamedTuple):
    """The first `keys` columns say what each row is about."""

    title: str
    columns: list[Column]
    body: list[list[Cell]]
    footer: list[list[Cell]]
    notes: Sequence[str] = ()
    keys: int = 0

    def groups(self) -> list[tuple[str, int]]:
        """The upper line of headings, each with the number of columns under it. Empty if there is none."""
        spans = [(name, len(list(run))) for name, run in groupby(column.group for column in self.columns)]
        return spans if any(name for name, _ in spans) else []

    def widths(self, measure: Callable[[str], int] = len) -> list[int]:
        """Of the cells alone: headings can be folded."""
        columns = zip(*self.body, *self.footer, [Cell("")] * len(self.columns), strict=True)
        return [max(map(measure, {cell.text for cell in column})) for column in columns]

    def panels(self, widths: Sequence[float], limit: float) -> Iterator[list[int]]:
        """The columns of each piece of a table too wide for `limit`. A group, or a column and its
        unheaded remarks, is never cut."""
        keys, panel, blocks = list(range(self.keys)), list[int](), list[list[int]]()
        for at in range(self.keys, len(widths)):
            column = self.columns[at]
            if blocks and (not column.heading or column.group == self.columns[at - 1].group != ""):
                blocks[-1].append(at)
            else:
                blocks.append([at])
        for block in blocks:
            if panel and self.keys and sum(widths[at] for at in keys + panel + block) > limit:
                yield keys + panel
                panel = []
            panel += block
        yield keys + panel

    def only(self, places: Sequence[int]) -> "Grid":
        if len(places) == len(self.columns):
            return self
        return self._replace(
            columns=[self.columns[at] for at in places],
            body=[[row[at] for at in places] for row in self.body],
            footer=[[row[at] for at in places] for row in self.footer],
        )


def is_number(value: Any) -> bool:
    return isinstance(value, int | float | Decimal) and not isinstance(value, bool)


def exact_cell(value: Any) -> Cell:
    """For users' own queries, where nothing is known of a column."""
    if isinstance(value, float):
        return Cell(f"{value:.12g}")
    if value is None:
        return Cell("NULL")
    if isinstance(value, bool | dict | list | tuple):
        return Cell(printable(json.dumps(plain(value), ensure_ascii=False)))
    return Cell(printable(str(value)))


def rounding(name: str, values: Sequence[Any], digits: int | None) -> Callable[[Any], Cell]:
    """How the column `name` is written."""
    form = f"z.{_usual_digits(name, values) if digits is None else digits}f"
    is_p_value = name in ("p_value", "p_holm", "p_friedman")

    def cell(value: Any) -> Cell:
        if isinstance(value, float):
            if is_p_value:
                return Cell(f"{value:.4f}" if value >= 1e-4 else "<0.0001")
            return Cell(format(value, form))
        if value is None:
            return Cell(NO_VALUE)
        if isinstance(value, bool):
            return Cell("yes" if value else "no")
        if name == "error":
            value = " ".join(str(value).split())
        return Cell(str(value)) if isinstance(value, int) else exact_cell(value)

    return cell


def _usual_digits(name: str, values: Sequence[Any]) -> int:
    if any(word in name for word in ("gap", "seconds", "time", "hours", "integral", "difference")):
        return 3
    if any(word in name for word in ("makespan", "reference", "best_known", "bound", "rank")):
        return 2
    if name in ("value", "best_value", "mean_value", "saving"):
        return 2
    are_counts = all(value.is_integer() for value in values if isinstance(value, float))
    return 0 if are_counts and not name.startswith("mean_") and "saving" not in name else 1


def embolden(cells: Sequence[Cell], best_of: Callable[[list[float]], float]) -> list[Cell]:
    """Values that print alike are bold alike. A count of 0 wins nothing, and neither does a lone column."""
    numbers = {cell: float(cell.text) for cell in cells if cell.text != NO_VALUE}
    if len(cells) < 2 or not numbers or (best_of is max and not any(numbers.values())):
        return list(cells)
    best = best_of(list(numbers.values()))
    return [Cell(cell.text, bold=True) if numbers.get(cell) == best else cell for cell in cells]
