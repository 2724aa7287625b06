"""Which column plays which role: as `--column` says, else as its heading suggests."""

import re
from collections.abc import Mapping
from functools import lru_cache

from instance_gen.errors import LineError, nearest, quoted
from instance_gen.formats.grid import Row, as_text
from instance_gen.formats.words import bare, folded

MOST_COLUMNS = 1000
CHOSEN = -1
# The explanation in a heading such as "drone 0=yes".
_LEGEND = re.compile(r"\W\d\s*[=:].*", re.S)

Roles = Mapping[str, tuple[str, ...]]


class Headings:
    """`ranked` holds each role's columns, the best first, with their ranks: `CHOSEN`, or a pattern's place.

    A role that is chosen with an empty heading has no column.
    """

    def __init__(self, row: Row, roles: Roles, chosen: Mapping[str, str]) -> None:
        self.row = row
        self.texts = [as_text(cell) for cell in row.cells[:MOST_COLUMNS]]
        self.chosen = {role: heading for role, heading in chosen.items() if role in roles}
        places = {role: self._place(heading) for role, heading in self.chosen.items() if heading}
        self.ranked = {role: [(CHOSEN, place)] for role, place in places.items() if place is not None}
        for place, text in enumerate(self.texts):
            for role, patterns in roles.items():
                free = role not in self.chosen and place not in places.values()
                if free and (rank := rank_of(text, patterns)) is not None:
                    self.ranked[role] = sorted([*self.ranked.get(role, ()), (rank, place)])

    def __contains__(self, role: str) -> bool:
        return role in self.ranked

    def places(self, *roles: str) -> list[int]:
        return [place for role in roles for _, place in self.ranked.get(role, ())]

    def rank(self, role: str) -> int:
        return self.ranked[role][0][0]

    def column(self, role: str) -> int:
        (rank, first), *others = self.ranked[role]
        if others and others[0][0] == rank:
            both = f"{quoted(self.texts[first])} and {quoted(self.texts[others[0][1]])}"
            raise LineError(
                self.row.line, f"the columns {both} both give {role}; choose with --column {role}=HEADING."
            )
        return first

    def heading(self, role: str) -> str:
        return self.texts[self.column(role)]

    def check_chosen(self) -> None:
        for role, heading in self.chosen.items():
            if heading and role not in self:
                cause = f"--column {role} names {quoted(heading)}, and {self.listed()}."
                raise LineError(self.row.line, cause + nearest(heading, self.texts))

    def listed(self) -> str:
        shown = [quoted(text) for text in self.texts if text]
        return f"the headings are {', '.join(shown[:30])}{' and more' if shown[30:] else ''}"

    def _place(self, heading: str) -> int | None:
        for spelling in (str.strip, folded, bare):
            places = [at for at, text in enumerate(self.texts) if spelling(text) == spelling(heading) != ""]
            if len(places) == 1:
                return places[0]
        return None


def rank_of(heading: str, patterns: tuple[str, ...]) -> int | None:
    name = _name(heading)
    if not name or name[0].isdigit():
        return None
    return next((rank for rank, pattern in enumerate(patterns) if re.fullmatch(pattern, name)), None)


@lru_cache(maxsize=MOST_COLUMNS)
def _name(heading: str) -> str:
    return bare(_LEGEND.sub("", heading))
