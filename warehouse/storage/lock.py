"""One writer to a folder. The system drops the lock when its holder dies, however it dies."""

import errno
import os
import socket
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from filelock import BaseFileLock, FileLock, Timeout

from warehouse.errors import ResultsError

LOCK = ".lock"
HOLDER = ".holder"  # Apart from the lock, which Windows lets nobody else read.
# `status` holds the lock for an instant to see whether it is free, which must not turn a launcher away.
PATIENCE_SECONDS = 0.5
_NO_LOCKS = (errno.ENOSYS, errno.ENOLCK, errno.EOPNOTSUPP, errno.ENOTSUP, errno.EINVAL)


@contextmanager
def locked(folder: Path) -> Iterator[None]:
    lock = _lock(folder)
    try:
        lock.acquire(timeout=PATIENCE_SECONDS, poll_interval=0.02)
    except Timeout:
        raise ResultsError(
            f"{folder} is in use by another launcher ({_name_of_holder(folder) or 'just ended'}). "
            "Wait for it to end, or choose another folder."
        ) from None
    except OSError as error:
        if error.errno not in _NO_LOCKS:
            raise
        raise ResultsError(
            f"Cannot lock {folder}: its file system does not support flock, which keeps two launchers from "
            "writing at once. Choose a folder on another disk, and copy it here afterwards."
        ) from None
    try:
        (folder / HOLDER).write_text(f"process {os.getpid()} on {socket.gethostname()}", encoding="utf-8")
        yield
    finally:
        with suppress(OSError):
            (folder / HOLDER).unlink()
        lock.release()


def holder(folder: Path) -> str | None:
    """The launcher that is writing to the folder now, if any."""
    name = _name_of_holder(folder)
    if name is None or not (folder / LOCK).exists():
        return None
    try:
        with _lock(folder).acquire(blocking=False):
            return None  # It was killed.
    except Timeout:
        return name or "starting"
    except OSError:
        return f"{name}, unless that was killed"  # Another user's folder cannot be probed.


def _lock(folder: Path) -> BaseFileLock:
    # The soft kind of lock would outlive a killed launcher on another host.
    return FileLock(folder / LOCK, thread_local=False, fallback_to_soft=False)


def _name_of_holder(folder: Path) -> str | None:
    try:
        return (folder / HOLDER).read_text(encoding="utf-8", errors="replace")
    except OSError:
        return None
