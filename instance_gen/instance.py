"""What is solved: a depot, its customers, travel times and a fleet."""

import copy
import hashlib
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from numbers import Integral
from typing import Any

import numpy as np
from numpy.typing import NDArray

from instance_gen.errors import InputError, brief, quoted
from instance_gen.limits import MAX_FLEET, MAX_MAGNITUDE, check_node_count

Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]
Id = int | str
Attributes = Mapping[str, str | int | float | bool]


@dataclass(frozen=True, eq=False)
class Instance:
    """Node 0 is the depot and nodes 1..n are the customers; `ids` holds the user's name for each node.

    `truck_times[a, b]` is the drive from a to b, and `drone_times[c]` the whole round trip to c.
    `coordinates` are (x, y), or (longitude, latitude) when `geographic`. `attributes` say how the instance
    was made, and `notes` what its reader had to assume.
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

    def __post_init__(self) -> None:
        nodes = len(self.drone_times)
        if not nodes:
            raise InputError("an instance needs a depot.")
        check_node_count(nodes)
        ids = _checked_ids(tuple(self.ids) or range(nodes), nodes)
        truck_times = _array("truck_times", self.truck_times, (nodes, nodes))
        drone_times = _array("drone_times", self.drone_times, (nodes,)).copy()
        _check_times("truck time from {} to {}", truck_times, ids)
        _check_times("drone time of {}", drone_times, ids)
        if truck_times.diagonal().any():
            truck_times = truck_times.copy()
            np.fill_diagonal(truck_times, 0.0)
        eligible = _array("eligible", self.eligible, (nodes,)) != 0
        drone_times[0], eligible[0] = 0.0, False
        self._set(
            ids=ids,
            trucks=_fleet_size("trucks", self.trucks, least=1),
            drones=_fleet_size("drones", self.drones, least=0),
            truck_times=_frozen(truck_times),
            drone_times=_frozen(drone_times),
            eligible=_frozen(eligible),
        )
        if self.coordinates is not None:
            coordinates = _array("coordinates", self.coordinates, (nodes, 2)).copy()
            check_coordinates(coordinates, ids, geographic=self.geographic)
            self._set(coordinates=_frozen(coordinates))

    def __repr__(self) -> str:
        return f"<Instance {self.name!r}: n={self.customers}, K={self.trucks}, M={self.drones}>"

    @property
    def customers(self) -> int:
        return len(self.drone_times) - 1

    @cached_property
    def symmetric(self) -> bool:
        return bool(np.array_equal(self.truck_times, self.truck_times.T))

    @cached_property
    def content_hash(self) -> str:
        """Equal for equal times, eligibility and fleet, whatever the names, ids and coordinates."""
        digest = hashlib.sha256(f"{self.customers},{self.trucks},{self.drones}".encode())
        for array in (self.truck_times, np.where(self.eligible, self.drone_times, 0.0), self.eligible):
            digest.update(array.data)
        return digest.hexdigest()

    def described(self, name: str, attributes: Attributes) -> "Instance":
        """The same problem under another name and attributes. The arrays are shared."""
        twin = copy.copy(self)
        twin._set(name=name, attributes=dict(attributes))
        return twin

    def anonymous(self) -> "Instance":
        """The same problem without its name, attributes and notes: what a solver may see."""
        twin = self.described("", {})
        twin._set(notes=())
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


def _array(name: str, values: Any, shape: tuple[int, ...]) -> Floats:
    try:
        array = np.ascontiguousarray(values, dtype=np.float64)
    except (TypeError, ValueError, OverflowError):
        raise InputError(f"{name} must be an array of numbers of the shape {shape}.") from None
    if array.shape != shape:
        raise InputError(f"{name} has the shape {array.shape}, and {shape[0]} nodes need {shape}.")
    return array


def _frozen(array: NDArray[Any]) -> NDArray[Any]:
    view = array.view()
    view.flags.writeable = False
    return view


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
