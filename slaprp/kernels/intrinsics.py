"""Two operations for kernels that numba does not offer."""

from collections.abc import Callable
from contextvars import ContextVar
from typing import Any

from numba import types
from numba.core import cgutils
from numba.extending import lower_builtin, type_callable

is_expired: ContextVar[Callable[[], bool]] = ContextVar("is_expired", default=lambda: False)


def select(condition: Any, yes: Any, no: Any) -> Any:
    """`yes if condition else no` on whole numbers, without a branch. The compiler would otherwise
    add a branch, which costs ten times as much when the condition is unpredictable."""
    return yes if condition else no


def out_of_time() -> bool:
    """Whether the running clock has expired. A call costs microseconds, and lets Python see a
    pending Ctrl-C."""
    return is_expired.get()()


@type_callable(select)
def _type_of_select(_context: Any) -> Any:
    return lambda condition, yes, no: types.int64(types.boolean, types.int64, types.int64)


@lower_builtin(select, types.boolean, types.int64, types.int64)
def _select(_context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
    chosen = builder.select(*arguments)
    chosen.set_metadata("unpredictable", builder.module.add_metadata([]))
    return chosen


@type_callable(out_of_time)
def _type_of_out_of_time(_context: Any) -> Any:
    return lambda: types.boolean


@lower_builtin(out_of_time)
def _ask_python(context: Any, builder: Any, _signature: Any, _arguments: Any) -> Any:
    """numba's `objmode` would do this too, but compiles anew in every process."""
    python = context.get_python_api(builder)
    lock = python.gil_ensure()
    function = python.unserialize(python.serialize_object(out_of_time))
    answer = python.call_function_objargs(function, ())
    python.decref(function)
    with cgutils.if_unlikely(builder, cgutils.is_null(builder, answer)):
        python.gil_release(lock)
        context.call_conv.return_exc(builder)
    expired = cgutils.is_not_null(builder, python.object_istrue(answer))
    python.decref(answer)
    python.gil_release(lock)
    return expired
