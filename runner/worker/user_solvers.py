"""Turns the files that a user's solver was shipped as into a Solver."""

import functools
import importlib.util
import os
import sys
from pathlib import Path

from instance_gen import Instance
from runner.worker.messages import Method, ShippedFile
from runner.worker.user_command import command_function
from solvers.internal import Solver, SolverFunction


def user_solver(method: Method, instance: Instance, scratch: Path) -> Solver:
    """Does all that comes before the budget: unpacking, importing, writing the instance file."""
    code = method.code
    assert code is not None
    folder = scratch / "code"
    if not folder.exists():  # A process serves one user's code only.
        _unpack(code.files, folder)
        (folder / code.campaign_folder).mkdir(parents=True, exist_ok=True)
    os.chdir(folder / code.campaign_folder)
    if code.function:
        function = _import_function(code.function, Path.cwd())
    else:
        function = command_function(code.command, instance, scratch)
    return Solver(
        method.solver,
        summary="",
        function=lambda instance, _, *rest: function(instance, dict(method.params), *rest),
    )


def _unpack(files: tuple[ShippedFile, ...], folder: Path) -> None:
    for file in files:
        path = folder / file.path
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(file.content)
        path.chmod(0o700 if file.executable else 0o600)


@functools.cache
def _import_function(reference: str, folder: Path) -> SolverFunction:
    file, _, name = reference.rpartition(":")
    path = (folder / file).resolve()
    # Our packages are already imported, so a neighbour called `solvers` cannot hide them.
    sys.path.insert(0, str(path.parent))
    module_name = f"user_{path.stem}" if path.stem in sys.modules else path.stem
    spec = importlib.util.spec_from_file_location(module_name, path)
    assert spec is not None and spec.loader is not None
    module = sys.modules[module_name] = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return getattr(module, name)
