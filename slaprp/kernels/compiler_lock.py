"""The lock that numba holds while it compiles or loads a kernel. Clocks stop while it is held."""

from collections.abc import Callable
from contextlib import AbstractContextManager
from typing import Any

from numba.core import event
from numba.core.compiler_lock import global_compiler_lock


def off_the_clock() -> AbstractContextManager[Any]:
    """Hold the lock, so that a block of other set-up work does not count as solving time."""
    return global_compiler_lock


def watching_compiler(
    on_start: Callable[[], None], on_end: Callable[[], None]
) -> AbstractContextManager[Any]:
    """Within the block, call back whenever a thread asks for the lock and when it releases it."""
    return event.install_listener("numba:compiler_lock", _Listener(on_start, on_end))


class _Listener(event.Listener):
    def __init__(self, on_start: Callable[[], None], on_end: Callable[[], None]) -> None:
        self._on_start, self._on_end = on_start, on_end

    def on_start(self, _: event.Event) -> None:
        self._on_start()

    def on_end(self, _: event.Event) -> None:
        self._on_end()
