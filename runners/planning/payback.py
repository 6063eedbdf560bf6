"""What the steps save and cost, in distance and in hours, and how soon they pay back."""

from argparse import Namespace
from bisect import bisect_left
from typing import NamedTuple

from slaprp import Orders, Proposal
from slaprp.errors import number
from slaprp.planning.proposal import TODAY

from .flags import given

LIMITS = {  # the range of each flag
    "walking_speed": (0.01, 100),
    "minutes_per_move": (0.01, 10_000),
    "orders_per_day": (0.01, 1e9),
}


class StopPoint(NamedTuple):
    """The outcome if the crew stops after `groups`. A figure whose rate is unknown is `None`."""

    groups: int
    moves: int
    saved: float  # walking on the held-out orders, or on the fitted ones if none are held out
    percent: float  # of today's walking
    per_order: float
    per_day: float | None
    hours_saved: float | None  # a day, or for all of `saved` if the orders a day are unknown
    hours_of_work: float | None
    days_to_pay_back: float | None


class Rates(NamedTuple):
    """What turns walking and moves into hours and days."""

    unit: str = "m"
    walking_speed: float | None = None  # units a second
    minutes_per_move: float | None = None
    orders_per_day: float | None = None

    @classmethod
    def of(cls, arguments: Namespace, orders: Orders | None = None) -> "Rates":
        """A day is one with orders, so weekends without any do not count."""
        rates = {
            name: number(f"--{name.replace('_', '-')}", value, *LIMITS[name])
            for name, value in given(arguments, LIMITS).items()
        }
        if orders and (dated := [moment.date() for moment in orders.dates if moment]):
            rates.setdefault("orders_per_day", len(dated) / len(set(dated)))
        return cls(arguments.unit, **rates)


def stop_points(proposal: Proposal, rates: Rates) -> list[StopPoint]:
    """The points before the first group and after each. Empty without today's assignment."""
    if TODAY not in proposal.candidates:
        return []
    walking = proposal.candidates[TODAY].walking
    orders = proposal.held_out or len(proposal.instance.orders)
    points = []
    for groups, (moves, fitted, held_out) in enumerate(proposal.curve):
        saved = fitted if held_out is None else held_out
        per_day = rates.orders_per_day and saved / orders * rates.orders_per_day
        distance = saved if per_day is None else per_day
        hours = distance / rates.walking_speed / 3600 if rates.walking_speed else None
        labour = rates.minutes_per_move and moves * rates.minutes_per_move / 60
        days = labour / hours if per_day and labour is not None and hours and hours > 0 else None
        percent = 100 * saved / walking if walking else 0.0
        points.append(
            StopPoint(groups, moves, saved, percent, saved / orders, per_day, hours, labour, days)
        )
    return points


def milestones(points: list[StopPoint], max_count: int = 7) -> list[StopPoint]:
    """Where a crew might stop: within 10, 20, 50, 100 moves and so on, and at the end."""
    moves = [point.moves for point in points]
    round_numbers = (digit * 10**power for power in range(1, 7) for digit in (1, 2, 5))
    within = {bisect_left(moves, limit + 1) - 1 for limit in round_numbers}
    return [points[n] for n in sorted(within | {len(points) - 1}) if n > 0][-max_count:]
