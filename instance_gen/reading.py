"""Reads an instance from a file or a suite."""

import os
from collections.abc import Collection
from dataclasses import replace
from pathlib import Path
from typing import Any

from instance_gen.building import build
from instance_gen.draft import Draft
from instance_gen.errors import InputError, naming, nearest, printable
from instance_gen.formats.detect import read_draft
from instance_gen.formats.matrix.truck_matrix import with_truck_matrix
from instance_gen.instance import Instance
from instance_gen.options import InstanceOptions, RuleSettings
from instance_gen.plausibility import doubts
from instance_gen.suites.catalogue import SUITES, Case, get_suite
from instance_gen.suites.files import data_folder, is_intact, sources

# Readers may ask whether one of these is given, but never for its value.
_APPLIED_LATER = {"trucks", "drones", "drone_speed", "payload", "drone_range", *RuleSettings.model_fields}


class Reader:
    """Reads instances in a row. A file is parsed once for all its fleets, which then share its matrix."""

    def __init__(self) -> None:
        self._parsed: tuple[object, Draft] | None = None
        self._built: tuple[object, Instance] | None = None

    def read(self, source: str | os.PathLike[str] | Case, options: InstanceOptions) -> Instance:
        if case := source if isinstance(source, Case) else find_case(source):
            return read_case(case, options)
        assert not isinstance(source, Case)
        # Of the fleet, only whether it has drones changes anything else: the notes.
        key = Path(source), _masked(options, ("trucks", "drones")), options.drones == 0
        if self._built is None or self._built[0] != key:
            self._built = None
            with naming(source):
                draft = self._draft(Path(source), options)
                instance = build(draft, options)
            self._built = key, instance.noted(doubts(instance, draft.lines, stated_plane=draft.stated_plane))
        return self._built[1].with_fleet(options.trucks, options.drones)

    def _draft(self, path: Path, options: InstanceOptions) -> Draft:
        key = path, _masked(options, _APPLIED_LATER)
        if self._parsed is None or self._parsed[0] != key:
            self._parsed = None  # Its memory is free before more is taken.
            draft = with_truck_matrix(read_draft(path, options), options)
            self._parsed = key, draft.depot_first(options.depot)
        return self._parsed[1]


def _masked(options: InstanceOptions, names: Collection[str]) -> dict[str, Any]:
    """The given options, but of those in `names` only that they are given."""
    return {name: name in names or value for name, value in options.given().items()}


def read_instance(source: str | os.PathLike[str], **options: Any) -> Instance:
    """Read a file of any known format, or the published case `SUITE/CASE`.

    `options` are the fields of `InstanceOptions`, such as `trucks=2`. They override what the file says.
    """
    return Reader().read(source, InstanceOptions.parse(options))


def find_case(source: str | os.PathLike[str]) -> Case | None:
    """The published case that `source` names, or None if it is a file. Anything else is an error."""
    path = Path(source)
    if os.path.exists(path):  # noqa: PTH110 (Path.exists raises for a name that is too long)
        return None
    suite, _, case = path.as_posix().partition("/")
    if suite in SUITES:
        return get_suite(suite).case(case)
    if os.path.isdir(path.parent):  # noqa: PTH112
        others = [str(sibling) for sibling in path.parent.iterdir()]
    else:
        others = [] if path.is_absolute() else [f"{name}/{case}" for name in SUITES]
    raise InputError(f"There is no file or published case '{printable(source)}'.{nearest(str(path), others)}")


def read_case(case: Case, options: InstanceOptions) -> Instance:
    path, advice = data_folder() / case.path, f"`pdsbench fetch {case.suite}` downloads it"
    if not case.is_present():
        raise InputError(f"{path} is missing; {advice}.")
    published = InstanceOptions.parse(case.options)
    # A copy with other line endings is still the same instance.
    intact = all(is_intact(sources()[file]) for file in case.files)
    if not intact and not _built(path, case, published).content_hash.startswith(case.content_hash):
        raise InputError(f"{path} is not the published file; {advice} again.")
    instance = _built(path, case, published.model_copy(update=options.given()))
    return instance.described(case.full_name, {**case.attributes, **instance.attributes})


def _built(path: Path, case: Case, options: InstanceOptions) -> Instance:
    with naming(path):
        draft = replace(read_draft(path, options), notes=())
    with naming(case.full_name):
        return build(with_truck_matrix(draft, options), options)
