"""Assignments measured on the same orders, and what that says about the coming month."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property
from typing import NamedTuple

import numpy as np

from slaprp.layout import Floats

PLAN, TODAY, RANDOM = "plan", "today", "random"
CONFIDENCE = 0.95

Interval = tuple[float, float]


class Cost(NamedTuple):
    """Labour, as the distance that takes as long to walk. `Rates.hours` turns it into hours."""

    walking: float
    picking: float = 0.0  # reaching the bins' levels
    refilling: float = 0.0

    @property
    def total(self) -> float:
        return math.fsum(self)


class Measured(NamedTuple):
    """What one assignment costs. The arrays go by order, or with carts by wave."""

    lengths: Floats
    picking: Floats
    refilling: Floats
    tours: int
    unproved: int  # the tours that are not proved shortest

    @property
    def cost(self) -> Cost:
        return Cost(math.fsum(self.lengths), math.fsum(self.picking), math.fsum(self.refilling))

    @property
    def totals(self) -> Floats:
        return self.lengths + self.picking + self.refilling

    def part(self, first: int, end: int) -> "Measured":
        """Some of the orders. The count of unproved tours is still that of all."""
        lengths, picking, refilling = (one[first:end] for one in self[:3])
        return Measured(lengths, picking, refilling, end - first, self.unproved)


@dataclass(frozen=True)
class Comparison:
    """By name, what each candidate costs on the same `orders`."""

    orders: int
    measured: Mapping[str, Measured] = field(repr=False)

    def cost(self, name: str) -> Cost:
        return self._costs[name]

    def saving(self, other: str) -> float:
        """How much less the plan costs than `other`, as a share of the latter."""
        theirs = self.cost(other).total
        return 1 - self.cost(PLAN).total / theirs if theirs else 0.0

    def interval(self, other: str) -> Interval | None:
        """The 95% confidence interval of a ratio estimator, with the orders or waves as independent
        draws. So it allows for chance, and not for a change in demand."""
        ours, theirs = self.measured[PLAN].totals, self.measured[other].totals
        if len(ours) < 2 or not theirs.any():
            return None
        from scipy.special import stdtrit

        residuals = ours - theirs * (ours.sum() / theirs.sum())
        error = residuals.std(ddof=1) / (math.sqrt(len(ours)) * theirs.mean())
        margin = float(stdtrit(len(ours) - 1, (1 + CONFIDENCE) / 2) * error)
        return self.saving(other) - margin, min(1.0, self.saving(other) + margin)

    @cached_property
    def _costs(self) -> dict[str, Cost]:
        return {name: one.cost for name, one in self.measured.items()}


@dataclass(frozen=True)
class Backtest(Comparison):
    """Candidates that were made from the orders before a cut-off, measured on those after it.

    Attributes:
        fitted: The number of orders before the cut-off.
        cut_off: The date of the first order after it, if the orders have dates.
        days: How far the test looks ahead, if that is known.
        new_lines: The share of the tested lines whose SKUs were unknown at the cut-off.
        best_rule: The turnover rule that did best before the cut-off.
        forecast: The share of the cost that its plan saved by the forecast.
        cut_short: Whether the clock left its search far less than its usual work.
    """

    fitted: int
    cut_off: date | None
    days: float | None
    new_lines: float
    best_rule: str
    forecast: float
    cut_short: bool


class ExpectedSaving(NamedTuple):
    """The share of the cost that the plan is expected to save in the coming month.

    Attributes:
        share: Such as 0.25.
        low: The lower end of its interval, or `None` if there are too few orders for one.
        high: The upper end.
        against: `today`, or `random` storage if today's assignment is not known.
    """

    share: float
    low: float | None
    high: float | None
    against: str


def weights_of(tests: Sequence[Comparison]) -> list[int]:
    """A backtest counts by the number of orders that it fitted, as one with a longer history is
    more like the plan that is proposed."""
    return [test.fitted if isinstance(test, Backtest) else 1 for test in tests]


def mean_saving(tests: Sequence[Comparison], other: str) -> float:
    return float(np.average([test.saving(other) for test in tests], weights=weights_of(tests)))


def spanning_interval(tests: Sequence[Comparison], other: str) -> Interval | None:
    """From the lowest end of the tests' intervals to the highest."""
    ends = [end for test in tests for end in test.interval(other) or ()]
    ends += [test.saving(other) for test in tests if ends]
    return (min(ends), max(ends)) if ends else None
