"""When two variants compute the same thing, and so share their runs."""

import hashlib
import json
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Any

from instance_gen import InputError
from runner.worker.placeholders import as_text
from solvers.internal import get_solver, solver_names
from warehouse.internal import VariantRecord


@dataclass(frozen=True, kw_only=True)
class Identity:
    """All that a method's key is made of. Changing the key would make every stored campaign run again."""

    solver: str
    params: Mapping[str, Any]
    command: tuple[str, ...] = ()
    settings: Mapping[str, Any] = field(default_factory=dict)
    lineage: str = ""
    """Sets a variant apart from one in the folder that has another name and other code."""
    command_in_format_1: tuple[str, ...] = ()
    """Its numbers were then written out anew, as 0.001 for 1e-3."""

    @property
    def key(self) -> str:
        parts = [self.command or self.solver, self.params, *filter(None, [self.settings, self.lineage])]
        return hashlib.sha256(_json(parts).encode()).hexdigest()

    def normal(self) -> "Identity":
        """In the one spelling that all share which give the solver the same values."""
        return replace(self, params=self._normal(self.params))

    def _normal(self, params: Mapping[str, Any]) -> dict[str, Any]:
        if self.command:
            return {name: _plainest(as_text(value), value) for name, value in params.items()}
        if self.solver in solver_names():  # Parameters that are newer than a folder get their defaults.
            return get_solver(self.solver).parse(params).model_dump(mode="json")
        return _whole(dict(params))


class StoredSpellings:
    """A folder's task ids hash the parameters as they were spelt then, so a variant takes that spelling."""

    def __init__(self, stored: Iterable[VariantRecord]) -> None:
        self._named = {record.name: record for record in stored}
        self._known: dict[str, dict[str, list[VariantRecord]]] = {}

    def adopt(self, name: str, identity: Identity) -> Identity:
        namesake, former = self._named.get(name), identity.command_in_format_1
        if former and namesake and namesake.solver == " ".join(former):
            identity = replace(identity, solver=namesake.solver, command=former)
        alike = self._of_solver(identity).get(_json([identity.normal().params, identity.settings]))
        if not alike:
            return identity.normal()
        best = max(alike, key=lambda each: (each.name == name, _json(each.params) == _json(identity.params)))
        return replace(identity, params=best.params)

    def _of_solver(self, identity: Identity) -> dict[str, list[VariantRecord]]:
        if identity.solver not in self._known:
            known = self._known[identity.solver] = {}
            for record in self._named.values():
                if record.solver == identity.solver:
                    with suppress(InputError):
                        normal = replace(identity, params=record.params).normal().params
                        known.setdefault(_json([normal, record.settings]), []).append(record)
        return self._known[identity.solver]


def _json(value: object) -> str:
    return json.dumps(value, sort_keys=True, default=str)


def _whole(value: Any) -> Any:
    """To a Python function, 1.0 equals 1."""
    if isinstance(value, dict):
        return {key: _whole(each) for key, each in value.items()}
    if isinstance(value, list):
        return [_whole(each) for each in value]
    return int(value) if isinstance(value, float) and value.is_integer() and abs(value) < 2**53 else value


def _plainest(text: str, value: Any) -> Any:
    """A program gets text, so to it "1" equals 1, and 1.0 does not."""
    with suppress(ValueError, RecursionError):
        if isinstance(read := json.loads(text), int | float) and as_text(read) == text:
            return read
    return value
