"""Which edits make a user's solver another version, and which parameters make another task."""

import os

import pytest

from runner.planning.shipping import ship_command, ship_function
from runner.planning.variants import settled

SOLVE = "def solve(*arguments):\n    pass\n"


def write(path, text, mode=0o644):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text)
    path.chmod(mode)
    return path


def function_version(folder, **env):
    return ship_function("s.py:solve", [], folder, env).version


def test_comments_docstrings_and_the_folders_place_do_not_count(tmp_path):
    write(tmp_path / "a" / "s.py", f"import helper\n{SOLVE}")
    write(tmp_path / "a" / "helper.py", "STEP = 1\n")
    write(tmp_path / "b" / "s.py", f'"""Mine."""\nimport helper  # Beside it.\n\n{SOLVE}')
    helper = write(tmp_path / "b" / "helper.py", "# A step.\nSTEP = 1\n")
    assert function_version(tmp_path / "a").fingerprint == function_version(tmp_path / "b").fingerprint
    helper.write_text("STEP = 2\n")
    assert function_version(tmp_path / "a").fingerprint != function_version(tmp_path / "b").fingerprint


@pytest.mark.parametrize("found_by", ["sys.path", "env", "the script"])
def test_a_module_outside_the_folder_counts_at_any_depth_and_is_archived(tmp_path, monkeypatch, found_by):
    library, folder = tmp_path / "lib", tmp_path / "paper"
    write(library / "my_moves" / "__init__.py", "from .swap import *\n")
    write(library / "my_moves" / "swap.py", "import my_costs\n")
    costs = write(library / "my_costs.py", "RATE = 1\n")
    lead_in = f"import sys\nsys.path.append({str(library)!r})\n" if found_by == "the script" else ""
    write(folder / "s.py", f"{lead_in}import json, numpy, pdsbench\nfrom my_moves import swap\n{SOLVE}")
    if found_by == "sys.path":
        monkeypatch.syspath_prepend(library)
    env = {"PYTHONPATH": str(library)} if found_by == "env" else {}
    before = function_version(folder, **env)
    archived = {"elsewhere/my_moves/__init__.py", "elsewhere/my_moves/swap.py", "elsewhere/my_costs.py"}
    assert {file.path for file in before.sources} == {"s.py", *archived}
    costs.write_text("RATE = 1  # A km.\n")
    assert function_version(folder, **env).fingerprint == before.fingerprint
    costs.write_text("RATE = 2\n")
    assert function_version(folder, **env).fingerprint != before.fingerprint


@pytest.mark.parametrize(
    "command",
    [["my-ants", "{instance}"], ["nice", "my-ants", "{instance}"], ["sh", "-c", "my-ants {instance}; true"]],
)
def test_a_program_on_the_path_counts(tmp_path, monkeypatch, command):
    program = write(tmp_path / "bin" / "my-ants", "#!/bin/sh\necho 1\n", 0o755)
    monkeypatch.setenv("PATH", f"{program.parent}{os.pathsep}{os.environ['PATH']}")
    before = ship_command(command, {}, [], tmp_path).version.fingerprint
    assert ship_command(command, {}, [], tmp_path).version.fingerprint == before
    program.write_text("#!/bin/sh\necho 2\n")
    assert ship_command(command, {}, [], tmp_path).version.fingerprint != before


@pytest.mark.parametrize("command", [["{python}", "-m", "my_ants", "{instance}"], ["my-ants", "{instance}"]])
def test_the_module_behind_a_program_counts(tmp_path, monkeypatch, command):
    write(tmp_path / "bin" / "my-ants", "#!/usr/bin/env python3\nimport my_ants\n", 0o755)
    module = write(tmp_path / "lib" / "my_ants.py", "ANTS = 1\n")
    monkeypatch.syspath_prepend(module.parent)
    env = {"PATH": f"{tmp_path}/bin:$PATH"}
    before = ship_command(command, {}, [], tmp_path, env).version.fingerprint
    module.write_text("ANTS = 2\n")
    assert ship_command(command, {}, [], tmp_path, env).version.fingerprint != before


@pytest.mark.parametrize(
    ("variant", "tasks"),
    [
        ("solver: hm, params: {kicks_per_customer: [1, 1.0]}", 1),
        ("solver: 'mine.py:solve', params: {a: [1, 1.0]}", 1),
        ("solver: 'mine.py:solve', params: {a: [{b: [2]}, {b: [2.0]}]}", 1),
        ("solver: 'mine.py:solve', params: {a: [1, 1.5, true]}", 3),
        ("command: [prog, '{instance}', '{a}'], params: {a: [1, 1.0]}", 2),
    ],
)
def test_two_spellings_are_one_task_where_the_solver_gets_one_value(read, tmp_path, variant, tasks):
    variants = read(f"{{instances: towns/ash.csv, variants: {{{variant}}}}}").variants
    assert len({each.method.key for each in settled(variants, tmp_path / "out", accept_stale=False)}) == tasks
