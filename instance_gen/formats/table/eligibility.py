"""Who a drone may serve, as a customer table says it."""

import re

import numpy as np

from instance_gen.arrays import Flags
from instance_gen.errors import LineError, brief, quoted
from instance_gen.formats import vocabulary as known
from instance_gen.formats.headings import CHOSEN
from instance_gen.formats.table.cells import Entry, Table, word
from instance_gen.formats.words import BRACKETS, LONGEST_HEADING, folded, words

ROLES = {"drone_eligible": True, "truck_only": False}
_VEHICLES = dict.fromkeys(known.MAY_FLY, True) | dict.fromkeys(known.MUST_DRIVE, False)
_PHRASE = r"(?P<phrase>[^\W\d][^\d,;/|=:()\[\]]*)"
_LEGENDS = (
    re.compile(rf"(?<![^\W_])(?P<code>\d)\s*(?:[=:-]>?|is|if|for|means|\s)\s*{_PHRASE}", re.I),
    re.compile(rf"{_PHRASE}[=:]\s*(?P<code>\d)\b(?!\s*[=:/])"),
)


def read_eligibility(table: Table) -> tuple[Flags | None, list[str]]:
    headings = table.headings
    roles = [role for role in ROLES if role in headings]
    if not roles:
        return (None, []) if headings.chosen.keys() & ROLES else _from_another_column(table)
    surest = min(map(headings.rank, roles))
    flags = [
        _flags(table, headings.column(role), _codes(table, role))
        for role in roles
        if headings.rank(role) == surest
    ]
    return np.logical_and.reduce(flags), []


def _flags(table: Table, column: int, codes: dict[str, bool]) -> Flags:
    flags = np.zeros(len(table.rows), dtype=bool)
    for node in table.customers:
        flags[node] = _meaning(table.entry(node, column, required=True), codes)
    return flags


def _meaning(entry: Entry, codes: dict[str, bool]) -> bool:
    if word(entry.text) in codes:
        return codes[word(entry.text)]
    if "yes" in codes:
        raise entry.fault("; write yes or no, true or false, or 1 or 0")
    raise entry.fault(f", and the heading explains only {' and '.join(codes)}")


def _codes(table: Table, role: str) -> dict[str, bool]:
    """Whether a drone may serve a customer, by what its cell says."""
    heading, yes = table.headings.heading(role), ROLES[role]
    usual = _VEHICLES | dict.fromkeys(known.YES, yes) | dict.fromkeys(known.NO, not yes)
    if legend := _legend(heading, yes):
        return usual if legend.items() <= usual.items() else legend
    remark = set(words(" ".join(BRACKETS.findall(heading)))) - known.YES - known.NO
    contrary = remark & (known.DENYING | (known.DRIVING if yes else known.FLYING))
    if (contrary or any(form.search(heading) for form in _LEGENDS)) and table.headings.rank(role) != CHOSEN:
        raise LineError(
            table.headings.row.line,
            f"the coding of the column {quoted(heading)} is unclear; call it drone_eligible or truck_only, "
            "with 1 for yes and 0 for no.",
        )
    return usual


def _legend(heading: str, yes: bool | None) -> dict[str, bool]:
    """The coding that a heading explains, as in `flag (0 = drone, 1 = truck)`. `yes` is what a yes means."""
    for form in _LEGENDS[:: -1 if re.search(r"[^\W\d]\s*=\s*\d", heading) else 1]:
        said = {
            match["code"]: _sense(match["phrase"], yes) for match in form.finditer(heading[:LONGEST_HEADING])
        }
        if legend := {code: flies for code, flies in said.items() if flies is not None}:
            if len(legend) == 1 and said.keys() <= {"0", "1"}:
                ((code, flies),) = legend.items()
                legend["1" if code == "0" else "0"] = not flies
            return legend if len(set(legend.values())) == 2 else {}
    return {}


def _sense(phrase: str, yes: bool | None) -> bool | None:
    if folded(phrase) in _VEHICLES:
        return _VEHICLES[folded(phrase)]
    parts = set(words(phrase))
    denied, flying, driving = (bool(parts & kind) for kind in (known.DENYING, known.FLYING, known.DRIVING))
    if flying != driving:
        return flying != denied
    return None if yes is None or flying or not (denied or parts & known.AGREEING) else yes != denied


def _two_phrases(texts: set[str]) -> dict[str, bool]:
    """For a column of two opposites, such as "by drone" and "truck delivery"."""
    senses = {word(text): _sense(text, None) for text in texts} if len(texts) == 2 else {}
    return {code: bool(flies) for code, flies in senses.items() if set(senses.values()) == {True, False}}


def _from_another_column(table: Table) -> tuple[Flags | None, list[str]]:
    """To pass over a column that was meant to keep customers off the drones would give a wrong answer."""
    headings, notes = table.headings, []
    others = [
        at for at in range(len(headings.texts)) if at not in {*table.used, *headings.places("id", "name")}
    ]
    for column in others:
        heading, cells = headings.texts[column], table.texts(column)
        legend = _legend(heading, None)
        codes = legend or _VEHICLES | _two_phrases({cells[node] for node in table.customers})
        said = [word(cells[node]) for node in table.customers]
        understood = {code for code in said if code in codes}
        # Words such as road, any or both may be about something else.
        telling = legend or any(re.search(f"{known.DRONE}|{known.TRUCK}", c) for c in understood)
        if telling and understood == set(said):
            note = (
                f"The column {brief(heading)} is read as saying who a drone may serve; a truck may serve all."
            )
            return _flags(table, column, codes), [note]
        typed = column in headings.places("type") and re.search(f"{known.DRONE}|fly", " ".join(said))
        if telling or typed or set(said) in known.HINTING_TYPES:
            notes.append(
                f"The column {brief(heading)} seems to say who a drone may serve, and is not used; "
                "call it drone_eligible or truck_only, with yes or no in each row."
            )
    for heading in (headings.texts[column] for column in others):
        if re.search(known.ABOUT_DRONES, folded(heading)):
            raise LineError(
                headings.row.line,
                f"it is unclear what the column {brief(heading)} means; if it says who a drone may serve, "
                "give --column drone_eligible=HEADING or truck_only=HEADING, and otherwise "
                "--column drone_eligible= (with no heading).",
            )
    return None, notes
