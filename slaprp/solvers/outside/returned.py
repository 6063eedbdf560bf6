"""What is kept of a `Result` that a user's function returns, beside its plan and its bound."""

import dataclasses
import math
from collections.abc import Callable, Iterable
from operator import itemgetter
from typing import get_args

from slaprp.errors import number
from slaprp.result import Curve, Progress, Result, Stopped
from slaprp.solvers.outside import checks
from slaprp.solvers.outside.reports import BOUNDS, COUNTS, Reports


def with_returned(measured: Result, returned: Result, answered: float, reports: Reports) -> Result:
    """Add the history, figures and status of `returned` to the result that we measured.

    The returned result has its own clock, which may have started at any time in the run. So its
    end is put at `answered`, which gives its moments the latest times that they can have had.
    """
    if returned.policy != measured.policy:  # its lengths say nothing of this run's
        note = f"the solver's result is for the policy {returned.policy}, so its history is dropped"
        return dataclasses.replace(measured, notes=(*measured.notes, note))
    seconds = number("a result's seconds", returned.seconds)
    seconds = max([seconds, *(number("a moment's seconds", m.seconds) for m in returned.history)])

    def on_our_clock(at: float) -> float:
        return min(max(0.0, answered - seconds) + max(0.0, at), answered)

    stated = reports.checked_figures({"root_bound": returned.root_bound, "cuts": returned.cuts})
    root_bound = stated.get("root_bound", measured.root_bound)
    if root_bound is not None and measured.objective is not None:
        checks.check_bound(root_bound, measured.objective)
    history = [moment._replace(seconds=on_our_clock(moment.seconds)) for moment in returned.history]
    is_open = measured.status in ("feasible", "relaxation")
    is_stopped = is_open and returned.status in get_args(Stopped)
    return dataclasses.replace(
        measured,
        status=returned.status if is_stopped else measured.status,
        bound=returned.bound if measured.objective is None else measured.bound,  # not rounded
        root_bound=root_bound,
        cuts=int(stated.get("cuts") or measured.cuts),
        notes=(*map(str, returned.notes), *measured.notes),
        timings=_timings(returned, min(1.0, answered / (seconds or 1)), measured.seconds),
        history=tuple(_merged(measured, history)),
        curves=_curves(measured, returned, on_our_clock, reports),
    )


def _merged(measured: Result, stated: list[Progress]) -> Iterable[Progress]:
    """The improvements of both histories, without values that the final result does not support."""
    shortest = math.inf if measured.objective is None else measured.objective
    highest = -math.inf if measured.bound is None else measured.bound
    objective = bound = None
    for moment in sorted([*stated, *measured.history[:-1]], key=itemgetter(0)):
        before = objective, bound
        if moment.objective is not None:
            length = max(float(moment.objective), shortest)
            is_possible = moment.objective >= shortest * (1 - checks.BOUND_TOLERANCE)
            if is_possible and length < (math.inf if objective is None else objective):
                objective = length
        if moment.bound is not None and moment.bound <= highest * (1 + checks.BOUND_TOLERANCE):
            value = min(float(moment.bound), highest)
            bound = value if value > (-math.inf if bound is None else bound) else bound
        if (objective, bound) != before:
            yield Progress(moment.seconds, int(moment.nodes), objective, bound)
    yield measured.history[-1]


def _timings(returned: Result, scale: float, seconds: float) -> dict[str, float]:
    """`scale` is below 1 for a result that states more time than the run took."""
    stated = {str(name): value for name, value in returned.timings.items() if name != "python"}
    timings = {name: scale * number("a timing", value, -1, 1e9) for name, value in stated.items()}
    return timings | {"python": max(0.0, seconds - sum(timings.values()))}


def _curves(
    measured: Result, returned: Result, on_our_clock: Callable[[float], float], reports: Reports
) -> dict[str, Curve]:
    """The returned curves, except where the function has reported one of the same name."""
    curves = {}
    for name, curve in returned.curves.items():
        if name == "nodes" or name not in (*COUNTS, *BOUNDS):
            points = [(at, reports.checked_figures({name: value})) for at, value in curve]
            if kept := tuple((on_our_clock(at), one[name]) for at, one in points if one):
                curves[name] = kept
    nodes = measured.curves.get("nodes", ())
    if len(nodes) == 1:  # only the final count, which the answer added
        return curves | measured.curves | {"nodes": (*curves.get("nodes", ()), *nodes)}
    return curves | measured.curves
