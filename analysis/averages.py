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


def over_seeds(runs: pd.DataFrame, measures: Sequence[str]) -> pd.DataFrame:
    """One row for each case and method. Each measure becomes its mean over the seeds, and the new
    columns `MEASURE_variance` and `seeds` hold its sample variance and the number of seeds."""
    keys = [runs[key] for key in CASE_AND_METHOD]
    groups = runs[list(measures)].astype(float).groupby(keys)
    variances = groups.transform("var").add_suffix("_variance")
    seeds = runs.seed.groupby(keys).transform("size")
    means = runs.assign(**groups.transform("mean"), **variances, seeds=seeds)
    return means.drop_duplicates(CASE_AND_METHOD)


def mean(cases: pd.DataFrame, measure: str) -> Cell:
    """The mean over the cases that have the measure. The spread comes from repeated cases."""
    values = cases[measure]
    if not (count := values.count()):
        return Cell(math.nan)
    spread = math.sqrt(cases[f"{measure}_variance"].mean() / count)
    return Cell(float(values.mean()), partial=bool(count < len(cases)), spread=spread)


def total(cases: pd.DataFrame, measure: str) -> Cell:
    variance = cases[f"{measure}_variance"].mean() * len(cases)
    return Cell(float(cases[measure].sum()), spread=math.sqrt(variance), is_count=True)


def shifted_geometric_mean(cases: pd.DataFrame, logarithm: str, shift: float) -> Cell:
    """`logarithm` is the name of the column that holds log(value + shift)."""
    cell = mean(cases, logarithm)
    assert cell.value is not None
    shifted = float(np.exp(cell.value))
    return cell._replace(value=shifted - shift, spread=shifted * cell.spread)  # to first order
