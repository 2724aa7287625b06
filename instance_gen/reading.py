"""Reads an instance from a file or a suite."""

import os
from pathlib import Path
from typing import Any

from instance_gen.building import build
from instance_gen.errors import InputError, naming, nearest, printable
from instance_gen.formats.detect import read_draft
from instance_gen.formats.truck_matrix import with_truck_matrix
from instance_gen.instance import Instance
from instance_gen.options import InstanceOptions
from instance_gen.suites.catalogue import SUITES, Case, get_suite
from instance_gen.suites.files import data_folder, is_intact, sources


def read_instance(source: str | os.PathLike[str], **options: Any) -> Instance:
    """Read a file of any known format, or the published case `SUITE/CASE`.

    `options` are the fields of `InstanceOptions`, such as `trucks=2`. They override what the file says.
    """
    parsed = InstanceOptions.parse(options)
    if case := find_case(source):
        return read_case(case, parsed)
    return _read_file(Path(source), parsed)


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
    if not intact and not _read_file(path, published).content_hash.startswith(case.content_hash):
        raise InputError(f"{path} is not the published file; {advice} again.")
    instance = _read_file(path, published.model_copy(update=options.given()))
    return instance.described(case.full_name, {**case.attributes, **instance.attributes})


def _read_file(path: Path, options: InstanceOptions) -> Instance:
    with naming(path):
        return build(with_truck_matrix(read_draft(path, options), options), options)
