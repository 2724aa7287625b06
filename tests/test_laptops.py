"""Windows and macOS cannot run here, so these commands run with what those systems lack hidden."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

from support.results import worked_example

ROOT = Path(__file__).parent.parent
DAY = "id,x,y,weight\ndépôt,0,0,0\nŁódź,3,4,1\n東京,-2,5,9\nc,6,1,2\n"
WORKING = [
    "--help",
    "list solvers",
    "list campaigns",
    "generate --customers 6 --out town.json",
    "solve town.json --budget 0.1 --out town-plan.json --plot town.png",
    "solve town.json --budget 0.1 --workers 2 --start town-plan.json",
    "solve town.json --budget 1 --solver two-step",
    "solve town.json --budget 1 --solver branch-and-cut",
    "check town.json town-plan.json",
    "solve day.csv --budget 0.1 --out plan.csv",
    "solve day.csv --budget 0.1 --out plan.xlsx",
    "check day.csv plan.csv",
    "check day.csv plan.xlsx",
    "status results",
    "table results summary",
    "table results other gap --format csv",
    "compare results",
    "sql results FROM/**/runs",
    "plot results convergence --out plot.svg",
    "report results --out report.html",
    "logs results",
    "export results --out plans",
    "reproduce 5.5 --no-run --out results",
]
REFUSED = ["run demo --out refused", "reproduce 4.9 --out refused"]


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("laptop")


@pytest.fixture(scope="module")
def outcomes(folder):
    """One process runs them all in order."""
    (folder / "day.csv").write_text(DAY, encoding="utf-8")
    worked_example(folder / "results")
    worked_example(folder / "other")
    commands = WORKING + REFUSED
    finished = subprocess.run(
        [sys.executable, "-P", "-X", "warn_default_encoding", ROOT / "tests/support/without_posix.py"],
        input="\n".join(json.dumps(command.split()) for command in commands),
        cwd=folder,
        env=os.environ | {"PYTHONPATH": str(ROOT)},
        capture_output=True,
        text=True,
    )
    assert finished.returncode == 0, finished.stderr
    return dict(zip(commands, json.loads(finished.stdout), strict=True))


@pytest.mark.parametrize("command", WORKING)
def test_it_works_without_posix(outcomes, command):
    assert outcomes[command]["code"] == 0, outcomes[command]["err"]


def test_every_text_file_is_opened_with_an_encoding(outcomes):
    """Windows would use its code page."""
    assert {place for outcome in outcomes.values() for place in outcome["no_encoding"]} == set()


def test_what_is_read_and_written_is_whole(outcomes, folder):
    assert "Łódź" in (folder / "plan.csv").read_text(encoding="utf-8")
    assert "100.004" in outcomes["sql results FROM/**/runs"]["out"]


@pytest.mark.parametrize("command", REFUSED)
def test_a_campaign_is_refused_in_one_line_that_points_to_wsl(outcomes, folder, command):
    [line] = outcomes[command]["err"].splitlines()
    assert outcomes[command]["code"] == 2 and "WSL" in line
    assert not (folder / "refused").exists()


def test_duckdb_is_given_no_path_under_dev_fd():
    """It opens files itself, so hiding cannot show this. On macOS such a path shares the file's offset."""
    sources = list((ROOT / "warehouse").rglob("*.py"))
    assert sources and [path for path in sources if "/dev/fd" in path.read_text(encoding="utf-8")] == []
