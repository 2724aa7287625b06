"""The columns of format version 1. A later version may add columns, and never changes these."""

import pyarrow as pa
import pyarrow.parquet as pq

from warehouse.storage.layout import FORMAT_VERSION

_TEXT, _WHOLE, _REAL = pa.string(), pa.int64(), pa.float64()


def _schema(**columns: pa.DataType) -> pa.Schema:
    return pa.schema(columns, metadata={"pdsbench_format_version": str(FORMAT_VERSION)})


INSTANCES = _schema(
    instance=_TEXT,
    position=_WHOLE,
    instance_hash=_TEXT,
    customers=_WHOLE,
    trucks=_WHOLE,
    drones=_WHOLE,
    best_known=_REAL,
    best_known_source=_TEXT,
    best_known_optimal=pa.bool_(),
    known_lower_bound=_REAL,
    attributes=_TEXT,
    ids=pa.list_(_TEXT),
    eligible=pa.list_(pa.bool_()),
    x=pa.list_(_REAL),
    y=pa.list_(_REAL),
    definition=_TEXT,
)

VARIANTS = _schema(
    variant=_TEXT, position=_WHOLE, variant_hash=_TEXT, solver=_TEXT, params=_TEXT, fingerprint=_TEXT
)

TASKS = _schema(
    task_id=_TEXT,
    instance=_TEXT,
    variant=_TEXT,
    seed=_WHOLE,
    budget=_TEXT,
    budget_seconds=_REAL,
    budget_iterations=_WHOLE,
    in_plan=pa.bool_(),
)

RECORDS = _schema(
    task_id=_TEXT,
    batch=_WHOLE,
    instance_hash=_TEXT,
    solver=_TEXT,
    params=_TEXT,
    seed=_WHOLE,
    budget_seconds=_REAL,
    budget_iterations=_WHOLE,
    status=_TEXT,
    makespan=_REAL,
    lower_bound=_REAL,
    error=_TEXT,
    wall_seconds=_REAL,
    cpu_seconds=_REAL,
    time_to_best=_REAL,
    iterations=_WHOLE,
    peak_memory_mb=_REAL,
    harmonic_makespan=_REAL,
    host=_TEXT,
    cpu_model=_TEXT,
    versions=_TEXT,
    fingerprint=_TEXT,
    finished_at=pa.timestamp("us"),
    counters=pa.map_(_TEXT, _REAL),
    trace_seconds=pa.list_(_REAL),
    trace_makespans=pa.list_(_REAL),
    truck_routes=pa.list_(pa.list_(pa.int32())),
    drone_trips=pa.list_(pa.list_(pa.int32())),
    # Single precision: these two only draw timelines.
    truck_arrivals=pa.list_(pa.list_(pa.float32())),
    drone_returns=pa.list_(pa.list_(pa.float32())),
)

PARTS = {"instances": INSTANCES, "variants": VARIANTS, "tasks": TASKS, "records": RECORDS}


def parquet_writer(file: object, schema: pa.Schema) -> pq.ParquetWriter:
    # Snappy reads about twice as fast as zstd, and tables read far more often than runs write.
    return pq.ParquetWriter(file, schema, compression="snappy")
