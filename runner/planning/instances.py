"""Reads or generates a campaign's instances one at a time, and keeps only what is small."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from instance_gen import Instance, InstanceOptions, Recipe, best_known, generate, read_instance
from instance_gen.internal import Case, read_case, to_json
from runner.planning.definitions import Definitions
from runner.planning.downloads import fetch_missing
from runner.planning.sources import Source
from runner.planning.sweeps import is_selected, require_matches
from runner.planning.yaml_file import YamlFile
from warehouse.internal import InstanceRecord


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
    check_suits: Callable[[str, Instance], None],
    say: Callable[[str], None],
) -> list[PlannedInstance]:
    """Those that `patterns` select. `check_suits` sees each while it is in memory."""
    names = [source.name for source in sources if source.name]
    wanted = [source for source in sources if not source.name or is_selected(source.name, patterns)]
    fetch_missing(source.origin for source in wanted if isinstance(source.origin, Case))
    planned: dict[str, PlannedInstance] = {}
    notes: set[str] = set()
    for source in wanted:
        with file.blaming(source.place):
            instance = _load(source)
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
        planned[name] = PlannedInstance(_record(name, instance), definitions.add(to_json(instance)))
    require_matches(names, patterns, "instance")
    return list(planned.values())


def _load(source: Source) -> Instance:
    options = source.options or InstanceOptions()
    if isinstance(source.origin, Recipe):
        return generate(source.origin)
    if isinstance(source.origin, Case):
        return read_case(source.origin, options)
    return read_instance(source.origin, **options.given())


def _record(name: str, instance: Instance) -> InstanceRecord:
    best = best_known(instance)
    # Arrays stand in for the record's sequences, at a fraction of the memory.
    per_node: dict[str, Any] = {"eligible": instance.eligible, "coordinates": instance.coordinates}
    return InstanceRecord(
        name=name,
        content_hash=instance.content_hash,
        trucks=instance.trucks,
        drones=instance.drones,
        ids=instance.ids,
        attributes=instance.attributes,
        best_known=best.value if best else None,
        best_known_source=best.source if best else None,
        best_known_optimal=best.optimal if best else False,
        known_lower_bound=best.lower_bound if best else None,
        **per_node,
    )
