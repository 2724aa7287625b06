"""Resident memory of a solver process, in MB."""

import contextlib
import ctypes
import gc
import sys
from pathlib import Path

import psutil

BYTES_PER_MB = 2**20
KB_PER_MB = 2**10
MOST_LEFT_OVER_MB = 32


def resident_mb(*processes: psutil.Process) -> float:
    total = 0
    for process in processes:
        with contextlib.suppress(psutil.Error):
            total += process.memory_info().rss
    return total / BYTES_PER_MB


class OwnMemory:
    """Measures one run after another in this process, so that none inherits another's peak."""

    def __init__(self) -> None:
        self._process = psutil.Process()
        self._exact = False
        self._at_start = 0.0
        self._left_over = 0.0

    def start(self) -> None:
        self._exact = _reset_peak()
        self._at_start = self._read()[0]

    def stop(self) -> tuple[float, bool]:
        """The peak since `start`, and whether runs have left too much behind for a fair next one."""
        resident, peak = self._read()
        if self._left_over + resident - self._at_start > MOST_LEFT_OVER_MB:
            _give_back_free_memory()
            resident = self._read()[0]
        self._left_over += resident - self._at_start
        return peak, self._left_over > MOST_LEFT_OVER_MB

    def _read(self) -> tuple[float, float]:
        """Resident memory now, and at its highest where the kernel keeps that figure."""
        if not self._exact:
            resident = resident_mb(self._process)
            return resident, resident
        status = Path("/proc/self/status").read_bytes()
        now, peak = (int(status.partition(key)[2].split(maxsplit=1)[0]) for key in (b"VmRSS:", b"VmHWM:"))
        return now / KB_PER_MB, peak / KB_PER_MB


def _reset_peak() -> bool:
    try:
        Path("/proc/self/clear_refs").write_bytes(b"5")
    except OSError:
        return False
    return True


def _give_back_free_memory() -> None:
    gc.collect()
    if sys.platform == "linux":
        with contextlib.suppress(AttributeError):  # Only glibc has it.
            ctypes.CDLL(None).malloc_trim(0)
