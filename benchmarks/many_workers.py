"""How busy one launcher keeps many workers with runs of 1 s, and what that costs it.

python benchmarks/many_workers.py simulated [--workers 2000] [--seconds 60]
python benchmarks/many_workers.py real [--workers 64] [--seconds 60]

`simulated` drives the real planner, dispatcher and writer, with a stand-in for Ray and the workers.
`real` uses a private Ray, whose runs sleep so that few cores can hold them. Exits with 1 under 97%.
"""

import argparse
import contextlib
import random
import shutil
import sys
import tempfile
import threading
import time
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from unittest import mock

import psutil
from simulated_ray import Run, SimulatedRay

from runner import run_campaign
from runner.cluster.sessions import Session
from runner.worker.messages import Finished, Task
from solvers import Result
from warehouse import open_results
from warehouse.internal import Schedule

TARGET = 0.97
CUSTOMERS, INSTANCES, CORES_A_NODE = 50, 20, 32
CAMPAIGN = """
instances: {{generate: {{layout: uniform, customers: {customers}, count: {instances}}}}}
variants: bench.py:sleep
seeds: {seeds}
budget: 30
"""
SOLVER = """
import os, time
from solvers import Outcome, Solution

def sleep(instance, params, clock, seed, report):
    started = time.time()
    report(Solution([range(1, instance.customers + 1)]))
    time.sleep(1)
    return Outcome(counters={"core": os.getpid(), "started": started, "ended": time.time()})
"""
MARKS = "PIVOT (SELECT instance, seed, counter, value FROM counters) ON counter USING first(value)"


def launch(folder: Path, workers: int, seconds: int) -> int:
    seeds = max(1, workers * seconds // INSTANCES)
    (folder / "bench.py").write_text(SOLVER)
    (folder / "c.yaml").write_text(CAMPAIGN.format(customers=CUSTOMERS, instances=INSTANCES, seeds=seeds))
    run_campaign(folder / "c.yaml", folder / "out", workers=workers, quiet=True)
    with open_results(folder / "out") as results:
        [(stored,)] = results.sql("SELECT count(makespan) FROM runs").rows
    assert stored == seeds * INSTANCES
    return stored


@contextlib.contextmanager
def cpu_samples() -> Iterator[list[tuple[float, ...]]]:
    """The time, and the CPU seconds of the launcher and of the relay that calls Ray, once a second."""
    samples, over = [], threading.Event()

    def sample() -> None:
        ours = [psutil.Process()]
        while not over.wait(1):
            if len(ours) == 1:
                with contextlib.suppress(psutil.Error):
                    ours += [child for child in ours[0].children() if "relay" in " ".join(child.cmdline())]
            samples.append((time.time(), *(sum(process.cpu_times()[:2]) for process in ours)))

    threading.Thread(target=sample, daemon=True).start()
    yield samples
    over.set()


def cpu_shares(samples: list[tuple[float, ...]], start: float, end: float) -> list[float]:
    first, *_, last = [sample for sample in samples if start <= sample[0] <= end]
    seconds, *spent = (after - before for before, after in zip(first, last, strict=True))
    return [each / seconds for each in spent]


def simulated(folder: Path, workers: int, seconds: int) -> tuple[float, str]:
    """Busy time counts from the first start of all to the last end of all."""
    tour = list(range(1, CUSTOMERS + 1))
    schedule = Schedule([tour], [[]], [[float(stop) for stop in (*tour, CUSTOMERS + 1)]], [[]])
    trace = tuple((step / 25, 2000.0 - step) for step in range(20))
    lengths = random.Random(0)

    def solve(task: Task, node: str) -> Finished:
        length = lengths.uniform(0.98, 1.02)
        result = Result(
            status="feasible", wall_seconds=length, cpu_seconds=length, makespan=1981, trace=trace
        )
        return Finished(result, 150.0, None, schedule=schedule)

    spans: list[tuple[float, float]] = []

    class Forgetful(SimulatedRay):
        """Whole runs, kept here, would slow the launcher's garbage collector as no real cluster does."""

        def note(self, ended: list[Run]) -> None:
            spans.extend((run.start, run.end) for run in ended)

    cores = {f"node{n}": min(CORES_A_NODE, workers - n) for n in range(0, workers, CORES_A_NODE)}
    session = Session(partial(Forgetful, cores=cores, solve=solve), private=False)
    in_place_of_ray = mock.patch(
        "runner.launching.execution.ray_session", lambda *_: contextlib.nullcontext(session)
    )
    with in_place_of_ray, cpu_samples() as samples:
        stored = launch(folder, workers, seconds)
    epoch = time.time() - time.monotonic()
    start, end = min(spans)[0], max(last for _, last in spans)
    [cpu] = cpu_shares(samples, epoch + start, epoch + end)
    busy = sum(last - first for first, last in spans) / (workers * (end - start))
    return busy, f"{stored:,} runs in {end - start:.1f} s; launcher and simulation took {cpu:.0%} of a core"


def real(folder: Path, workers: int, seconds: int) -> tuple[float, str]:
    """Starting so many processes on few cores takes long, so a first campaign does that."""
    with cpu_samples() as samples:
        (folder / "warm").mkdir()
        while cores_used(folder / "warm/out") < workers:
            shutil.rmtree(folder / "warm/out", ignore_errors=True)
            launch(folder / "warm", workers, 5)
        stored = launch(folder, workers, seconds)
    with open_results(folder / "out") as results:
        query = f"SELECT min(started), max(ended), sum(ended - started) FROM ({MARKS})"
        [(start, end, working)] = results.sql(query).rows
    launcher, relay = cpu_shares(samples, start, end)
    busy = working / (workers * (end - start))
    cost = f"the launcher took {launcher:.1%} of a core, and its relay to Ray {relay:.1%}"
    return busy, f"{stored:,} runs in {end - start:.1f} s; {cost}"


def cores_used(out: Path) -> int:
    if not out.exists():
        return 0
    with open_results(out) as results:
        return results.sql(f"SELECT count(DISTINCT core) FROM ({MARKS})").rows[0][0]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("kind", choices=["simulated", "real"])
    parser.add_argument("--workers", type=int)
    parser.add_argument("--seconds", type=int, default=60, help="runs of 1 s for each worker")
    arguments = parser.parse_args()
    measure, usual = (simulated, 2000) if arguments.kind == "simulated" else (real, 64)
    workers = arguments.workers or usual
    with tempfile.TemporaryDirectory() as folder:
        busy, details = measure(Path(folder), workers, arguments.seconds)
    print(f"{workers:,} {arguments.kind} workers were {busy:.1%} busy (target: {TARGET:.0%}): {details}")
    sys.exit(busy < TARGET)


if __name__ == "__main__":
    main()
