"""What the terminal shows while a command works, and keeping its results safe from Ctrl-C."""

import math
import time
from collections.abc import Iterator
from contextlib import contextmanager

from slaprp.core.clock import Clock

FIRST_LINE, MAX_INTERVAL = 1.0, 10.0  # seconds


class ElapsedTime:
    """Prints the seconds so far, at first often and then every `MAX_INTERVAL`.

    Lengths would mislead, as each search of a plan measures other orders.
    """

    def __init__(self) -> None:
        self._began, self._due = time.monotonic(), FIRST_LINE

    def __call__(self, _progress: object = None, done: str = "") -> None:
        if (seconds := time.monotonic() - self._began) >= self._due:
            print(f"{seconds:12.0f}  s{f', {done}' * bool(done)}", flush=True)
            self._due = seconds + min(seconds, MAX_INTERVAL)


@contextmanager
def finishing_despite_ctrl_c() -> Iterator[Clock]:
    """A first Ctrl-C in the block only sets the clock's `interrupted`. A later one ends it."""
    clock = Clock(math.inf)
    with clock.running():
        yield clock
