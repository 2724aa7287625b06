"""How fast tables and the report answer on large results folders.

    python benchmarks/tables.py [--instances 1000] [--seeds 100] [--keep FOLDER]

Times each `pdsbench table` command from start to end on instances x 10 variants x seeds runs, then the
report of 720 instances. The runs are synthetic, with the size of real ones: 50 customers, 12 improvements
and 12 counters each. Exits with 1 if a target is missed.
"""

import argparse
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from hashlib import sha256
from itertools import product
from pathlib import Path

import numpy as np
import pyarrow as pa

from warehouse.records import CampaignRecord, InstanceRecord, PlannedTask, VariantRecord
from warehouse.storage import compaction, schema
from warehouse.storage.files import draft, publish_checked
from warehouse.storage.layout import RECORDS
from warehouse.tables.catalogue import table_names
from warehouse.writer import ResultsWriter

TABLE_SECONDS, REPORT_SECONDS, REPORT_MB = 2.0, 30.0, 10.0
VARIANTS, CUSTOMERS, FLOWN, IMPROVEMENTS, BUDGET = 10, 50, 15, 12, 10.0
COUNTERS = (
    *("splits", "labels", "labels_pruned", "split_seconds", "reoptimise_seconds", "root_bound", "nodes"),
    *("lazy_cuts", "fractional_cuts", "drone_customers", "trucks_used", "drones_used"),
)


def identity(*parts: object) -> str:
    return sha256(repr(parts).encode()).hexdigest()[:32]


def instance_records(count: int) -> Iterator[InstanceRecord]:
    rng = np.random.default_rng(0)
    for number in range(count):
        yield InstanceRecord(
            name=f"town-{number // 4}-m{number % 4 + 1}",
            content_hash=identity(number),
            trucks=1,
            drones=number % 4 + 1,
            ids=range(CUSTOMERS + 1),
            eligible=[False] + [True] * CUSTOMERS,
            coordinates=rng.uniform(0, 100, (CUSTOMERS + 1, 2)).tolist(),
            attributes={"base": f"town-{number // 4}"},
            best_known=1000.0 if number % 2 else None,
        )


def lists(values: np.ndarray, depth: int = 1) -> pa.Array:
    array = pa.ListArray.from_arrays(np.arange(len(values) + 1) * values.shape[1], values.ravel())
    return array if depth == 1 else pa.ListArray.from_arrays(np.arange(len(values) + 1), array)


def record_group(tasks: list[tuple[int, int, int]], rng: np.random.Generator) -> pa.Table:
    """Built by column: a million single records would take minutes."""
    size = len(tasks)
    instances, variants, seeds = np.array(tasks).T
    failed = rng.random(size) < 0.001
    makespans = 1000 + rng.exponential(2 + 3 * variants)
    trace = makespans[:, None] + np.sort(rng.exponential(40, (size, IMPROVEMENTS)))[:, ::-1]
    trace[:, -1] = makespans
    seconds = np.sort(BUDGET * rng.random((size, IMPROVEMENTS)) ** 3)
    nodes = rng.random((size, CUSTOMERS)).argsort() + 1
    times = np.sort(rng.random((size, CUSTOMERS))) * makespans[:, None]
    counters = rng.integers(1, 1000, size * len(COUNTERS)).astype(float)
    columns = {
        "task_id": [identity(*task) for task in tasks],
        "batch": np.ones(size, int),
        "instance_hash": [identity(int(number)) for number in instances],
        "solver": ["lns"] * size,
        "params": [f'{{"size": {variant}}}' for variant in variants],
        "seed": seeds,
        "budget_seconds": np.full(size, BUDGET),
        "status": np.where(failed, "failed", "feasible"),
        "makespan": pa.array(makespans, mask=failed),
        "value": pa.array(makespans, mask=failed),
        "late": np.zeros(size, bool),
        "lower_bound": pa.array(0.98 * makespans, mask=failed),
        "error": pa.array(["The solver crashed."] * size, mask=~failed),
        "wall_seconds": BUDGET + rng.random(size) / 100,
        "cpu_seconds": BUDGET - rng.random(size) / 100,
        "time_to_best": pa.array(seconds[:, -1], mask=failed),
        "iterations": rng.integers(10**6, size=size),
        "peak_memory_mb": rng.uniform(200, 300, size),
        "harmonic_makespan": pa.array(trace.mean(axis=1), mask=failed),
        "host": [f"node-{host}" for host in rng.integers(20, size=size)],
        "finished_at": rng.integers(10**15, 2 * 10**15, size),
        "counters": pa.MapArray.from_arrays(np.arange(size + 1) * len(COUNTERS), COUNTERS * size, counters),
        "trace_seconds": lists(seconds),
        "trace_makespans": lists(trace),
        "truck_routes": lists(nodes[:, FLOWN:], 2),
        "drone_trips": lists(nodes[:, :FLOWN], 2),
        "truck_arrivals": lists(times[:, FLOWN - 1 :], 2),
        "drone_returns": lists(times[:, :FLOWN], 2),
    }
    columns |= {name: [name] * size for name in ("cpu_model", "versions", "fingerprint")}
    table = pa.table({name: columns.get(name, pa.nulls(size)) for name in schema.RECORDS.names})
    return table.cast(schema.RECORDS, safe=False)


