"""Selecting the runs that a table averages, and the notes that go under the table."""

import hashlib
import json
import math
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import pandas as pd
from slaprp.runners.tracking.claims import REFUTED
from slaprp.runners.tracking.record import VERIFIED

from slaprp.errors import counted
from slaprp.solvers import SOLVERS
from slaprp.solvers.outside.checks import last_moment

from .history import history_of
from .runs import CASE, CASE_AND_METHOD, UNSOLVED, gaps
from .table import CLAIM_MARK

# A run without a plan counts as this many percent too long, or as the worst plan if that is more.
EXCESS_WITHOUT_PLAN = 100.0
NAMES_LISTED = 12  # at most, in a note
RUN = [*CASE_AND_METHOD, "seed"]  # a table has one run for each value of these columns
# A run of at least this many seconds had to wait for a core if its CPU time is below this share.
BUSY_SECONDS, BUSY_SHARE = 0.5, 0.75


class Selection(NamedTuple):
    runs: pd.DataFrame
    notes: list[str]


def select(runs: pd.DataFrame, time_limit: float | None = None) -> Selection:
    """The latest run of each case, method and seed, all with one time limit (by default the most
    common). A proof under a lower limit stands in for a missing run. A run that failed, was refused
    or came late counts as unsolved at the limit."""
    ended = runs[runs.outcome != "interrupted"]
    readable = ended[~_had_no_instance(ended)]
    # Ctrl-C says nothing about a solver, so it does not undo what an earlier run showed.
    ranked = readable.assign(cancelled=readable.status == "cancelled").sort_values(
        ["cancelled", "started"], ascending=[True, False], kind="stable"
    )
    is_repeated = ranked.duplicated([*RUN, "time_limit"])
    latest = ranked[~is_repeated]
    if time_limit is None and len(readable):
        time_limit = _raised_limit(latest, readable.time_limit.mode().max())
    time_limit = time_limit or 0
    is_lower = latest.time_limit < time_limit
    usable = pd.concat([latest[latest.time_limit == time_limit], latest[is_lower & latest.proved]])
    chosen = usable.sort_values("cancelled", kind="stable").drop_duplicates(RUN)
    repeated = ranked[is_repeated & (ranked.time_limit == time_limit)]
    failures = int((repeated.outcome == "failed").sum())
    # Leaving these out flatters a method whose earlier proofs count, so they are named apart.
    unproved = len(pd.concat([chosen, latest[is_lower]]).drop_duplicates(RUN)) - len(chosen)
    left_out = {
        "interrupted": len(runs) - len(ended),
        "whose instance could not be read": len(ended) - len(readable),
        "UNPROVED under a lower limit and not repeated": unproved,
        "with another time limit": len(readable) - len(chosen) - len(repeated) - unproved,
        "that failed before a repeat": failures,
        "with a later repeat": len(repeated) - failures,
    }
    listed = ", ".join(f"{count} {why}" for why, count in left_out.items() if count)
    chosen = chosen.assign(earlier=chosen.time_limit < time_limit, time_limit=float(time_limit))
    chosen = _as_counted(chosen.drop(columns="cancelled"))
    return Selection(chosen, [f"Runs left out: {listed}."] if listed else [])


def conditions(runs: pd.DataFrame) -> list[str]:
    """Notes on the time limit, machine, commit, seeds, failures and claims of selected runs."""
    if runs.empty:
        return ["There are no runs for this table."]
    limit = runs.time_limit.iloc[0]
    notes = [f"Time limit: {limit:g} s." if limit != math.inf else "Time limit: none."]
    notes += [*earlier_proofs(runs), *provenance(runs), *busy_machine(runs), *_edited_solvers(runs)]
    notes += [*_seeds(runs), *_unsolved(runs), *_continued(runs), *verified_bounds(runs)]
    return notes + [f"{CLAIM_MARK} marks a figure that rests on a claim. {n}" for n in claims(runs)]


def claims(runs: pd.DataFrame) -> list[str]:
    """A note on the claims that are not confirmed, if there are any."""
    said = "Claimed by outside code, and not confirmed by a solver of slaprp"
    return _bounds_by_method(said, runs[runs.claimed])


def verified_bounds(runs: pd.DataFrame) -> list[str]:
    """A note on the bounds whose proofs the checker has accepted, if there are any."""
    return _bounds_by_method("Verified by the checker", runs[runs.claim == VERIFIED])


def _bounds_by_method(said: str, runs: pd.DataFrame) -> list[str]:
    parts = [
        f"{method} {counted(len(proved), 'bound')}, with {counted(int(proved.sum()), 'proof')}"
        for method, proved in runs.groupby("method").proved
    ]
    return [f"{said}: {'; '.join(parts)}."] if parts else []


def earlier_proofs(runs: pd.DataFrame) -> list[str]:
    """A note on the selected runs that were made under a lower limit, if there are any."""
    counts = sorted(runs.method[runs.earlier].value_counts().items())
    listed = "; ".join(f"{method} {counted(int(count), 'proof')}" for method, count in counts)
    return [f"Counted from earlier runs under a lower time limit: {listed}."] if counts else []


