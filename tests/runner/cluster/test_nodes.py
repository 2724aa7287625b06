"""Joining a real cluster of several nodes, all on loopback."""

import shutil

import pytest

from runner.worker.installation import PACKAGE_ROOT, PACKAGES
from support.campaigns import launcher, own, pdsbench, rows, starts, wait_until, write_campaign
from support.ray_cluster import ray_cluster


@pytest.fixture(scope="module")
def cluster():
    with ray_cluster() as cluster:
        yield cluster


def test_a_late_node_is_used_and_a_killed_nodes_tasks_run_elsewhere(tmp_path, cluster):
    write_campaign(tmp_path, variants=[own("logged", log=str(tmp_path))], seeds=12, budget=600)
    for seed in range(2, 12):
        (tmp_path / f"hold-{seed}").touch()
    cluster.add_node(1)
    with launcher(tmp_path, "--address", cluster.address, env=cluster.env) as process:
        wait_until(lambda: (2, 1) in starts(tmp_path), "the first node to be in mid-run")
        (tmp_path / "mine.py").unlink()  # From here on, only the launcher can supply the solver.
        cluster.add_node(2)
        wait_until(lambda: any(node == 2 for _, node in starts(tmp_path)), "the late node to work")
        cluster.kill_node(1)
        for seed in range(3, 12):
            (tmp_path / f"hold-{seed}").unlink()
        wait_until(lambda: (2, 2) in starts(tmp_path), "the lost run to start again")
        (tmp_path / "hold-2").unlink()
        assert process.wait(timeout=300) == 0, (tmp_path / "stderr").read_text()
    cluster.kill_node(2)
    runs = rows(tmp_path / "out")
    assert [(run["seed"], run["status"]) for run in runs] == [(seed, "feasible") for seed in range(12)]


def test_a_node_with_other_code_is_an_error_that_says_so(tmp_path, cluster):
    for package in PACKAGES:
        shutil.copytree(PACKAGE_ROOT / package, tmp_path / "other" / package)
    with (tmp_path / "other" / "solvers" / "checker.py").open("a") as source:
        source.write("# Edited.\n")
    cluster.add_node(3, PYTHONPATH=str(tmp_path / "other"))
    arguments = ["run", write_campaign(tmp_path), "--out", "out", "--address", cluster.address]
    launch = pdsbench(tmp_path, *arguments, env=cluster.env)
    cluster.kill_node(3)
    assert launch.returncode == 2
    assert "has other pdsbench code" in launch.stderr
    assert rows(tmp_path / "out") == []
