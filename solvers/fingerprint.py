"""Hashes of source code: they key the kernel cache and tell which code made a run."""

import ast
import hashlib
import warnings
from collections.abc import Iterable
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


def source_digest(source: bytes) -> str:
    """A hash of Python code that comments, docstrings and layout do not change. Other text counts whole."""
    try:
        with warnings.catch_warnings(action="ignore"):
            tree = ast.parse(source)
        for node in ast.walk(tree):
            if isinstance(node, ast.Module | ast.ClassDef | ast.FunctionDef | ast.AsyncFunctionDef):
                node.body = [part for part in node.body if not _is_bare_text(part)]
        source = repr(_spelt_out(tree)).encode()
    except (SyntaxError, ValueError, RecursionError):
        pass
    return hashlib.sha256(source).hexdigest()


def _is_bare_text(statement: ast.stmt) -> bool:
    value = statement.value if isinstance(statement, ast.Expr) else None
    return isinstance(value, ast.Constant) and isinstance(value.value, str)


def _spelt_out(node: object) -> object:
    """Unlike `ast.dump`, the same in every version of Python: fields that are empty are left out."""
    if isinstance(node, ast.AST):
        fields = [
            (name, _spelt_out(value)) for name, value in ast.iter_fields(node) if value not in (None, [])
        ]
        return type(node).__name__, fields
    return [_spelt_out(part) for part in node] if isinstance(node, list) else node


@cache
def fingerprint(module: str) -> str:
    """A hash of the code of a module of `solvers`, and of all that it imports from there, at any depth."""
    return _joint_hash((name, source_digest(_source(name)).encode()) for name in _closure(module))


@cache
def text_hash(module: str) -> str:
    """Like `fingerprint`, but of the files as they are, which is quicker."""
    return _joint_hash((name, _source(name)) for name in _closure(module))


def _joint_hash(parts: Iterable[tuple[str, bytes]]) -> str:
    digest = hashlib.sha256()
    for name, content in parts:
        digest.update(name.encode() + b"\0" + content + b"\0")
    return digest.hexdigest()[:16]
