"""One real campaign in which nearly everything goes wrong, started among the user's own modules."""

import platform

import pytest

from runner.cluster.line import MOST_ATTEMPTS
from support.campaigns import own, pdsbench, rows, write_campaign

FAULTS = {
    "raises": ("failed", "ZeroDivisionError: [bold]no luck (mine.py, line"),
    "exits": ("failed", "SystemExit"),
    "crashes": ("failed", "SIGSEGV"),
    "hoards": ("failed", "passed the memory limit of 300 MB"),
    "forgets_a_customer": ("invalid", "customer not served"),
    "boasts": ("invalid", "the makespan is given as 0.001"),
    "says_nothing": ("timeout", "no solution within the budget"),
    "hangs_in_compiled_code": ("timeout", "killed at the time limit of 6 s"),
}
SOUND = ["quick", "observant", "sleeps"]


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("faults")
    (folder / "solvers").mkdir()
    for name in ("solvers/__init__.py", "runner.py", "warehouse.py"):
        (folder / name).write_text("raise SystemExit('the module of the user was imported')")
    return folder


@pytest.fixture(scope="module")
def launch(folder):
    lost = [own("loses_its_worker", f"lost-{times}", log=str(folder), times=times) for times in (1, 99)]
    variants = [*map(own, [*FAULTS, *SOUND]), *lost]
    write_campaign(folder, variants=variants, budget=4, time_limit=6, memory_limit="300MB")
    return pdsbench(folder, "run", "campaign.yaml", "--out", "out", "--workers", 1)


@pytest.fixture(scope="module")
def runs(folder, launch):
    return {run["variant"]: run for run in rows(folder / "out")}


def test_each_task_has_exactly_one_row_and_the_exit_code_says_that_some_failed(folder, launch):
    assert launch.returncode == 1, launch.stderr
    assert sorted(run["variant"] for run in rows(folder / "out")) == sorted(
        [*FAULTS, *SOUND, "lost-1", "lost-99"]
    )
    assert "9 of 13 runs have no solution" in launch.stderr
    assert "Traceback" not in launch.stderr


@pytest.mark.parametrize("variant", FAULTS)
def test_a_fault_gives_its_status_and_reason_and_no_makespan(runs, variant):
    status, reason = FAULTS[variant]
    assert (runs[variant]["status"], runs[variant]["makespan"]) == (status, None)
    assert reason in runs[variant]["error"]


def test_sound_solvers_are_unharmed_by_faults_and_by_the_users_own_modules(runs):
    assert [runs[variant]["status"] for variant in SOUND] == ["feasible"] * len(SOUND)


def test_time_in_the_queue_behind_a_hanging_run_does_not_count(runs):
    assert runs["quick"]["status"] == "feasible"
    assert runs["quick"]["wall_seconds"] < runs["hangs_in_compiled_code"]["wall_seconds"]


def test_a_task_whose_worker_is_lost_runs_again(runs):
    assert runs["lost-1"]["status"] == "feasible"


def test_a_task_that_loses_every_worker_is_given_up(folder, runs):
    assert runs["lost-99"]["status"] == "failed"
    assert f"lost {MOST_ATTEMPTS} times" in runs["lost-99"]["error"]
    assert 1 < len((folder / "attempts-99").read_text()) <= MOST_ATTEMPTS


def test_a_solver_gets_one_thread_and_no_hint_of_which_instance_it_has(folder, launch):
    query = "SELECT counter, value FROM counters WHERE variant = 'observant'"
    seen = {row["counter"]: row["value"] for row in rows(folder / "out", query)}
    assert (seen["threads"], seen["name"], seen["attributes"]) == (1, 0, 0)


def test_a_run_records_where_it_ran_and_what_it_used(runs):
    run = runs["sleeps"]
    assert run["host"] == platform.node()
    assert run["cpu_model"] and run["fingerprint"] and "numba" in run["versions"]
    assert run["cpu_seconds"] < 0.4 <= run["wall_seconds"]
    assert 10 < run["peak_memory_mb"] < 300


def test_a_run_without_its_core_is_warned_of(launch):
    assert "looks overloaded" in launch.stderr


def test_the_first_failures_are_told_at_once_and_as_plain_text(launch):
    assert "seed 0: failed: ZeroDivisionError: [bold]no luck" in launch.stderr
