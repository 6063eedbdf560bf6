"""Selecting the runs that a table averages, and the notes that go under the table."""

import hashlib
import json
import math
from collections import Counter
from typing import NamedTuple

import numpy as np
import pandas as pd

from slaprp.solvers.outside.checks import last_moment

from .history import history_of
from .runs import CASE, CASE_AND_METHOD, UNSOLVED, gaps

# A run without a plan counts as this many percent too long, or as the worst plan if that is more.
EXCESS_WITHOUT_PLAN = 100.0
NAMES_LISTED = 12  # at most, in a note


class Selection(NamedTuple):
    runs: pd.DataFrame
    notes: list[str]


def select(runs: pd.DataFrame, time_limit: float | None = None) -> Selection:
    """The latest run of each case, method and seed, all with one time limit (by default the most
    common). A run that failed, was refused or came late counts as unsolved at that limit."""
    ended = runs[runs.outcome != "interrupted"]
    readable = ended[~_had_no_instance(ended)]
    if time_limit is None and len(readable):
        time_limit = readable.time_limit.mode().max()
    limited = readable[readable.time_limit == time_limit]
    # Ctrl-C says nothing about a solver, so it does not undo what an earlier run showed.
    ranked = limited.assign(cancelled=limited.status == "cancelled").sort_values(
        ["cancelled", "started"], ascending=[True, False], kind="stable"
    )
    is_repeated = ranked.duplicated([*CASE_AND_METHOD, "seed"])
    failures = int((ranked.outcome[is_repeated] == "failed").sum())
    left_out = {
        "that were interrupted": len(runs) - len(ended),
        "whose instance could not be read": len(ended) - len(readable),
        "with another time limit": len(readable) - len(limited),
        "that failed and were repeated": failures,
        "with a later repeat": int(is_repeated.sum()) - failures,
    }
    listed = ", ".join(f"{count} {why}" for why, count in left_out.items() if count)
    chosen = _as_counted(limited.loc[ranked.index[~is_repeated]])
    return Selection(chosen, [f"Runs left out: {listed}."] if listed else [])


def conditions(runs: pd.DataFrame) -> list[str]:
    """Notes on the time limit, machine, commit, seeds and failures of selected runs."""
    if runs.empty:
        return ["There are no runs for this table."]
    limit = runs.time_limit.iloc[0]
    stated = f"Time limit: {limit:g} s." if limit != math.inf else "Time limit: none."
    return [stated, *provenance(runs), *_edited_solvers(runs), *_seeds(runs), *_unsolved(runs)]


def provenance(runs: pd.DataFrame) -> list[str]:
    """Notes on the machines and commits of the runs."""
    notes = []
    for what in ("machine", "commit"):
        shortened = runs[what].str.replace(r"^([0-9a-f]{10})[0-9a-f]{30}", r"\1", regex=True)
        if len(counts := shortened.value_counts()) == 1:
            notes.append(f"{what.capitalize()}: {counts.index[0]}.")
        elif len(counts):
            listed = "; ".join(f"{name} ({count} runs)" for name, count in sorted(counts.items()))
            notes.append(f"MIXED {what}s: {listed}.")
    return notes


def statuses(runs: pd.DataFrame) -> pd.Series:
    """Each run's status, with `late` for every run that ended late."""
    return runs.status.mask(runs.outcome == "late", "late")


def abridged(names: list[str]) -> str:
    """The first few names, for a note or a message."""
    more = f" and {len(names) - NAMES_LISTED} more" if len(names) > NAMES_LISTED else ""
    return ", ".join(names[:NAMES_LISTED]) + more


def _had_no_instance(runs: pd.DataFrame) -> pd.Series:
    """Marks the runs on an unreadable file. Their instance's hash is that of the error message."""
    bad = runs[runs.status == "bad_input"]
    hashes = [hashlib.sha256(json.dumps(text).encode()).hexdigest()[:20] for text in bad.reason]
    return runs.content.isin(hashes)


def _as_counted(runs: pd.DataFrame) -> pd.DataFrame:
    """Gives unsolved runs the figures that they count with, and adds three columns: `horizon` (the
    time limit, or else the longest time), `to_proof` (seconds, or `horizon`) and `excess`."""
    runs = runs.assign(horizon=runs.time_limit.replace(math.inf, runs.seconds.max()))
    unsolved, late = runs.outcome.isin(UNSOLVED), runs[runs.outcome == "late"]
    runs.loc[unsolved, ["objective", "bound"]] = np.nan
    runs.loc[unsolved, "history"] = ""
    for run in late.itertuples():
        rows = history_of(run)
        in_time = rows[rows[:, 0] <= last_moment(run.time_limit)]
        runs.at[run.Index, "history"] = json.dumps(in_time[1:].tolist())
        runs.at[run.Index, "objective"], runs.at[run.Index, "bound"] = in_time[-1, 1:]
    has_cpu_time = runs.cpu_seconds.notna().groupby(runs.method).transform("any")
    runs["cpu_seconds"] = runs.cpu_seconds.mask(unsolved & has_cpu_time, runs.horizon)
    runs["seconds"] = runs.seconds.mask(unsolved, runs.horizon)
    runs["to_proof"] = runs.seconds.where(runs.proved, runs.horizon)
    runs["gap"] = runs.gap.mask(unsolved, gaps(runs)).fillna(100)
    excess = 100 * (runs.objective / runs.best.where(runs.best > 0) - 1)
    excess = excess.mask(runs.objective == runs.best, 0)
    worst = excess.groupby([runs[key] for key in CASE]).transform("max")
    runs["excess"] = excess.fillna(np.fmax(worst, EXCESS_WITHOUT_PLAN))
    return runs


def _edited_solvers(runs: pd.DataFrame) -> list[str]:
    """The `versions` of a user's solver end with its name and the hash of its code."""
    ends = set(zip(runs.solver, (text.rpartition(", ")[2] for text in runs.versions), strict=True))
    codes = Counter(solver for solver, end in ends if end.startswith(f"{solver} "))
    return [
        f"MIXED code: {solver} was edited, and these runs are of {count} versions of it."
        for solver, count in sorted(codes.items())
        if count > 1
    ]


def _seeds(runs: pd.DataFrame) -> list[str]:
    counts = runs.groupby(CASE_AND_METHOD).size()
    if counts.max() == 1:
        return []
    span = f"{counts.min()} to " * int(counts.min() < counts.max()) + str(counts.max())
    return [
        f"Seeds: {span} for each instance, policy and method, which counts as their mean. After ± "
        "is the standard deviation that a figure has from the choice of one seed."
    ]


def _unsolved(runs: pd.DataFrame) -> list[str]:
    unsolved = runs[runs.outcome.isin(UNSOLVED)]
    if unsolved.empty:
        return []
    parts = [
        f"{method} " + ", ".join(f"{n} {status}" for status, n in group.value_counts().items())
        for method, group in statuses(unsolved).groupby(unsolved.method)
    ]
    limited = runs.time_limit.iloc[0] != math.inf
    moment = "the limit" if limited else f"the time of the longest run, {runs.horizon.max():.3g} s"
    return [f"Runs that count as unsolved at {moment}: {'; '.join(parts)}."]
