"""What can be known of the four packages without importing them."""

import ast
import sys
from functools import cache
from importlib.util import find_spec
from pathlib import Path

ROOT = Path(__file__).parent.parent
# Each package, and all that it needs.
NEEDS = {
    "instance_gen": ("instance_gen",),
    "solvers": ("instance_gen", "solvers"),
    "warehouse": ("warehouse",),
    "runner": ("instance_gen", "solvers", "warehouse", "runner"),
}


@cache
def public_names() -> dict[str, str]:
    """The package of each name that one of them lists in its `__all__`."""
    return {
        name: package
        for package in NEEDS
        for statement in ast.parse(_front_door(package).read_bytes()).body
        if isinstance(statement, ast.Assign) and ast.unparse(statement.targets[0]) == "__all__"
        for name in ast.literal_eval(statement.value)
    }


def refuse_shadows(package: str) -> None:
    """Raise ImportError if Python would take someone else's module for one that `package` needs."""
    for name in NEEDS[package]:
        found = _file_of(name)
        if found and found.resolve() != _front_door(name).resolve():
            theirs = found.parent if found.stem == "__init__" else found
            raise ImportError(
                f"{theirs} hides pdsbench's own package {name!r}: rename it, for example to "
                f"my_{theirs.name}, or move it out of the folders that Python imports from."
            )


def _front_door(package: str) -> Path:
    return ROOT / package / "__init__.py"


def _file_of(name: str) -> Path | None:
    if name in sys.modules:
        file = getattr(sys.modules[name], "__file__", None)
    else:
        file = getattr(find_spec(name), "origin", None)
    return Path(file) if file else None
