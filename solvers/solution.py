"""Who serves which customer, and in what order."""

import operator
from collections.abc import Iterable
from dataclasses import dataclass

from instance_gen import Instance

Routes = tuple[tuple[int, ...], ...]


class InvalidSolution(ValueError):
    """A solution that cannot even be expressed for its instance."""


@dataclass(frozen=True, init=False)
class Solution:
    """One sequence of node indices (1..n, no depot) for each truck and each drone."""

    trucks: Routes
    drones: Routes

    def __init__(self, trucks: Iterable[Iterable[int]] = (), drones: Iterable[Iterable[int]] = ()) -> None:
        object.__setattr__(self, "trucks", _as_routes(trucks))
        object.__setattr__(self, "drones", _as_routes(drones))

    @classmethod
    def from_ids(
        cls, instance: Instance, trucks: Iterable[Iterable[object]], drones: Iterable[Iterable[object]]
    ) -> "Solution":
        """Build a solution from the instance's own ids. The number 7 and the text "7" are the same id."""
        node_of = {str(label): node for node, label in enumerate(instance.ids)}

        def node(label: object) -> int:
            if str(label) not in node_of:
                raise InvalidSolution(f"{label!r} is not a customer of this instance")
            return node_of[str(label)]

        return cls([map(node, route) for route in trucks], [map(node, route) for route in drones])

    def to_ids(self, instance: Instance) -> dict[str, list[list[int | str]]]:
        """The routes by the instance's own ids, under the keys `trucks` and `drones`."""
        return {
            kind: [[instance.ids[node] for node in route] for route in routes]
            for kind, routes in (("trucks", self.trucks), ("drones", self.drones))
        }


def _as_routes(routes: Iterable[Iterable[int]]) -> Routes:
    try:
        return tuple(tuple(map(operator.index, route)) for route in routes)
    except TypeError as error:
        raise InvalidSolution(f"routes must be lists of whole node indices: {error}") from None
