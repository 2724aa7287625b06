"""Where compiled kernels are kept."""

import atexit
import hashlib
import os
import shutil
import tempfile
from contextlib import suppress
from functools import cache
from pathlib import Path

from platformdirs import user_cache_path


@cache
def cache_root() -> Path:
    """`PDSBENCH_CACHE`, else the user's cache folder, else a folder that lasts as long as this process."""
    root = Path(os.environ.get("PDSBENCH_CACHE") or user_cache_path("pdsbench")).absolute()
    with suppress(OSError):
        root.mkdir(parents=True, exist_ok=True)
        if os.access(root, os.W_OK):
            return root
    root = Path(tempfile.mkdtemp(prefix="pdsbench-"))
    atexit.register(shutil.rmtree, root, ignore_errors=True)
    return root


def kernel_folder() -> Path:
    """One for each kind of processor, since numba numbers its files without a lock and hosts share homes.

    Kernels with bounds checks are other code too, which numba's own cache does not tell apart.
    """
    checked = os.environ.get("NUMBA_BOUNDSCHECK", "0") != "0"
    return cache_root() / ("kernels-checked" if checked else "kernels") / processor_key()


@cache
def processor_key() -> str:
    from llvmlite import binding

    try:
        features = binding.get_host_cpu_features().flatten()
    except RuntimeError:  # LLVM cannot list them on every system.
        features = ""
    overrides = [os.environ.get(name) for name in ("NUMBA_CPU_NAME", "NUMBA_CPU_FEATURES")]
    kind = (binding.get_process_triple(), binding.get_host_cpu_name(), features, overrides)
    return hashlib.sha256(repr(kind).encode()).hexdigest()[:8]
