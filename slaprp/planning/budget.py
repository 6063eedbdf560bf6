"""What planning may use: time, work and a seed. It also carries progress and Ctrl-C."""

import math
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import NamedTuple

from slaprp.core.clock import Clock
from slaprp.kernels.intrinsics import is_expired
from slaprp.result import Progress
from slaprp.solvers.run import REPORT_EVERY


class Reporter:
    """Passes the progress of searches on to the user, and repeats the latest between searches."""

    def __init__(self, clock: Clock, progress: Callable[[Progress], None]) -> None:
        self._clock, self._progress = clock, progress
        self._latest = Progress(-math.inf, 0, None, None)

    def __call__(self, now: Progress) -> None:
        self._latest = now
        self._progress(now)

    def quiet(self) -> "Reporter":
        """For a search on other orders: it only repeats the latest progress."""
        return Reporter(self._clock, lambda _: self.repeat())

    def repeat(self) -> None:
        if (seconds := self._clock.seconds) >= self._latest.seconds + REPORT_EVERY:
            self(self._latest._replace(seconds=seconds))


class Budget(NamedTuple):
    """A search ends with the clock, or after `effort` as `move_effort` counts.

    Attributes:
        usual_effort: The effort that the search would have without a time limit.
        time_limit: The user's, which unlike the clock's limit is not shortened for a part.
    """

    clock: Clock
    effort: float = math.inf
    seed: int = 0
    progress: Reporter | None = None
    usual_effort: float = 0.0
    time_limit: float = math.inf
    threads: int = 1

    @contextmanager
    def share(self, share: float) -> Iterator["Budget"]:
        """That share of the effort, and of the time that is left."""
        with self.clock.shortened(share):
            yield self._replace(effort=share * self.effort, usual_effort=share * self.usual_effort)

    def report(self) -> None:
        """Show that work outside a search goes on."""
        if self.progress:
            self.progress.repeat()

    @contextmanager
    def off_the_clock(self, ends_at_ctrl_c: bool) -> Iterator[None]:
        """Within the block, kernels ignore the time limit, and report progress."""

        def poll() -> bool:
            self.report()
            return ends_at_ctrl_c and self.clock.interrupted

        token = is_expired.set(poll)
        try:
            yield
        finally:
            is_expired.reset(token)
