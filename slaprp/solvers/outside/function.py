"""A user's function from an instance to an assignment."""

import dataclasses
import inspect
import math
import os
import threading
from collections.abc import Callable, Mapping
from contextlib import suppress
from typing import Any, NamedTuple

from slaprp.errors import InputError, PlanError
from slaprp.kernels.compiler_lock import off_the_clock
from slaprp.layout import Location
from slaprp.result import Result
from slaprp.solvers.outside import checks
from slaprp.solvers.outside.reports import Reports
from slaprp.solvers.outside.returned import with_returned


class Answer(NamedTuple):
    """What a user's solver returns if it has a lower bound to go with its plan.

    Attributes:
        assignment: Each SKU's location.
        bound: A lower bound on the length of every plan. One that reaches the plan proves it.
        nodes: The nodes of the solver's search tree.
    """

    assignment: Mapping[str, Location]
    bound: float | None = None
    nodes: int = 0


Function = Callable[..., Mapping[str, Location] | Answer | Result | None]


class _Report:
    """The `report` that a function gets. Any of its threads may call it."""

    def __init__(self, reports: Reports) -> None:
        self._reports: Reports | None = reports
        self._lock, self._pid = threading.RLock(), os.getpid()

    def __call__(self, /, assignment: object = None, **figures: float | None) -> None:
        if os.getpid() != self._pid:
            raise InputError("report works only in the solver's own process, not in its children")
        with self._lock:
            if self._reports:
                self._reports.add(assignment, figures)
                if self._reports.run.clock.interrupted:
                    raise KeyboardInterrupt

    def close(self) -> None:
        """A thread that outlives the function no longer changes the result."""
        with self._lock:
            self._reports = None


def takes(function: Function, name: str, options: Mapping[str, Any]) -> bool:
    """Whether the function asks for `report` or `initial_plan`. A parameter of that name is the
    function's own setting if it is among the options, or its default is a flag, number or text."""
    parameter = _parameters(function).get(name)
    if parameter is None or name in options or parameter.kind is parameter.VAR_KEYWORD:
        return False
    return not isinstance(parameter.default, int | float | str | os.PathLike)


def accepts(function: Function, name: str) -> bool:
    """Whether the function can be called with this keyword."""
    parameters = _parameters(function)
    takes_any = not parameters or any(one.kind is one.VAR_KEYWORD for one in parameters.values())
    return takes_any or name in parameters


def call_function(function: Function, reports: Reports, options: Mapping[str, Any]) -> Result:
    """A function cannot be stopped, so what it finds after the time limit is kept, as `late`."""
    run, clock, report = reports.run, reports.run.clock, _Report(reports)
    name = getattr(function, "__name__", type(function).__name__)
    with off_the_clock():
        options = _arguments(function, reports, report, options)
    options["time_limit"] = clock.remaining if math.isfinite(clock.limit) else None
    try:
        answer = function(run.problem.instance, policy=run.problem.policy, seed=run.seed, **options)
    except KeyboardInterrupt:
        if run.plan is None:
            raise
        answer, clock.interrupted = None, True
    finally:
        report.close()
    answered, last_moment = clock.seconds, checks.last_moment(clock.limit)
    _add_answer(reports, answer)
    result = reports.result(name, finished=not clock.interrupted and answered <= last_moment)
    # The last moment of a history repeats the final state; the one before is the last improvement.
    improved_late = len(result.history) < 2 or result.history[-2].seconds > last_moment
    if isinstance(answer, Result):
        result = with_returned(result, answer, answered, reports)
    if answered <= last_moment:
        return checks.in_time(result, clock.limit)
    if result.status == "interrupted":
        return result
    note = f"the solver answered after {answered:.2f} s, with a time limit of {clock.limit:g} s"
    result = dataclasses.replace(result, notes=(*result.notes, note))
    if improved_late or options.get("report") is not report:
        return dataclasses.replace(result, status="late")
    return checks.in_time(result, clock.limit)  # as if it had been killed at its limit


def _arguments(
    function: Function, reports: Reports, report: _Report, options: Mapping[str, Any]
) -> dict[str, Any]:
    """The function's settings, and whichever of our optional arguments it asks for."""
    arguments, parameters = dict(options), _parameters(function)
    if takes(function, "report", options):
        arguments["report"] = report
    if takes(function, "initial_plan", options):
        arguments |= {"initial_plan": reports.initial_plan} if reports.initial_plan else {}
    elif reports.initial_plan is not None:
        reports.run.notes.append("the solver does not take initial_plan, so it started without it")
    for name in {"initial_plan", "node_limit"} & parameters.keys():
        if parameters[name].default is inspect.Parameter.empty:
            arguments.setdefault(name, None)
    if not any(one.kind is one.VAR_KEYWORD for one in parameters.values()) and parameters:
        if "node_limit" not in parameters and arguments.pop("node_limit", None) is not None:
            reports.run.notes.append("node_limit had no effect, as the solver does not take it")
        if "initial_plan" in options and "initial_plan" not in parameters:
            kind = type(options["initial_plan"]).__name__
            raise PlanError(f"initial_plan: a plan maps SKUs to locations; this is a {kind}")
    return arguments


def _add_answer(reports: Reports, answer: Any) -> None:
    if isinstance(answer, Result) and answer.objective is None and not answer.assignment:
        reports.add(None, {"bound": answer.bound, "nodes": answer.nodes or None})
        return
    if not isinstance(answer, Answer | Result):
        answer = Answer(answer)
    if answer.assignment is None and reports.run.plan is None:
        raise PlanError("the solver returned no plan, and had reported none")
    reports.add(answer.assignment, {"bound": answer.bound, "nodes": int(answer.nodes) or None})


def _parameters(function: Function) -> Mapping[str, inspect.Parameter]:
    with suppress(TypeError, ValueError):  # some compiled functions have no signature
        return inspect.signature(function).parameters
    return {}
