"""Tells one version of a user's solver from another."""

import hashlib
import os
import re
import shutil
from collections.abc import Mapping, Sequence
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

from runner.planning.python_imports import is_python, modules_elsewhere
from runner.worker.messages import ShippedFile
from solvers.internal import source_digest

_PROGRAM_NAME = re.compile(r"(?<![^\s;&|(])\w[\w.+-]*(?![^\s;&|)])")


class Version(NamedTuple):
    fingerprint: str
    format_1_fingerprint: str
    """What a results folder of format 1 holds for the same files."""
    sources: tuple[ShippedFile, ...]
    """The shipped files, and under `elsewhere/` the user's Python files that count but are not shipped."""


def version_of(
    shipped: Mapping[Path, ShippedFile], command: Sequence[str], folder: Path, environment: Mapping[str, str]
) -> Version:
    """Comments, docstrings and where the files lie make no difference."""
    programs = _installed(command, environment.get("PATH"))
    scripts = [path for path in [*shipped, *programs.values()] if is_python(path)]
    modules = [name.partition(".")[0] for flag, name in pairwise(command) if flag == "-m"]
    search = [str(folder / part) for part in environment.get("PYTHONPATH", "").split(os.pathsep) if part]
    imported = modules_elsewhere(scripts, filter(str.isidentifier, modules), [str(folder), *search])
    others = {name: path for name, path in (programs | imported).items() if path not in shipped}
    digests = [(file.path, _digest(path)) for path, file in shipped.items()]
    digests += sorted((name, _digest(path)) for name, path in others.items())
    kept = tuple(
        ShippedFile(f"elsewhere/{name.lstrip('/')}", path.read_bytes(), os.access(path, os.X_OK))
        for name, path in others.items()
        if is_python(path)
    )
    return Version(
        hashlib.sha256(repr(digests).encode()).hexdigest()[:16],
        _format_1_fingerprint(list(shipped.values()), command),
        (*shipped.values(), *kept),
    )


def _installed(command: Sequence[str], search_path: str | None) -> dict[str, Path]:
    """Files named by an absolute path, and programs on the PATH, also behind `nice` or `sh -c`."""
    found = {part: part for part in command if os.path.isabs(part) and os.path.isfile(part)}  # noqa: PTH113, PTH117
    for word in _PROGRAM_NAME.findall(" ".join(command)):
        if program := shutil.which(word, path=search_path):
            found[word] = program
    return {name: Path(path).resolve() for name, path in found.items() if os.access(path, os.R_OK)}


def _digest(path: Path) -> str:
    return source_digest(path.read_bytes()) if is_python(path) else _file_hash(path).hex()


def _file_hash(path: Path) -> bytes:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").digest()


def _format_1_fingerprint(files: Sequence[ShippedFile], command: Sequence[str]) -> str:
    digest = hashlib.sha256()
    for file in files:
        digest.update(f"{file.path}\0{len(file.content)}\0".encode() + file.content)
    for installed in filter(os.path.isfile, filter(os.path.isabs, command)):
        digest.update(_file_hash(Path(installed)))
    return digest.hexdigest()[:16]
