"""Gathers the files of a user's solver, so that workers need no shared disk."""

import ast
import contextlib
import glob
import os
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from instance_gen import InputError
from instance_gen.internal import nearest
from runner.planning.code_versions import Version, version_of
from runner.planning.paths import missing_file
from runner.planning.python_imports import with_neighbours
from runner.worker.messages import ShippedFile, UserCode
from runner.worker.placeholders import (
    INSTANCE_FILES,
    PLACEHOLDER,
    RUN_PLACEHOLDERS,
    placeholders,
    with_variables,
)

MAX_SHIPPED_BYTES = 200 * 2**20


class Shipment(NamedTuple):
    code: UserCode
    version: Version


def ship_function(
    reference: str, extras: Sequence[str], folder: Path, env: Mapping[str, str] | None = None
) -> Shipment:
    """`reference` is `file.py:function`. The file is parsed here but not run."""
    file, _, function = reference.rpartition(":")
    if not file.endswith(".py") or not function:
        raise InputError(f"name your solver as file.py:function, not {reference!r}.")
    path = _inside(folder, file)
    if not path.is_file():
        raise missing_file(folder, file)
    names = _defined_names(path)
    if function not in names and "*" not in names:
        raise InputError(f"{file} has no function {function!r}.{nearest(function, names)}")
    return _bundle(
        [path, *_extras(extras, folder)], folder, env, function=f"{os.path.relpath(path, folder)}:{function}"
    )


def ship_command(
    command: Sequence[str],
    params: Mapping[str, Any],
    extras: Sequence[str],
    folder: Path,
    env: Mapping[str, str] | None = None,
) -> Shipment:
    """Arguments that name a file by a relative path are shipped. Other programs must be on each node."""
    _check_placeholders(command, params)
    program = command[0]
    relative = [part for part in command if not Path(part).is_absolute()]
    paths = [_inside(folder, part) for part in relative if os.path.isfile(_inside(folder, part))]  # noqa: PTH113
    for part in relative:
        names_a_file = (
            part.endswith(".py") or part.startswith(("./", "../")) or (part == program and "/" in part)
        )
        if names_a_file and not PLACEHOLDER.search(part) and not _inside(folder, part).exists():
            raise missing_file(folder, part)
    if program in relative and _inside(folder, program) in paths:
        if not os.access(folder / program, os.X_OK):
            raise InputError(
                f"{program} is not executable: run chmod +x on it, or name its interpreter first."
            )
        command = [f"./{os.path.relpath(folder / program, folder)}", *command[1:]]
    return _bundle([*paths, *_extras(extras, folder)], folder, env, command=tuple(command))


def declared_rules(reference: str, folder: Path) -> Any:
    """What the file of a shipped function assigns to `function.takes_rules`, if that is written out."""
    file, _, function = reference.rpartition(":")
    for node in reversed(ast.parse(_inside(folder, file).read_bytes()).body):
        if isinstance(node, ast.Assign) and f"{function}.takes_rules" in map(ast.unparse, node.targets):
            with contextlib.suppress(ValueError):
                return ast.literal_eval(node.value)
    return ()


def _check_placeholders(command: Sequence[str], params: Mapping[str, Any]) -> None:
    used = placeholders(command)
    valid = [*RUN_PLACEHOLDERS, *INSTANCE_FILES, *params]
    for name in sorted(used - set(valid)):
        raise InputError(f"the command has an unknown placeholder {{{name}}}.{nearest(name, valid)}")
    for name in params:
        if name in RUN_PLACEHOLDERS:
            raise InputError(f"a parameter of a command cannot be called {name!r}: pdsbench fills that in.")
        if name not in used:
            raise InputError(f"the command never uses the parameter {name!r}: add {{{name}}} to it.")
    if not (used - set(params)) & {"instance", "instance_head"}:
        raise InputError('the command needs the placeholder "{instance}" to receive its instance.')


def _inside(folder: Path, name: str) -> Path:
    """Links are not followed, so that the shipped tree has the names that the user's code knows."""
    return Path(os.path.normpath(folder / name))


def _extras(patterns: Sequence[str], folder: Path) -> Iterator[Path]:
    for pattern in patterns:
        found = glob.glob(pattern, root_dir=folder, recursive=True)  # noqa: PTH207
        if not found:
            raise missing_file(folder, pattern)
        for path in (_inside(folder, name) for name in found):
            files = path.rglob("*") if path.is_dir() else [path]
            yield from (file for file in files if file.is_file() and "__pycache__" not in file.parts)


def _defined_names(path: Path) -> set[str]:
    try:
        tree = ast.parse(path.read_bytes())
    except SyntaxError as error:
        raise InputError(f"{path.name}, line {error.lineno}, is not valid Python: {error.msg}.") from None
    names = set()
    statements: list[ast.AST] = list(tree.body)
    for node in statements:
        if isinstance(node, ast.FunctionDef | ast.ClassDef):
            names.add(node.name)
        elif isinstance(node, ast.alias):
            names.add(node.asname or node.name)
        elif isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store):
            names.add(node.id)
        else:
            statements.extend(ast.iter_child_nodes(node))
    return names


def _bundle(
    paths: Iterable[Path],
    folder: Path,
    env: Mapping[str, str] | None,
    *,
    function: str | None = None,
    command: tuple[str, ...] = (),
) -> Shipment:
    paths = sorted(with_neighbours(paths))
    if sum(path.stat().st_size for path in paths) > MAX_SHIPPED_BYTES:
        raise InputError(
            f"the solver's files hold over {MAX_SHIPPED_BYTES // 2**20} MB: "
            "install them on each node and name them by an absolute path."
        )
    root = Path(os.path.commonpath([folder, *paths]))
    files = {
        path: ShippedFile(str(path.relative_to(root)), path.read_bytes(), os.access(path, os.X_OK))
        for path in paths
    }
    version = version_of(files, command, folder, with_variables(os.environ, env or {}))
    code = UserCode(
        files=tuple(files.values()),
        campaign_folder=str(folder.relative_to(root)),
        fingerprint=version.fingerprint,
        function=function,
        command=command,
    )
    return Shipment(code, version)
