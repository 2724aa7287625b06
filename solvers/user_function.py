"""A user's own Python function as a solver."""

import importlib.util
import inspect
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

from pydantic import BaseModel, ConfigDict

from instance_gen import InputError, Instance
from instance_gen.internal import RULE_KINDS, nearest, quoted
from solvers.contract import Outcome, SolverFunction
from solvers.solver import Solver


class FreeParameters(BaseModel):
    """Whatever the user passes. Their function gets it as a dict."""

    model_config = ConfigDict(extra="allow", frozen=True)


def function_solver(function: Callable[..., Outcome | None], name: str | None = None) -> Solver:
    """It takes the rules that `function.takes_rules` lists, and `start` or `workers` if it names them."""

    def call(instance: Instance, params: BaseModel, *rest: Any, **keywords: Any) -> Outcome | None:
        return function(instance, dict(params), *rest, **keywords)

    name = name or getattr(function, "__name__", "the solver")
    arguments = inspect.signature(function).parameters
    options = tuple(option for option in ("start", "workers") if option in arguments)
    rules = rule_kinds(name, getattr(function, "takes_rules", ()))
    return Solver(name, "A user's own function", call, FreeParameters, rules=rules, options=options)


def load_function(reference: str, folder: Path | None = None) -> SolverFunction:
    """Import `file.py:name`. The file's neighbours can be imported by it, and what it raises passes."""
    file, _, name = reference.rpartition(":")
    path = ((folder or Path.cwd()) / file).resolve()
    if not path.is_file():
        raise InputError(f"There is no file {quoted(file)}, which the solver {quoted(reference)} names.")
    # Our packages are already imported, so a neighbour called `solvers` cannot hide them.
    sys.path.insert(0, str(path.parent))
    module_name = f"user_{path.stem}" if path.stem in sys.modules else path.stem
    spec = importlib.util.spec_from_file_location(module_name, path)
    assert spec is not None and spec.loader is not None
    module = sys.modules[module_name] = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    if not callable(function := getattr(module, name, None)):
        functions = [key for key, each in vars(module).items() if inspect.isfunction(each)]
        raise InputError(f"{file} has no function {quoted(name)}.{nearest(name, functions)}")
    return function


def rule_kinds(name: str, declared: Any) -> tuple[str, ...]:
    if isinstance(declared, bool):
        return RULE_KINDS if declared else ()
    kinds = (declared,) if isinstance(declared, str) else tuple(declared)
    if unknown := [kind for kind in kinds if kind not in RULE_KINDS]:
        known = ", ".join(RULE_KINDS)
        raise InputError(f"takes_rules of {name} holds {quoted(unknown[0])}; the rules are {known}.")
    return kinds
