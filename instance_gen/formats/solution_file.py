"""Solution files: what `solve --json` prints, or the same keys from another program."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

from instance_gen.errors import InputError, naming, nearest, quoted
from instance_gen.formats.id_lookup import IdLookup
from instance_gen.formats.json_values import parse_json
from instance_gen.formats.text import read_text
from instance_gen.instance import Id
from instance_gen.limits import MAX_MAGNITUDE

_VEHICLES = ("trucks", "drones")


class SolutionFile(NamedTuple):
    """Routes by the instance's own ids, with what the file claims about them."""

    trucks: list[list[Id]]
    drones: list[list[Id]]
    makespan: float | None
    instance_hash: str | None

    def spelt_as(self, ids: Sequence[Id]) -> "SolutionFile":
        """With each id as the instance writes it. One that it does not have stays as it is."""
        lookup = IdLookup(ids)

        def respelt(routes: list[list[Id]]) -> list[list[Id]]:
            return [
                [label if (at := lookup.place(label)) is None else ids[at] for label in route]
                for route in routes
            ]

        return self._replace(trucks=respelt(self.trucks), drones=respelt(self.drones))


def read_solution(path: Path) -> SolutionFile:
    with naming(path):
        values = parse_json(read_text(path))
        if not isinstance(values, dict):
            raise InputError(
                'a solution is one JSON object, such as {"trucks": [[2, 4]], "drones": [[1, 3]]}.'
            )
        if not any(kind in values for kind in _VEHICLES):
            hint = nearest(next(iter(values)), _VEHICLES) if values else ""
            raise InputError(f"a solution needs the key trucks or drones.{hint}")
        makespan = values.get("makespan")
        if makespan is not None and not (
            type(makespan) in (int, float) and 0 <= makespan <= MAX_MAGNITUDE**2
        ):
            raise InputError(f"makespan must be a finite number, not {quoted(makespan)}.")
        trucks, drones = (_routes(kind, values.get(kind, [])) for kind in _VEHICLES)
        return SolutionFile(trucks, drones, makespan, values.get("instance_hash"))


def _routes(kind: str, routes: Any) -> list[list[Id]]:
    if not isinstance(routes, list) or not all(isinstance(route, list) for route in routes):
        raise InputError(f"{kind} must hold one list of ids for each vehicle, such as [[2, 4], [5]].")
    return [[_as_id(kind, label) for label in route] for route in routes]


def _as_id(kind: str, label: Any) -> Id:
    if isinstance(label, float) and label.is_integer():
        return int(label)
    if type(label) not in (int, str):
        raise InputError(f"{kind} holds {quoted(label)}, and an id is a whole number or a text.")
    return label
