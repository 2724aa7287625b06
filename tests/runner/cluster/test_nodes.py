"""Joining a real cluster of several nodes, all on loopback."""

import os
import platform
import shutil
import sys
import time

import psutil
import pytest

from runner.cluster.hunger import HEAD_START, node_memory
from runner.worker.installation import PACKAGE_ROOT, PACKAGES
from support.campaigns import is_alive, launcher, own, pdsbench, rows, starts, wait_until, write_campaign
from support.ray_cluster import ray_cluster
from warehouse.internal import read_finished

PROGRAM = """#!/bin/sh
until grep -q their-solver "$2"; do sleep 0.05; done
sleep 0.02
echo '{"trucks": [[1, 2, 3, 4, 5]]}'
"""
HUNGRY = """
import os, pathlib, time
from solvers import Outcome, Solution

def solve(instance, params, clock, seed, report):
    report(Solution([range(1, instance.customers + 1)]))
    log, hoard = pathlib.Path(params["log"]), []
    with (log / "starts").open("a") as starts:
        starts.write(f"{seed} 0\\n")
    while (log / "hold").exists():
        if seed == 0 and (log / "eat").exists() and len(hoard) < params["most_mb"] / 20:
            hoard.append(b"x" * 20 * 2**20)
        time.sleep(0.02)
    return Outcome(counters={"nice": os.nice(0)})
"""


@pytest.fixture(scope="module")
def cluster():
    with ray_cluster() as cluster:
        yield cluster


def held_campaign(folder, seeds):
    folder.mkdir(exist_ok=True)
    write_campaign(folder, variants=[own("logged", log=str(folder))], seeds=seeds, budget=600)
    for seed in range(seeds):
        (folder / f"hold-{seed}").touch()
    return folder


def release(folder, seeds):
    for seed in seeds:
        (folder / f"hold-{seed}").unlink(missing_ok=True)


def exit_code(process):
    return process.wait(timeout=300)


def test_a_late_node_is_used_and_a_killed_nodes_tasks_run_elsewhere(tmp_path, cluster):
    release(held_campaign(tmp_path, 12), [0, 1])
    cluster.add_node(1)
    with launcher(tmp_path, "--address", cluster.address, env=cluster.env) as process:
        wait_until(lambda: (2, 1) in starts(tmp_path), "the first node to be in mid-run")
        wait_until(lambda: cluster.requested_cores() == 10, "a core to be asked for each run that is left")
        (tmp_path / "mine.py").unlink()  # From here on, only the launcher can supply the solver.
        cluster.add_node(2)
        wait_until(lambda: any(node == 2 for _, node in starts(tmp_path)), "the late node to work")
        cluster.kill_node(1)
        release(tmp_path, range(3, 12))
        wait_until(lambda: (2, 2) in starts(tmp_path), "the lost run to start again")
        release(tmp_path, [2])
        assert exit_code(process) == 0, (tmp_path / "stderr").read_text()
    assert cluster.requested_cores() == 0
    cluster.kill_node(2)
    runs = rows(tmp_path / "out")
    assert [(run["seed"], run["status"]) for run in runs] == [(seed, "feasible") for seed in range(12)]


def test_two_campaigns_share_the_cores_and_killed_launchers_give_theirs_back(tmp_path, cluster):
    first, second = held_campaign(tmp_path / "first", 500), held_campaign(tmp_path / "second", 30)
    cluster.add_node(3, cores=2)
    with launcher(first, "--address", cluster.address, env=cluster.env):
        wait_until(lambda: len(starts(first)) == 2, "the first campaign to hold both cores")
        with launcher(second, "--address", cluster.address, "--workers", 5, env=cluster.env):
            wait_until(lambda: cluster.requested_cores() == 500 + 5, "both to be asked for")
            while not starts(second):
                assert len(starts(first)) < 400
                release(first, [seed for seed, _ in starts(first)])
                time.sleep(0.5)
            begun = len(starts(first))
            release(first, range(begun + 1))
            wait_until(lambda: len(starts(first)) > begun, "the first campaign to go on beside the second")
    wait_until(lambda: cluster.requested_cores() == 0, "both claims to be withdrawn")
    cluster.kill_node(3)
    assert len(starts(second)) == 1
    assert len(starts(first)) == len(set(starts(first)))


