"""What the orders so far say about those of the coming month. See `docs/forecast.md`."""

import math
from typing import NamedTuple

import numpy as np

from slaprp.layout import Floats
from slaprp.planning.history import History
from slaprp.planning.rates import MONTH

MIN_ORDERS = 50  # fewer are taken as they are
HALF_LIVES = (math.inf, 120, 60, 30)  # in days
MIN_GAIN = 2.0  # in log-likelihood, for each step to a shorter half-life; less would be chance
SMOOTHING = 0.5  # lines that every SKU is granted when a half-life is scored
MEAN_FIELD_SHARE = 0.12
# New SKUs are expected only if they had this share of the last month's lines, and were so many.
MIN_NEW_LINES, MIN_NEW_SKUS = 0.005, 10
ARRIVAL_CLASSES = 4  # the new SKUs of a month are averaged in classes, by when they came


class Forecast(NamedTuple):
    """All amounts are for as many future orders as the history has.

    Attributes:
        weights: By order, how often its like is expected.
        mean_field_share: The share of a SKU's lines that is expected in unrelated orders.
        new_lines: The lines of each SKU that will be ordered for the first time, by its arrival.
        half_life: The days in which an order's weight halves.
        is_for_future: Whether other orders are expected than exactly those of the history.
    """

    weights: Floats
    mean_field_share: float = 0.0
    new_lines: Floats = np.empty(0)
    half_life: float = math.inf
    is_for_future: bool = False

    @classmethod
    def as_ordered(cls, history: History) -> "Forecast":
        return cls(np.ones(len(history)))

    @classmethod
    def of(cls, history: History) -> "Forecast":
        """Learns from the history's last month, as seen from the orders before that month."""
        if len(history) < MIN_ORDERS:
            return cls.as_ordered(history)
        cut = history.orders_before(history.span - horizon(history))
        if not (history.is_timed and 0 < cut < len(history)):
            return cls(np.ones(len(history)), MEAN_FIELD_SHARE, is_for_future=True)
        earlier, later = history.part(0, cut), history.part(cut, len(history))
        lines = later.by_sku(np.ones(len(later)))
        known, new = np.split(lines, [len(earlier.names)])
        scores = [
            _likelihood(earlier, days, known) - MIN_GAIN * n for n, days in enumerate(HALF_LIVES)
        ]
        half_life = HALF_LIVES[int(np.argmax(scores))]
        if len(new) < MIN_NEW_SKUS or new.sum() < MIN_NEW_LINES * lines.sum():
            new = new[:0]
        classes = np.array_split(new * len(history.skus) / lines.sum(), ARRIVAL_CLASSES)
        new_lines = np.concatenate(
            [np.full(len(one), one.sum() / max(1, len(one))) for one in classes]
        )
        return cls(_weights(history, half_life), MEAN_FIELD_SHARE, new_lines, half_life, True)


def horizon(history: History) -> float:
    """The days that a backtest looks ahead: a month, or less if the history is short."""
    return min(MONTH, history.span / 2)


def _weights(history: History, half_life: float) -> Floats:
    weights = np.maximum(0.5 ** ((history.days[-1] - history.days) / half_life), 1e-9)
    return weights / weights.mean()


def _likelihood(earlier: History, half_life: float, later_lines: Floats) -> float:
    """How well the weighted lines of each SKU foretell its share of the later lines."""
    expected = earlier.by_sku(_weights(earlier, half_life)) + SMOOTHING
    return float(later_lines @ np.log(expected / expected.sum()))
