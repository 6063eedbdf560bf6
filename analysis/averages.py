"""Averages in two stages: over the seeds of each case, and then over the cases, which weigh alike.

A figure's spread is the standard deviation that it would have if each case were run with one seed.
"""

import math
from collections.abc import Sequence

import numpy as np
import pandas as pd

from .runs import CASE_AND_METHOD
from .table import Cell

# Shifts keep the easiest cases, whose ratios are mostly noise, from dominating a geometric mean.
SECONDS_SHIFT, NODES_SHIFT = 1, 10
# For each measure that can rest on a claim, the column that marks the runs in which it does.
CLAIMS = dict.fromkeys(("bound", "gap", "root_gap", "dual_integral"), "claimed")
CLAIMS |= dict.fromkeys(("proved", "to_proof", "seconds", "log_seconds"), "claimed_proof")


def over_seeds(runs: pd.DataFrame, measures: Sequence[str]) -> pd.DataFrame:
    """One row for each case and method. Each measure becomes its mean over the seeds, and the new
    columns `MEASURE_variance` and `seeds` hold its sample variance and the number of seeds."""
    keys = [runs[key] for key in CASE_AND_METHOD]
    groups = runs[list(measures)].astype(float).groupby(keys)
    variances = groups.transform("var").add_suffix("_variance")
    seeds = runs.seed.groupby(keys).transform("size")
    claims = runs[["claimed", "claimed_proof"]].groupby(keys).transform("max")
    means = runs.assign(**groups.transform("mean"), **variances, **claims, seeds=seeds)
    return means.drop_duplicates(CASE_AND_METHOD)


def is_claimed(runs: pd.DataFrame, measure: str) -> bool:
    """Whether the measure rests on a claim in any of these runs or cases."""
    return measure in CLAIMS and bool(runs[CLAIMS[measure]].to_numpy().any())


def mean(cases: pd.DataFrame, measure: str) -> Cell:
    """The mean over the cases that have the measure. The spread comes from repeated cases."""
    value, count = _mean_and_count(cases[measure])
    if not count:
        return Cell(math.nan)
    spread = math.sqrt(_mean_and_count(cases[f"{measure}_variance"])[0] / count)
    return Cell(value, count < len(cases), spread, claimed=is_claimed(cases, measure))


def _mean_and_count(column: pd.Series) -> tuple[float, int]:
    """Of the values other than NaN. A table has thousands of cells, and pandas is slow on each."""
    values = column.to_numpy(float)
    present = values[~np.isnan(values)]
    return float(present.sum()) / len(present) if len(present) else math.nan, len(present)


def total(cases: pd.DataFrame, measure: str) -> Cell:
    variance = cases[f"{measure}_variance"].mean() * len(cases)
    value, claimed = float(cases[measure].sum()), is_claimed(cases, measure)
    return Cell(value, spread=math.sqrt(variance), is_count=True, claimed=claimed)


def shifted_geometric_mean(cases: pd.DataFrame, logarithm: str, shift: float) -> Cell:
    """`logarithm` is the name of the column that holds log(value + shift)."""
    cell = mean(cases, logarithm)
    assert cell.value is not None
    shifted = float(np.exp(cell.value))
    return cell._replace(value=shifted - shift, spread=shifted * cell.spread)  # to first order
