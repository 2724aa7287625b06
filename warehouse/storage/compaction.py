"""Merging small record files.

The merged file is named for the range of batches it holds, and readers ignore files inside another's
range. So its one rename is the whole switch, and a kill before the old files are gone counts nothing twice.
"""

import threading
from collections.abc import Iterable, Iterator, Sequence
from contextlib import ExitStack
from itertools import groupby
from pathlib import Path
from typing import BinaryIO

import pyarrow as pa
import pyarrow.parquet as pq

from warehouse.storage import schema
from warehouse.storage.files import draft, publish_checked, writing_to
from warehouse.storage.layout import RECORDS, RecordFile
from warehouse.storage.snapshot import verify

FAN_IN = 16
GROUP_ROWS = 65_536
GROUP_BYTES = 16 << 20


def batch_stem(first: int, last: int) -> str:
    return f"{first:08d}-{last:08d}"


def due(files: Sequence[RecordFile]) -> list[RecordFile]:
    """Neighbouring files of like size, once there are enough: each row is rewritten only a few times."""
    for _, group in groupby(files, key=_tier):
        if len(alike := list(group)) >= FAN_IN:
            return alike
    return []


def _tier(file: RecordFile) -> int:
    batches, tier = file.last - file.first + 1, 0
    while batches >= FAN_IN ** (tier + 1):
        tier += 1
    return tier


def merge(folder: Path, files: Sequence[RecordFile], abandon: threading.Event | None = None) -> None:
    """Replace neighbouring files by one that holds the latest row of each of their tasks."""
    _replace(folder, files, files[-1].last, (), abandon)


def remove(folder: Path, files: Sequence[RecordFile], task_ids: Iterable[str]) -> None:
    """Replace all the files by one without these tasks. It counts as a further batch, to hide even one."""
    _replace(folder, files, files[-1].last + 1, task_ids, None)


def _replace(
    folder: Path,
    files: Sequence[RecordFile],
    last: int,
    without: Iterable[str],
    abandon: threading.Event | None,
) -> None:
    with draft(folder) as path, ExitStack() as stack:
        sources: list[BinaryIO] = [stack.enter_context(file.path.open("rb")) for file in files]
        verify(sources)  # Or damage would be copied under a good checksum.
        with path.open("wb") as sink, schema.parquet_writer(sink, schema.RECORDS) as writer:
            for group in _row_groups(_latest_rows(sources, set(without))):
                if abandon is not None and abandon.is_set():
                    return
                writer.write_table(group)
        publish_checked(path, folder / RECORDS, batch_stem(files[0].first, last))
    with writing_to(folder):
        for file in files:
            file.path.unlink()


def _latest_rows(sources: Sequence[BinaryIO], seen: set[str]) -> Iterator[pa.RecordBatch]:
    """Newest file first, so that the first row of a task is the one to keep."""
    for source in reversed(sources):
        for rows in pq.ParquetFile(source).iter_batches(batch_size=512, use_threads=False):
            task_ids = rows["task_id"].to_pylist()
            new = rows if seen.isdisjoint(task_ids) else rows.filter([id_ not in seen for id_ in task_ids])
            yield schema.completed(new, schema.RECORDS)
            seen.update(task_ids)


def _row_groups(batches: Iterator[pa.RecordBatch]) -> Iterator[pa.Table]:
    group, rows, size = [], 0, 0
    for batch in batches:
        group.append(batch)
        rows, size = rows + batch.num_rows, size + batch.nbytes
        if rows >= GROUP_ROWS or size >= GROUP_BYTES:
            yield pa.Table.from_batches(group)
            group, rows, size = [], 0, 0
    if rows:
        yield pa.Table.from_batches(group)
