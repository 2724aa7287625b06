"""Compile a kernel that another kernel calls only as far as its caller needs.

numba optimises every function, turns it into machine code and wraps it for Python, and then does the first
two again inside each caller. Here they are left to the outermost caller. numba has no switch for that, so it
rests on private names, and under other versions than `TESTED` only the wrapper is saved.
"""

import gc
from collections.abc import Callable, Mapping
from functools import cached_property
from typing import Any

import numba
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler, Flags
from numba.core.registry import CPUDispatcher

TESTED = {(0, 68)}
_TRUSTED = numba.version_info.short in TESTED


class Kernel(CPUDispatcher):
    """What Python calls. Other kernels are given a twin that Python cannot call."""

    def __init__(self, function: Callable[..., Any], options: Mapping[str, Any]) -> None:
        compiler = _QuickCompiler if _TRUSTED else Compiler
        super().__init__(function, targetoptions=dict(options), pipeline_class=compiler)

    def compile(self, signature: Any) -> Any:
        """Without the garbage collector, whose rounds through numba's objects take a sixth of the time."""
        collecting = gc.isenabled()
        gc.disable()
        try:
            return super().compile(signature)
        finally:
            if collecting:
                gc.enable()

    @property
    def _numba_type_(self) -> Any:
        return numba.typeof(self._twin)

    @cached_property
    def _twin(self) -> Any:
        options = self.targetoptions | {"no_cpython_wrapper": True}
        compiler = _CalleeCompiler if _TRUSTED else Compiler
        return CPUDispatcher(self.py_func, targetoptions=options, pipeline_class=compiler)


class _QuickFlags(Flags):
    """Typing looks flags up for every operator, which with numba's own comparison is a fifth of its time."""

    def __hash__(self) -> int:
        return len(self._values)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _QuickFlags) and self._values == other._values


class _QuickCompiler(Compiler):
    def compile_extra(self, function: Callable[..., Any]) -> Any:
        self.state.flags = _QuickFlags(self.state.flags)
        return super().compile_extra(function)


class _CalleeCompiler(_QuickCompiler):
    def compile_extra(self, function: Callable[..., Any]) -> Any:
        context, self.state.flags.no_compile = self.state.targetctx, True
        self.state.library = _CalleeLibrary(context.codegen(), function.__qualname__)
        result = super().compile_extra(function)
        # numba finds a callee by its entry point, which must be a built-in, and unlike all others.
        entry_point = object().__sizeof__
        context.insert_user_function(entry_point, result.fndesc, [result.library])
        return result._replace(entry_point=entry_point)


class _CalleeLibrary(JITCodeLibrary):
    def _optimize_functions(self, module: Any) -> None:
        module.data_layout = self._codegen._data_layout
        for function in module.functions:
            if not function.is_declaration:
                passes, builder = self._codegen._function_pass_manager(opt=1)
                passes.run(function, builder)

    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalized = True
