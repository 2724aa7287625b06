"""The examples that need more than `pdsbench run examples/campaign.yaml`."""

import runpy
import shutil
import subprocess
from pathlib import Path

import pytest
from click.testing import CliRunner

from runner import run_campaign
from runner.cli import main
from support.campaigns import rows

EXAMPLES = Path(__file__).parents[1] / "examples"


def pdsbench(*arguments):
    result = CliRunner().invoke(main, list(map(str, arguments)))
    assert result.exit_code == 0, result.output
    return result.stdout


@pytest.mark.skipif(not shutil.which("c++"), reason="needs a C++ compiler")
def test_the_cpp_program_prints_late_and_is_archived_with_its_log(tmp_path):
    folder, out = shutil.copytree(EXAMPLES, tmp_path / "examples"), tmp_path / "out"
    subprocess.run(["c++", "-o", "annealing", "annealing.cpp"], cwd=folder, check=True)
    run_campaign(folder / "annealing.yaml", out, match="*seed0", budget=0.2, workers=1)
    [run] = rows(out)
    assert (run["status"], run["late"]) == ("feasible", True)
    assert run["time_to_best"] > 0.4 and run["drone_customers"] > 0
    assert "Simulated annealing" in pdsbench("table", out, "gap", "--format", "latex")
    assert "polishing" in pdsbench("logs", out)
    pdsbench("export", out, "--out", tmp_path / "archive")
    [source] = (tmp_path / "archive").rglob("annealing.cpp")
    assert source.read_bytes() == (EXAMPLES / "annealing.cpp").read_bytes()


def test_optuna_tunes_on_some_instances_and_confirms_on_others(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("sys.argv", ["tuning.py", "3"])
    study = runpy.run_path(str(EXAMPLES / "tuning.py"))["study"]
    tuning, confirmation = rows("results/tuning"), rows("results/confirmation")
    assert len(tuning) == 3 * 4 and len({trial.value for trial in study.trials}) > 1
    assert not {run["instance_hash"] for run in tuning} & {run["instance_hash"] for run in confirmation}
    tuned = {run["params"] for run in confirmation if run["variant"] == "tuned"}
    assert tuned == {run["params"] for run in tuning if run["variant"] == f"trial-{study.best_trial.number}"}
    assert "default" in capsys.readouterr().out
