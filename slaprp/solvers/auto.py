"""`solver=auto`: an exact method that makes way for the heuristic if it proves nothing soon."""

from contextlib import suppress

from slaprp.core.clock import OutOfTime
from slaprp.solvers.heuristics import solver as heuristic
from slaprp.solvers.run import SolverRun

# The exact method's head start, as a share of the time and at most. A longer one proves more small
# instances without the heuristic's delay, and leaves the heuristic less time on the others.
HEAD_START, MOST_HEAD_START = 0.1, 2.0
# The heuristic's share of the time left then; the rest is for the bound. With few orders it soon
# stops improving, and the bound has a chance to close.
HEURISTIC_SHARE, FEW_ORDERS_SHARE, FEW_ORDERS = 0.85, 0.15, 25


class Fallback:
    """Runs the heuristic once: `midway` through the exact method, or after that has given up."""

    def __init__(self, run: SolverRun, midway: bool) -> None:
        self._run, self._has_run = run, False
        clock = run.clock
        head_start = min(HEAD_START * clock.remaining, MOST_HEAD_START)
        share = FEW_ORDERS_SHARE if len(run.problem.orders) < FEW_ORDERS else HEURISTIC_SHARE
        if midway:
            clock.set_alarm(clock.seconds + head_start, lambda: self.run(share))

    def run(self, share: float = 1.0) -> None:
        run = self._run
        if not (self._has_run or run.proved):
            self._has_run = True
            with run.clock.shortened(share), suppress(OutOfTime):
                heuristic.solve(run, heuristic.Settings())
