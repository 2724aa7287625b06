"""What is solved: a depot, its customers, travel times and a fleet."""

import copy
import hashlib
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from instance_gen.errors import InputError


def _frozen(values: Any, dtype: type) -> NDArray[Any]:
    array = np.ascontiguousarray(values, dtype=dtype).view()
    array.flags.writeable = False
    return array


@dataclass(frozen=True, eq=False)
class Instance:
    """Node 0 is the depot and nodes 1..n are the customers; `ids` holds the user's name for each node."""

    truck_times: NDArray[np.float64]
    drone_times: NDArray[np.float64]
    eligible: NDArray[np.bool_]
    trucks: int = 1
    drones: int = 1
    ids: tuple[int | str, ...] = ()
    coordinates: NDArray[np.float64] | None = None
    name: str = ""
    attributes: Mapping[str, str | int | float | bool] = field(default_factory=dict)

    def __post_init__(self) -> None:
        object.__setattr__(self, "truck_times", _frozen(self.truck_times, np.float64))
        object.__setattr__(self, "drone_times", _frozen(self.drone_times, np.float64))
        object.__setattr__(self, "eligible", _frozen(self.eligible, np.bool_))
        object.__setattr__(self, "ids", tuple(self.ids) or tuple(range(len(self.drone_times))))
        if self.trucks < 1 or self.drones < 0:
            raise InputError("A fleet needs at least 1 truck and 0 drones.")

    @property
    def customers(self) -> int:
        return len(self.drone_times) - 1

    @cached_property
    def symmetric(self) -> bool:
        return bool(np.array_equal(self.truck_times, self.truck_times.T))

    @cached_property
    def content_hash(self) -> str:
        digest = hashlib.sha256(f"{self.customers},{self.trucks},{self.drones}".encode())
        for array in (self.truck_times, np.where(self.eligible, self.drone_times, 0.0), self.eligible):
            digest.update(array.data)
        return digest.hexdigest()

    def anonymous(self) -> "Instance":
        """The same problem without its name and attributes: what a solver may see."""
        twin = copy.copy(self)
        object.__setattr__(twin, "name", "")
        object.__setattr__(twin, "attributes", {})
        return twin
