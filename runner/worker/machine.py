"""What a run records about where it ran."""

import contextlib
import math
import os
import platform
import subprocess
import sys
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path
from typing import NamedTuple

from runner.worker.installation import code_fingerprint

LIBRARIES = ("pdsbench", "numpy", "numba", "pyscipopt", "ray")
_CPU_QUOTA_FILES = (
    ["/sys/fs/cgroup/cpu.max"],
    ["/sys/fs/cgroup/cpu/cpu.cfs_quota_us", "/sys/fs/cgroup/cpu/cpu.cfs_period_us"],
)


class Machine(NamedTuple):
    host: str
    cpu_model: str
    versions: dict[str, str]
    code_fingerprint: str


def this_machine() -> Machine:
    versions = {"python": platform.python_version()}
    for library in LIBRARIES:
        with contextlib.suppress(PackageNotFoundError):
            versions[library] = version(library)
    return Machine(platform.node(), _cpu_model() or platform.machine(), versions, code_fingerprint())


def usable_cores() -> int:
    """The cores that this process may use, which in a container or a batch job are not all there are."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    for files in _CPU_QUOTA_FILES:
        with contextlib.suppress(OSError, ValueError):
            quota, period = map(int, " ".join(Path(file).read_text() for file in files).split())
            if quota > 0:
                cores = min(cores, max(1, math.floor(quota / period)))
    return cores


def _cpu_model() -> str | None:
    with contextlib.suppress(OSError, subprocess.CalledProcessError):
        if sys.platform == "darwin":
            query = ["/usr/sbin/sysctl", "-n", "machdep.cpu.brand_string"]
            return subprocess.check_output(query, text=True).strip()
        for line in Path("/proc/cpuinfo").read_text().splitlines():
            if line.startswith("model name"):
                return line.partition(":")[2].strip()
    return None
