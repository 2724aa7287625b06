"""Tables for terminals and for Markdown."""

import re
import textwrap
from collections.abc import Sequence

from warehouse.tables.grid import Cell, Grid

GUTTER = "  "
NOTE_WIDTH = 100
_MARKDOWN_SPECIAL = re.compile(r"[\\`*\[\]|~$#]|(?<![^\W_])_|_(?![^\W_])")


def as_text(grids: Sequence[Grid], width: int | None) -> str:
    blocks = []
    for grid in grids:
        widths = _widths(grid)
        panels = grid.panels([size + len(GUTTER) for size in widths], (width or float("inf")) + len(GUTTER))
        blocks += [grid.title, *(_panel(grid.only(at), [widths[one] for one in at]) for at in panels if at)]
        blocks.append("\n".join(wrapped(note, width) for note in grid.notes))
    return "\n\n".join(filter(None, blocks))


def wrapped(paragraph: str, width: int | None) -> str:
    return textwrap.fill(paragraph, min(width or NOTE_WIDTH, NOTE_WIDTH), break_on_hyphens=False)


def _length(text: str) -> int:
    if text.isascii():
        return len(text)
    from rich.cells import cell_len

    return cell_len(text)


def _widths(grid: Grid) -> list[int]:
    widths = [
        max(size, _length(column.heading))
        for size, column in zip(grid.widths(_length), grid.columns, strict=True)
    ]
    start = 0
    for name, span in grid.groups():
        widths[start] += max(0, _length(name) - _spanned(widths[start : start + span]))
        start += span
    return widths


def _spanned(widths: Sequence[int]) -> int:
    return sum(widths) + len(GUTTER) * (len(widths) - 1)


def _panel(grid: Grid, widths: list[int]) -> str:
    # A remark has no heading, and sits closer to the value that it is about than to the next.
    template = "".join(GUTTER + "{}" if column.heading else " {} " for column in grid.columns)
    pads = [str.rjust if column.numeric else str.ljust for column in grid.columns]

    def line(texts: Sequence[str]) -> str:
        cells = [
            pad(text, size if text.isascii() else size + len(text) - _length(text))
            for text, size, pad in zip(texts, widths, pads, strict=True)
        ]
        return template.format(*cells).removeprefix(GUTTER).rstrip()

    upper, start = [], 0
    for name, span in grid.groups():
        room = _spanned(widths[start : start + span]) - _length(name)
        upper.append(" " * (room // 2) + name + " " * (room - room // 2))
        start += span
    rule = line(["-" * size for size in widths])
    lines = [GUTTER.join(upper).rstrip()] if upper else []
    lines += [line([column.heading for column in grid.columns]), rule]
    lines += [line([cell.text for cell in row]) for row in grid.body]
    lines += [rule] * bool(grid.footer) + [line([cell.text for cell in row]) for row in grid.footer]
    return "\n".join(lines)


def as_markdown(grids: Sequence[Grid]) -> str:
    blocks = []
    for grid in grids:
        rows = [
            [
                markdown_text(column.heading and f"{column.group} {column.heading}".strip())
                for column in grid.columns
            ],
            ["---:" if column.numeric else "---" for column in grid.columns],
            *([_markdown_cell(cell) for cell in row] for row in (*grid.body, *grid.footer)),
        ]
        blocks.append(grid.title and f"**{markdown_text(grid.title)}**")
        blocks.append("\n".join(f"| {' | '.join(row)} |" for row in rows if row))
        blocks += map(markdown_text, grid.notes)
    return "\n\n".join(filter(None, blocks))


def markdown_text(text: str) -> str:
    text = _MARKDOWN_SPECIAL.sub(r"\\\g<0>", text)
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")


def _markdown_cell(cell: Cell) -> str:
    return f"**{cell.text}**" if cell.bold else markdown_text(cell.text)
