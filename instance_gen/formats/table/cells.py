"""A customer table's cells, by node and role."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from instance_gen.errors import LineError, brief, quoted
from instance_gen.formats.grid import Cell, Row, as_text
from instance_gen.formats.headings import Headings
from instance_gen.formats.typed_numbers import Numbers
from instance_gen.formats.words import folded
from instance_gen.instance import Id

_WITH_UNIT = re.compile(r"(.*[\d.])\s*([^\W\d]{1,10})\.?")


class Entry(NamedTuple):
    """A cell with its line, and what a message calls it."""

    cell: Cell
    line: int
    what: str

    @property
    def text(self) -> str:
        return as_text(self.cell)

    def fault(self, cause: str) -> LineError:
        """`cause` goes on from the cell's value, and begins with its punctuation."""
        return LineError(self.line, f"{self.what} is {quoted(self.text)}{cause}.")

    def split_unit(self) -> tuple["Entry", str]:
        """The number and the unit of a cell such as `2.5 kg`."""
        match = _WITH_UNIT.fullmatch(self.text[:100])
        return (self._replace(cell=match[1]), match[2].casefold()) if match else (self, "")


@dataclass
class Table:
    """`used` collects the columns that were read."""

    headings: Headings
    rows: list[Row]
    ids: Sequence[Id]
    depot: int
    numbers: Numbers
    used: set[int] = field(default_factory=set)

    @property
    def customers(self) -> list[int]:
        return [node for node in range(len(self.rows)) if node != self.depot]

    def texts(self, column: int) -> list[str]:
        return [as_text(row.cell(column)) for row in self.rows]

    def entry(self, node: int, column: int, name: str = "", *, required: bool = False) -> Entry:
        """Messages call the column `name`, else by its heading."""
        self.used.add(column)
        row, label, name = self.rows[node], brief(self.ids[node]), name or brief(self.headings.texts[column])
        if required and row.cell(column) == "":
            raise LineError(row.line, f"{name} is empty for {label}.")
        return Entry(row.cell(column), row.line, f"{name} of {label}")

    def amount(self, entry: Entry) -> float:
        if (value := self.numbers.read(*entry)) < 0:
            raise entry.fault(", and it cannot be negative")
        return value


def word(text: str) -> str:
    """A cell that holds one word or code. A sign counts: -1 is not 1."""
    text = re.sub(r"[.,]0+$", "", text)
    return folded(text) if re.match(r"[^\W\d]", text) else text
