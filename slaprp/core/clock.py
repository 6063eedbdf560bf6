"""The time limit of a run. Time spent compiling or loading kernels does not count."""

import pkgutil
import signal
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, ExitStack, contextmanager
from types import FrameType
from typing import Any

from slaprp.kernels.compiler_lock import off_the_clock, watching_compiler
from slaprp.kernels.intrinsics import is_expired


class OutOfTime(Exception):  # noqa: N818 - the usual way for a search to end, not an error
    """Ends a solver when its clock has expired."""


class Clock:
    """Counts seconds from its creation, and expires at `limit` or on Ctrl-C."""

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

    def tick(self) -> None:
        """Raise `OutOfTime` if the clock has expired."""
        if self.expired:
            raise OutOfTime

    def reserve(self, seconds: float) -> None:
        """Expire earlier by these seconds, to keep them for work after the solver."""
        self.limit -= seconds

    @contextmanager
    def running(self) -> Iterator[None]:
        """Make this the clock that kernels poll, and turn the first Ctrl-C into its expiry."""
        with ExitStack() as stack:
            stack.callback(is_expired.reset, is_expired.set(lambda: self.expired))
            stack.enter_context(self.pausing_for_compiler())
            previous = signal.getsignal(signal.SIGINT)
            if threading.current_thread() is threading.main_thread() and previous is not None:
                signal.signal(signal.SIGINT, self._interrupt)
                stack.callback(signal.signal, signal.SIGINT, previous)
            yield

    def shortened(self, share: float) -> AbstractContextManager[None]:
        """Within the block, only `share` of the remaining time is left."""
        return self.expiring_at(self.seconds + share * self.remaining)

    @contextmanager
    def expiring_at(self, seconds: float) -> Iterator[None]:
        """Within the block, the clock expires at this time, if that is before its limit."""
        limit, self.limit = self.limit, min(self.limit, seconds)
        try:
            yield
        finally:
            self.limit = limit

    def pausing_for_compiler(self) -> AbstractContextManager[None]:
        """Within the block, the clock stops while its thread compiles or loads a kernel."""
        return watching_compiler(self._pause, self._resume)

    def _pause(self) -> None:
        if self._is_own_thread():
            self._pauses.append(time.perf_counter())
            if len(self._pauses) == 1:
                self.paused()

    def _resume(self) -> None:
        if self._is_own_thread():
            paused = self._pauses.pop()
            if not self._pauses:
                self._origin += time.perf_counter() - paused
                self.resumed()

    def paused(self) -> None:
        """For subclasses: a compilation has begun."""

    def resumed(self) -> None:
        """For subclasses: the compilation has ended."""

    def _is_own_thread(self) -> bool:
        return threading.get_ident() == self._thread

    def _interrupt(self, _signal: int, _frame: FrameType | None) -> None:
        # One key press can arrive twice, from the terminal and from a parent that passes it on.
        now = time.perf_counter()
        if not self.interrupted:
            self.interrupted, self._interrupted_at = True, now
        elif now > self._interrupted_at + 1:
            raise KeyboardInterrupt


def deferred(reference: str) -> Callable[..., Any]:
    """The function `module:name`, whose module is imported at the first call, off the clock."""

    def call(*arguments: Any) -> Any:
        with off_the_clock():
            function = pkgutil.resolve_name(reference)
        return function(*arguments)

    return call
