"""What a plan file says, whatever its format."""

from collections.abc import Sequence
from typing import NamedTuple

from instance_gen.errors import printable
from instance_gen.formats.grid import trimmed
from instance_gen.formats.id_lookup import IdLookup
from instance_gen.instance import Id


class PlanFile(NamedTuple):
    """Routes by id, with what the file claims about them and what its reader had to assume."""

    trucks: list[list[Id]]
    drones: list[list[Id]]
    makespan: float | None = None
    cost: float | None = None
    cost_rounding: float = 0.0
    """How far the cost may be off for the few digits that it is written with."""
    instance_hash: str | None = None
    notes: tuple[str, ...] = ()

    def spelt_as(self, ids: Sequence[Id]) -> "PlanFile":
        """With each id as the instance writes it. One that it does not have stays as it is."""
        lookup = IdLookup(ids)
        alike: dict[str, list[Id]] = {}
        for label in ids:
            alike.setdefault(_after_a_spreadsheet(label), []).append(label)

        def respelt(label: Id) -> Id:
            if (place := lookup.place(label)) is not None:
                return ids[place]
            matches = alike.get(_after_a_spreadsheet(label), [])
            return matches[0] if len(matches) == 1 else label

        trucks, drones = ([list(map(respelt, route)) for route in routes] for routes in self[:2])
        return self._replace(trucks=trucks, drones=drones)


def _after_a_spreadsheet(label: Id) -> str:
    """What is left of an id once 007 has become 7 or 7.0, and its spaces and quoting have changed."""
    text = printable(" ".join(trimmed(str(label)).split())).lstrip("'")
    whole, _, fraction = text.replace(",", ".").partition(".")
    return whole.lstrip("0") if whole.isdecimal() and fraction in ("", "0", "00") else text
