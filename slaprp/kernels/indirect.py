"""Lets a kernel call another by its address, to measure a route.

A subroutine is compiled into every kernel that may call it. Routes in many blocks take seconds to
compile, so they are kernels of their own: compiled once, and only for a layout that needs them.
"""

from collections.abc import Callable
from typing import Any

import numpy as np
from numba import config, typeof, types
from numba.core import cgutils
from numba.extending import lower_builtin, type_callable
from numpy.typing import NDArray

Ints = NDArray[np.int64]

_STOPS = typeof(np.empty(0, np.int64))
_KERNELS: dict[int, Callable[[Any, Ints], float]] = {}


def address_of(kernel: Any, data: Any) -> int:
    """Compile a kernel for a tuple like `data` and stops, and give its address in this process."""
    address, signature = id(kernel), (typeof(data), _STOPS)
    if not config.DISABLE_JIT:
        kernel.compile(signature)
        compiled = kernel.overloads[signature]
        address = compiled.library.get_pointer_to_function(compiled.fndesc.llvm_func_name)
    _KERNELS[address] = kernel
    return address


def call_at(address: int, data: Any, stops: Ints) -> float:
    return _KERNELS[address](data, stops)


@type_callable(call_at)
def _type_of_call_at(_context: Any) -> Any:
    return lambda address, data, stops: types.float64(types.int64, data, _STOPS)


@lower_builtin(call_at, types.int64, types.BaseTuple, _STOPS)
def _call(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    convention, kinds = context.call_conv, signature.args[1:]
    pointer = convention.get_function_type(types.float64, kinds).as_pointer()
    function = builder.inttoptr(arguments[0], pointer)
    status, length = convention.call_function(
        builder, function, types.float64, kinds, arguments[1:]
    )
    with cgutils.if_unlikely(builder, status.is_error):
        convention.return_status_propagate(builder, status)
    return length
