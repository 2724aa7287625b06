"""How soon campaigns start: 50 fleets on one 25 MB road matrix, and one small campaign after another.

python benchmarks/campaign_start.py

Exits with 1 if a target is missed. Run it on an idle machine.
"""

import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

import pdsbench

NODES = 2000
CALLS = 20
BUDGET = 0.1
SOLVER = """
import time
from pdsbench import Outcome, Solution

def solve(instance, params, clock, seed, report):
    started = time.time()
    report(Solution([range(1, instance.customers + 1)]))
    time.sleep(clock.remaining())
    return Outcome(counters={"started": started})
"""
FLEETS = f"""
instances:
  file: stops.csv
  truck_matrix: roads.csv
  matrix_unit: seconds
  trucks: [1, 2, 3, 4, 5]
  drones: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10]
variants: bench.py:solve
budget: {BUDGET}
"""


def write_roads(folder: Path) -> None:
    """Stops around a city, and times in seconds to a tenth, as a road router gives them."""
    rng = np.random.default_rng(0)
    points = rng.random((NODES, 2)) * 0.2 + (45.7, 3.0)
    with (folder / "stops.csv").open("w") as stops:
        stops.write("id,lat,lon\n")
        np.savetxt(stops, np.c_[range(NODES), points], ("%d", "%.6f", "%.6f"), ",")
    seconds = np.linalg.norm(points[:, None] - points, axis=2) * rng.uniform(9000, 13000, (NODES, NODES))
    np.savetxt(folder / "roads.csv", seconds, "%.1f", ",")


def fleets(folder: Path) -> dict[str, tuple[float, float]]:
    write_roads(folder)
    (folder / "c.yaml").write_text(FLEETS)
    command = [sys.executable, "-P", "-m", "pdsbench", "run", "c.yaml", "--out", "fleets"]
    began = time.time()
    subprocess.run(command, cwd=folder, stdout=subprocess.DEVNULL, check=True)
    ended = time.time()
    subprocess.run([*command, "--dry-run"], cwd=folder, check=True)
    dry_run = time.time() - ended
    with pdsbench.open_results(folder / "fleets") as results:
        [(first,)] = results.sql("SELECT min(counters['started']) FROM runs").rows
    megabytes = sum(path.stat().st_size for path in (folder / "fleets").rglob("*")) / 1e6
    print(
        f"The matrix has {(folder / 'roads.csv').stat().st_size / 1e6:.1f} MB; in all {ended - began:.1f} s"
    )
    return {
        "seconds to the first of 50 fleets' runs": (first - began, 10),
        "seconds for their dry run": (dry_run, 10),
        "MB in their folder": (megabytes, 40),
    }


def small_campaigns(folder: Path) -> dict[str, tuple[float, float]]:
    added = []
    for trial in range(1 + CALLS):
        variant = {"solver": f"{folder / 'bench.py'}:solve", "params": {"trial": trial}}
        campaign = {"instances": {"generate": {"customers": 20}}, "variants": variant, "budget": BUDGET}
        began = time.monotonic()
        summary = pdsbench.run_campaign(campaign, folder / "trials", quiet=True)
        added.append(time.monotonic() - began - BUDGET)
        assert (summary.launched, summary.failed) == (1, 0)
    print(f"The first one-task campaign added {added[0]:.1f} s to its budget.")
    return {
        "seconds that a later one adds, median": (statistics.median(added[1:]), 0.5),
        "seconds that a later one adds, at most": (max(added[1:]), 0.5),
    }


def main() -> int:
    with tempfile.TemporaryDirectory() as name:
        (Path(name) / "bench.py").write_text(SOLVER)
        figures = fleets(Path(name)) | small_campaigns(Path(name))
    for what, (figure, target) in figures.items():
        print(f"{figure:7.2f} {what} (target: under {target:g})")
    return any(figure >= target for figure, target in figures.values())


if __name__ == "__main__":
    sys.exit(main())
