"""Runs as a DataFrame, each as it was logged."""

import math
from collections.abc import Iterable

import pandas as pd
from slaprp.runners.tracking import claims
from slaprp.runners.tracking.record import FIELDS, NUMBERS, VERIFIED, Record

from slaprp.solvers.outside.checks import last_moment

from . import instances

CASE = ["content", "policy"]  # the columns that identify a case
CASE_AND_METHOD = [*CASE, "method"]
# The solvers that give a root bound and no plan, with their names in the paper.
RELAXATIONS = {"lp": "LP", "lp_mcf": "LP-MCF", "dw": "DW", "dw_sl1": "DW+SL1", "dw_sl": "DW+SL"}
WITH_RESULT = ("optimal", "time_limit", "node_limit", "feasible", "relaxation")  # statuses
GRADES = [
    "claim",
    "claimed",
    "outcome",
    "proved",
    "verified",
]  # the columns that other runs have a say in
UNSOLVED = ("failed", "refused", "late")  # the outcomes that count as unsolved at the limit


def frame(records: Iterable[Record]) -> pd.DataFrame:
    """One row a run, with the fields of `Record` and these columns:

    content: The same for all runs of one instance, whatever its name.
    label: A name for `content` that no other instance has.
    published: The name under which that content is published, if it is.
    claim: For a bound from outside code, `claimed`, `confirmed` or `refuted`. For a bound with a
        verified proof, `verified`. Else empty.
    claimed: Whether `claim` is `claimed`.
    outcome: `result`, `failed`, `refused`, `late` or `interrupted`. A refuted run has failed.
    proved: Whether the run proved its plan optimal, or claims so, in time.
    verified: Whether the run is proved, and the checker has accepted its proof.
    best: The shortest plan that any run found for the case: the instance and policy.
    """
    records, columns = list(records), (*FIELDS, "method")
    runs = pd.DataFrame([[getattr(r, name) for name in columns] for r in records], columns=columns)
    runs = runs.astype(dict.fromkeys((*NUMBERS, "time_limit"), float))
    runs["content"] = instances.contents(runs)
    runs["published"] = instances.published_names(runs)
    runs["label"] = instances.labels(runs)
    runs["time_limit"] = runs.time_limit.fillna(math.inf)
    runs["best"] = runs.groupby(CASE).objective.transform("min")
    runs["claim"] = pd.Series(claims.verdicts(records, runs.content), dtype=str)
    runs["claimed"] = runs.claim == claims.CLAIMED
    runs["outcome"] = _outcomes(runs).mask(runs.claim == claims.REFUTED, "failed")
    runs["proved"] = (runs.status == "optimal") & (runs.outcome == "result")
    runs["verified"] = runs.proved & (runs.claim == VERIFIED)
    runs["gap"] = runs.gap.fillna(gaps(runs))
    return runs


def gaps(runs: pd.DataFrame) -> pd.Series:
    """The optimality gaps in percent. A missing bound counts as 0."""
    return (100 * (1 - runs.bound.fillna(0) / runs.objective)).mask(runs.objective == 0, 0)


def _outcomes(runs: pd.DataFrame) -> pd.Series:
    named = dict.fromkeys(WITH_RESULT, "result")
    named |= {"unsupported": "refused", "late": "late", "interrupted": "interrupted"}
    outcomes = runs.status.map(lambda status: named.get(status, "failed")).astype(str)
    # Only a user's solver gets the status `late`, so the times of all runs are checked here.
    finished = (outcomes == "result") & (runs.status != "time_limit")
    return outcomes.mask(finished & (runs.seconds > last_moment(runs.time_limit)), "late")
