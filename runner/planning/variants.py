"""The `variants` of a campaign file, with their sweeps written out."""

import hashlib
import json
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from instance_gen import InputError, Instance
from runner.planning.schema import VariantEntry, validate
from runner.planning.shipping import ship_command, ship_function
from runner.planning.sweeps import expand, labelled, swept_keys
from runner.planning.yaml_file import Place, YamlFile
from runner.worker.messages import Method, UserCode
from solvers.internal import get_solver

MAX_VARIANTS = 10_000


@dataclass(frozen=True)
class Variant:
    name: str
    method: Method
    fingerprint: str
    place: Place

    def refusal(self, instance: Instance) -> str | None:
        if self.method.code:
            return None
        solver = get_solver(self.method.solver)
        return solver.refusal(instance, solver.parse(self.method.params))


def read_variants(file: YamlFile, entries: list[Any]) -> list[Variant]:
    variants: dict[str, Variant] = {}
    for position, data in enumerate(entries):
        place = ("variants", position)
        entry = validate(VariantEntry, {"solver": data} if isinstance(data, str) else data, file, place)
        for variant in _expand(entry, file, place):
            if variant.name in variants:
                raise file.error(place, f"two variants are called {variant.name!r}: give one another name.")
            variants[variant.name] = variant
        if len(variants) > MAX_VARIANTS:
            raise file.error(place, f"a campaign may have at most {MAX_VARIANTS:,} variants.")
    return list(variants.values())


def _expand(entry: VariantEntry, file: YamlFile, place: Place) -> Iterator[Variant]:
    combinations = expand(entry.params, file, [*place, "params"], limit=MAX_VARIANTS)
    with file.blaming([*place, "command" if entry.command else "solver"]):
        code = _user_code(entry, file.folder)
        solver = None if code else get_solver(entry.solver or "")
    # An unnamed variant shows all that sets it apart from the plain solver.
    shown = swept_keys(entry.params) if entry.name else list(entry.params)
    for params in combinations:
        name = labelled(entry.name or _default_name(entry), params, shown)
        if code:
            method = _method(code.function or " ".join(code.command), params, code)
            yield Variant(name, method, code.fingerprint, place)
        elif solver:
            with file.blaming([*place, "params"], keys=params):
                method = _method(solver.name, solver.parse(params).model_dump(mode="json"), None)
            yield Variant(name, method, solver.fingerprint, place)


def _user_code(entry: VariantEntry, folder: Path) -> UserCode | None:
    folder = folder.resolve()
    if entry.command:
        return ship_command(entry.command, entry.params, entry.files, folder)
    if entry.solver and (":" in entry.solver or entry.solver.endswith(".py")):
        return ship_function(entry.solver, entry.files, folder)
    if entry.files:
        raise InputError("only your own solver or command can have files.")
    return None


def _default_name(entry: VariantEntry) -> str:
    if entry.command:
        words = (part for part in entry.command if not part.startswith(("{", "-")))
        return Path(next(words, "")).name or "command"
    return entry.solver or ""


def _method(solver: str, params: dict[str, Any], code: UserCode | None) -> Method:
    identity = json.dumps(
        [code.command if code and code.command else solver, params], sort_keys=True, default=str
    )
    return Method(key=hashlib.sha256(identity.encode()).hexdigest(), solver=solver, params=params, code=code)
