"""Two ways for DuckDB to read the open files of a snapshot. Both give the columns of today's format.

Neither goes by a file's name: a compaction may have removed it, and it may look like a pattern.
"""

import mmap
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, BinaryIO

import duckdb

from warehouse.query.selection import literal
from warehouse.storage.layout import ARCHIVE_PARTS, FORMAT_VERSION, VERSION_KEY

Connection = duckdb.DuckDBPyConnection
Scan = Callable[[Connection, str, Sequence[BinaryIO]], str]

OPEN_FILES = Path("/proc/self/fd")  # Only Linux has it.


def scan_directly(connection: Connection, part: str, files: Sequence[BinaryIO]) -> str:
    """The quicker way, where the system can open a file again by its descriptor."""
    paths = [_second_name(file) for file in files]
    if not paths or None in paths:
        return scan_through_arrow(connection, part, files)
    listing = f"[{', '.join(map(literal, paths))}]"
    scan = f"read_parquet({listing}, hive_partitioning = false, union_by_name = true)"
    current = (
        f"FROM parquet_kv_metadata({listing}) WHERE key = '{VERSION_KEY}' AND value = '{FORMAT_VERSION}'"
    )
    if part in ARCHIVE_PARTS or connection.sql(current).fetchall():
        return scan
    return f"(FROM {scan_through_arrow(connection, part, [])} UNION ALL BY NAME FROM {scan})"


def scan_through_arrow(connection: Connection, part: str, files: Sequence[BinaryIO]) -> str:
    """Arrow reads the files, and DuckDB only sees their rows."""
    import pyarrow.dataset as ds

    from warehouse.storage import schema

    parquet = ds.ParquetFileFormat()
    fragments = [parquet.make_fragment(_arrow_file(file)) for file in files]
    name = f"_arrow_{part}_{files[0].fileno() if files else 'empty'}"
    connection.register(name, ds.FileSystemDataset(fragments, schema.PARTS[part], parquet))
    return name


def _second_name(file: BinaryIO) -> str | None:
    path = OPEN_FILES / str(file.fileno())
    return str(path) if path.exists() else None


def _arrow_file(file: BinaryIO) -> Any:
    """One that threads can read at once, since it shares no offset with `file`."""
    import pyarrow as pa

    if path := _second_name(file):
        return pa.OSFile(path)
    return pa.py_buffer(mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ))
