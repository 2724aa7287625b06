import contextlib
import csv
import json
import os
import re
import subprocess
import sys

import pytest

from solvers import Solution
from solvers.catalogue import CATALOGUE
from solvers.contract import Parameters
from solvers.solver import Solver
from support.files import INPUTS, written
from support.instance_commands import pdsbench

CUSTOMERS = INPUTS / "customers.csv"
QUICK = ("--iterations", 3000)
EXPECTED = list(csv.DictReader((INPUTS / "expected.csv").read_text().splitlines()))
MESSAGES = {
    "bad-truncated.vrp": "DIMENSION says 8 nodes, 6 were found",
    "bad-duplicate-id.vrp": "line 10: node 4 appears twice",
    "bad-empty-cell.csv": "line 5: y is empty for Clinic North",
    "bad-two-depots.vrp": "two depots (1, 2), and one is supported",
    "bad-weight-type.tsp": "ROAD_2D is unknown; the known types are EUC_2D, CEIL_2D",
}


@pytest.mark.parametrize("row", EXPECTED, ids=lambda row: row["file"])
def test_each_sample_file_gives_its_optimum_or_its_error(row):
    result = pdsbench("solve", INPUTS / row["file"], *row["options"].split(), *QUICK, "--json")
    if row["optimal_makespan"]:
        assert json.loads(result.stdout)["makespan"] == pytest.approx(float(row["optimal_makespan"]))
    else:
        assert (result.exit_code, result.stdout, result.stderr.count("\n")) == (2, "", 1)
        assert row["file"] in result.stderr
        assert MESSAGES[row["file"]] in result.stderr


def test_json_gives_routes_by_the_files_own_ids_and_the_settings_used():
    report = json.loads(pdsbench("solve", CUSTOMERS, "--drone-speed", 2, *QUICK, "--json").stdout)
    served = [label for route in report["trucks"] + report["drones"] for label in route]
    assert (len(served), "Café <Sud>" in served, "depot" in served) == (7, True, False)
    assert 0 < report["lower_bound"] <= report["makespan"]
    assert report["settings"].items() >= {"trucks": 1, "drone_speed": 2, "truck_metric": "manhattan"}.items()
    assert (report["solver"], report["best_known"]) == ("lns", None)


def test_text_states_what_was_used_and_keeps_ids_as_text(tmp_path):
    path = written(tmp_path, "id,lat,lon\ndepot,45,3\n[red]\x1b[2J,45.1,3\n")
    result = pdsbench("solve", path, "--truck-speed", 40, "--drones", 0, *QUICK)
    assert "1, great-circle distances, speed 40 km/h" in result.stdout
    assert "Makespan     33.36 minutes" in result.stdout
    assert "[red]\\x1b[2J" in result.stdout
    assert "Status       optimal" in result.stdout


def test_a_published_case_is_compared_with_its_best_known_value(published_data):
    report = json.loads(pdsbench("solve", "pdstsp-90/att48_0_80-s2-m1", "--iterations", 1, "--json").stdout)
    assert (report["status"], report["best_known"]) == ("feasible", 29954)
    assert report["gap_pct"] == pytest.approx(100 * (report["makespan"] - 29954) / 29954)


@pytest.fixture
def install(monkeypatch):
    def add(function, **details):
        monkeypatch.setitem(CATALOGUE, "mine", Solver("mine", "", function, **details))

    return add


def test_ctrl_c_prints_the_best_so_far(install):
    def interrupted(instance, params, clock, seed, report):
        report(Solution([range(1, 8)]))
        raise KeyboardInterrupt

    install(interrupted)
    result = pdsbench("solve", CUSTOMERS, "--solver", "mine", "--json")
    report = json.loads(result.stdout)
    assert (result.exit_code, report["interrupted"], len(report["trucks"][0])) == (130, True, 7)


def test_a_wrong_solution_is_not_printed(install):
    install(lambda instance, params, clock, seed, report: report(Solution([[1]])))
    result = pdsbench("solve", CUSTOMERS, "--solver", "mine")
    assert (result.exit_code, "Makespan" in result.stdout) == (1, False)
    assert "not served" in result.stderr


def test_parameters_reach_the_solver_with_their_types(install):
    class Settings(Parameters):
        size: int = 1
        mode: str = "a"
        cap: float | None = 1.0

    seen = []
    install(lambda instance, params, *_: seen.append(params), parameters=Settings)
    pdsbench(
        "solve",
        CUSTOMERS,
        "--solver",
        "mine",
        "--param",
        "size=5",
        "--param",
        "mode=b",
        "--param",
        "cap=null",
    )
    assert seen == [Settings(size=5, mode="b", cap=None)]


