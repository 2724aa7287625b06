"""`import pdsbench` and `python -m pdsbench`, as a user meets them."""

import os
import subprocess
import sys
from importlib import import_module
from importlib.metadata import version
from pathlib import Path

import pytest

import pdsbench

ROOT = Path(__file__).parent.parent
PACKAGES = ["instance_gen", "solvers", "warehouse", "runner"]


def python(folder, *arguments, path=(ROOT,)):
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(map(str, path))}
    command = [sys.executable, *arguments]
    return subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True)


def users_own(folder, name):
    file = folder / name if name.endswith(".py") else folder / name / "__init__.py"
    file.parent.mkdir(exist_ok=True)
    file.write_text("")
    return folder / name


def test_it_has_every_public_name_of_the_four_packages():
    public = [(name, package) for package in map(import_module, PACKAGES) for name in package.__all__]
    assert pdsbench.__all__ == sorted(name for name, _ in public)
    assert [name for name, package in public if getattr(pdsbench, name) is not getattr(package, name)] == []
    assert set(dir(pdsbench)) == {*pdsbench.__all__, "__version__"}
    assert pdsbench.__version__ == version("pdsbench")
    assert not hasattr(pdsbench, "slove")


@pytest.mark.parametrize(("name", "loaded"), [("__all__", []), ("open_results", ["warehouse"])])
def test_a_package_loads_on_first_use(tmp_path, name, loaded):
    code = f"import pdsbench, sys; pdsbench.{name}; print([p for p in {PACKAGES} if p in sys.modules])"
    assert python(tmp_path, "-c", code).stdout == f"{loaded}\n"


def test_every_package_says_that_it_is_typed():
    assert [name for name in ["pdsbench", *PACKAGES] if not (ROOT / name / "py.typed").exists()] == []


@pytest.mark.parametrize(
    ("own", "code"),
    [
        ("solvers", "import pdsbench; pdsbench.solve"),
        ("solvers", "import solvers; from pdsbench import run_campaign"),
        ("instance_gen.py", "from pdsbench import solve"),
        ("warehouse", "from pdsbench import *"),
        ("runner.py", "import pdsbench; pdsbench.run_campaign"),
    ],
)
def test_a_users_module_that_hides_ours_is_named(tmp_path, own, code):
    theirs = users_own(tmp_path, own)
    (tmp_path / "script.py").write_text(code)
    last_line = python(tmp_path, "script.py").stderr.splitlines()[-1]
    assert last_line.startswith(f"ImportError: {theirs} hides pdsbench's own package")
    assert f"rename it, for example to my_{own}" in last_line


def test_a_users_module_is_no_obstacle_to_what_does_not_need_ours(tmp_path):
    users_own(tmp_path, "warehouse.py")
    code = "import warehouse, pdsbench; print(pdsbench.generate(customers=3).customers)"
    assert python(tmp_path, "-c", code).stdout == "3\n"


def test_python_m_is_the_command_whatever_lies_in_the_current_folder(tmp_path):
    users_own(tmp_path, "runner.py")
    assert python(tmp_path, "-m", "pdsbench", "--version").stdout.startswith("pdsbench, version ")


def test_the_command_names_a_module_on_the_path_that_hides_ours(tmp_path):
    theirs = users_own(tmp_path, "runner.py")
    finished = python(tmp_path, "-m", "pdsbench", "list", path=(tmp_path, ROOT))
    assert finished.returncode == 2
    assert finished.stderr.startswith(f"Error: {theirs} hides") and finished.stderr.count("\n") == 1
