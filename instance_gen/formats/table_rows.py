"""Which rows of a customer table are nodes, what they are called, and which is the depot."""

import re
from collections.abc import Iterable, Sequence

from instance_gen.draft import place_of
from instance_gen.errors import LineError, brief, quoted
from instance_gen.formats.columns import Header, folded
from instance_gen.formats.grid import SPACES, Cell, Row, as_text
from instance_gen.instance import Id
from instance_gen.limits import check_node_count

_YES = {"1", "yes", "y", "true", "t", "oui", "vrai", "ja", "wahr", "waar", "si", "sim", "verdadero", "vero"}
_NO = {"0", "no", "n", "false", "f", "non", "faux", "nein", "falsch", "nee", "onwaar", "nao", "falso"}
_TOTALS = {"total", "totals", "grandtotal", "subtotal", "sum", "summe", "gesamt", "average", "mean"}
_WHOLE = re.compile(r"0|-?[1-9][0-9]{0,14}")


def customer_rows(rows: Iterable[Row], header: Header, delimiter: str | None) -> list[Row]:
    kept: list[Row] = []
    for row in rows:
        is_comment = as_text(row.cells[0]).startswith("#") and not any(row.cells[1:])
        if not is_comment and (kept or not _is_units(row, header)):
            kept.append(row)
            check_node_count(len(kept))
    if delimiter is not None:
        _check_widths(kept, len(header.row.cells), delimiter)
    if kept and any(folded(kept[-1].cell(at)) in _TOTALS for at in (0, header.columns.get("id", 0))):
        raise LineError(kept[-1].line, "this looks like a row of totals; remove it, or rename the customer.")
    return kept


def _is_units(row: Row, header: Header) -> bool:
    """Such as `,km,km,kg` just below the header."""
    texts = [as_text(cell) for cell in row.cells]
    has_id = "id" in header.columns and row.cell(header.columns["id"]) != ""
    has_units = all(row.cell(header.columns[axis]) != "" for axis in header.axes)
    return has_units and not has_id and not re.search(r"\d|depot", " ".join(texts), re.I)


def _check_widths(rows: list[Row], width: int, delimiter: str) -> None:
    """A separator inside a cell, such as a decimal comma, would shift the rest of its row."""
    same_padding = len({len(row.cells) for row in rows}) == 1
    for row in rows:
        extra = row.cells[width:]
        if any(extra) or (extra and delimiter == "," and not same_padding):
            cause = f"the row has {len(row.cells)} cells and the header {width}"
            raise LineError(row.line, f"{cause}; a cell that holds {delimiter!r} needs quotation marks.")
        if delimiter == SPACES and len(row.cells) < width and folded(row.cells[0]) != "depot":
            raise LineError(row.line, f"the row has {len(row.cells)} cells and the header {width}.")


def ids_of(rows: list[Row], header: Header) -> list[Id]:
    """As typed: numbers only if all but `depot` are plain whole numbers, so that 007 stays 007."""
    if "id" not in header.columns:
        return list(range(len(rows)))
    lines: dict[str, int] = {}
    for row in rows:
        label = as_text(row.cell(header.columns["id"]))
        if not label:
            raise LineError(row.line, "the id is empty.")
        if label in lines:
            raise LineError(row.line, f"the id {brief(label)} appears twice, first on line {lines[label]}.")
        lines[label] = row.line
    numbered = all(_WHOLE.fullmatch(label) or folded(label) == "depot" for label in lines)
    return [int(label) if numbered and _WHOLE.fullmatch(label) else label for label in lines]


def depot_place(
    rows: list[Row], header: Header, ids: Sequence[Id], chosen: str | None
) -> tuple[int, list[str]]:
    """The row that was chosen, else the one marked as the depot, else the first; and a note if in doubt."""
    if chosen is not None:
        return place_of(chosen, ids), []
    marked = _marked_as_depot(rows, header)
    if len(marked) > 1:
        first, second = (rows[place].line for place in marked[:2])
        raise LineError(second, f"there are two depots, here and on line {first}, and one is supported.")
    if marked:
        return marked[0], []
    alike = [label for label in ids if re.search("depot|warehouse", folded(str(label))) or label == 0]
    if not alike or alike[0] == ids[0]:
        return 0, []
    return 0, [f"The first row, {brief(ids[0])}, is the depot; if {brief(alike[0])} is meant, give --depot."]


def _marked_as_depot(rows: list[Row], header: Header) -> list[int]:
    columns = header.columns
    naming = [columns[role] for role in ("id", "name", "kind") if role in columns]
    marked = {
        place for place, row in enumerate(rows) if any(folded(row.cell(at)) == "depot" for at in naming)
    }
    if "depot" in columns:
        ticks = [_word(row.cell(columns["depot"])) for row in rows]
        marked |= {place for place, tick in enumerate(ticks) if tick in _YES or tick == "x"}
    # Under any other heading the word counts only once: a column may name the depot that serves each row.
    elsewhere = [place for place, row in enumerate(rows) if "depot" in map(folded, row.cells)]
    return sorted(marked) or (elsewhere if len(elsewhere) == 1 else [])


def truth(cell: Cell, line: int, what: str) -> bool:
    if _word(cell) not in _YES | _NO:
        raise LineError(
            line, f"{what} is {quoted(as_text(cell))}; write yes or no, true or false, or 1 or 0."
        )
    return _word(cell) in _YES


def _word(cell: Cell) -> str:
    text = re.sub(r"[.,]0+$", "", as_text(cell))
    return folded(text) if text.isalpha() else text
