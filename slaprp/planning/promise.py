"""From tests on later orders to the saving that a plan may promise. See `docs/forecast.md`."""

import math
from collections.abc import Sequence

import numpy as np

from slaprp.planning.comparison import TODAY, Backtest, Comparison, ExpectedSaving, weights_of

# The share of a forecast saving that is counted on before any backtest has said otherwise. Beside
# the backtests, it weighs as much as one of them.
USUALLY_DELIVERED, LEAST_DELIVERED = 0.7, 0.05


def of_held_out(held_out: Comparison, against: str) -> ExpectedSaving:
    low, high = held_out.interval(against) or (None, None)
    return ExpectedSaving(held_out.saving(against), low, high, against)


def of_backtests(
    tests: Sequence[Backtest], forecast: float, fitted: int, against: str
) -> ExpectedSaving:
    """The plan's `forecast` saving, less what the backtests fell short of theirs.

    A backtest has fewer orders to learn from than the `fitted` ones, and so falls further short.
    Its shortfall is scaled as an error of estimation is, by the square root of the orders. The
    interval also spans what the backtests delivered, in case the longer history gains nothing.
    """
    estimates, ends = [], []
    for test in tests:
        shortfall = test.forecast - test.saving(against)
        estimates.append(estimate := forecast - shortfall * math.sqrt(test.fitted / fitted))
        for end in test.interval(against) or ():
            ends += [end, end + estimate - test.saving(against)]
    return _spanning(float(np.average(estimates, weights=weights_of(tests))), ends, against)


def of_paying_moves(tests: Sequence[Backtest], forecast: float) -> ExpectedSaving:
    """Each backtest makes other moves, and perhaps none, so it tells only what share of a forecast
    comes true."""
    ends = [
        forecast * end / test.forecast
        for test in tests
        if test.forecast > 0
        for end in test.interval(TODAY) or ()
    ]
    return _spanning(forecast * share_delivered(tests), ends, TODAY)


def share_delivered(tests: Sequence[Backtest]) -> float:
    """The share of their forecast savings that the backtests' steps delivered."""
    if not (with_moves := [test for test in tests if test.forecast > 0]):
        return USUALLY_DELIVERED
    forecast = sum(test.forecast for test in with_moves)
    delivered, usual = sum(test.saving(TODAY) for test in with_moves), forecast / len(with_moves)
    return float(
        np.clip((delivered + USUALLY_DELIVERED * usual) / (forecast + usual), LEAST_DELIVERED, 1)
    )


def _spanning(share: float, ends: list[float], against: str) -> ExpectedSaving:
    low, high = (min(share, *ends), min(max(share, *ends), 1.0)) if ends else (None, None)
    return ExpectedSaving(share, low, high, against)
