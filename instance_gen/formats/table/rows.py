"""Which rows of a customer table are nodes, and what they are called."""

import re
from itertools import islice

from instance_gen.errors import LineError, brief
from instance_gen.formats.grid import SPACES, Row, as_text
from instance_gen.formats.headings import CHOSEN, Headings
from instance_gen.formats.table.header import Header
from instance_gen.formats.vocabulary import ID_ENDINGS, TOTALS
from instance_gen.formats.words import folded, words
from instance_gen.instance import Id
from instance_gen.limits import check_node_count

_WHOLE = re.compile(r"0|-?[1-9][0-9]{0,14}")


def customer_rows(header: Header) -> list[Row]:
    naming = id_columns(header.headings)[:1]
    kept: list[Row] = []
    for row in islice(header.grid.rows(header.headings.row.line), 1, None):
        is_comment = as_text(row.cells[0]).startswith("#") and not any(row.cells[1:])
        if not is_comment and (kept or not _is_units(row, header, naming)):
            kept.append(row)
            check_node_count(len(kept))
    if header.grid.delimiter is not None:
        _check_widths(kept, len(header.headings.row.cells), header.grid.delimiter)
    if kept and any(folded(as_text(kept[-1].cell(at))) in TOTALS for at in (0, *naming)):
        raise LineError(kept[-1].line, "this looks like a row of totals; remove it, or rename the customer.")
    return kept


def _is_units(row: Row, header: Header, naming: list[int]) -> bool:
    """Such as `,km,km,kg` just below the header."""
    has_id = any(row.cell(at) != "" for at in naming)
    has_units = all(row.cell(header.headings.column(axis)) != "" for axis in header.axes)
    return has_units and not has_id and not re.search(r"\d|depot", " ".join(map(as_text, row.cells)), re.I)


def _check_widths(rows: list[Row], width: int, delimiter: str) -> None:
    """A separator inside a cell, such as a decimal comma, would shift the rest of its row."""
    same_padding = len({len(row.cells) for row in rows}) == 1
    for row in rows:
        extra = row.cells[width:]
        if any(extra) or (extra and delimiter == "," and not same_padding):
            cause = f"the row has {len(row.cells)} cells and the header {width}"
            raise LineError(row.line, f"{cause}; a cell that holds {delimiter!r} needs quotation marks.")
        if delimiter == SPACES and len(row.cells) < width and folded(as_text(row.cells[0])) != "depot":
            raise LineError(row.line, f"the row has {len(row.cells)} cells and the header {width}.")


def id_columns(headings: Headings) -> list[int]:
    """The column called id. Else, in turn: one called much the same, a name, the first, an order's number."""
    if "id" in headings.chosen:
        return headings.places("id")
    if called_id := [place for place in headings.places("id") if folded(headings.texts[place]) == "id"]:
        return called_id[:1]
    usual = [place for role in ("id", "name") for rank, place in headings.ranked.get(role, ()) if rank <= 0]
    taken = headings.places(*headings.ranked.keys() - {"id", "name"})
    first = [] if 0 in taken or usual else [0]
    others = [at for at, text in enumerate(headings.texts) if ID_ENDINGS.intersection(words(text)[-1:])]
    return list(dict.fromkeys([*usual, *first, *headings.places("id"), *others, *headings.places("name")]))


def ids_of(
    rows: list[Row], headings: Headings, depot: int | None, *, or_numbers: bool
) -> tuple[list[Id], int | None]:
    """From the first of the `id_columns` that tells all rows apart, and its place. Else rows count from 0."""
    faults = []
    for place in id_columns(headings):
        try:
            return _as_typed(_labels(rows, place, depot)), place
        except LineError as fault:
            faults.append(fault)
    if faults and (not or_numbers or ("id" in headings and headings.rank("id") == CHOSEN)):
        raise faults[0]
    return list(range(len(rows))), None


def _labels(rows: list[Row], place: int, depot: int | None) -> list[str]:
    advice = "; to take another column, give --column id=HEADING."
    lines: dict[str, int] = {}
    for node, row in enumerate(rows):
        label = as_text(row.cell(place)) or ("depot" if node == depot else "")
        if not label:
            raise LineError(row.line, f"the id is empty{advice}")
        if label in lines:
            raise LineError(
                row.line, f"the id {brief(label)} appears twice, first on line {lines[label]}{advice}"
            )
        lines[label] = row.line
    return list(lines)


def _as_typed(labels: list[str]) -> list[Id]:
    """Numbers only if all but `depot` are plain whole numbers, so that 007 stays 007."""
    numbered = all(_WHOLE.fullmatch(label) or folded(label) == "depot" for label in labels)
    return [int(label) if numbered and _WHOLE.fullmatch(label) else label for label in labels]