def test_a_node_that_lacks_a_program_is_set_aside_and_costs_no_run(tmp_path, cluster):
    (tmp_path / "bin").mkdir()
    (tmp_path / "bin/their-solver").write_text(PROGRAM)
    (tmp_path / "bin/their-solver").chmod(0o755)
    cluster.add_node(4)
    cluster.add_node(5, PATH=f"{tmp_path / 'bin'}:{os.environ['PATH']}")
    said = {"said": str(tmp_path / "stderr")}  # The good node waits until the bad one is at work.
    variants = [
        {"name": "theirs", "command": ["their-solver", "{instance}", "{said}"], "params": said},
        own("raises"),
    ]
    write_campaign(tmp_path, variants=variants, seeds=40)
    with launcher(tmp_path, "--address", cluster.address, env=cluster.env) as process:
        assert exit_code(process) == 1
    cluster.kill_node(4)
    cluster.kill_node(5)
    query = "SELECT variant, status, count(*) AS runs FROM runs GROUP BY ALL ORDER BY ALL"
    counts = [tuple(row.values()) for row in rows(tmp_path / "out", query)]
    assert counts == [("raises", "failed", 40), ("theirs", "feasible", 40)]
    assert (tmp_path / "stderr").read_text().count(f"Set aside the node {platform.node()} (") == 1


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux is watched")
@pytest.mark.skipif(
    psutil.virtual_memory().available < 8 * 2**30, reason="must stay far from real exhaustion"
)
def test_the_run_that_fills_a_node_fails_and_its_neighbour_does_not(tmp_path, cluster):
    """Ray's threshold is put a little above what is in use, and the hungry run stops soon after it."""
    used_mb, total_mb = node_memory()
    threshold = (used_mb + 3000) / total_mb + HEAD_START
    params = {"log": str(tmp_path), "most_mb": 6000}
    write_campaign(tmp_path, variants=[{"solver": "hungry.py:solve", "params": params}], seeds=2, budget=600)
    (tmp_path / "hungry.py").write_text(HUNGRY)
    (tmp_path / "hold").touch()
    cluster.add_node(7, cores=2, RAY_memory_usage_threshold=str(threshold))
    with launcher(tmp_path, "--address", cluster.address, env=cluster.env) as process:
        wait_until(lambda: len(starts(tmp_path)) == 2, "both runs to start")
        (tmp_path / "eat").touch()
        wait_until(lambda: read_finished(tmp_path / "out"), "the hungry run to end")
        (tmp_path / "hold").unlink()
        assert exit_code(process) == 1
    cluster.kill_node(7)
    hungry, innocent = rows(tmp_path / "out")
    assert (hungry["status"], innocent["status"]) == ("failed", "feasible")
    assert "ran out of memory" in hungry["error"] and hungry["peak_memory_mb"] > 300
    assert dict(innocent["counters"])["nice"] == os.nice(0)


@pytest.mark.skipif(sys.platform != "linux", reason="needs setsid")
def test_a_detached_child_does_not_outlive_a_launcher_that_is_killed(tmp_path, cluster):
    script = 'setsid sleep 600 & echo $! >"$1.new"; mv "$1.new" "$1"; sleep 600'
    noted = tmp_path / "pid"
    variant = {"command": ["sh", "-c", script, "{instance}", "{noted}"], "params": {"noted": str(noted)}}
    write_campaign(tmp_path, variants=[variant], budget=600)
    cluster.add_node(8)
    with launcher(tmp_path, "--address", cluster.address, env=cluster.env):
        wait_until(noted.exists, "the child to start")
        child = psutil.Process(int(noted.read_text()))
    wait_until(lambda: not is_alive(child), "the child to end while its node lives on")
    cluster.kill_node(8)


def test_a_node_with_other_code_is_an_error_that_says_so(tmp_path, cluster):
    for package in PACKAGES:
        shutil.copytree(PACKAGE_ROOT / package, tmp_path / "other" / package)
    with (tmp_path / "other" / "solvers" / "checker.py").open("a") as source:
        source.write("# Edited.\n")
    cluster.add_node(6, PYTHONPATH=str(tmp_path / "other"))
    arguments = ["run", write_campaign(tmp_path), "--out", "out", "--address", cluster.address]
    launch = pdsbench(tmp_path, *arguments, env=cluster.env)
    cluster.kill_node(6)
    assert launch.returncode == 2
    assert "has other pdsbench code" in launch.stderr
    assert rows(tmp_path / "out") == []
