"""A run's objective and bound over time, and the primal and dual integrals."""

import json
from typing import Any

import numpy as np
import pandas as pd

from slaprp.layout import Floats


def history_of(run: Any) -> Floats:
    """Rows of seconds, objective and bound, from 0 s on. NaN is no plan or no bound yet."""
    logged = json.loads(run.history or "[]") or [[run.seconds, run.objective, run.bound]]
    return np.array([[0, None, None], *logged], float)


def state_at(run: Any, times: Floats) -> Floats:
    """The objective and bound that the run had at each of the times."""
    rows = history_of(run)
    return rows[np.searchsorted(rows[:, 0], times, side="right") - 1, 1:]


def with_integrals(runs: pd.DataFrame) -> pd.DataFrame:
    """Adds `primal_integral` and `dual_integral`, in seconds, to selected runs."""
    needed = runs[["history", "seconds", "objective", "bound", "best", "horizon"]]
    both = np.array([_integrals(run) for run in needed.itertuples()]).reshape(-1, 2)
    return runs.assign(primal_integral=both[:, 0], dual_integral=both[:, 1])


def _integrals(run: Any) -> Floats:
    """The distance of a value to the best plan is their difference over the larger of the two,
    and 1 while there is no value. The last value holds until the time limit."""
    rows = history_of(run)
    durations = np.diff(np.minimum(rows[:, 0], run.horizon), append=run.horizon)
    values = np.maximum(rows[:, 1:], 0)
    larger = np.maximum(np.maximum(values, run.best), np.finfo(float).tiny)
    return durations @ np.nan_to_num(np.abs(values - run.best) / larger, nan=1)
