import ast
import sys
from graphlib import TopologicalSorter
from importlib import import_module
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
PACKAGES = ["pdsbench", "instance_gen", "solvers", "warehouse", "runner"]
# Who may import each name, beside the package itself.
ALLOWED = {
    "pdsbench": ["runner", "solvers"],
    "runner": ["pdsbench"],
    "solvers": ["runner"],
    "warehouse": ["runner"],
    "instance_gen": ["runner", "solvers"],
    "ray": ["runner"],
    "click": ["runner"],
    "numba": ["solvers"],
    "pyscipopt": ["solvers"],
    "highspy": ["solvers"],
    "pyarrow": ["warehouse"],
    "duckdb": ["warehouse"],
}
DOORS = {
    "pdsbench.packages",
    "runner.cli",
    *(door for package in PACKAGES[1:] for door in (package, f"{package}.internal")),
}


def module_name(path):
    return ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__")


MODULES = {module_name(path): path for package in PACKAGES for path in (ROOT / package).rglob("*.py")}


def imported_by(module):
    """Every module that it names, also inside functions and for type checking."""
    for node in ast.walk(ast.parse(MODULES[module].read_text())):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            names = (f"{node.module}.{alias.name}" for alias in node.names)
            yield from (name if name in MODULES else node.module for name in names)


def top(module):
    return module.partition(".")[0]


IMPORTS = {module: set(imported_by(module)) for module in MODULES}
ACROSS = [(module, name) for module, names in IMPORTS.items() for name in names if top(name) != top(module)]


def test_imports_run_one_way():
    assert ACROSS
    assert [(user, name) for user, name in ACROSS if top(user) not in ALLOWED.get(top(name), PACKAGES)] == []


def test_a_package_is_entered_by_its_front_doors():
    entered = {(user, name) for user, name in ACROSS if top(name) in PACKAGES}
    assert entered
    assert [(user, name) for user, name in entered if name not in DOORS] == []


def test_the_shadow_check_can_run_before_any_package_is_trusted():
    assert {top(name) for name in IMPORTS["pdsbench.packages"]} <= sys.stdlib_module_names


@pytest.mark.parametrize("package", ["instance_gen", "solvers", "warehouse"])
def test_every_name_at_a_front_door_loads(package):
    door = import_module(f"{package}.internal")
    assert door.__all__
    assert [name for name in door.__all__ if not hasattr(door, name)] == []


def test_no_imports_run_in_a_circle():
    assert set(TopologicalSorter(IMPORTS).static_order()) >= set(MODULES)  # CycleError names a circle.


def test_the_checker_shares_no_code_with_the_kernels():
    from solvers.fingerprint import _closure

    plain = {"solvers.checker", "solvers.solution", "solvers.timeline", "solvers.wording"}
    assert set(_closure("solvers.checker")) <= plain
