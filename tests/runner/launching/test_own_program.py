"""One campaign of somebody's program, from its launch to what a paper needs of it."""

import json
import shutil

import pytest
from click.testing import CliRunner

from runner import run_campaign
from runner.cli import main
from support.campaigns import rows
from warehouse import open_results

# The truck alone takes 20. With `b` flown, the truck takes 6 and the drone 10.
STOPS = "id,x,y\ndepot,0,0\na,3,0\nb,-3,4\n"
PROGRAM = """#!/bin/sh
echo "seed $2 at level $LEVEL" >&2
echo '{"trucks": [["a", "b"]]}'
sleep "$3"
echo '{"trucks": [["a"]], "drones": [["b"]], "iterations": 7}'
"""
CAMPAIGN = """
instances: {file: stops.csv, truck_metric: manhattan, drone_speed: 1}
variants:
  - &strict
    name: strict
    command: [./theirs, "{instance_head}", "{seed}", "{pause}"]
    params: {pause: 1.2}
    env: {LEVEL: 3}
  - {<<: *strict, name: lenient, label: With grace, grace: 60}
seeds: 2
budget: 1
time_limit: 120
"""


def pdsbench(*arguments):
    result = CliRunner().invoke(main, list(map(str, arguments)))
    assert result.exit_code == 0, result.output
    return result


@pytest.fixture(scope="module")
def study(tmp_path_factory):
    folder = tmp_path_factory.mktemp("study")
    for name, text in {"stops.csv": STOPS, "theirs": PROGRAM, "c.yaml": CAMPAIGN}.items():
        (folder / name).write_text(text)
    (folder / "theirs").chmod(0o755)
    launch = pdsbench("run", folder / "c.yaml", "--out", folder / "out", "--workers", 1)
    (folder / "said").write_text(launch.stderr)
    return folder


def test_a_better_solution_that_came_too_late_is_not_lost_in_silence(study):
    runs = {run["variant"]: run for run in rows(study / "out")}
    assert [(runs[name]["value"], runs[name]["late"]) for name in ("strict", "lenient")] == [
        (20, False),
        (10, True),
    ]
    assert dict(runs["strict"]["counters"])["better_too_late_at"] >= 1.2
    assert "better_too_late_at" not in dict(runs["lenient"]["counters"])
    [warning] = [line for line in (study / "said").read_text().splitlines() if "too late" in line]
    assert "in 2 runs, strict gave a better solution" in warning


def test_a_late_solution_enters_the_trace_at_its_own_time(study):
    query = "SELECT min(seconds) AS first FROM traces WHERE variant = 'lenient' AND value = 10"
    assert rows(study / "out", query)[0]["first"] >= 1.2


def test_a_reference_file_and_the_label_reach_the_latex_table(study):
    (study / "mine.csv").write_text("instance,best_known\nstops,8\nelsewhere,1\n")
    table = pdsbench("table", study / "out", "gap", "--format", "latex", "--reference", study / "mine.csv")
    assert all(text in table.stdout for text in ("With grace", "25.00", "150.00"))
    assert "'elsewhere'" in table.stderr


def test_logs_shows_what_the_selected_run_printed(study):
    printed = pdsbench("logs", study / "out", "--variant", "strict", "--seed", 1).stdout
    assert printed.count("at level") == 1 and "seed 1 at level 3" in printed


def test_the_data_frame_has_the_parameters_and_the_counters(study):
    with open_results(study / "out") as results:
        frame = results.data_frame()
    assert list(frame["pause"]) == [1.2] * 4
    assert list(frame["better_too_late_at"].notna()) == [True, True, False, False]


def test_the_export_holds_the_best_plan_and_the_program(study, tmp_path):
    pdsbench("export", study / "out", "--out", tmp_path)
    pdsbench("check", tmp_path / "stops.json", tmp_path / "stops.solution.json")
    assert json.loads((tmp_path / "stops.solution.json").read_text())["drones"] == [["b"]]
    assert {path.read_text() for path in tmp_path.rglob("theirs")} == {PROGRAM}


def test_dropped_runs_are_the_ones_that_a_launch_then_lacks(study, tmp_path):
    out = shutil.copytree(study / "out", tmp_path / "out")
    pdsbench("drop", out, "--variant", "lenient", "--seed", 0, "--yes")
    assert [(run["variant"], run["seed"]) for run in rows(out)] == [
        ("lenient", 1),
        ("strict", 0),
        ("strict", 1),
    ]
    assert run_campaign(study / "c.yaml", out, dry_run=True).launched == 1
