"""Threads that run kernels side by side, in turns of some hundredths of a second."""

import os
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import ExitStack, contextmanager, suppress
from contextvars import copy_context
from typing import TypeVar

Item = TypeVar("Item")
Answer = TypeVar("Answer")


class Threads:
    """The calling thread, and the `others`. Without any, it is that thread alone."""

    def __init__(self, others: Sequence[ThreadPoolExecutor] = ()) -> None:
        self._others, self.count = others, 1 + len(others)

    def map(self, work: Callable[[Item], Answer], items: Sequence[Item]) -> list[Answer]:
        """Give each thread one of up to `count` items. The caller takes the first."""
        # A kernel sees the clock only in a copy of the caller's context.
        pairs = zip(self._others[: len(items) - 1], items[1:], strict=True)
        running = [thread.submit(copy_context().run, work, item) for thread, item in pairs]
        try:
            first = work(items[0])
        finally:
            wait(running)
        return [first, *(other.result() for other in running)]


@contextmanager
def started(count: int) -> Iterator[Threads]:
    """So many threads, each confined to its own share of the cores.

    Left to itself, Linux may wake a thread on the core of the one that woke it, and a turn is over
    before it moves either. The two then never run at the same time.
    """
    cores = sorted(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else []
    shares = [cores[own::count] if 1 < count <= len(cores) else [] for own in range(count)]
    with ExitStack() as stack:
        others = [
            stack.enter_context(ThreadPoolExecutor(1, initializer=_confine, initargs=(share,)))
            for share in shares[1:]
        ]
        if shares[0]:
            stack.callback(_confine, cores)
            _confine(shares[0])
        yield Threads(others)


def _confine(cores: list[int]) -> None:
    """Keep the calling thread on these cores, if there are any and the system allows it."""
    if cores:
        with suppress(OSError):
            os.sched_setaffinity(0, cores)
