"""What a file or a recipe says, before the user's options and the defaults are applied."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from instance_gen.arrays import Flags, Floats
from instance_gen.errors import InputError, nearest, quoted
from instance_gen.formats.id_lookup import IdLookup
from instance_gen.instance import Attributes, Id
from instance_gen.options import Fleet, RuleSettings

_BY_NODE = ("coordinates", "round_trips", "eligible", "weights", "earliest", "latest", "service")
_BY_PAIR = ("matrix", "distances")


@dataclass(frozen=True, kw_only=True)
class Draft:
    """Arrays are in the order of `ids`. `matrix` and `round_trips` are times at the speeds in `stated`.

    `rule` names the file's own way from coordinates to distances, which `--truck-metric file` asks for.
    Coordinates that are `display_only` need not be on the scale of `matrix`. `timed` names the vehicles of
    which only times are known, and `distances` are the trucks' where they do not follow from `matrix`.

    The file's rules count by default only if `uses_rules`. Windows are on the file's own clock, and infinite
    where they are open. `day_start` is the time of day at that clock's 0, and `time_costs` are stated for a
    unit of time, by vehicle. `stated_plane` says that the coordinates are no degrees, however they look.
    """

    ids: Sequence[Id]
    depot: int = 0
    coordinates: Floats | None = None
    geographic: bool = False
    display_only: bool = False
    stated_plane: bool = False
    rule: str | None = None
    matrix: Floats | None = None
    round_trips: Floats | None = None
    eligible: Flags | None = None
    weights: Floats | None = None
    payload: float | None = None
    drone_range: float | None = None
    endurance: float | None = None
    stated: Fleet = field(default_factory=Fleet)
    timed: tuple[str, ...] = ()
    distances: Floats | None = None
    uses_rules: bool = False
    stated_rules: RuleSettings = field(default_factory=RuleSettings)
    time_costs: Mapping[str, float] = field(default_factory=dict)
    earliest: Floats | None = None
    latest: Floats | None = None
    service: Floats | None = None
    day_start: float | None = None
    columns: Mapping[str, Sequence[str]] = field(default_factory=dict)
    lines: Mapping[Id, int] = field(default_factory=dict)
    name: str = ""
    attributes: Attributes = field(default_factory=dict)
    notes: Sequence[str] = ()

    @property
    def needs_weights(self) -> bool:
        return self.payload is not None or self.stated_rules.truck_capacity is not None

    def depot_first(self, depot: str | None) -> "Draft":
        """The same nodes with the depot in front: the one of that id, else the draft's own."""
        place = self.depot if depot is None else place_of(depot, self.ids)
        if place != self.depot and self.round_trips is not None:
            raise InputError("the depot cannot be moved, since the file gives drone times from its own.")
        if place == 0:
            return replace(self, depot=0)
        order = [place, *range(place), *range(place + 1, len(self.ids))]
        moved: dict[str, Any] = {
            key: array[np.ix_(order, order) if key in _BY_PAIR else order]
            for key in (*_BY_NODE, *_BY_PAIR)
            if (array := getattr(self, key)) is not None
        }
        columns = {heading: [cells[node] for node in order] for heading, cells in self.columns.items()}
        return replace(self, ids=[self.ids[node] for node in order], depot=0, columns=columns, **moved)


def place_of(depot: str, ids: Sequence[Id]) -> int:
    lookup = IdLookup(ids)
    if (place := lookup.place(depot)) is None:
        raise InputError(f"there is no node {quoted(depot)} to be the depot.{nearest(depot, lookup.names)}")
    return place
