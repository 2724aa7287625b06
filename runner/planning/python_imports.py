"""Which of the user's own Python files a solver imports. They are parsed, and never run."""

import ast
import importlib.util
import os
import sysconfig
import warnings
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from importlib.machinery import PathFinder, all_suffixes
from pathlib import Path

from runner.worker.installation import PACKAGES

_LIBRARY_FOLDERS = {"site-packages", "dist-packages"}


def is_python(path: Path) -> bool:
    if path.suffix:
        return path.suffix == ".py"
    with path.open("rb") as file:
        first_line = file.readline(200)
    return first_line.startswith(b"#!") and b"python" in first_line


def with_neighbours(paths: Iterable[Path]) -> set[Path]:
    """`paths`, and the modules and packages beside them that they import, at any depth."""
    found = set(paths)
    waiting = [(path, path.parent) for path in found if path.suffix == ".py"]
    while waiting:
        script, home = waiting.pop()
        new = {path for name in _imported(_nodes(script)) for path in _beside(name, home)} - found
        found |= new
        waiting.extend((path, home) for path in new)
    return found


def modules_elsewhere(
    scripts: Iterable[Path], names: Iterable[str], search: Sequence[str]
) -> dict[str, Path]:
    """The files of the modules `names` and of all that `scripts` import, unless they are installed libraries.

    They are looked for as Python would: in the folders that a script adds to `sys.path` by their absolute
    paths, beside it, in `search`, and on this process's path. Each is keyed by its path from there.
    """
    importlib.invalidate_caches()
    found: dict[str, Path] = {}
    folders, waiting, seen = list(search), list(names), set()

    def follow(script: Path) -> None:
        nodes = _nodes(script)
        folders[:0] = _folders_named(nodes)
        waiting.extend(sorted(_imported(nodes)))

    for script in scripts:
        folders.insert(0, str(script.parent))
        follow(script)
    while waiting:
        if (name := waiting.pop()) not in seen:
            seen.add(name)
            for key, path in _files_of(name, list(dict.fromkeys(folders))):
                found[key] = path
                if path.suffix == ".py":
                    follow(path)
    return found


def _nodes(script: Path) -> list[ast.AST]:
    with suppress(SyntaxError, ValueError, RecursionError), warnings.catch_warnings(action="ignore"):
        return list(ast.walk(ast.parse(script.read_bytes())))
    return []


def _imported(nodes: Iterable[ast.AST]) -> set[str]:
    modules = []
    for node in nodes:
        if isinstance(node, ast.Import):
            modules += [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom) and node.module and not node.level:
            modules.append(node.module)
    return {module.partition(".")[0] for module in modules} - set(PACKAGES)


def _beside(name: str, home: Path) -> Iterator[Path]:
    yield from home.glob(f"{name}.py")
    yield from (home / name).rglob("*.py")


def _folders_named(nodes: Sequence[ast.AST]) -> list[str]:
    if not any(isinstance(node, ast.Attribute) and node.attr in ("path", "addsitedir") for node in nodes):
        return []
    texts = (node.value for node in nodes if isinstance(node, ast.Constant) and isinstance(node.value, str))
    paths = (os.path.expanduser(text) for text in texts if text.startswith(("/", "~/")) and "\0" not in text)  # noqa: PTH111
    return [path for path in paths if path != "/" and os.path.isdir(path)]  # noqa: PTH112


def _files_of(name: str, folders: list[str]) -> Iterator[tuple[str, Path]]:
    spec = PathFinder.find_spec(name, folders)
    if not (spec and spec.origin):  # A bare folder is a package only if nothing else has its name.
        with suppress(ImportError, ValueError):
            elsewhere = importlib.util.find_spec(name)
            spec = elsewhere if elsewhere and (elsewhere.origin or not spec) else spec
    if spec is None:
        return
    if spec.submodule_search_locations is None:
        if spec.has_location and spec.origin and _is_users(path := Path(spec.origin)) and path.is_file():
            yield path.name, path
        return
    for package in filter(_is_users, map(Path, spec.submodule_search_locations)):
        for path in sorted(package.rglob("*")):
            if path.name.endswith(tuple(all_suffixes())) and path.suffix != ".pyc" and path.is_file():
                yield f"{name}/{path.relative_to(package).as_posix()}", path


def _is_users(path: Path) -> bool:
    standard = map(sysconfig.get_path, ("stdlib", "platstdlib"))
    return not (_LIBRARY_FOLDERS & set(path.parts) or any(map(path.is_relative_to, standard)))
