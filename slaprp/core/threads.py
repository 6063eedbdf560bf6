"""Threads that execute kernels side by side, in tasks of some hundredths of a second."""

import os
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import ExitStack, contextmanager, suppress
from contextvars import copy_context
from typing import TypeVar

Item = TypeVar("Item")
Answer = TypeVar("Answer")


class Threads:
    """The calling thread, together with any `others`."""

    def __init__(self, others: Sequence[ThreadPoolExecutor] = ()) -> None:
        self._others, self.count = others, 1 + len(others)

    def map(self, task: Callable[[Item], Answer], items: Sequence[Item]) -> list[Answer]:
        """Call `task` on up to `count` items at once, one in each thread. The caller is the
        first."""
        # A kernel sees the clock only in a copy of the caller's context.
        pairs = zip(self._others[: len(items) - 1], items[1:], strict=True)
        running = [thread.submit(copy_context().run, task, item) for thread, item in pairs]
        try:
            first = task(items[0])
        finally:
            wait(running)
        return [first, *(other.result() for other in running)]


def allowed_cores() -> list[int]:
    """The cores that this thread may run on. The list is empty on systems that do not say."""
    return sorted(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else []


@contextmanager
def start_threads(count: int) -> Iterator[Threads]:
    """Provide `count` threads, including the caller, each confined to its own share of the cores.

    Otherwise Linux may wake a thread on the core of the thread that woke it, and a task is over
    before Linux moves either of them. The two would then never work at the same time.
    """
    cores = allowed_cores()
    shares = [cores[thread::count] if 1 < count <= len(cores) else [] for thread in range(count)]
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
