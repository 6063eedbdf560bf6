"""Paired tests of one method against another. An instance is one observation: its seeds and its
policies are not independent of each other, so they are averaged first."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from slaprp.layout import Floats

from .averages import SECONDS_SHIFT
from .runs import CASE_AND_METHOD

LEVEL = 0.05  # of the tests; intervals cover 1 - LEVEL
DIGITS = 9  # differences that agree in these decimals are ties
# Up to these numbers of differences the test is exact; above, the normal approximation is close.
EXACT_WITHOUT_TIES, EXACT_WITH_TIES = 50, 13


class Measure(NamedTuple):
    """What two methods are compared in. Less is better."""

    title: str
    column: str  # of the selected runs
    is_ratio: bool = False  # compared by logarithms, and shown as a ratio

    def values(self, runs: pd.DataFrame) -> pd.Series:
        return np.log(runs[self.column] + SECONDS_SHIFT) if self.is_ratio else runs[self.column]

    def shown(self, value: float) -> float:
        return math.exp(min(value, 700)) if self.is_ratio else value


MEASURES = {
    "time": Measure("time to proof", "to_proof", is_ratio=True),
    "gap": Measure("gap", "gap"),
    "excess": Measure("excess", "excess"),
}


class Difference(NamedTuple):
    """A first method against a second. A figure that the instances do not determine is NaN."""

    wins: int  # instances on which the first is better
    ties: int
    losses: int
    estimate: float  # the mean of first minus second, or their mean ratio
    low: float  # the ends of the estimate's confidence interval
    high: float
    p: float  # of the signed-rank test
    winner: int  # 1 for the first, -1 for the second, and 0 if the ranks and the mean disagree

    @property
    def instances(self) -> int:
        return self.wins + self.ties + self.losses

    def verdict(self, first: str, second: str, p: float) -> str:
        """In words, given the p-value after any correction."""
        if not self.wins and not self.losses:
            return "all tied"
        if p <= LEVEL:
            better = first if self.winner > 0 else second
            return f"{better} is better" if self.winner else "the ranks and the mean disagree"
        # Even if all of them agreed, the two-sided test would give this p-value.
        smallest_p = 2 * 0.5 ** (self.wins + self.losses)
        return "too few instances differ" if smallest_p > LEVEL else "no difference shown"


def by_instance(runs: pd.DataFrame, measure: Measure) -> pd.DataFrame:
    """A row for each instance and a column for each method, from runs on common cases."""
    cases = measure.values(runs).groupby([runs[key] for key in CASE_AND_METHOD]).mean()
    return cases.groupby(["content", "method"]).mean().unstack()


def difference(first: pd.Series, second: pd.Series, measure: Measure) -> Difference:
    """The mean difference with Student's interval, and Wilcoxon's signed-rank test."""
    from scipy import stats

    differences = (first - second).dropna().to_numpy()
    rounded = differences.round(DIGITS)
    count, unequal = len(differences), rounded[rounded != 0]
    center, half_width = differences.mean() if count else math.nan, math.nan
    if len(np.unique(rounded)) > 1:  # equal differences would claim an interval of no width
        half_width = stats.t.ppf(1 - LEVEL / 2, count - 1) * stats.sem(differences)
    signed_ranks = np.sign(unequal) * stats.rankdata(np.abs(unequal))
    by_ranks, wins = np.sign(signed_ranks.sum()), int((unequal < 0).sum())
    return Difference(
        wins=wins,
        ties=count - len(unequal),
        losses=len(unequal) - wins,
        estimate=measure.shown(center),
        low=measure.shown(center - half_width),
        high=measure.shown(center + half_width),
        p=_signed_rank_test(signed_ranks),
        winner=-int(by_ranks) if by_ranks == np.sign(center) else 0,
    )


def holm(p_values: Sequence[float]) -> Floats:
    """Holm's adjustment, which limits the chance of any false finding. NaN is no test."""
    p = np.array(p_values, float)
    tests = int(np.isfinite(p).sum())
    order = np.argsort(p)[:tests]
    p[order] = np.minimum(np.maximum.accumulate(p[order] * np.arange(tests, 0, -1)), 1)
    return p


def _signed_rank_test(signed_ranks: Floats) -> float:
    from scipy import stats

    count = len(signed_ranks)
    if count <= 1:
        return 1.0 if count else math.nan
    has_ties = len(np.unique(np.abs(signed_ranks))) < count
    if has_ties and count <= EXACT_WITH_TIES:  # tries every choice of signs, so nothing is drawn
        test = stats.permutation_test(
            (signed_ranks,), np.sum, permutation_type="samples", n_resamples=np.inf, vectorized=True
        )
    else:
        method = "exact" if not has_ties and count <= EXACT_WITHOUT_TIES else "approx"
        test = stats.wilcoxon(signed_ranks, correction=True, method=method)
    return float(test.pvalue)
