"""How `solver=auto` gets a good plan and a fair bound when its exact method proves nothing soon."""

from contextlib import suppress

from slaprp.core.clock import OutOfTime
from slaprp.solvers.distance_bound import raise_by_distances
from slaprp.solvers.heuristics import solver as heuristic
from slaprp.solvers.run import SolverRun

# The exact method's head start, as a share of the time and in seconds at most. A longer one proves
# more small instances without the heuristic's delay, and leaves the heuristic less time on others.
HEAD_START, MAX_HEAD_START = 0.1, 2.0
# The heuristic's share of the time that is then left; the rest is for the bound. With few orders
# the heuristic soon stops improving, and the bound has a chance to close.
HEURISTIC_SHARE, FEW_ORDERS_SHARE, FEW_ORDERS = 0.85, 0.15, 25


class Fallback:
    """Calls the heuristic at most once: in a pause of the exact method, or after it gives up."""

    def __init__(self, run: SolverRun) -> None:
        self._run, self._is_used = run, False

    def schedule_pause(self) -> None:
        """Have the exact method pause for the heuristic after its head start."""
        run, clock = self._run, self._run.clock
        head_start = min(HEAD_START * clock.remaining, MAX_HEAD_START)
        share = FEW_ORDERS_SHARE if len(run.problem.orders) < FEW_ORDERS else HEURISTIC_SHARE
        run.schedule_pause(clock.seconds + head_start, lambda: self.improve_plan(share))

    def improve_plan(self, share: float = 1.0) -> None:
        """Get a quick bound, and then give the heuristic this share of the remaining time, unless
        the plan is proved."""
        if not (self._is_used or self._run.proved):
            self._is_used = True
            raise_by_distances(self._run)
            with self._run.clock.shortened(share), suppress(OutOfTime):
                heuristic.solve(self._run, heuristic.Settings())
