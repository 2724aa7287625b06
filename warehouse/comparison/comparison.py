"""What a comparison gives."""

from dataclasses import dataclass

from warehouse.tables.table import Table
from warehouse.tables.text import markdown_text, wrapped


@dataclass(frozen=True)
class Comparison:
    """`verdicts` holds the sentences by budget, `ranks` a row a variant and `pairs` a row a test.

    Where an instance minimises cost, the keys name the objective too: `10 s, cost`.
    """

    verdicts: dict[str, list[str]]
    ranks: Table
    pairs: Table

    def render(self, format: str = "text", *, width: int | None = None) -> str:
        """The verdict, then both tables. CSV and JSON hold one table only: the pairs."""
        if format in ("csv", "json"):
            return self.pairs.render(format)
        tables = [table.render(format, width=width) for table in (self.ranks, self.pairs) if table.rows]
        blocks = []
        for budget, sentences in self.verdicts.items():
            lines = [f"Verdict, budget {budget}", *sentences]
            if format == "text":
                blocks.append(lines[0] + "\n\n" + "\n".join(wrapped(line, width) for line in sentences))
            elif format == "markdown":
                blocks += [f"**{lines[0]}**", *map(markdown_text, sentences)]
            else:
                blocks.append("\n".join(f"% {line}" for line in lines))
        return "\n\n".join(blocks + tables) or "There are no runs to compare."

    def __str__(self) -> str:
        return self.render()
