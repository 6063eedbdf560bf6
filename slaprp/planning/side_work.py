"""Work beside the search, such as backtests and measuring the rules, for any further threads."""

import math
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import contextmanager
from types import FrameType
from typing import Generic, TypeVar

from slaprp.core.clock import Clock
from slaprp.planning.budget import Budget
from slaprp.solvers.run import REPORT_EVERY

Value = TypeVar("Value")


class SideClock(Clock):
    """A clock with a limit of its own, which Ctrl-C ends together with the `main` clock."""

    def __init__(self, limit: float, main: Clock) -> None:
        self._main = main
        super().__init__(limit)

    @property
    def interrupted(self) -> bool:
        return self._main.interrupted

    @interrupted.setter
    def interrupted(self, value: bool) -> None:
        self._main.interrupted |= value

    def _interrupt(self, signal: int, frame: FrameType | None) -> None:
        self._main._interrupt(signal, frame)


class Task(Generic[Value]):
    """A call that another thread may make. If none has begun it, whoever needs its result does."""

    def __init__(self, call: Callable[[Budget], Value], main: Budget, own: Budget) -> None:
        self._call, self._main, self._own = call, main, own
        self.future: Future[Value] = Future()

    def run(self, is_main_thread: bool = False) -> Value:
        clock = SideClock(self._own.clock.limit, self._main.clock)
        progress = self._main.progress.quiet() if self._main.progress and is_main_thread else None
        with clock.running():
            return self._call(self._own._replace(clock=clock, progress=progress))

    def take_over(self) -> None:
        """Make the call now, unless another thread has begun it."""
        if self.future.cancel():
            self.future = Future()
            self.future.set_result(self.run(is_main_thread=True))

    def result(self) -> Value:
        self.take_over()
        while not wait([self.future], REPORT_EVERY).done:
            self._main.report()
        return self.future.result()


class SideWork:
    def __init__(self, main: Budget, pool: ThreadPoolExecutor | None) -> None:
        self._main, self._pool = main, pool

    def start(self, call: Callable[[Budget], Value], budget: Budget | None = None) -> Task[Value]:
        """The call gets `budget`, whose clock starts when the call does."""
        task = Task(call, self._main, budget or Budget(Clock(math.inf)))
        if self._pool:
            task.future = self._pool.submit(task.run)
        return task


def results(tasks: list[Task[Value]]) -> list[Value]:
    """The other threads work from the first task on, so the caller helps from the last."""
    for task in reversed(tasks):
        task.take_over()
    return [task.result() for task in tasks]


@contextmanager
def side_work(main: Budget) -> Iterator[SideWork]:
    """If the block fails, the tasks end as they do at Ctrl-C."""
    pool = ThreadPoolExecutor(main.threads - 1) if main.threads > 1 else None
    try:
        yield SideWork(main, pool)
    except BaseException:
        main.clock.interrupted = True
        raise
    finally:
        if pool:
            pool.shutdown(cancel_futures=True)