def busy_machine(runs: pd.DataFrame) -> list[str]:
    """A note on the selected runs that had a core for only a part of their time, if any did."""
    timed = runs[(runs.outcome == "result") & (runs.seconds >= BUSY_SECONDS)]
    if (busy := timed[timed.cpu_seconds < BUSY_SHARE * timed.seconds]).empty:
        return []
    share = busy.cpu_seconds.sum() / busy.seconds.sum()
    return [
        f"BUSY machine: in {counted(len(busy), 'run')} of {abridged(sorted(set(busy.method)))}, "
        f"CPU time was only {share:.0%} of the time. The machine was busy, or the solver waited."
    ]


def provenance(runs: pd.DataFrame) -> list[str]:
    """Notes on the machines and commits of the runs."""
    notes = []
    for what in ("machine", "commit"):
        shortened = runs[what].str.replace(r"^([0-9a-f]{10})[0-9a-f]{30}", r"\1", regex=True)
        if len(counts := shortened.value_counts()) == 1:
            notes.append(f"{what.capitalize()}: {counts.index[0]}.")
        elif len(counts):
            listed = "; ".join(
                f"{name} ({counted(int(n), 'run')})" for name, n in sorted(counts.items())
            )
            notes.append(f"MIXED {what}s: {listed}.")
    return notes


def statuses(runs: pd.DataFrame) -> pd.Series:
    """Each run's status, with `late` for every run that ended late, and `refuted` for a claim that
    a plan has refuted."""
    return runs.status.mask(runs.outcome == "late", "late").mask(runs.claim == REFUTED, REFUTED)


def abridged(names: list[str]) -> str:
    """The first few names, for a note or a message."""
    more = f" and {len(names) - NAMES_LISTED} more" if len(names) > NAMES_LISTED else ""
    return ", ".join(names[:NAMES_LISTED]) + more


def _raised_limit(latest: pd.DataFrame, limit: float) -> float:
    """The highest limit under which the unproved runs of `limit` were all repeated or, in between,
    proved. So a sweep with `only_unproved` raises the limit, and a stray longer run does not."""
    unproved = set(_keys(latest[(latest.time_limit == limit) & ~latest.proved]))
    for higher, runs in latest[latest.time_limit > limit].groupby("time_limit"):
        if unproved and unproved <= set(_keys(runs)):
            limit = higher
        unproved -= set(_keys(runs[runs.proved]))
    return limit


def _keys(runs: pd.DataFrame) -> Iterator[tuple[object, ...]]:
    return runs[RUN].itertuples(index=False, name=None)


def _had_no_instance(runs: pd.DataFrame) -> pd.Series:
    """Marks the runs on an unreadable file. Their instance's hash is that of the error message."""
    bad = runs[runs.status == "bad_input"]
    hashes = [hashlib.sha256(json.dumps(text).encode()).hexdigest()[:20] for text in bad.reason]
    return runs.content.isin(hashes)


def _as_counted(runs: pd.DataFrame) -> pd.DataFrame:
    """Gives unsolved runs the figures that they count with, and adds the columns `horizon` (the
    time limit, or else the longest time), `to_proof` (seconds, or `horizon`), `excess`, `root_gap`
    and `claimed_proof`."""
    runs = runs.assign(horizon=runs.time_limit.replace(math.inf, runs.seconds.max()))
    unsolved, late = runs.outcome.isin(UNSOLVED), runs[runs.outcome == "late"]
    runs.loc[unsolved, ["objective", "bound", "root_bound"]] = np.nan
    runs.loc[unsolved, "history"] = ""
    for run in late.itertuples():
        rows = history_of(run)
        in_time = rows[rows[:, 0] <= last_moment(run.time_limit)]
        runs.at[run.Index, "history"] = json.dumps(in_time[1:].tolist())
        runs.at[run.Index, "objective"], runs.at[run.Index, "bound"] = in_time[-1, 1:]
    runs["claimed"] &= runs.bound.notna() | runs.proved
    runs["claimed_proof"] = runs.claimed & runs.proved
    runs["root_gap"] = gaps(runs.assign(objective=runs.best, bound=runs.root_bound))
    runs["root_gap"] = runs.root_gap.where(runs.root_bound.notna())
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
    """The `versions` of a run with a user's code end with its solver and the hash of that code.
    A built-in solver's plug-ins are told apart by the method."""
    names = runs.method.where(runs.solver.isin(SOLVERS), runs.solver)
    ends = (text.rpartition(", ")[2] for text in runs.versions)
    distinct = set(zip(names, runs.solver, ends, strict=True))
    codes = Counter(name for name, solver, end in distinct if end.startswith(f"{solver} "))
    return [
        f"MIXED code: {solver} was edited, and these runs are of {count} versions of it."
        for solver, count in sorted(codes.items())
        if count > 1
    ]


def _continued(runs: pd.DataFrame) -> list[str]:
    counts = sorted(runs.method[runs.tree_pieces > 1].value_counts().items())
    listed = "; ".join(f"{method} {counted(int(count), 'run')}" for method, count in counts)
    return [f"Continued, with the times and nodes of all pieces added: {listed}."] if counts else []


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
