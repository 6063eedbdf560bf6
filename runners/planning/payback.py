"""What a plan is expected to save in a year, what its steps take, and how soon they pay back."""

import math
from bisect import bisect_left
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from slaprp import Proposal
from slaprp.planning.addresses import adding_up_to
from slaprp.planning.comparison import PLAN, RANDOM, TODAY, Cost
from slaprp.planning.rates import YEAR


class StopPoint(NamedTuple):
    """The outcome if the crew stops after `groups`. A figure whose rate is unknown is `None`."""

    groups: int
    moves: int
    percent: float  # of today's cost
    per_order: float  # saved, as a distance
    hours_of_work: float | None
    days_to_pay_back: float | None  # of the calendar


class Outlook:
    """A proposal's figures for future orders. If it promises no saving, they are those of the
    fitted orders. Costs are distances, as in `Cost`.

    Attributes:
        before, after: The cost of an order today, or in random storage, and under the plan.
        orders_a_year: If the orders a day are known.
        points: Before the first group of steps, and after each. Empty without today's assignment.
    """

    def __init__(self, proposal: Proposal) -> None:
        self.proposal, self.rates, expected = proposal, proposal.rates, proposal.expected
        self.against = TODAY if TODAY in proposal.candidates else RANDOM
        self.share = expected.share if expected else proposal.on_fitted.saving(self.against)
        self.bounds = () if not expected or expected.low is None else (expected.low, expected.high)
        measured = proposal.on_held_out or proposal.on_fitted
        before, after = (
            np.divide(measured.cost(name), measured.orders) for name in (self.against, PLAN)
        )
        # The parts share the shortfall of the coming month in proportion to their savings.
        saved = adding_up_to(before - after, self.share * before.sum()) * (before > 0)
        self.before, self.after = Cost(*before.tolist()), Cost(*(before - saved).tolist())
        self.orders_a_year = self.rates.orders_in(YEAR)
        self.points = self._stop_points() if self.against == TODAY else []

    def hours_a_year(self, per_order: float) -> float | None:
        return self.rates.hours(per_order * self.orders_a_year) if self.orders_a_year else None

    def hours_saved(self, share: float | None) -> float | None:
        """The hours a year that are this share of today's cost."""
        return None if share is None else self.hours_a_year(share * self.before.total)

    @property
    def milestones(self) -> list[StopPoint]:
        """Where a crew might stop: within 10, 20, 50, 100 moves and so on, and at the end."""
        moves = [point.moves for point in self.points]
        round_numbers = (digit * 10**power for power in range(1, 7) for digit in (1, 2, 5))
        within = {bisect_left(moves, limit + 1) - 1 for limit in round_numbers}
        return [self.points[n] for n in sorted(within | {len(moves) - 1}) if n > 0][-7:]

    def _stop_points(self) -> list[StopPoint]:
        proposal, rates, points = self.proposal, self.rates, []
        moves = accumulate((group.moves for group in proposal.steps), initial=0)
        shares = accumulate((payoff.share for payoff in proposal.payoffs), initial=0.0)
        work = accumulate((payoff.work for payoff in proposal.payoffs), initial=0.0)
        for groups, (count, share, distance) in enumerate(zip(moves, shares, work, strict=True)):
            hours, saved = None, self.hours_saved(share)
            if rates.minutes_per_move:
                hours = count * rates.minutes_per_move / 60
                hours = rates.hours(distance) if rates.walking_speed else hours
            days = None
            if hours is not None and saved is not None:
                days = YEAR * hours / saved if saved > 0 else math.inf if hours else 0.0
            points.append(
                StopPoint(groups, count, 100 * share, share * self.before.total, hours, days)
            )
        return points
