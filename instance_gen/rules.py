"""What a real depot adds to the thesis's problem: capacities, windows, service times, shifts and costs."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from numbers import Real
from typing import Any, Literal, NamedTuple

import numpy as np

from instance_gen.arrays import Floats, float_array, frozen
from instance_gen.errors import InputError, brief, quoted
from instance_gen.limits import MAX_MAGNITUDE

RULE_KINDS = ("service", "capacity", "windows", "shifts", "cost")
# A limit holds to this share of itself: published routes end exactly on theirs.
LIMIT_TOLERANCE = 1e-9

# What each array holds for a node that has no such rule.
_NO_RULE = {"weights": 0.0, "earliest": 0.0, "latest": math.inf, "truck_service": 0.0}
_LIMITS = ("truck_capacity", "truck_shift", "drone_shift")
_COSTS = ("truck_cost", "drone_cost", "truck_fixed_cost", "drone_fixed_cost")


class Stops(NamedTuple):
    """The rules by node, with every array in full."""

    weights: Floats
    earliest: Floats
    latest: Floats
    truck_service: Floats


@dataclass(frozen=True, eq=False, kw_only=True)
class Rules:
    """Every rule is optional. Arrays are by node, and times count from 0, when the vehicles may leave.

    `earliest` and `latest` bound the start of service; all are home by the depot's `latest`. `drone_cost` is
    for a unit of flying time. So is `truck_cost` for driving, or else for a unit of `truck_distances`, which
    are needed only where they are not in proportion to the times. `day_start` is the clock time of time 0,
    in minutes after midnight, and changes only how times are shown.
    """

    weights: Floats | None = None
    truck_capacity: float = math.inf
    earliest: Floats | None = None
    latest: Floats | None = None
    truck_service: Floats | None = None
    drone_service: float = 0.0
    drone_turnaround: float = 0.0
    truck_shift: float = math.inf
    drone_shift: float = math.inf
    objective: Literal["makespan", "cost"] = "makespan"
    truck_cost: float = 1.0
    drone_cost: float = 1.0
    truck_fixed_cost: float = 0.0
    drone_fixed_cost: float = 0.0
    truck_distances: Floats | None = None
    day_start: float | None = None

    @property
    def kinds(self) -> tuple[str, ...]:
        """Which of `RULE_KINDS` are in force: none for the thesis's problem."""
        in_force = (
            self.truck_service is not None or self.drone_service > 0 or self.drone_turnaround > 0,
            self.truck_capacity < math.inf,
            self.earliest is not None or self.latest is not None,
            min(self.truck_shift, self.drone_shift) < math.inf,
            self.objective == "cost",
        )
        return tuple(kind for kind, present in zip(RULE_KINDS, in_force, strict=True) if present)

    def stops(self, nodes: int) -> Stops:
        given = ((getattr(self, name), _NO_RULE[name]) for name in Stops._fields)
        return Stops(*(frozen(np.full(nodes, none)) if array is None else array for array, none in given))

    def checked(self, ids: Sequence[int | str]) -> "Rules":
        """The same rules in their one normal form: an array that says nothing is None."""
        if self.objective not in ("makespan", "cost"):
            raise InputError(f"the objective is makespan or cost, not {quoted(self.objective)}.")
        if self.truck_capacity != math.inf and self.weights is None:
            raise InputError("a truck capacity needs the customers' weights or demands, and there are none.")
        names = (*_LIMITS, *_COSTS, "drone_service", "drone_turnaround")
        values: dict[str, Any] = {name: _amount(name, getattr(self, name)) for name in names}
        arrays = {name: _by_node(name, getattr(self, name), ids) for name in _NO_RULE}
        _check_windows(arrays["earliest"], arrays["latest"], ids)
        for shift in ("truck_shift", "drone_shift"):
            values[shift] = min(values[shift], float(arrays["latest"][0]))
        for name, array in arrays.items():
            array[0] = _NO_RULE[name]
            matters = self.weights is not None if name == "weights" else (array != _NO_RULE[name]).any()
            values[name] = frozen(array) if matters else None
        if self.day_start is not None:
            values["day_start"] = _amount("day_start", self.day_start)
        return replace(self, **values, truck_distances=_distances(self.truck_distances, len(ids)))

    def content(self) -> Iterator[bytes]:
        """All that decides which plans are allowed and what they are worth, for the content hash."""
        decisive = {
            "service": ("truck_service", "drone_service", "drone_turnaround"),
            "capacity": ("weights", "truck_capacity"),
            "windows": ("earliest", "latest"),
            "shifts": ("truck_shift", "drone_shift"),
            "cost": (*_COSTS, "truck_distances"),
        }
        for kind in self.kinds:
            for name in decisive[kind]:
                if (value := getattr(self, name)) is not None:
                    yield name.encode() + np.asarray(value, np.float64).tobytes()


def _amount(name: str, value: Any) -> float:
    if isinstance(value, Real) and not isinstance(value, bool):
        number = float(value) + 0.0  # Not -0.0, which would hash differently.
        if 0 <= number <= MAX_MAGNITUDE or (number == math.inf and name in _LIMITS):
            return number
    raise InputError(f"{name} must be a number from 0 to {MAX_MAGNITUDE:g}, not {quoted(value)}.")


def _by_node(name: str, values: Any, ids: Sequence[int | str]) -> Floats:
    if values is None:
        return np.full(len(ids), _NO_RULE[name])
    array = float_array(name, values, (len(ids),)) + 0.0
    # A window may close before the day begins. Such a day is well formed, but cannot be done.
    least = -MAX_MAGNITUDE if name == "latest" else 0.0
    usable = ((array >= least) & (array <= MAX_MAGNITUDE)) | (array == _NO_RULE[name])
    if not usable.all():
        node = int(usable.argmin())
        raise InputError(
            f"{name} of {brief(ids[node])} is {array[node]:g}; it must be from 0 to {MAX_MAGNITUDE:g}."
        )
    return array


def _check_windows(earliest: Floats, latest: Floats, ids: Sequence[int | str]) -> None:
    if earliest[0] or latest[0] < 0:
        raise InputError("times count from when the depot opens, so its window must begin at 0.")
    if (backwards := (earliest > latest) & (earliest > 0)).any():
        node = int(backwards.argmax())
        raise InputError(
            f"the window of {brief(ids[node])} closes at {latest[node]:g}, "
            f"before it opens at {earliest[node]:g}."
        )


def _distances(values: Any, nodes: int) -> Floats | None:
    if values is None:
        return None
    distances = float_array("truck_distances", values, (nodes, nodes)) + 0.0
    if not (distances.min() >= 0 and distances.max() <= MAX_MAGNITUDE):
        raise InputError(f"truck_distances must be from 0 to {MAX_MAGNITUDE:g}.")
    np.fill_diagonal(distances, 0.0)
    return frozen(distances)
