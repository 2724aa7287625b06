"""The monotonic clock inside kernels."""

import time
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

from solvers.kernels.jit import kernel


@intrinsic
def _clock_gettime(typing_context: Any) -> Any:
    # Calling libc by name keeps kernels cacheable, which a ctypes pointer would not.
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        c_int, c_long = ir.IntType(32), ir.IntType(64)
        timespec = cgutils.alloca_once(builder, ir.LiteralStructType([c_long, c_long]))
        prototype = ir.FunctionType(c_int, [c_int, timespec.type])
        function = cgutils.get_or_insert_function(builder.module, prototype, "clock_gettime")
        builder.call(function, [c_int(time.CLOCK_MONOTONIC), timespec])
        return context.make_tuple(
            builder, signature.return_type, cgutils.unpack_tuple(builder, builder.load(timespec), 2)
        )

    return types.UniTuple(types.int64, 2)(), generate


@kernel
def now() -> float:
    """Seconds on the scale of `Clock.deadline`. A call costs about 30 ns."""
    seconds, nanoseconds = _clock_gettime()
    return seconds + 1e-9 * nanoseconds
