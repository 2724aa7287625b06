"""The user's side of both recipes: the commands of docs/clusters.md, and a campaign with their own solver."""

import re
import shutil
from pathlib import Path

from hosts import confirm

from warehouse import open_results
from warehouse.internal import read_finished

ROOT = Path(__file__).resolve().parents[2]
SEEDS = 1000
CAMPAIGN = f"""
instances: {{generate: {{layout: uniform, customers: 5}}}}
variants: mine.py:solve
seeds: {SEEDS}
budget: 60
"""
SOLVER = """
import os, time
from solvers import Outcome, Solution

def solve(instance, params, clock, seed, report):
    report(Solution([range(1, instance.customers + 1)]))
    time.sleep(0.01 if os.path.exists("/mnt/hurry") else 3)
    return Outcome(counters={"cores": len(os.sched_getaffinity(0)), "nice": os.nice(0)})
"""


def documented_commands(heading):
    section = (ROOT / "docs/clusters.md").read_text().partition(f"\n## {heading}\n")[2].partition("\n## ")[0]
    return re.findall(r"^\$ (.+)$", section, re.MULTILINE)


def write_campaign(work, home):
    """Its runs take 3 s each, until the file `hurry` appears."""
    (work / "hurry").unlink(missing_ok=True)
    shutil.rmtree(home / "results", ignore_errors=True)
    (home / "study").mkdir(exist_ok=True)
    (home / "study/campaign.yaml").write_text(CAMPAIGN)
    (home / "study/mine.py").write_text(SOLVER)


def query(folder, sql):
    if not read_finished(folder):
        return []
    with open_results(folder) as results:
        return [tuple(row) for row in results.sql(sql).rows]


def runs_by_host(folder):
    return dict(query(folder, "SELECT host, count(*) FROM runs GROUP BY host ORDER BY host"))


def counted_values(folder, counter):
    return {value for (value,) in query(folder, f"SELECT value FROM counters WHERE counter = '{counter}'")}


def confirm_complete(folder, hosts):
    stored = query(folder, "SELECT seed, status FROM runs ORDER BY seed")
    confirm(
        f"all {SEEDS} runs are stored once, and none failed",
        stored == [(n, "feasible") for n in range(SEEDS)],
    )
    confirm(
        f"runs.host shows {runs_by_host(folder)}", set(runs_by_host(folder)) == {host.name for host in hosts}
    )
    confirm("every run had niceness 0", counted_values(folder, "nice") == {0})
