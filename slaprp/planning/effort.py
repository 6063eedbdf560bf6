"""How much work and time the search and the backtests get."""

import math
from collections.abc import Callable

from slaprp.core.clock import Clock
from slaprp.planning.budget import Budget, Reporter
from slaprp.planning.request import Request
from slaprp.result import Progress
from slaprp.solvers.heuristics.local_search import EFFORT_PER_SECOND, slowdown

# Without a time limit the search has a set amount of work, so that a seed repeats its plan. If that
# would overrun the allowance, as on a slow machine or a large file, it cools by the clock instead.
SECONDS_PER_LINE, MIN_SECONDS = 1.8e-4, 20.0
SEARCH_SHARE = 0.65  # of the seconds for each line, if steps must be found too; they take the rest
# A search for future orders screens its moves, and so needs less time. It has `FUTURE_SECONDS` and
# more for each line, up to a usual number of seconds. Only a long history gets more, by its lines.
FUTURE_SECONDS, FUTURE_SECONDS_PER_LINE = 6.0, 3.2e-4
# Each pair has the usual seconds, and the seconds for a line, which `slowdown` then multiplies.
FULL_PLAN = 35.0, 1.5e-5
LIMITED_MOVES = 12.0, 0.8e-5  # few SKUs move, so there is less to find
HELD_OUT = 6.0, 1.27e-5  # such a plan serves to measure, and should come soon
SLACK = 1.3  # on the clock of such a search, as the work of screened moves is harder to foresee
BACKTEST_BATCHING = 10.0  # a backtest batches its orders as under a time limit of these seconds


def search_budget(
    request: Request,
    time_limit: float | None,
    seed: int,
    progress: Callable[[Progress], None] | None,
) -> Budget:
    allowance, slack = _allowance(request), SLACK if request.is_for_future else 1
    clock = Clock(slack * allowance if time_limit is None else time_limit)
    effort = EFFORT_PER_SECOND * allowance
    budget = Budget(clock, effort, seed, Reporter(clock, progress) if progress else None, effort)
    return budget if time_limit is None else budget._replace(effort=math.inf, time_limit=time_limit)


def backtest_budget(search: Budget, share: float, time_share: float) -> Budget:
    """A `share` of the search's effort and time. The search has `time_share` of the clock."""
    clock = Clock(share * time_share * search.clock.limit)
    batching = min(share * search.time_limit, BACKTEST_BATCHING)
    return Budget(
        clock, share * search.effort, search.seed, None, share * search.usual_effort, batching
    )


def _allowance(request: Request) -> float:
    """The seconds of the search, if there is no time limit."""
    lines = len(request.history.skus)
    if not request.is_for_future:
        share = 1 if request.homes is None else SEARCH_SHARE
        return max(MIN_SECONDS, share * SECONDS_PER_LINE * lines)
    usual, per_line = (
        LIMITED_MOVES if request.limits_moves else HELD_OUT if request.holds_out else FULL_PLAN
    )
    for_lines = per_line * slowdown(lines) * lines
    return min(max(usual, for_lines), FUTURE_SECONDS + FUTURE_SECONDS_PER_LINE * lines)
