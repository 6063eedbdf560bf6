"""Checking a run's proof, off the run's clock, and what the outcome makes of its result."""

import dataclasses
import time
from collections.abc import Callable
from typing import Any

import slaprp
from slaprp import ProofError, Result, UnsupportedError

from ..tracking.claims import CONFIRMING_TOLERANCE
from ..tracking.record import BAD_PROOF, REJECTED, UNCHECKED, VERIFIED, WEAKER
from .job import Job
from .pieces import PROOF

VERIFYING = "verifying the proof"

Fields = dict[str, Any]  # of a record


def verified(job: Job, result: Result, tell: Callable[[str], object]) -> tuple[Result, Fields]:
    """The result with a note on its proof, and the fields of its record that the check decides."""
    file, began = job.files.folder / PROOF, time.perf_counter()
    if not file.exists() and job.own:
        return _noted(result, "the solver wrote no proof"), {}

    def show(share: float, _lines: int) -> None:
        tell(f"{VERIFYING}: {share:.0%}")

    tell(VERIFYING)
    try:
        verdict = slaprp.verify(job.instance, file, show)
        result, fields = _judged(job, result, verdict.policy, verdict.bound)
    except ProofError as error:
        line = f"line {error.line}: " if error.line else ""
        result, fields = _rejected(result, f"{line}{error.cause}")
    except (KeyboardInterrupt, MemoryError, UnsupportedError) as error:
        cause = str(error) or ("out of memory" if isinstance(error, MemoryError) else "stopped")
        return _noted(result, f"the proof is unchecked: {cause}"), {"verification": UNCHECKED}
    return result, fields | {"verify_seconds": round(time.perf_counter() - began, 3)}


def _judged(job: Job, result: Result, policy: str, proved: float) -> tuple[Result, Fields]:
    """A proof that holds counts only if it is a proof of what the run states."""
    if policy != job.policy:
        return _rejected(result, f"it is for the policy {policy}, not {job.policy}")
    reached = proved * (1 + CONFIRMING_TOLERANCE)
    if result.bound is not None and result.bound > reached:
        shortfall = f"it proves the bound {proved:.10g}, but the run states {result.bound:.10g}"
        if result.status == "optimal" and not result.is_claim:
            return _rejected(result, shortfall)
        return _noted(result, f"the proof is too weak: {shortfall}"), {"verification": WEAKER}
    # A solver that ended in time need not state the bound that its proof has.
    if job.own and result.status == "feasible" and result.objective is not None:
        result = _with_bound(result, result.objective if result.objective <= reached else proved)
    if result.bound is None:
        return _noted(result, f"the proof holds for {proved:.10g}, but the run states no bound"), {}
    what = "the plan is optimal" if result.status == "optimal" else "no plan is below the bound"
    result = _noted(dataclasses.replace(result, is_claim=False), f"the proof is verified: {what}")
    return result, {"verification": VERIFIED}


def _with_bound(result: Result, bound: float) -> Result:
    history = (*result.history[:-1], result.history[-1]._replace(bound=bound))
    status: Any = "optimal" if bound == result.objective else result.status
    return dataclasses.replace(result, status=status, bound=bound, history=history)


def _rejected(result: Result, cause: str) -> tuple[Result, Fields]:
    """The plan has been measured and is kept, but nothing is believed of the bounds."""
    history = tuple(moment._replace(bound=None) for moment in result.history)
    result = dataclasses.replace(
        result, status="feasible", bound=None, root_bound=None, is_claim=False, history=history
    )
    reason = f"the proof is rejected: {cause}"
    return _noted(result, reason), {"status": BAD_PROOF, "reason": reason, "verification": REJECTED}


def _noted(result: Result, note: str) -> Result:
    return dataclasses.replace(result, notes=(*result.notes, note))
