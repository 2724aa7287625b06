"""The commands logs and drop, and what all reading commands share."""

import os
import shutil
import subprocess
import sys

import pytest
from click.testing import CliRunner

from runner.cli import main
from support.results import Campaign, instance, rows, variant
from warehouse import Results
from warehouse.writer import ResultsWriter

RUNS = "SELECT variant, seed, status FROM tasks ORDER BY ALL"


def pdsbench(*arguments, **keywords):
    return CliRunner().invoke(main, list(map(str, arguments)), catch_exceptions=False, **keywords)


@pytest.fixture(scope="module")
def stored(tmp_path_factory):
    """`gone` was in the first launch only. Seed 1 of `kept` failed."""
    folder = tmp_path_factory.mktemp("results")
    Campaign([instance("i")], [variant("gone")]).launch(folder, 7)
    campaign = Campaign([instance("i")], [variant("kept")], [0, 1])
    fine = campaign.run("i", "kept", 0, 5, log="step\t1\n\x1b[2Jdone\n")
    return campaign.store(folder, [fine, campaign.run("i", "kept", 1, None, traceback="Traceback\n  here")])


@pytest.fixture
def folder(stored, tmp_path):
    return shutil.copytree(stored, tmp_path / "copy")


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def test_logs_prints_the_selected_runs_as_harmless_text(stored):
    first = "== kept on i, seed 0, budget 10 s: feasible ==\nstep    1\n\\x1b[2Jdone\n"
    second = "== kept on i, seed 1, budget 10 s: failed ==\nTraceback\n  here\nError: It broke.\n"
    assert pdsbench("logs", stored).stdout == f"{first}\n{second}"
    assert pdsbench("logs", stored, "--status", "failed").stdout == second
    assert "No selected run has a log" in pdsbench("logs", stored, "--seed", 5).stderr
    assert "Did you mean 'failed'" in pdsbench("logs", stored, "--status", "faild").stderr


@pytest.mark.parametrize(
    ("flags", "answer", "code", "ending"),
    [(["--dry-run"], "", 0, "This would drop 2 runs."), ([], "n\n", 0, "Dropped 0 runs."), ([], "", 2, "")],
)
def test_drop_says_what_it_will_drop_and_needs_a_yes(folder, flags, answer, code, ending):
    before = contents(folder)
    result = pdsbench("drop", folder, "--variant", "kept", *flags, input=answer)
    assert result.exit_code == code
    assert "kept 2 1 2 1 2" in " ".join(result.stdout.split())
    assert result.stdout.rstrip().endswith(ending)
    assert contents(folder) == before


def test_a_dropped_run_is_missing_if_planned_and_otherwise_gone(folder):
    assert pdsbench("drop", folder, "--status", "failed", input="y\n").stdout.endswith("Dropped 1 run.\n")
    pdsbench("drop", folder, "--not-in-plan", "--yes")
    assert rows(folder, RUNS) == [("kept", 0, "feasible"), ("kept", 1, "missing")]
    pdsbench("drop", folder, "--instance", "*", "--yes")
    Campaign([instance("i")], [variant("kept")]).launch(folder, 3)
    assert rows(folder, "SELECT variant, makespan FROM tasks") == [("kept", 3)]


def test_drop_needs_a_selection_and_a_folder_that_is_not_in_use(folder):
    assert "Say which runs to drop" in pdsbench("drop", folder, "--yes").stderr
    with ResultsWriter(folder):
        assert "in use by another launcher" in pdsbench("drop", folder, "--seed", 0, "--yes").stderr


@pytest.mark.parametrize(
    "command", [["table", "gap"], ["sql", "FROM runs"], ["status"], ["logs"], ["compare"]]
)
def test_a_reference_that_matches_no_instance_is_reported(stored, tmp_path, command):
    (tmp_path / "mine.csv").write_text("instance,best_known\ni,4\nj,5\n")
    result = pdsbench(command[0], stored, *command[1:], "--reference", tmp_path / "mine.csv")
    assert result.exit_code == 0
    assert "Warning: No instance matches 1 name" in result.stderr


def test_running_out_of_memory_is_one_sentence(stored, monkeypatch):
    monkeypatch.setattr(Results, "status", lambda _: bytearray(2**60))
    result = pdsbench("status", stored)
    assert (result.exit_code, result.stderr.count("\n")) == (2, 1)
    assert "Out of memory" in result.stderr


def test_redirected_output_is_utf8_whatever_the_code_page(stored):
    command = [sys.executable, "-m", "runner", "sql", stored, "SELECT 'Łódź'"]
    printed = subprocess.run(command, env=os.environ | {"PYTHONIOENCODING": "cp1252"}, capture_output=True)
    assert "Łódź" in printed.stdout.decode()
