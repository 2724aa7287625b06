"""Reads or generates a campaign's instances one at a time, and keeps only what is small."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from instance_gen import Instance, InstanceOptions, Recipe, best_known, generate
from instance_gen.internal import Case, Reader
from runner.planning.definitions import Definitions
from runner.planning.downloads import fetch_missing
from runner.planning.own_references import OwnReferences
from runner.planning.sources import Source
from runner.planning.sweeps import is_selected, require_matches
from runner.planning.yaml_file import YamlFile
from runner.solving.records import instance_record
from warehouse.internal import InstanceRecord, Reference


@dataclass(frozen=True)
class PlannedInstance:
    record: InstanceRecord
    definition: int
    """Its number among the campaign's `Definitions`."""

    @property
    def name(self) -> str:
        return self.record.name

    @property
    def content_hash(self) -> str:
        return self.record.content_hash

    @property
    def customers(self) -> int:
        return len(self.record.ids) - 1


def load_instances(
    file: YamlFile,
    sources: Sequence[Source],
    patterns: Sequence[str],
    definitions: Definitions,
    references: OwnReferences,
    check_suits: Callable[[str, Instance], None],
    say: Callable[[str], None],
) -> list[PlannedInstance]:
    """Those that `patterns` select. `check_suits` sees each while it is in memory."""
    names = [source.name for source in sources if source.name]
    wanted = [source for source in sources if not source.name or is_selected(source.name, patterns)]
    fetch_missing(source.origin for source in wanted if isinstance(source.origin, Case))
    planned: dict[str, PlannedInstance] = {}
    notes: set[str] = set()
    reader = Reader()
    for source in wanted:
        with file.blaming(source.place):
            instance = _load(source, reader)
        name = source.name or instance.name
        names.append(name)
        if not is_selected(name, patterns):
            continue
        if name in planned:
            raise file.error(source.place, f"two instances are called {name!r}: drop one, or give it a name.")
        check_suits(name, instance)
        for note in sorted(set(instance.notes) - notes):
            say(f"{name}: {note}")
        notes.update(instance.notes)
        planned[name] = PlannedInstance(_record(name, instance), definitions.add(instance))
    require_matches(names, patterns, "instance")
    own = references.matching(list(dict.fromkeys(names)), say)
    return [
        replace(each, record=_with_reference(each.record, own.get(name))) for name, each in planned.items()
    ]


def _load(source: Source, reader: Reader) -> Instance:
    if isinstance(source.origin, Recipe):
        return generate(source.origin)
    return reader.read(source.origin, source.options or InstanceOptions())


def _record(name: str, instance: Instance) -> InstanceRecord:
    record = instance_record(instance, name)
    if best := best_known(instance):
        published = Reference(best.value, best.optimal, best.source)
        return replace(_with_reference(record, published), known_lower_bound=best.lower_bound)
    return record


def _with_reference(record: InstanceRecord, reference: Reference | None) -> InstanceRecord:
    if reference is None:
        return record
    value, optimal, source = reference
    return replace(record, best_known=value, best_known_optimal=optimal, best_known_source=source)
