"""The `variants` of a campaign file, with their sweeps written out."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from instance_gen import InputError, Instance
from runner.planning.code_versions import Version
from runner.planning.identity import Identity, StoredSpellings
from runner.planning.schema import VariantEntry, validate
from runner.planning.shipping import Shipment, declared_rules, ship_command, ship_function
from runner.planning.sweeps import expand, labelled, swept_keys
from runner.planning.yaml_file import Place, YamlFile
from runner.worker.messages import Method
from solvers import Budget
from solvers.internal import get_solver, rule_kinds
from warehouse.internal import SourceFile, VariantRecord, settle_variants, stored_variants

MAX_VARIANTS = 10_000


@dataclass(frozen=True, kw_only=True)
class Variant:
    """`method` is what the workers get, `record` what the folder does, and `identity` links the two."""

    method: Method
    record: VariantRecord
    identity: Identity
    grace: float | str
    place: Place

    @property
    def name(self) -> str:
        return self.record.name

    def grace_seconds(self, budget: Budget) -> float:
        if budget.seconds is None:
            return 0.0
        return float(self.grace[:-1]) / 100 * budget.seconds if isinstance(self.grace, str) else self.grace

    def refusal(self, instance: Instance) -> str | None:
        solver = self.method.stand_in() if self.method.code else get_solver(self.method.solver)
        return solver.refusal(instance, solver.parse(None if self.method.code else self.method.params))

    def identified(self, identity: Identity) -> "Variant":
        return replace(
            self,
            method=replace(self.method, key=identity.key),
            record=replace(self.record, solver=identity.solver, params=identity.params),
            identity=identity,
        )


def read_variants(file: YamlFile, entries: list[Any]) -> list[Variant]:
    variants: dict[str, Variant] = {}
    for position, data in enumerate(entries):
        place = ("variants", position)
        for variant in _expand({"solver": data} if isinstance(data, str) else data, file, place):
            if variant.name in variants:
                raise file.error(place, f"two variants are called {variant.name!r}: give one another name.")
            variants[variant.name] = variant
        if len(variants) > MAX_VARIANTS:
            raise file.error(place, f"a campaign may have at most {MAX_VARIANTS:,} variants.")
    return list(variants.values())


def settled(variants: Sequence[Variant], folder: Path, *, accept_stale: bool) -> list[Variant]:
    """With the keys under which `folder` holds their runs, or will hold them."""
    spellings = StoredSpellings(stored_variants(folder))
    variants = [each.identified(spellings.adopt(each.name, each.identity)) for each in variants]
    records = settle_variants(folder, [each.record for each in variants], accept_stale=accept_stale)
    return [
        replace(each, record=record).identified(replace(each.identity, lineage=record.lineage))
        for each, record in zip(variants, records, strict=True)
    ]


def _expand(data: Any, file: YamlFile, place: Place) -> Iterator[Variant]:
    entry = validate(VariantEntry, data, file, place)
    combinations = expand(entry.params, file, [*place, "params"], limit=MAX_VARIANTS)
    with file.blaming([*place, "command" if entry.command else "solver"]):
        code, version = _shipment(entry, file.folder) or (None, None)
        solver = (code.function or " ".join(code.command)) if code else get_solver(entry.solver or "").name
    with file.blaming(place, keys=["takes_rules"]):
        kinds = _kinds(entry, solver, file.folder) if code else ()
    settings = {"env": entry.env, "grace": entry.grace, "takes_rules": sorted(kinds)}
    identity = Identity(
        solver=solver, params={}, settings={key: each for key, each in settings.items() if each}
    )
    if code and code.command:
        former = (code.command[0], *map(str, data["command"][1:]))
        identity = replace(identity, command=code.command, command_in_format_1=former)
    # An unnamed variant shows all that sets it apart from the plain solver.
    swept = swept_keys(entry.params)
    for written in combinations:
        with file.blaming([*place, "params"], keys=written):
            params = written if code else get_solver(solver).parse(written).model_dump(mode="json")
        own = replace(identity, params=params)
        record = VariantRecord(
            name=labelled(
                entry.name or _default_name(entry), written, swept if entry.name else list(written)
            ),
            label=entry.label and labelled(entry.label, written, swept),
            solver=solver,
            params=params,
            settings=identity.settings,
            **_code_columns(solver, version),
        )
        method = Method(
            key=own.key, solver=solver, params=params, code=code, env=entry.env, takes_rules=kinds
        )
        yield Variant(method=method, record=record, identity=own, grace=entry.grace, place=place)


def _shipment(entry: VariantEntry, folder: Path) -> Shipment | None:
    folder = folder.resolve()
    if entry.command:
        return ship_command(entry.command, entry.params, entry.files, folder, entry.env)
    if entry.solver and (":" in entry.solver or entry.solver.endswith(".py")):
        return ship_function(entry.solver, entry.files, folder, entry.env)
    if entry.files or entry.takes_rules is not None:
        raise InputError(
            f"only your own solver or command can have {'files' if entry.files else 'takes_rules'}."
        )
    return None


def _kinds(entry: VariantEntry, solver: str, folder: Path) -> tuple[str, ...]:
    if entry.takes_rules is None and not entry.command:
        return rule_kinds(solver, declared_rules(solver, folder.resolve()))
    return rule_kinds(entry.name or _default_name(entry), entry.takes_rules or ())


def _code_columns(solver: str, version: Version | None) -> dict[str, Any]:
    if version is None:
        return {"fingerprint": get_solver(solver).fingerprint}
    return {
        "fingerprint": version.fingerprint,
        "aliases": {version.format_1_fingerprint: version.fingerprint},
        "sources": [SourceFile(*file) for file in version.sources],
    }


def _default_name(entry: VariantEntry) -> str:
    if entry.command:
        words = (part for part in entry.command if not part.startswith(("{", "-")))
        return Path(next(words, "")).name or "command"
    return entry.solver or ""
