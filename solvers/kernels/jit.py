"""The decorators that compile kernels, and the array types that kernels take."""

from collections.abc import Callable
from typing import Any, TypeVar

import numba
import numpy as np
from numpy.typing import NDArray

from solvers.cache import kernel_folder
from solvers.fingerprint import text_hash

Floats = NDArray[np.float64]
Ints = NDArray[np.int32]
Longs = NDArray[np.int64]
Flags = NDArray[np.bool_]

# Widens an array's entry, so that a callee is not compiled once more for each integer type.
wide: Callable[[Any], int] = numba.int64

Function = TypeVar("Function", bound=Callable[..., Any])


def kernel(function: Function) -> Function:
    """Compile a function that neither allocates nor returns arrays.

    Reference counting is off: with tuples of arrays it costs more than most kernels' own work.
    So copy with a loop, as `a[:] = b` may allocate.
    """
    return _compile(function, _nrt=False)


def inline_kernel(function: Function) -> Function:
    """A `kernel` for hot loops that is always inlined, so that its tuples are never copied."""
    return _compile(function, _nrt=False, forceinline=True)


def allocating_kernel(function: Function) -> Function:
    """Compile a function that creates arrays."""
    return _compile(function)


def _compile(function: Function, **options: bool) -> Function:
    # numba misses an edit to a callee in another file, so each version of the sources has its own folder.
    previous = numba.config.CACHE_DIR
    numba.config.CACHE_DIR = str(kernel_folder() / text_hash(function.__module__))
    try:
        return numba.njit(cache=True, error_model="numpy", no_cfunc_wrapper=True, nogil=True, **options)(
            function
        )
    finally:
        numba.config.CACHE_DIR = previous
