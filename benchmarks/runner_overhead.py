"""What the runner itself costs: idle cores, throughput, memory, and the time to resume.

python benchmarks/runner_overhead.py [--tasks 100000] [--seconds 30]

Exits with 1 if a target is missed. Run it on an idle machine.
"""

import argparse
import contextlib
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

import psutil

from runner.cluster.connection import private_settings, short_temp_folder
from runner.worker.machine import usable_cores
from warehouse import open_results

SOLVERS = """
import os, time
from solvers import Outcome, Solution

def tiny(instance, params, clock, seed, report):
    report(Solution([range(1, instance.customers + 1)]))

def busy(instance, params, clock, seed, report):
    started = time.time()
    tiny(instance, params, clock, seed, report)
    while not clock.expired():
        pass
    return Outcome(counters={"core": os.getpid(), "started": started, "ended": time.time()})
"""
CAMPAIGN = """
instances: {{generate: {{layout: uniform, customers: 10, count: {instances}}}}}
variants: bench.py:{function}
seeds: {seeds}
budget: 1
"""
BARE_RAY = """
import sys, time
import ray
from runner.cluster.connection import start_private_ray

cores, tasks = map(int, sys.argv[1:])
start_private_ray(cores)
nothing = ray.remote(lambda: None)
ray.get([nothing.remote() for _ in range(200)])
began = time.monotonic()
ray.get([nothing.remote() for _ in range(tasks)])
print(tasks / (time.monotonic() - began))
"""
INSTANCES = 100
BARE_TASKS = 10_000


class Launch(NamedTuple):
    seconds: float
    peak_mb: float
    started_processes: bool


def launch(folder: Path, function: str, instances: int, seeds: int, pause: float = 0.05) -> Launch:
    (folder / "bench.py").write_text(SOLVERS)
    (folder / "c.yaml").write_text(CAMPAIGN.format(function=function, instances=instances, seeds=seeds))
    command = [sys.executable, "-P", "-m", "runner", "run", "c.yaml", "--out", function]
    began, peak, children = time.monotonic(), 0, False
    with psutil.Popen(command, cwd=folder, stdout=subprocess.DEVNULL) as process:
        while process.poll() is None:
            with contextlib.suppress(psutil.Error):
                relays = [child for child in process.children() if "relay" in " ".join(child.cmdline())]
                peak = max(peak, sum(each.memory_info().rss for each in (process, *relays)))
                children = children or bool(process.children())
            time.sleep(pause)
    if process.returncode:
        sys.exit(f"The campaign ended with {process.returncode}.")
    return Launch(time.monotonic() - began, peak / 1e6, children)


def query(folder: Path, sql: str) -> dict:
    with open_results(folder) as results:
        return results.sql(sql).records()[0]


def solving_share(folder: Path) -> float:
    """The solvers' CPU time as a share of the time from each core's first start to its last end."""
    return query(
        folder,
        """
        WITH marks AS (PIVOT (SELECT seed, counter, value FROM counters) ON counter USING first(value)),
        cores AS (SELECT max(ended) - min(started) AS seconds FROM marks GROUP BY core)
        SELECT (SELECT sum(cpu_seconds) FROM runs) / sum(seconds) AS share FROM cores
        """,
    )["share"]


def bare_ray_rate(tasks: int) -> float:
    with short_temp_folder() as folder:
        command = [sys.executable, "-c", BARE_RAY, str(usable_cores()), str(tasks)]
        return float(subprocess.check_output(command, env=os.environ | private_settings(folder)))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--tasks", type=int, default=100_000, help="tiny tasks")
    parser.add_argument("--seconds", type=int, default=30, help="tasks of 1 s for each core")
    arguments = parser.parse_args()
    seeds = max(1, arguments.tasks // INSTANCES)
    tasks = seeds * INSTANCES
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        # Watching the launcher closely would itself take time from the solvers.
        launch(folder, "busy", 1, arguments.seconds * usable_cores(), pause=1.0)
        share = solving_share(folder / "busy")
        bare = bare_ray_rate(min(tasks, BARE_TASKS))
        first, again = (launch(folder, "tiny", INSTANCES, seeds) for _ in range(2))
        stored = query(
            folder / "tiny",
            "SELECT count(makespan) AS runs, epoch(max(finished_at) - min(finished_at)) AS seconds FROM runs",
        )
    rate = stored["runs"] / stored["seconds"]
    findings = {
        f"1 s tasks: cores solve {share:.1%} of the time (target: 97%)": share >= 0.97,
        f"tiny tasks: {rate:,.0f} a second, bare Ray {bare:,.0f} (target: half)": rate >= bare / 2,
        f"{stored['runs']:,} of {tasks:,} tasks stored in {first.seconds:.0f} s": stored["runs"] == tasks,
        f"launcher's peak memory, with its relay: {first.peak_mb:.0f} MB (target: 500)": first.peak_mb < 500,
        f"resuming: {again.seconds:.1f} s (target: 10)": again.seconds < 10,
        "resuming starts no process": first.started_processes and not again.started_processes,
    }
    for finding, met in findings.items():
        print("ok    " if met else "MISSED", finding)
    sys.exit(not all(findings.values()))


if __name__ == "__main__":
    main()
