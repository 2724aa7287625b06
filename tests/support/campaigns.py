"""Writing campaigns, launching them as a user would, and reading what they leave."""

import contextlib
import shutil
import subprocess
import sysconfig
import time
from pathlib import Path

import psutil
import yaml

from warehouse import open_results

PDSBENCH = [str(Path(sysconfig.get_path("scripts"), "pdsbench"))]
ALL_BY_TRUCK = """print('{"trucks": [[1, 2, 3]]}', flush=True)"""
ONE_INSTANCE = {"generate": {"layout": "uniform", "customers": 5}}


def write_campaign(folder, **keys):
    shutil.copyfile(Path(__file__).with_name("user_solvers.py"), folder / "mine.py")
    campaign = {"instances": [ONE_INSTANCE], "variants": [own("quick")], "budget": 60} | keys
    path = folder / "campaign.yaml"
    path.write_text(yaml.safe_dump(campaign, sort_keys=False))
    return path


def own(function, name=None, **params):
    """A variant for a function of `user_solvers`."""
    return {"name": name or function, "solver": f"mine.py:{function}", "params": params}


def pdsbench(folder, *arguments, prefix=(), env=None):
    command = [*prefix, *PDSBENCH, *map(str, arguments)]
    return subprocess.run(command, cwd=folder, env=env, capture_output=True, text=True, timeout=900)


@contextlib.contextmanager
def launcher(folder, *arguments, env=None):
    """`pdsbench run` in the background, in a process group of its own as under a shell."""
    command = [*PDSBENCH, "run", "campaign.yaml", "--out", "out", *map(str, arguments)]
    with (folder / "stderr").open("w") as stderr:
        process = subprocess.Popen(
            command, cwd=folder, env=env, stdout=subprocess.DEVNULL, stderr=stderr, start_new_session=True
        )
    try:
        yield process
    finally:
        process.kill()
        process.wait()


def rows(folder, query="SELECT * FROM runs ORDER BY instance, variant, seed"):
    with open_results(folder) as results:
        return results.sql(query).records()


def starts(folder):
    """The seed and the node of each run that the solver `logged` began."""
    log = folder / "starts"
    return [tuple(map(int, line.split())) for line in log.read_text().splitlines()] if log.exists() else []


def wait_until(condition, what, seconds=300):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, f"waited in vain for {what}"
        time.sleep(0.02)


def is_alive(process):
    with contextlib.suppress(psutil.NoSuchProcess):
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    return False
