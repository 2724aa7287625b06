"""Clears a private Ray away, however its launcher ends. Left alone, parts of Ray linger for a minute.

Run as a script, with Ray's temporary folder as its argument and a pipe from the launcher as its input.
"""

import contextlib
import shutil
import sys
import time

import psutil

MARK = "PDSBENCH_RAY_FOLDER"
"""Holds the folder in the environment of the processes that were started for this Ray, and of no others."""
PATIENCE_SECONDS = 2


def _end_marked_processes(folder: str) -> bool:
    """Whether there were any."""
    found = False
    for process in psutil.process_iter():
        with contextlib.suppress(psutil.Error, OSError):
            if process.environ().get(MARK) == folder:
                process.kill()
                found = True
    return found


def main(folder: str) -> None:
    sys.stdin.readline()
    deadline = time.monotonic() + PATIENCE_SECONDS
    while _end_marked_processes(folder) and time.monotonic() < deadline:
        time.sleep(0.02)
    shutil.rmtree(folder, ignore_errors=True)


if __name__ == "__main__":
    main(sys.argv[1])
