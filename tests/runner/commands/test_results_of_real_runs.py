"""Folders that real launches left, one of each format. Later versions must open them: never rewrite them.

`format-1` was made by version 1.0 and `format-2` by version 1.1, from the campaign files beside them.
"""

import json
import shutil
from pathlib import Path

import pytest
from click.testing import CliRunner

from runner import run_campaign
from runner.cli import main
from support.results import rows
from warehouse import open_results

FIXTURES = Path(__file__).parents[2] / "warehouse" / "fixtures" / "launched"
VALUES = "SELECT instance, seed, value FROM runs ORDER BY ALL"


def write_line(folder):
    """Customers along one road, enough of them for the matrix to be stored apart."""
    times = [[abs(here - there) for there in range(100)] for here in range(100)]
    (folder / "line.json").write_text(json.dumps({"truck_times": times, "drone_times": times[0]}))


@pytest.fixture
def folder(tmp_path):
    write_line(shutil.copytree(FIXTURES, tmp_path / "copy"))
    return tmp_path / "copy"


def pdsbench(*arguments):
    result = CliRunner().invoke(main, list(map(str, arguments)), catch_exceptions=False)
    assert result.exit_code == 0, result.output
    return result.stdout


def contents(folder):
    return {
        path: (path.read_bytes(), path.stat().st_mtime_ns) for path in folder.rglob("*") if path.is_file()
    }


def test_format_2_gives_the_same_figures():
    with open_results(FIXTURES / "format-2", instances=["*[drones=1]", "short-day"]) as results:
        runs = "SELECT instance, status, objective, round(value, 2), makespan, late, reference_kind FROM runs"
        assert results.sql(f"{runs} WHERE variant = 'slow' ORDER BY 1").rows == [
            ("day[drones=1]", "feasible", "cost", 77.66, 126, True, "best found"),
            ("line[drones=1]", "feasible", "makespan", 198, 198, True, "best found"),
            ("roads[drones=1]", "feasible", "makespan", 16, 16, True, "optimum"),
            ("short-day", "infeasible", "cost", None, None, False, None),
        ]
        day = "SELECT DISTINCT truck_starts, drone_starts FROM solutions WHERE objective = 'cost'"
        assert results.sql(day).rows == [([[30, 70, 99]], [[45]])]
        assert "Ours" in results.table("gap").render()
    logs = pdsbench("logs", FIXTURES / "format-2", "--instance", "roads*", "--variant", "slow")
    assert "flying [1]" in logs
    assert 'raise ValueError("one drone at most")' in logs


def test_format_2_resumes(folder):
    summary = run_campaign(folder / "format-2.yaml", folder / "format-2", quiet=True)
    assert (summary.tasks, summary.launched, summary.stale) == (14, 0, 0)


@pytest.mark.parametrize(("name", "plans", "sources"), [("format-1", 7, 0), ("format-2", 5, 3)])
def test_check_accepts_what_is_exported_and_the_folder_is_untouched(folder, name, plans, sources):
    before = contents(folder / name)
    pdsbench("export", folder / name, "--out", out := folder / "export")
    files = list(out.glob("*.solution.json"))
    assert len(files) == plans
    for file in files:
        pdsbench("check", str(file).replace(".solution", ""), file)
    kept = list(out.glob("sources/*/*"))
    assert [file.read_bytes() == (folder / file.name).read_bytes() for file in kept] == [True] * sources
    assert contents(folder / name) == before


def test_format_1_compares_with_a_new_folder_and_resumes(folder):
    campaign, old, new = folder / "format-1.yaml", folder / "format-1", folder / "new"
    stored, before, source = rows(old, VALUES), contents(old), (folder / "mine.py").read_text()
    (folder / "mine.py").write_text(source.replace("FLOWN = 1", "FLOWN = 3"))
    run_campaign(campaign, new, workers=1, quiet=True)
    with open_results(old, new) as results:
        names = [row["variant"] for row in results.table("summary").records()]
        assert [name[:5] for name in names] == ["mine~", "mine~"]
        for name, own in zip(names, (stored, rows(new, VALUES)), strict=True):
            assert results.sql(VALUES.replace("ORDER", f"WHERE variant = '{name}' ORDER")).rows == own
        assert results.compare(baseline=names[0]).pairs.records()[0]["verdict"] == "better"
    assert contents(old) == before

    (folder / "mine.py").write_text(source)
    summary = run_campaign(campaign, old, seeds=2, workers=1, quiet=True)
    assert (summary.launched, summary.stale) == (7, 0)
    assert rows(old, VALUES) == [(name, seed, value) for name, _, value in stored for seed in (0, 1)]
    assert rows(old, "SELECT DISTINCT code_versions FROM cells") == [(1,)]


def test_runs_can_be_dropped_from_format_1(folder):
    pdsbench("drop", folder / "format-1", "--instance", "uniform*", "--yes")
    assert rows(folder / "format-1", VALUES) == [("roads", 0, 16)]
    assert run_campaign(folder / "format-1.yaml", folder / "format-1", dry_run=True).launched == 6
