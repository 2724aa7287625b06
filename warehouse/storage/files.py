"""Files that appear whole or not at all, with a checksum in their name."""

import os
import uuid
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from warehouse.errors import ResultsError

DRAFT_PATTERN = ".draft-*.tmp"


def checksum(file: BinaryIO) -> str:
    """Parquet readers accept a flipped bit in a value, so every file is checked against this."""
    crc = 0
    while chunk := file.read(1 << 20):
        crc = zlib.crc32(chunk, crc)
    file.seek(0)
    return f"{crc:08x}"


def is_intact(file: BinaryIO, name: str) -> bool:
    return name.endswith(f".{checksum(file)}.parquet")


@contextmanager
def writing_to(folder: Path) -> Iterator[None]:
    """Turn a full disk, or any other refusal of the system, into one sentence."""
    try:
        yield
    except OSError as error:
        cause = os.strerror(error.errno) if error.errno else str(error)
        raise ResultsError(
            f"Cannot write to {folder}: {cause}. Stored runs are unharmed; run the campaign again to resume."
        ) from error


@contextmanager
def draft(folder: Path) -> Iterator[Path]:
    """A path that no reader looks at, removed unless it is published."""
    path = folder / DRAFT_PATTERN.replace("*", uuid.uuid4().hex)
    with writing_to(folder):
        try:
            yield path
        finally:
            path.unlink(missing_ok=True)


def publish(path: Path, target: Path) -> None:
    _sync(path)
    path.replace(target)
    _sync(target.parent)


def publish_checked(path: Path, directory: Path, stem: str) -> Path:
    """Publish a Parquet draft as `STEM.CHECKSUM.parquet`."""
    with path.open("rb") as file:
        target = directory / f"{stem}.{checksum(file)}.parquet"
    publish(path, target)
    return target


def _sync(path: Path) -> None:
    on_windows = os.name == "nt"  # It opens no folder, and syncs only what is open for writing.
    if on_windows and path.is_dir():
        return
    descriptor = os.open(path, os.O_RDWR if on_windows else os.O_RDONLY)
    try:
        os.fsync(descriptor)
    finally:
        os.close(descriptor)
