"""Reading and writing the files of a plan, row by row and in bounded memory."""

from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import BinaryIO

import pyarrow as pa
import pyarrow.parquet as pq

from warehouse.storage import schema
from warehouse.storage.files import draft, publish_checked
from warehouse.storage.layout import PLAN
from warehouse.storage.rows import Row
from warehouse.storage.snapshot import verify

GROUP_BYTES = 16 << 20


@contextmanager
def opened_parts(folder: Path, names: dict[str, str]) -> Iterator[dict[str, BinaryIO]]:
    """The files of a plan that are there: a damaged one may have been deleted, as its message advises."""
    paths = {part: path for part, name in names.items() if (path := folder / PLAN / name).exists()}
    if "instances" not in paths or "variants" not in paths:
        paths.pop("tasks", None)  # Their names would stand for nothing.
    with ExitStack() as stack:
        files: dict[str, BinaryIO] = {
            part: stack.enter_context(path.open("rb")) for part, path in paths.items()
        }
        verify(list(files.values()))
        yield files


def read_part(
    file: BinaryIO | None, columns: list[str] | None = None, batch_size: int = 4096
) -> Iterator[Row]:
    """A column that the file's format lacks is left out of the rows."""
    if file is not None:
        for batch in pq.ParquetFile(file).iter_batches(batch_size, columns=columns, use_threads=False):
            yield from batch.to_pylist()


def write_part(folder: Path, part: str, rows: Iterable[Row]) -> str:
    """Returns the name of the new file."""
    columns = schema.PARTS[part]
    with draft(folder) as path:
        with path.open("wb") as sink, schema.parquet_writer(sink, columns) as writer:
            for group in _groups(rows):
                writer.write_table(pa.Table.from_pylist(group, columns))
        return publish_checked(path, folder / PLAN, part).name


def _groups(rows: Iterable[Row]) -> Iterator[list[Row]]:
    """Rows in groups of bounded memory, by a rough measure of each row's size as Python objects."""
    group, size = [], 0
    for row in rows:
        group.append(row)
        bulk = row.get("definition") or row.get("text") or row.get("content") or ""
        size += 500 + 200 * row.get("customers", 0) + len(bulk)
        if size >= GROUP_BYTES:
            yield group
            group, size = [], 0
    if group:
        yield group
