"""One launcher to a folder. The system drops the lock when its holder dies, however it dies."""

import fcntl
import os
import socket
import time
from pathlib import Path
from typing import IO

from warehouse.errors import ResultsError

LOCK = ".lock"
# `status` holds the lock for an instant to see whether it is free, which must not turn a launcher away.
PATIENCE_SECONDS = 0.5


def acquire(folder: Path) -> IO[bytes]:
    """Lock the folder until the returned file is closed."""
    file = (folder / LOCK).open("a+b", buffering=0)
    try:
        deadline = time.monotonic() + PATIENCE_SECONDS
        while not _try_lock(file, fcntl.LOCK_EX):
            if time.monotonic() > deadline:
                raise ResultsError(
                    f"{folder} is in use by another launcher ({holder(folder) or 'just ended'}). "
                    "Wait for it to end, or choose another folder."
                )
            time.sleep(0.02)
        file.truncate(0)
        file.write(f"process {os.getpid()} on {socket.gethostname()}".encode())
    except BaseException:
        file.close()
        raise
    return file


def release(file: IO[bytes]) -> None:
    with file:
        file.truncate(0)


def holder(folder: Path) -> str | None:
    """The launcher that is writing to the folder now, if any."""
    try:
        with (folder / LOCK).open("rb") as file:
            if _try_lock(file, fcntl.LOCK_SH):
                return None
            return file.read().decode(errors="replace") or "starting"
    except OSError:
        return None


def _try_lock(file: IO[bytes], mode: int) -> bool:
    try:
        fcntl.flock(file, mode | fcntl.LOCK_NB)
    except BlockingIOError:
        return False
    return True
