"""The `instances` of a campaign file, with their sweeps written out. No instance is read here."""

import glob
import os
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, TypeVar

from instance_gen import InstanceOptions, Recipe
from instance_gen.internal import SUITES, Case, Model, get_suite, nearest
from runner.planning.paths import missing_file
from runner.planning.schema import InstanceEntry, text_keys, validate
from runner.planning.sweeps import expand, labelled, select, swept_keys
from runner.planning.yaml_file import Place, YamlFile

MAX_INSTANCES = 100_000
_TOO_MANY = f"a campaign may have at most {MAX_INSTANCES:,} instances."

Settings = TypeVar("Settings", bound=Model)


@dataclass(frozen=True, kw_only=True)
class Source:
    """Where one instance comes from. A generated one has no `name` unless the user gave it one."""

    origin: Case | Path | Recipe
    place: Place
    name: str = ""
    long_name: str = ""
    """For when another source has the same `name`."""
    options: InstanceOptions | None = None


def read_sources(file: YamlFile, entries: list[Any]) -> list[Source]:
    sources: list[Source] = []
    for position, data in enumerate(entries):
        place = ("instances", position)
        entry = validate(InstanceEntry, _spelled_out(data), file, place)
        _check_keys(entry, file, place)
        entry = _as_typed(entry, data, file)
        for source in (_read if entry.generate is None else _generated)(entry, file, place):
            sources.append(source)
            if len(sources) > MAX_INSTANCES:
                raise file.error(place, _TOO_MANY)
    uses = Counter(source.name for source in sources)
    return [
        replace(source, name=source.long_name) if source.long_name and uses[source.name] > 1 else source
        for source in sources
    ]


def _spelled_out(data: Any) -> Any:
    """A bare text is a suite, SUITE/CASE or a file, as on the command line."""
    if not isinstance(data, str):
        return data
    suite, _, case = data.partition("/")
    return {"suite": suite, "match": case or None} if suite in SUITES else {"file": data}


def _as_typed(entry: InstanceEntry, data: Any, file: YamlFile) -> InstanceEntry:
    if entry.generate is None:
        return entry.model_copy(update=file.as_typed(data, text_keys(InstanceOptions)))
    inside = entry.generate | file.as_typed(data["generate"], text_keys(Recipe))
    return entry.model_copy(update={"generate": inside, **file.as_typed(data, text_keys(Recipe))})


def _check_keys(entry: InstanceEntry, file: YamlFile, place: Place) -> None:
    options = InstanceOptions if entry.generate is None else Recipe
    for key in entry.options:
        if key not in options.model_fields:
            hint = nearest(key, [*InstanceEntry.model_fields, *options.model_fields])
            raise file.error([*place, key], f"unknown key {key!r}.{hint}")
    if [entry.suite, entry.file, entry.generate].count(None) != 2:
        raise file.error(place, "an entry of instances needs exactly one of suite, file and generate.")
    if entry.match and not entry.suite:
        raise file.error([*place, "match"], "match picks cases of a suite, and this entry names none.")


def _read(entry: InstanceEntry, file: YamlFile, place: Place) -> Iterator[Source]:
    origins = _cases(entry, file, place) if entry.suite else _files(entry, file, place)
    sweep = expand(entry.options, file, place, limit=MAX_INSTANCES // len(origins))
    # A published case with other options is another instance, and its name must say so.
    shown = list(entry.options) if entry.suite and not entry.name else swept_keys(entry.options)
    parsed = [(values, _parse(InstanceOptions, values, file, place)) for values in sweep]
    for written, origin in origins.items():
        stem = origin.stem if isinstance(origin, Path) else written
        if entry.name:
            stem = written = entry.name if len(origins) == 1 else f"{entry.name}/{stem}"
        for values, options in parsed:
            yield Source(
                origin=origin,
                place=place,
                name=labelled(stem, values, shown),
                long_name=labelled(written, values, list(values)),
                options=options,
            )


def _cases(entry: InstanceEntry, file: YamlFile, place: Place) -> Mapping[str, Case | Path]:
    with file.blaming([*place, "suite"]):
        cases = get_suite(entry.suite or "").cases
    with file.blaming([*place, "match"]):
        return {case.full_name: case for case in select(cases, entry.match or (), f"case of {entry.suite}")}


def _files(entry: InstanceEntry, file: YamlFile, place: Place) -> Mapping[str, Case | Path]:
    paths: dict[str, Path] = {}
    for written in entry.file or ():
        pattern = os.path.expanduser(written)  # noqa: PTH111 (Path.expanduser raises for an unknown user)
        # A name may hold brackets, which a pattern would read as a choice of letters.
        found = glob.glob(glob.escape(pattern), root_dir=file.folder)  # noqa: PTH207
        found = found or sorted(glob.glob(pattern, root_dir=file.folder, recursive=True))  # noqa: PTH207
        if not found:
            raise file.error([*place, "file"], str(missing_file(file.folder, pattern)))
        paths |= {name: file.folder / name for name in found}
    return paths


def _generated(entry: InstanceEntry, file: YamlFile, place: Place) -> Iterator[Source]:
    inside = entry.generate or {}
    for key in entry.options.keys() & inside.keys():
        raise file.error([*place, key], f"{key} is given both inside and beside generate.")
    settings, place = inside | entry.options, [*place, "generate"]
    for values in expand(settings, file, place, limit=MAX_INSTANCES):
        recipe = _parse(Recipe, values, file, place)
        for single in recipe.each():
            shown = dict.fromkeys([*swept_keys(settings), *(["seed"] if recipe.count > 1 else [])])
            name = entry.name and labelled(entry.name, values | {"seed": single.seed}, list(shown))
            yield Source(origin=single, place=place, name=name or "")


def _parse(model: type[Settings], values: Mapping[str, Any], file: YamlFile, place: Place) -> Settings:
    with file.blaming(place, keys=values):
        settings = model.parse(values).relative_to(file.folder)
    for key, path in settings:
        if isinstance(path, Path) and not os.path.exists(path):  # noqa: PTH110
            raise file.error([*place, key], str(missing_file(file.folder, str(values[key]))))
    return settings