def build(folder: Path, instance_count: int, seeds: int) -> None:
    instances = list(instance_records(instance_count))
    variants = [
        VariantRecord(name=f"lns-{n}", solver="lns", params={"size": n}, fingerprint="fingerprint")
        for n in range(VARIANTS)
    ]
    tasks = list(product(range(instance_count), range(VARIANTS), range(seeds)))
    planned = (
        PlannedTask(identity(i, v, seed), instances[i].name, variants[v].name, seed, BUDGET)
        for i, v, seed in tasks
    )
    rng = np.random.default_rng(1)
    with ResultsWriter(folder) as writer, draft(folder) as path:
        writer.write_plan(
            CampaignRecord(name=folder.name), instances=instances, variants=variants, tasks=planned
        )
        with path.open("wb") as sink, schema.parquet_writer(sink, schema.RECORDS) as records:
            for start in range(0, len(tasks), 16_384):  # About the row groups that compaction makes.
                records.write_table(record_group(tasks[start : start + 16_384], rng))
        publish_checked(path, folder / RECORDS, compaction.batch_stem(1, 1))


def timed(*arguments: object) -> tuple[float, float]:
    """Wall and CPU seconds. Wall time above CPU time means that the machine was busy with something else."""
    started, cpu = time.perf_counter(), sum(os.times()[2:4])
    subprocess.run([sys.executable, "-m", "runner", *map(str, arguments)], check=True, capture_output=True)
    return time.perf_counter() - started, sum(os.times()[2:4]) - cpu


def measure(root: Path, instances: int, seeds: int) -> bool:
    large, wide = root / f"runs-{instances}x{seeds}", root / "report-720"
    for folder, size in ((large, (instances, seeds)), (wide, (720, 5))):
        if not folder.exists():
            build(folder, *size)
    megabytes = sum(file.stat().st_size for file in large.rglob("*.parquet")) / 1e6
    print(f"{instances * VARIANTS * seeds:,} runs, {megabytes:.0f} MB; best of 3, target {TABLE_SECONDS} s")
    met = True
    for name in table_names():
        options = ["--by", "drones"] if name == "sensitivity" else []
        seconds, cpu = min(timed("table", large, name, *options) for _ in range(3))
        met &= seconds < TABLE_SECONDS
        print(f"  table {name:<12} {seconds:5.2f} s (CPU {cpu:.2f} s)", flush=True)
    seconds, cpu = timed("report", wide)
    megabytes = (wide / "report.html").stat().st_size / 1e6
    print(f"report of 720 instances, targets {REPORT_SECONDS} s and {REPORT_MB} MB")
    print(f"  {seconds:.1f} s (CPU {cpu:.1f} s), {megabytes:.1f} MB")
    return met and seconds < REPORT_SECONDS and megabytes < REPORT_MB


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--instances", type=int, default=1000)
    parser.add_argument("--seeds", type=int, default=100)
    parser.add_argument("--keep", type=Path, help="build the folders here, or use those that are here")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        return 0 if measure(arguments.keep or Path(scratch), arguments.instances, arguments.seeds) else 1


if __name__ == "__main__":
    sys.exit(main())
