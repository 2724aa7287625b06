"""The stored columns. A format version adds columns and never changes any: older files read them as NULL."""

import pyarrow as pa
import pyarrow.parquet as pq

from warehouse.storage.layout import FORMAT_VERSION, VERSION_KEY

_TEXT, _WHOLE, _REAL = pa.string(), pa.int64(), pa.float64()
_TIMES = pa.list_(pa.list_(pa.float32()))  # Single precision: they only draw timelines.


def _schema(**columns: pa.DataType) -> pa.Schema:
    return pa.schema(columns, metadata={VERSION_KEY: str(FORMAT_VERSION)})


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
    # Since format 2.
    objective=_TEXT,
    earliest=pa.list_(_REAL),
    latest=pa.list_(_REAL),
    day_start=_REAL,
    # In place of `definition`: each piece is a text, or the key of one in MATRICES.
    pieces=pa.list_(pa.struct({"text": _TEXT, "key": _TEXT})),
)

VARIANTS = _schema(
    variant=_TEXT,
    position=_WHOLE,
    variant_hash=_TEXT,
    solver=_TEXT,
    params=_TEXT,
    fingerprint=_TEXT,
    # Since format 2.
    label=_TEXT,
    settings=_TEXT,
    lineage=_TEXT,
    aliases=pa.map_(_TEXT, _TEXT),
    accepted=pa.map_(_TEXT, _TEXT),
    current_codes=pa.list_(_TEXT),
)

MATRICES = _schema(key=_TEXT, text=_TEXT)

SOURCES = _schema(key=_TEXT, path=_TEXT, content=pa.binary(), executable=pa.bool_())  # By fingerprint.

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
    harmonic_makespan=_REAL,  # Of the value, whatever the objective. So is `trace_makespans`.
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
    truck_arrivals=_TIMES,
    drone_returns=_TIMES,
    # Since format 2.
    value=_REAL,
    late=pa.bool_(),
    truck_starts=_TIMES,
    truck_ends=_TIMES,
    drone_launches=_TIMES,
    drone_starts=_TIMES,
    drone_ends=_TIMES,
    traceback=_TEXT,
    log=_TEXT,
)

PARTS = {
    "instances": INSTANCES,
    "variants": VARIANTS,
    "tasks": TASKS,
    "matrices": MATRICES,
    "sources": SOURCES,
    "records": RECORDS,
}


def parquet_writer(file: object, schema: pa.Schema) -> pq.ParquetWriter:
    if schema in (MATRICES, SOURCES):
        return pq.ParquetWriter(
            file, schema, compression="zstd", use_dictionary=False, write_statistics=False
        )
    # Snappy reads about twice as fast as zstd, and tables read far more often than runs write.
    return pq.ParquetWriter(file, schema, compression="snappy")


def completed(rows: pa.RecordBatch, schema: pa.Schema) -> pa.RecordBatch:
    """Rows of any format version in today's columns."""
    present = set(rows.schema.names)
    columns = [rows[new.name] if new.name in present else pa.nulls(len(rows), new.type) for new in schema]
    return pa.RecordBatch.from_arrays(columns, schema.names).cast(schema)
