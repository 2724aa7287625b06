"""`pdsbench run`, as a user meets it."""

import re
import shutil
from pathlib import Path

import pytest
from click.testing import CliRunner

from instance_gen.suites.fetching import files_of
from runner.cli import main
from support.campaigns import pdsbench, rows, write_campaign
from support.mirror import mirror_for

EXAMPLES = Path(__file__).parents[3] / "examples"


def test_the_examples_run_beside_our_solver_and_end_with_the_gap_table(tmp_path):
    launch = pdsbench(tmp_path, "run", EXAMPLES / "campaign.yaml", "--match", "*seed0", "--budget", 2)
    assert launch.returncode == 0, launch.stderr
    assert "Gap to the reference" in launch.stdout
    runs = rows(tmp_path / "results" / "own-solvers")
    assert [run["variant"] for run in runs] == ["lns", "nearest-by-drone", "random-search"]
    assert all(run["variant"] in launch.stdout and run["status"] == "feasible" for run in runs)
    assert runs[0]["makespan"] <= min(run["makespan"] for run in runs[1:]) + 1e-9


@pytest.mark.skipif(not shutil.which("strace"), reason="needs strace")
def test_a_local_run_connects_and_listens_on_loopback_only(tmp_path):
    trace = tmp_path / "trace"
    strace = ["strace", "-f", "--seccomp-bpf", "-e", "trace=connect,bind,sendto", "-s", "0", "-o", trace]
    launch = pdsbench(tmp_path, "run", write_campaign(tmp_path, seeds=3), "--out", "out", prefix=strace)
    assert launch.returncode == 0, launch.stderr
    assert [run["seed"] for run in rows(tmp_path / "out")] == [0, 1, 2]
    calls = trace.read_text()
    addresses = set(re.findall(r'(?:inet_addr\(|inet_pton\(AF_INET6, )"([^"]+)"', calls))
    assert addresses
    assert addresses <= {"127.0.0.1", "::1", "::ffff:127.0.0.1"}


def test_a_dry_run_prints_the_cost_and_writes_nothing(tmp_path):
    arguments = [write_campaign(tmp_path, seeds=8, budget=900), "--out", tmp_path / "out", "--workers", 4]
    result = CliRunner().invoke(main, ["run", "--dry-run", *map(str, arguments)])
    assert result.stdout.splitlines()[0].startswith("tasks: 8 (8 to do")
    assert result.stdout.splitlines()[1:] == ["core-hours: 2.000", "expected time: 30 min on 4 cores"]
    assert not (tmp_path / "out").exists()


def test_a_bad_campaign_exits_with_2_before_anything_is_made(tmp_path):
    campaign = write_campaign(tmp_path, variants=["two-stp"])
    result = CliRunner().invoke(main, ["run", str(campaign), "--out", str(tmp_path / "out")])
    assert result.exit_code == 2
    assert "Did you mean 'two-step'?" in result.stderr
    assert not (tmp_path / "out").exists()


def test_a_mistyped_campaign_name_gets_the_nearest():
    result = CliRunner().invoke(main, ["run", "dmeo"])
    assert result.exit_code == 2
    assert "Did you mean 'demo'?" in result.stderr


def test_a_missing_suite_is_fetched(tmp_path, published_data, monkeypatch):
    campaign = write_campaign(tmp_path, instances="pdsmtsp-20/CMT1")
    with mirror_for(tmp_path / "data", monkeypatch) as mirror:
        for source in files_of("pdsmtsp-20"):
            mirror.offer(source, (published_data / source.file).read_bytes())
        result = CliRunner().invoke(main, ["run", str(campaign), "--dry-run"])
    assert result.stdout.startswith("tasks: 1 ")
    assert (tmp_path / "data" / "cvrplib" / "CMT1.vrp").exists()


def test_a_suite_that_cannot_be_fetched_says_which_files_to_put_where(tmp_path, monkeypatch):
    campaign = write_campaign(tmp_path, instances="pdstsp-90")
    with mirror_for(tmp_path / "data", monkeypatch):
        result = CliRunner().invoke(main, ["run", str(campaign), "--out", str(tmp_path / "out")])
    assert result.exit_code == 2
    assert f"as {tmp_path}/data/Instances.zip" in result.stderr
