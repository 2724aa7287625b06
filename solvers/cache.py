"""Where compiled kernels are kept."""

import atexit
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
    """Kernels with bounds checks are other code, which numba's own cache does not tell apart."""
    checked = os.environ.get("NUMBA_BOUNDSCHECK", "0") != "0"
    return cache_root() / ("kernels-checked" if checked else "kernels")