def test_a_plot_is_saved(tmp_path):
    assert pdsbench("solve", CUSTOMERS, *QUICK, "--plot", tmp_path / "plot.svg").exit_code == 0
    assert "<svg" in (tmp_path / "plot.svg").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ("--solver lsn", "Did you mean 'lns'"),
        ("--solver hm-ll --param label_limt=3", "Did you mean 'label_limit'"),
        ("--param fast", "KEY=VALUE"),
        ("--budget 1 --iterations 5", "exactly one"),
        ("--budget nan", "finite"),
        ("--trucks 0", "trucks cannot be 0"),
        ("--trucks 2 --solver two-step", "for one truck"),
        ("--plot plot.gif", ".svg, .pdf or .png"),
    ],
)
def test_bad_flags_are_refused_before_any_solving(flags, cause):
    result = pdsbench("solve", CUSTOMERS, *flags.split())
    assert (result.exit_code, result.stdout) == (2, "")
    assert cause in result.stderr


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("plan.txt", "ends in .csv, .xlsx, .geojson, .json or .sol"),
        ("plan.geojson", "needs latitudes and longitudes"),
        ("plan.sol", "--drones 0"),
        ("nowhere/plan.csv", "folder does not exist"),
        ("day.csv", "the instance is read from this file"),
    ],
)
def test_a_file_that_cannot_be_written_is_refused_before_any_solving(install, tmp_path, name, cause):
    install(lambda *_: pytest.fail("the solver ran"))
    day = written(tmp_path, CUSTOMERS.read_bytes(), "day.csv")
    result = pdsbench("solve", day, "--solver", "mine", "--out", tmp_path / name)
    assert (result.exit_code, cause in result.stderr) == (2, True)
    assert (list(tmp_path.iterdir()), day.read_bytes()) == ([day], CUSTOMERS.read_bytes())


def test_the_json_file_is_what_json_prints_and_a_run_without_a_plan_leaves_it_alone(install, tmp_path):
    plan = tmp_path / "plan.json"
    install(lambda instance, params, clock, seed, report: report(Solution([range(1, 8)])))
    printed = pdsbench("solve", CUSTOMERS, "--solver", "mine", "--json", "--out", plan).stdout
    install(lambda *_: None)
    failed = pdsbench("solve", CUSTOMERS, "--solver", "mine", "--out", plan)
    assert (failed.exit_code, "No file was written" in failed.stderr, plan.read_text()) == (1, True, printed)


def test_yesterdays_plan_is_fitted_by_id_to_todays_customers_and_fleet(install, tmp_path):
    seen = []
    install(lambda instance, *_, start: seen.append(start.to_ids(instance)), options=("start",))
    day = written(tmp_path, "id,x,y,eligible\ndepot,0,0,\nnew,1,1,1\nc,2,1,1\nb,3,1,0\na,4,1,1\nd,5,1,1\n")
    plan = written(tmp_path, '{"trucks": [["d"], ["a", "gone", "c"]], "drones": [["b"]]}', "plan.json")
    result = pdsbench("solve", day, "--solver", "mine", "--start", plan)
    assert seen == [{"trucks": [["a", "c"]], "drones": [[]]}]
    assert all(words in result.stderr for words in ("dropped: gone.", "lacks customer new", "customers b, d"))


OWN_SOLVER = """
from solvers import Solution

def solve(instance, params, clock, seed, report):
    print("thinking")
    report(Solution([sorted(range(1, instance.customers + 1), reverse=params["backwards"])]))

def broken(*arguments):
    helper()

def helper():
    open("no-such-file")
"""


def test_a_users_own_solver_runs_in_the_foreground_with_whole_tracebacks(tmp_path):
    file = written(tmp_path, OWN_SOLVER, "own_solver.py")
    solved = pdsbench("solve", CUSTOMERS, "--solver", f"{file}:solve", "--param", "backwards=true", "--json")
    assert (solved.stderr, len(json.loads(solved.stdout)["trucks"][0])) == ("thinking\n", 7)
    broken = pdsbench("solve", CUSTOMERS, "--solver", f"{file}:broken")
    assert broken.exit_code == 1
    assert all(words in broken.stderr for words in ("in broken", "in helper", "FileNotFoundError"))
    misspelt = pdsbench("solve", CUSTOMERS, "--solver", f"{file}:slove")
    assert (misspelt.exit_code, "Did you mean 'solve'" in misspelt.stderr) == (2, True)


def test_a_terminal_shows_the_time_left_and_the_best_value():
    pty = pytest.importorskip("pty")
    screen, terminal = pty.openpty()
    command = [sys.executable, "-m", "runner", "solve", CUSTOMERS, "--budget", "1", "--json"]
    environment = os.environ | {"TERM": "xterm"}
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=terminal, env=environment) as process:
        os.close(terminal)
        shown = b""
        with contextlib.suppress(OSError):  # Linux ends a terminal's output with an error.
            while chunk := os.read(screen, 4096):
                shown += chunk
        assert json.load(process.stdout)["makespan"]
    os.close(screen)
    assert re.search(rb"\d s left, best makespan \d", shown)
