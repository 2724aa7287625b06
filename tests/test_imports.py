import ast
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
# Who may import each name, beside the package itself.
ALLOWED = {
    "runner": [],
    "solvers": ["runner"],
    "warehouse": ["runner"],
    "instance_gen": ["runner", "solvers"],
    "ray": ["runner"],
    "click": ["runner"],
    "numba": ["solvers"],
    "pyscipopt": ["solvers"],
    "pyarrow": ["warehouse"],
    "duckdb": ["warehouse"],
}


def imported_by(path):
    for node in ast.walk(ast.parse(path.read_text())):
        if isinstance(node, ast.Import):
            yield from (alias.name.partition(".")[0] for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield node.module.partition(".")[0]


@pytest.mark.parametrize("package", ["instance_gen", "solvers", "warehouse", "runner"])
def test_imports_run_one_way(package):
    imports = [(path.name, name) for path in (ROOT / package).rglob("*.py") for name in imported_by(path)]
    assert imports
    assert [
        (file, name) for file, name in imports if package not in (name, *ALLOWED.get(name, [package]))
    ] == []


def test_the_checker_shares_no_code_with_the_kernels():
    from solvers.fingerprint import _closure

    assert _closure("solvers.checker") == ["solvers.checker", "solvers.solution"]
