"""Campaigns from a program that lives on, as a notebook does."""

import json
import os
import subprocess
import sys

import psutil
import pytest
import uv

from runner.cluster.connection import janitors_mark, loopback_settings, short_temp_folder
from support.campaigns import write_campaign

SOLVER = """
import os
from solvers import Outcome, Solution

def solve(instance, params, clock, seed, report):
    report(Solution([range(1, instance.customers + 1)]))
    seen = {"process": os.getpid(), "worker": os.getppid(), "nice": os.nice(0)}
    return Outcome(counters=seen | {"variable": int(os.environ.get("TEST_VARIABLE", 0))})
"""
PRELUDE = """
import json, os, resource, signal, sys, time
import psutil
from runner import run_campaign
from warehouse import open_results

def launch(out):
    run_campaign("campaign.yaml", out, quiet=True)
    with open_results(out) as results:
        return dict(results.sql("SELECT counter, value FROM counters").rows)

seen = {"nice": os.nice(2)}
"""
NOTEBOOK = """
def settings():
    handlers = [signal.getsignal(number) for number in (signal.SIGINT, signal.SIGTERM)]
    return dict(os.environ), os.getcwd(), handlers, sys.excepthook, resource.getrlimit(resource.RLIMIT_NOFILE)

before = settings()
seen["first"], seen["second"] = launch("first"), launch("second")
seen["untouched"] = settings() == before and "ray" not in sys.modules
if not os.fork():
    sys.exit()
os.wait()
os.environ["TEST_VARIABLE"] = "7"
seen["third"] = launch("third")
seen["family"] = [process.pid for process in psutil.Process().children(recursive=True)]
"""
CONNECTED = """
import ray

ray.init(address="local", num_cpus=1, include_dashboard=False, object_store_memory=80 * 2**20)
mine = ray.put("mine")
seen["first"], seen["second"] = launch("first"), launch("second")
seen["node"] = [process.pid for process in psutil.Process().children(recursive=True)]
seen["afterwards"] = ray.get(ray.remote(lambda text: text.upper()).remote(mine), timeout=200)
ray.shutdown()
"""


def run_program(folder, program, prefix=(), env=None):
    write_campaign(folder, variants=["seeing.py:solve"])
    (folder / "seeing.py").write_text(SOLVER)
    command = [*prefix, sys.executable, "-c", f"{PRELUDE}{program}print(json.dumps(seen))"]
    ended = subprocess.run(command, cwd=folder, env=env, capture_output=True, text=True, timeout=600)
    assert ended.returncode == 0, ended.stderr
    return json.loads(ended.stdout.splitlines()[-1])


@pytest.fixture(scope="module")
def notebook(tmp_path_factory):
    """Under `uv run`, whose mere presence among its parents makes Ray build another environment."""
    prefix = [uv.find_uv_bin(), "run", "--offline", "--no-project", "--python", sys.executable]
    return run_program(tmp_path_factory.mktemp("notebook"), NOTEBOOK, prefix)


def test_a_private_ray_leaves_no_settings_behind(notebook):
    assert notebook["untouched"]


def test_runs_keep_the_launchers_niceness(notebook):
    assert notebook["first"]["nice"] == notebook["nice"]


def test_the_next_campaign_meets_the_same_warm_process(notebook):
    assert notebook["second"]["process"] == notebook["first"]["process"]


def test_a_warm_worker_outlasts_a_fork_and_passes_on_the_variables_of_the_moment(notebook):
    assert notebook["third"]["worker"] == notebook["first"]["worker"]
    assert (notebook["second"]["variable"], notebook["third"]["variable"]) == (0, 7)


def test_the_warm_ray_ends_with_the_program(notebook):
    assert notebook["third"]["worker"] in notebook["family"]
    for pid in filter(psutil.pid_exists, notebook["family"]):
        with pytest.raises(psutil.NoSuchProcess):  # A zombie, which waits only to be collected, is one too.
            psutil.Process(pid).cmdline()


def test_a_connected_program_lends_its_ray_and_gets_it_back_with_its_cores(tmp_path):
    with short_temp_folder() as folder:
        env = os.environ | loopback_settings(folder) | janitors_mark(folder)
        seen = run_program(tmp_path, CONNECTED, env=env)
    assert seen["first"]["worker"] in seen["node"]
    assert seen["second"]["process"] == seen["first"]["process"]
    assert seen["first"]["nice"] == seen["nice"]
    assert seen["afterwards"] == "MINE"
