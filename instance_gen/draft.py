"""What a file or a recipe says, before the user's options and the defaults are applied."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from instance_gen.arrays import Flags, Floats
from instance_gen.errors import InputError, nearest, quoted
from instance_gen.formats.id_lookup import IdLookup
from instance_gen.instance import Attributes, Id
from instance_gen.options import Fleet


@dataclass(frozen=True, kw_only=True)
class Draft:
    """Arrays are in the order of `ids`. `matrix` and `round_trips` are times at the speeds in `stated`.

    `rule` names the file's own way from coordinates to distances, which `--truck-metric file` asks for.
    Coordinates that are `display_only` need not be on the scale of `matrix`.
    """

    ids: Sequence[Id]
    depot: int = 0
    coordinates: Floats | None = None
    geographic: bool = False
    display_only: bool = False
    rule: str | None = None
    matrix: Floats | None = None
    round_trips: Floats | None = None
    eligible: Flags | None = None
    weights: Floats | None = None
    endurance: float | None = None
    stated: Fleet = field(default_factory=Fleet)
    name: str = ""
    attributes: Attributes = field(default_factory=dict)
    notes: Sequence[str] = ()

    def depot_first(self, depot: str | None) -> "Draft":
        """The same nodes with the depot in front: the one of that id, else the draft's own."""
        place = self.depot if depot is None else place_of(depot, self.ids)
        if place != self.depot and self.round_trips is not None:
            raise InputError("the depot cannot be moved, since the file gives drone times from its own.")
        if place == 0:
            return replace(self, depot=0)
        order = [place, *range(place), *range(place + 1, len(self.ids))]
        moved: dict[str, Any] = {
            key: getattr(self, key)[order]
            for key in ("coordinates", "round_trips", "eligible", "weights")
            if getattr(self, key) is not None
        }
        matrix = None if self.matrix is None else self.matrix[np.ix_(order, order)]
        return replace(self, ids=[self.ids[node] for node in order], depot=0, matrix=matrix, **moved)


def place_of(depot: str, ids: Sequence[Id]) -> int:
    lookup = IdLookup(ids)
    if (place := lookup.place(depot)) is None:
        raise InputError(f"there is no node {quoted(depot)} to be the depot.{nearest(depot, lookup.names)}")
    return place
