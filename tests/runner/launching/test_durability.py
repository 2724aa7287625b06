"""Whatever ends a launcher, its folder reads and resumes, and none of its processes stays."""

import os
import random
import signal
import sys
import time

import psutil
import pytest

from support.campaigns import is_alive, launcher, own, pdsbench, rows, starts, wait_until, write_campaign
from warehouse.writer import read_finished


def family(process):
    return psutil.Process(process.pid).children(recursive=True)


def wait_for_the_end_of(processes):
    assert processes
    # Left to themselves, some would end after a minute.
    wait_until(lambda: not any(map(is_alive, processes)), "the launcher's processes to end", seconds=40)


def test_a_launcher_killed_at_seeded_moments_resumes_to_one_row_a_task(tmp_path):
    seeds, out, rng = 120, tmp_path / "out", random.Random(5)
    write_campaign(tmp_path, variants=[own("logged", log=str(tmp_path), sleep=0.05)], seeds=seeds)
    (tmp_path / f"hold-{seeds - 1}").touch()
    stored = {}
    for runs_before_the_kill in (0, rng.randint(1, 10), rng.randint(20, 40), rng.randint(20, 40)):
        earlier = len(starts(tmp_path))
        with launcher(tmp_path, "--workers", 2) as process:
            wait_until(lambda: len(family(process)) > 2, "Ray to be starting")
            goal = min(earlier + runs_before_the_kill, seeds)
            wait_until(lambda: len(starts(tmp_path)) >= goal, "runs to start")  # noqa: B023
            time.sleep(rng.uniform(0, 0.3))
            processes = family(process)
        wait_for_the_end_of(processes)
        assert not stored.keys() & {seed for seed, _ in starts(tmp_path)[earlier:]}
        now = {run["seed"]: run["finished_at"] for run in rows(out)}
        assert now.items() >= stored.items()
        stored = now

    (tmp_path / f"hold-{seeds - 1}").unlink()
    assert pdsbench(tmp_path, "run", "campaign.yaml", "--out", "out").returncode == 0
    final = rows(out)
    assert [(run["seed"], run["status"]) for run in final] == [(seed, "feasible") for seed in range(seeds)]
    assert {run["seed"]: run["finished_at"] for run in final}.items() >= stored.items()


def test_a_running_folder_reads_refuses_a_second_launcher_and_survives_ctrl_c(tmp_path):
    write_campaign(tmp_path, variants=[own("logged", log=str(tmp_path))], seeds=4, budget=600)
    (tmp_path / "hold-2").touch()
    with launcher(tmp_path, "--workers", 1) as process:
        wait_until(lambda: len(read_finished(tmp_path / "out")) == 2, "two runs to reach the disk")
        for command in (["status", "out"], ["table", "out", "gap"], ["sql", "out", "FROM runs"]):
            assert pdsbench(tmp_path, *command).returncode == 0
        second = pdsbench(tmp_path, "run", "campaign.yaml", "--out", "out")
        assert second.returncode == 2
        assert f"another launcher (process {process.pid}" in second.stderr

        processes = family(process)
        os.killpg(process.pid, signal.SIGINT)
        assert process.wait(timeout=120) == 130
    wait_for_the_end_of(processes)
    assert "To resume, run the same command again" in (tmp_path / "stderr").read_text()
    assert [run["seed"] for run in rows(tmp_path / "out")] == [0, 1]


@pytest.mark.skipif(sys.platform != "linux", reason="limits the file size of a running process")
def test_a_disk_that_takes_no_more_stops_the_launch_and_harms_nothing(tmp_path):
    write_campaign(tmp_path, variants=[own("logged", log=str(tmp_path))], seeds=3, budget=600)
    for seed in (1, 2):
        (tmp_path / f"hold-{seed}").touch()
    with launcher(tmp_path, "--workers", 1) as process:
        wait_until(lambda: read_finished(tmp_path / "out"), "a run to reach the disk")
        psutil.Process(process.pid).rlimit(psutil.RLIMIT_FSIZE, (2000, 2000))
        (tmp_path / "hold-1").unlink()
        assert process.wait(timeout=120) == 2
    stderr = (tmp_path / "stderr").read_text()
    assert "File too large" in stderr
    assert "Traceback" not in stderr
    assert [run["seed"] for run in rows(tmp_path / "out")] == [0]
