"""Making a folder ready for a launch, and tidy after it."""

from dataclasses import replace
from pathlib import Path

import pyarrow as pa

from warehouse.errors import ResultsError
from warehouse.storage import compaction
from warehouse.storage.export import write_export
from warehouse.storage.files import DRAFT_PATTERN
from warehouse.storage.layout import (
    EXPORT,
    FORMAT_VERSION,
    MANIFEST,
    PLAN,
    PLAN_NAME,
    RECORDS,
    RECORDS_NAME,
    Manifest,
    parquet_files,
    read_manifest,
    record_files,
)


def claim(folder: Path) -> None:
    """Create the folder, unless results there would overwrite or mingle with the user's own files."""
    if folder.exists() and not folder.is_dir():
        raise ResultsError(f"{folder} is a file, so it cannot be a results folder.")
    if (folder / MANIFEST).exists():
        read_manifest(folder)
    elif not any(RECORDS_NAME.fullmatch(path.name) for path in parquet_files(folder / RECORDS)):
        for path in (folder / EXPORT, folder / PLAN, folder / RECORDS):
            if path.is_file() or (path.is_dir() and any(_is_foreign(file) for file in path.iterdir())):
                raise ResultsError(f"{path} is in the way of the results. Choose another folder.")
    folder.mkdir(parents=True, exist_ok=True)


def _is_foreign(path: Path) -> bool:
    return not (PLAN_NAME.fullmatch(path.name) or path.name.startswith("."))


def prepare(folder: Path) -> None:
    if not (folder / MANIFEST).exists():
        Manifest().write(folder)
    elif (manifest := read_manifest(folder)).format_version < FORMAT_VERSION:
        # Before anything is written that an older pdsbench would misread. The older files stay readable.
        replace(manifest, format_version=FORMAT_VERSION).write(folder)
    (folder / PLAN).mkdir(exist_ok=True)
    (folder / RECORDS).mkdir(exist_ok=True)


def remove_leftovers(folder: Path, *, plan_only: bool = False) -> None:
    """Remove the files of earlier plans, and what a killed launcher left half done."""
    current = read_manifest(folder).plan.values()
    leftovers = [
        path
        for path in parquet_files(folder / PLAN)
        if PLAN_NAME.fullmatch(path.name) and path.name not in current
    ]
    if not plan_only:
        leftovers += set(parquet_files(folder / RECORDS)) - {file.path for file in record_files(folder)}
        leftovers += folder.glob(DRAFT_PATTERN)
    for path in leftovers:
        path.unlink()


def remove_export(folder: Path) -> None:
    """`runs.parquet` exists only while it is true."""
    (folder / EXPORT).unlink(missing_ok=True)


def tidy(folder: Path) -> None:
    """Leave one record file, with one row a task, and `runs.parquet`."""
    if len(files := record_files(folder)) > 1:
        compaction.merge(folder, files)
    pa.default_memory_pool().release_unused()  # DuckDB cannot reuse what Arrow holds on to.
    write_export(folder)
