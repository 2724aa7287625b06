"""Tables for papers: booktabs, the best in bold."""

import re
import unicodedata
from collections.abc import Sequence

from warehouse.tables.grid import NO_VALUE, Cell, Grid

PAGE_ROWS = 40
PAGE_CHARACTERS = 106  # What fits across A4 with 2 cm margins in \small.
PADDING_CHARACTERS = 2
_ESCAPES = {
    **{char: f"\\{char}" for char in "&%$#_{}"},
    **{char: f"{{{char}}}" for char in "[]*"},  # After a line break these would be its arguments.
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "`": r"\textasciigrave{}",
    '"': r"\texttt{\char34}",
}
_SAFE_LETTERS = "ßæÆœŒøØłŁ±°µ\u00d7\u2013\u2014\u2018\u2019\u201c\u201d"
_ACCENTS = dict(
    zip(
        "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327",
        "`'^~=u.\"rHvc",
        strict=True,
    )
)


def as_latex(grids: Sequence[Grid]) -> str:
    long = any(len(grid.body) > PAGE_ROWS for grid in grids)
    blocks = [rf"% Needs \usepackage{{booktabs{',longtable' * long}}}"]
    for grid in grids:
        blocks += [f"% {grid.title}"] * bool(grid.title)
        blocks += [_tabular(grid.only(at)) for at in grid.panels(_widths(grid), PAGE_CHARACTERS) if at]
        blocks += [f"% {note}" for note in grid.notes]
    return "\n".join(blocks)


def latex_text(text: str) -> str:
    return re.sub(r"-(?=-)", "-{}", "".join(map(_character, unicodedata.normalize("NFC", text))))


def _character(char: str) -> str:
    """pdfLaTeX stops at a character that its fonts lack, so such a one is written as its code point."""
    if char.isascii() or char in _SAFE_LETTERS:
        return _ESCAPES.get(char, char)
    letter, *marks = list(unicodedata.normalize("NFD", char))
    if letter.isascii() and letter.isalpha() and len(marks) == 1 and marks[0] in _ACCENTS:
        return f"\\{_ACCENTS[marks[0]]}{{{letter}}}"
    return f"(U+{ord(char):04X})"


def _widths(grid: Grid) -> list[float]:
    spans = dict(grid.groups())
    return [
        max(size, len(column.heading), len(column.group) / spans.get(column.group, 1)) + PADDING_CHARACTERS
        for size, column in zip(grid.widths(), grid.columns, strict=True)
    ]


def _tabular(grid: Grid) -> str:
    head, rules, start = [r"\toprule"], [], 1
    if groups := grid.groups():
        head.append(_line([rf"\multicolumn{{{span}}}{{c}}{{{latex_text(name)}}}" for name, span in groups]))
        for name, span in groups:
            rules += [rf"\cmidrule(lr){{{start}-{start + span - 1}}}"] * bool(name)
            start += span
        head.append(" ".join(rules))
    head += [_line([latex_text(column.heading) for column in grid.columns]), r"\midrule"]
    kind = "longtable" if len(grid.body) > PAGE_ROWS else "tabular"
    alignment = "".join(
        "r" if column.numeric else "l" if column.heading else r"@{\,}l" for column in grid.columns
    )
    return "\n".join(
        [
            r"{\small\setlength{\tabcolsep}{4pt}\noindent",
            rf"\begin{{{kind}}}{{{alignment}}}",
            *head,
            *[r"\endhead"] * (kind == "longtable"),
            *(_line(list(map(_cell, row))) for row in grid.body),
            *[r"\midrule"] * bool(grid.footer),
            *(_line(list(map(_cell, row))) for row in grid.footer),
            r"\bottomrule",
            rf"\end{{{kind}}}\par\medskip}}",
        ]
    )


def _line(cells: Sequence[str]) -> str:
    return " & ".join(cells) + r" \\"


def _cell(cell: Cell) -> str:
    if cell.text == NO_VALUE:
        return "--"
    text = latex_text(cell.text)
    text = re.sub(r"^-(?=[\d.]+$)", "$-$", text)
    return rf"\textbf{{{text}}}" if cell.bold else text
