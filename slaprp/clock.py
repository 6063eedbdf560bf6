"""The deadline of a run. Time spent compiling or loading kernels is not on the clock."""

import signal
import threading
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from contextvars import ContextVar
from types import FrameType

from numba import njit, objmode
from numba.core import event


class Clock(event.Listener):
    def __init__(self, limit: float) -> None:
        self.limit = limit
        self.interrupted = False
        self._origin = time.perf_counter()
        self._thread = threading.get_ident()
        self._pauses: list[float] = []

    @property
    def seconds(self) -> float:
        return time.perf_counter() - self._origin

    @property
    def remaining(self) -> float:
        return 0.0 if self.interrupted else max(0.0, self.limit - self.seconds)

    @property
    def expired(self) -> bool:
        return self.remaining == 0

    @contextmanager
    def running(self) -> Iterator[None]:
        """Make this the clock that kernels poll, and turn the first Ctrl-C into its expiry."""
        with ExitStack() as stack:
            stack.callback(_current.reset, _current.set(self))
            stack.enter_context(event.install_listener("numba:compiler_lock", self))
            previous = signal.getsignal(signal.SIGINT)
            if threading.current_thread() is threading.main_thread() and previous is not None:
                signal.signal(signal.SIGINT, self._interrupt)
                stack.callback(signal.signal, signal.SIGINT, previous)
            yield

    @contextmanager
    def shortened(self, share: float) -> Iterator[None]:
        """Within the block, only `share` of the remaining time is left."""
        limit, self.limit = self.limit, min(self.limit, self.seconds + share * self.remaining)
        try:
            yield
        finally:
            self.limit = limit

    def on_start(self, _: event.Event) -> None:
        if threading.get_ident() == self._thread:
            self._pauses.append(time.perf_counter())
            if len(self._pauses) == 1:
                self.paused()

    def on_end(self, _: event.Event) -> None:
        if threading.get_ident() == self._thread:
            paused = self._pauses.pop()
            if not self._pauses:
                self._origin += time.perf_counter() - paused
                self.resumed()

    def paused(self) -> None:
        """For subclasses: a compilation has begun."""

    def resumed(self) -> None:
        """For subclasses: it has ended."""

    def _interrupt(self, _signal: int, _frame: FrameType | None) -> None:
        # One key press can arrive twice, from the terminal and from a parent that passes it on.
        now = time.perf_counter()
        if not self.interrupted:
            self.interrupted, self._interrupted_at = True, now
        elif now > self._interrupted_at + 1:
            raise KeyboardInterrupt


_current: ContextVar[Clock | None] = ContextVar("clock", default=None)


def _expired() -> bool:
    clock = _current.get()
    return clock is not None and clock.expired


@njit(cache=True)
def out_of_time() -> bool:
    """For kernels. A call costs microseconds, and lets Python see a pending Ctrl-C."""
    with objmode(expired="boolean"):
        expired = _expired()
    return expired
