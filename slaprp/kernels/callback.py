"""Lets a kernel call back into Python. numba's `objmode` would too, but is never cached."""

import ctypes
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from numba import types
from numba.core import cgutils
from numba.extending import lower_builtin, type_callable

Callback = Callable[[Any, Any], float]

_ARRAYS = (types.Array(types.float64, 2, "C", readonly=True), types.int64[::1])


def python_callback(function: Callback) -> Callback:
    """For a plain Python function that kernels may call, and that is not compiled into them.

    The function takes a square matrix of floats and an array of integers, both contiguous, and
    returns a float.
    """
    type_callable(function)(lambda _context: lambda matrix, indices: types.float64(*_ARRAYS))
    lower_builtin(function, *_ARRAYS)(partial(_call_python, function))
    return function


def _call_with_arrays(
    callback: Callback, matrix: int, side: int, indices: int, count: int
) -> float:
    """The arrays arrive as addresses, which spares each kernel the code to wrap them."""
    square = np.asarray((ctypes.c_double * (side * side)).from_address(matrix))
    listed = np.asarray((ctypes.c_int64 * count).from_address(indices))
    return callback(square.reshape(side, side), listed)


def _call_python(callback: Any, context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
    python = context.get_python_api(builder)
    numbers: list[Any] = []
    lock = python.gil_ensure()
    for kind, argument in zip(_ARRAYS, arguments, strict=True):
        array = context.make_array(kind)(context, builder, argument)
        address = builder.ptrtoint(array.data, cgutils.intp_t)
        numbers += map(python.long_from_ssize_t, (address, builder.extract_value(array.shape, 0)))
    function = python.unserialize(python.serialize_object(partial(_call_with_arrays, callback)))
    answer = python.call_function_objargs(function, numbers)
    for used in (function, *numbers):
        python.decref(used)
    with cgutils.if_unlikely(builder, cgutils.is_null(builder, answer)):
        python.gil_release(lock)
        context.call_conv.return_exc(builder)
    length = python.float_as_double(answer)
    python.decref(answer)
    python.gil_release(lock)
    return length
