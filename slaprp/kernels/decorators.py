"""The kinds of compiled function, from the outermost to the innermost.

A function with `allocates=False` cannot make arrays. In return it counts no references, which
otherwise costs two atomic operations for each array in each call and slice.
"""

import gc
import pkgutil
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any

from numba import config, types
from numba.core.compiler_lock import global_compiler_lock
from numba.core.registry import CPUDispatcher

from slaprp.kernels.cache import KernelCache
from slaprp.kernels.linking import assembling_only_kernels

Function = Callable[..., Any]


def kernel(function: Function | None = None, allocates: bool = True, fastmath: bool = False) -> Any:
    """For a function that Python calls. It is cached on disk, and releases the interpreter lock."""
    if function is None:
        return partial(kernel, allocates=allocates, fastmath=fastmath)
    return _Kernel.of(function, allocates, fastmath, nogil=True)


def subroutine(
    function: Function | None = None, allocates: bool = True, fastmath: bool = False
) -> Any:
    """For a function that only kernels call. It compiles much sooner, as it needs no code to unpack
    Python's objects. Called from Python, it runs as plain Python."""
    if function is None:
        return partial(subroutine, allocates=allocates, fastmath=fastmath)
    return _Subroutine.of(function, allocates, fastmath, no_cpython_wrapper=True)


def inlined(
    function: Function | None = None, allocates: bool = False, fastmath: bool = False
) -> Any:
    """For a subroutine that is merged into its callers. A call copies every field of every tuple
    that it is given, which can cost more than the body."""
    if function is None:
        return partial(inlined, allocates=allocates, fastmath=fastmath)
    return _Subroutine.of(function, allocates, fastmath, no_cpython_wrapper=True, forceinline=True)


def accessor(function: Function) -> Any:
    """For one line that returns a slice of an array, which no function can without allocating.
    numba pastes it into its callers before it compiles them."""
    return _Subroutine.of(function, True, False, inline="always")


class _Compiled(CPUDispatcher):
    @classmethod
    def of(cls, function: Function, allocates: bool, fastmath: bool, **options: Any) -> Any:
        if config.DISABLE_JIT:
            return function
        # What is not stated here, numba would inherit from whichever caller is compiled first.
        stated = {"_nrt": allocates, "fastmath": fastmath, "forceinline": False, **options}
        usual = {"nopython": True, "no_cfunc_wrapper": True, "error_model": "numpy"}
        return cls(function, locals={}, targetoptions=usual | stated)

    def get_call_template(self, arguments: tuple[Any, ...], keywords: dict[str, Any]) -> Any:
        # Otherwise each constant argument, such as 0 or True, would get a compilation of its own.
        return super().get_call_template(tuple(map(types.unliteral, arguments)), keywords)


class _Kernel(_Compiled):
    def __init__(self, function: Function, **options: Any) -> None:
        super().__init__(function, **options)
        self._cache = KernelCache(function)

    def compile(self, signature: Any) -> Any:
        if signature in self.overloads:
            return self.overloads[signature].entry_point
        with (
            global_compiler_lock,
            self._cache.one_at_a_time(signature, self.targetctx),
            _without_garbage_collection(),
            assembling_only_kernels(self.targetctx),
        ):
            return super().compile(signature)


@contextmanager
def _without_garbage_collection() -> Iterator[None]:
    """Pause the garbage collector, which otherwise takes a tenth of the time to compile."""
    was_collecting = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_collecting:
            gc.collect(1)
            gc.enable()


class _Subroutine(_Compiled):
    def __call__(self, *arguments: Any, **keywords: Any) -> Any:
        return self.py_func(*arguments, **keywords)

    # A kernel that is passed a subroutine is compiled for that one, and cached under its name.
    def __repr__(self) -> str:
        return f"{self.py_func.__module__}.{self.py_func.__qualname__}"

    def __reduce__(self) -> tuple[Any, ...]:
        return pkgutil.resolve_name, (f"{self.py_func.__module__}:{self.py_func.__qualname__}",)
