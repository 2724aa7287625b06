"""What is solved: a depot, its customers, travel times and a fleet."""

import copy
import hashlib
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from numbers import Integral
from typing import Any

import numpy as np

from instance_gen.arrays import Flags, Floats, float_array, frozen
from instance_gen.errors import InputError, brief, quoted
from instance_gen.limits import MAX_FLEET, MAX_MAGNITUDE, check_node_count
from instance_gen.rules import Rules, Stops

Id = int | str
Attributes = Mapping[str, str | int | float | bool]


@dataclass(frozen=True, eq=False)
class Instance:
    """Node 0 is the depot and nodes 1..n are the customers; `ids` holds the user's name for each node.

    `truck_times[a, b]` is the drive from a to b, and `drone_times[c]` the whole round trip to c.
    `coordinates` are (x, y), or (longitude, latitude) when `geographic`. `attributes` say how the instance
    was made, and `notes` what its reader had to assume. `columns` are the user's other columns by their
    headings, each with a text for every node, which exported plans repeat.
    """

    truck_times: Floats
    drone_times: Floats
    eligible: Flags
    trucks: int = 1
    drones: int = 1
    ids: tuple[Id, ...] = ()
    coordinates: Floats | None = None
    name: str = ""
    attributes: Attributes = field(default_factory=dict)
    geographic: bool = False
    notes: tuple[str, ...] = ()
    rules: Rules = field(default_factory=Rules)
    columns: Mapping[str, Sequence[str]] = field(default_factory=dict)

    def __post_init__(self) -> None:
        nodes = len(self.drone_times)
        if not nodes:
            raise InputError("an instance needs a depot.")
        check_node_count(nodes)
        ids = _checked_ids(tuple(self.ids) or range(nodes), nodes)
        truck_times = float_array("truck_times", self.truck_times, (nodes, nodes))
        drone_times = float_array("drone_times", self.drone_times, (nodes,)).copy()
        _check_times("truck time from {} to {}", truck_times, ids)
        _check_times("drone time of {}", drone_times, ids)
        if truck_times.diagonal().any():
            truck_times = truck_times.copy()
            np.fill_diagonal(truck_times, 0.0)
        eligible = float_array("eligible", self.eligible, (nodes,)) != 0
        drone_times[0], eligible[0] = 0.0, False
        self._set(
            ids=ids,
            trucks=_fleet_size("trucks", self.trucks, least=1),
            drones=_fleet_size("drones", self.drones, least=0),
            truck_times=frozen(truck_times),
            drone_times=frozen(drone_times),
            eligible=frozen(eligible),
            rules=self.rules.checked(ids),
        )
        if self.coordinates is not None:
            coordinates = float_array("coordinates", self.coordinates, (nodes, 2)).copy()
            check_coordinates(coordinates, ids, geographic=self.geographic)
            self._set(coordinates=frozen(coordinates))

    def __repr__(self) -> str:
        return f"<Instance {self.name!r}: n={self.customers}, K={self.trucks}, M={self.drones}>"

    @property
    def customers(self) -> int:
        return len(self.drone_times) - 1

    @cached_property
    def symmetric(self) -> bool:
        return bool(np.array_equal(self.truck_times, self.truck_times.T))

    @cached_property
    def stops(self) -> Stops:
        return self.rules.stops(len(self.drone_times))

    @cached_property
    def content_hash(self) -> str:
        """Equal for equal times, eligibility, fleet and rules, whatever the names, ids and coordinates."""
        digest = hashlib.sha256(f"{self.customers},{self.trucks},{self.drones}".encode())
        for array in (self.truck_times, np.where(self.eligible, self.drone_times, 0.0), self.eligible):
            digest.update(array.data)
        for rule in self.rules.content():
            digest.update(rule)
        return digest.hexdigest()

    def described(self, name: str, attributes: Attributes) -> "Instance":
        """The same problem under another name and attributes. The arrays are shared."""
        twin = copy.copy(self)
        twin._set(name=name, attributes=dict(attributes))
        return twin

    def with_fleet(self, trucks: int | None, drones: int | None) -> "Instance":
        """The same customers for other vehicles; None keeps a number. The arrays are shared."""
        twin = copy.copy(self)
        vars(twin).pop("content_hash", None)
        twin._set(
            trucks=self.trucks if trucks is None else _fleet_size("trucks", trucks, least=1),
            drones=self.drones if drones is None else _fleet_size("drones", drones, least=0),
        )
        return twin

    def noted(self, notes: Iterable[str]) -> "Instance":
        """The same instance with more notes."""
        twin = copy.copy(self)
        twin._set(notes=(*self.notes, *notes))
        return twin

    def anonymous(self) -> "Instance":
        """The same problem without its name, attributes, notes and columns: what a solver may see."""
        twin = self.described("", {})
        twin._set(notes=(), columns={})
        if not self.rules.kinds:  # Weights and a clock alone decide nothing.
            twin._set(rules=Rules())
            vars(twin).pop("stops", None)
        return twin

    def _set(self, **fields: Any) -> None:
        for name, value in fields.items():
            object.__setattr__(self, name, value)


def check_coordinates(coordinates: Floats, ids: Sequence[Id], *, geographic: bool) -> None:
    usable = (np.abs(coordinates) <= ((360, 90) if geographic else MAX_MAGNITUDE)).all(axis=1)
    if not usable.all():
        node = int(usable.argmin())
        kind = "a longitude and a latitude" if geographic else f"finite numbers up to {MAX_MAGNITUDE:g}"
        raise InputError(
            f"the coordinates of {brief(ids[node])}, {coordinates[node].tolist()}, are not {kind}."
        )


def _check_times(what: str, times: Floats, ids: Sequence[Id]) -> None:
    # min and max pass a NaN on, and need no second matrix.
    if times.min() >= 0 and times.max() <= MAX_MAGNITUDE:
        return
    place = np.unravel_index(((times >= 0) & (times <= MAX_MAGNITUDE)).argmin(), times.shape)
    subject = what.format(*(brief(ids[int(node)]) for node in place))
    raise InputError(f"the {subject} is {times[place]:g}; a time must be from 0 to {MAX_MAGNITUDE:g}.")


def _checked_ids(ids: Sequence[Any], nodes: int) -> tuple[Id, ...]:
    if len(ids) != nodes:
        raise InputError(f"there are {len(ids)} ids for {nodes} nodes.")
    for label in ids:
        if isinstance(label, bool) or not isinstance(label, Integral | str) or label == "":
            raise InputError(f"an id is a whole number or a text, not {quoted(label)}.")
    # Solution files may give the number 7 as the text "7".
    label, count = Counter(map(str, ids)).most_common(1)[0]
    if count > 1:
        raise InputError(f"the id {brief(label)} appears twice.")
    return tuple(str(label) if isinstance(label, str) else int(label) for label in ids)


def _fleet_size(kind: str, size: Any, least: int) -> int:
    if isinstance(size, bool) or not isinstance(size, Integral) or not least <= int(size) <= MAX_FLEET:
        raise InputError(f"a fleet has from {least} to {MAX_FLEET:,} {kind}, not {quoted(size)}.")
    return int(size)
