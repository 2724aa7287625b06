"""The decorators that compile kernels, and the array types that kernels take."""

from collections.abc import Callable
from typing import Any, Self, TypeVar, cast

import numba
import numpy as np
from numba.core.caching import UserProvidedCacheLocator
from numpy.typing import NDArray

from solvers.cache import kernel_folder
from solvers.fingerprint import text_hash
from solvers.kernels.linking import Kernel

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
    settings = {"nopython": True, "nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True}
    compiled = Kernel(function, settings | options)
    previous = numba.config.CACHE_LOCATOR_CLASSES
    numba.config.CACHE_LOCATOR_CLASSES = f"{__name__}.{SourceLocator.__name__}"
    try:
        compiled.enable_caching()
    finally:
        numba.config.CACHE_LOCATOR_CLASSES = previous
    return cast(Function, compiled)


class SourceLocator(UserProvidedCacheLocator):
    """numba misses an edit to a callee in another file, so each version of the sources has its own folder."""

    def __init__(self, function: Callable[..., Any], file: str) -> None:
        super().__init__(function, file)
        self.sources = text_hash(function.__module__)

    @classmethod
    def from_function(cls, function: Callable[..., Any], file: str) -> Self:
        return cls(function, file)

    def get_cache_path(self) -> str:
        return str(kernel_folder() / self.sources)

    def get_source_stamp(self) -> str:
        return self.sources
