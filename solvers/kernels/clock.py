"""Python's `perf_counter` inside kernels, on any system."""

import ctypes
import sys
from typing import Any

from llvmlite import binding, ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

from solvers.kernels.jit import kernel

# Both give nanoseconds and need no interpreter lock. The newer one writes them through a pointer.
_BY_POINTER = sys.version_info >= (3, 13)
_FUNCTION = "PyTime_PerfCounterRaw" if _BY_POINTER else "_PyTime_GetPerfCounter"
binding.add_symbol(_FUNCTION, ctypes.cast(getattr(ctypes.pythonapi, _FUNCTION), ctypes.c_void_p).value)


@intrinsic
def _nanoseconds(typing_context: Any) -> Any:
    # Calling it by name keeps kernels cacheable, which a ctypes pointer would not.
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        def call(returns: Any, *passed: Any) -> Any:
            prototype = ir.FunctionType(returns, [each.type for each in passed])
            return builder.call(cgutils.get_or_insert_function(builder.module, prototype, _FUNCTION), passed)

        if not _BY_POINTER:
            return call(ir.IntType(64))
        result = cgutils.alloca_once(builder, ir.IntType(64))
        call(ir.IntType(32), result)
        return builder.load(result)

    return types.int64(), generate


@kernel
def now() -> float:
    """Seconds on the scale of `Clock.deadline`. A call costs about 30 ns."""
    return 1e-9 * _nanoseconds()
