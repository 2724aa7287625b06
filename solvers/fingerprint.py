"""Hashes of source code: they key the kernel cache and tell which code made a run."""

import ast
import hashlib
from functools import cache
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent


def _source_path(module: str) -> Path:
    return ROOT.joinpath(*module.split(".")).with_suffix(".py")


@cache
def _source(module: str) -> bytes:
    return _source_path(module).read_bytes()


@cache
def _imports(module: str) -> frozenset[str]:
    names: set[str] = set()
    for node in ast.walk(ast.parse(_source(module))):
        if isinstance(node, ast.Import):
            names.update(alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom) and node.module:
            names.update([node.module, *(f"{node.module}.{alias.name}" for alias in node.names)])
    return frozenset(name for name in names if name.startswith("solvers.") and _source_path(name).is_file())


def _closure(module: str) -> list[str]:
    found, waiting = {module}, [module]
    while waiting:
        new = _imports(waiting.pop()) - found
        found |= new
        waiting.extend(new)
    return sorted(found)


@cache
def fingerprint(module: str) -> str:
    """A hash of a module of `solvers` and of all that it imports from there, however indirectly."""
    digest = hashlib.sha256()
    for name in _closure(module):
        digest.update(name.encode() + b"\0" + _source(name) + b"\0")
    return digest.hexdigest()[:16]


def file_stamps(module: str) -> str:
    """Where those files are and when they were written: numba compiles again when either changes."""
    return str([(str(path), path.stat().st_mtime) for path in map(_source_path, _closure(module))])
