"""What a user's solver reports as it goes, and the journal that outlasts a killed solver."""

import dataclasses
import json
import math
import re
from collections.abc import Iterable, Mapping
from numbers import Real
from typing import IO, Any

import numpy as np

from slaprp.core.clock import Clock
from slaprp.errors import InputError, number
from slaprp.kernels.compiler_lock import off_the_clock
from slaprp.layout import Ints
from slaprp.result import Result
from slaprp.solvers.outside import checks
from slaprp.solvers.problem import Problem
from slaprp.solvers.run import REPORT_EVERY, SolverRun

COUNTS, BOUNDS = ("nodes", "cuts"), ("bound", "root_bound")  # the figures that are not metrics
OUR_NAMES = re.compile(r"assignment|objective|gap|seconds(_.*)?|cpu_seconds|peak_megabytes")
METRIC_NAME = re.compile(r"[^\W\d][\w-]{0,99}")  # what MLflow takes, and safe in a file's name
MAX_METRICS, MAX_COUNT = 100, 1e18
# After this many lines, a journal gets a report that improves nothing only a few times a second.
FULL_JOURNAL = 10_000


class Reports:
    """Checks a solver's plans and figures, and passes them on to its run.

    Each report is also a line of JSON in `journal`, if that is given, for `recover` to read.
    """

    def __init__(self, run: SolverRun, initial_plan: object, journal: IO[bytes] | None) -> None:
        self.run, self._journal = run, journal
        with off_the_clock():
            self._checker = checks.PlanChecker(run.problem)
        # As reported: the run's bound is rounded and capped, and the run lacks a refused plan.
        self._bound, self._shortest = -math.inf, math.inf
        self._metrics: set[str] = set()
        self._lines, self._written_at = 0, 0.0
        self.initial_plan: dict[str, Any] | None = None  # as a solver gets it
        if initial_plan is not None:
            run.initial_plan = self._checker.initial_plan(initial_plan)
            given: Any = getattr(initial_plan, "assignment", initial_plan)
            layout = run.problem.layout
            self.initial_plan = {sku: layout.name(layout.index(at)) for sku, at in given.items()}
            self.add(self.initial_plan, {})

    def add(self, assignment: object, given: Mapping[str, Any]) -> None:
        """Take a plan, unless it is None, and figures by their names. A report with a fault raises
        `InputError`, and none of it counts."""
        run, figures = self.run, self.checked_figures(given)
        plan = None if assignment is None else self._checker.plan(assignment)
        length = run.objective if plan is None else run.problem.length(plan)
        self._shortest = min(self._shortest, length)
        bound = max(self._bound, *(figures.get(name, -math.inf) for name in BOUNDS))
        checks.check_bound(bound, self._shortest)
        self._bound, before = bound, (run.objective, run.bound)
        _apply(run, plan, length, figures)
        seconds = run.clock.seconds
        is_due = self._lines < FULL_JOURNAL or seconds > self._written_at + REPORT_EVERY
        if self._journal and (is_due or before != (run.objective, run.bound)):
            best = plan.tolist() if plan is not None and run.objective < before[0] else None
            line = [seconds, best, None if best is None else length, figures]
            self._journal.write(f"{json.dumps(line)}\n".encode())
            self._journal.flush()
            self._lines, self._written_at = self._lines + 1, seconds

    def checked_figures(self, given: Mapping[str, Any]) -> dict[str, float]:
        """The figures as floats, without those that have no value yet."""
        figures = {}
        for name, value in given.items():
            if name not in (*COUNTS, *BOUNDS) and name not in self._metrics:
                self._add_metric(name)
            if value is None:
                continue
            if name in COUNTS:
                value = number(f"a solver's {name}", value, 0, MAX_COUNT)
            elif name in BOUNDS:
                if (value := number(f"a solver's {name}", value, -math.inf)) == math.inf:
                    raise InputError(f"the solver's {name} is infinite, and so above every plan")
            elif not isinstance(value, Real):
                raise InputError(f"the metric {name} must be a number, not {value!r:.40}")
            if math.isfinite(value):
                figures[name] = float(value)
        return figures

    def result(self, solver: str, finished: bool) -> Result:
        run = self.run
        checks.check_bound(self._bound, self._shortest)  # the solver may have caught this error
        if run.plan is not None:
            return run.result(solver, finished)
        return dataclasses.replace(run.relaxation(solver, finished), bound=run.bound)

    def _add_metric(self, name: str) -> None:
        if not METRIC_NAME.fullmatch(name):
            rule = "up to 100 letters, digits, _ and -, and starts with a letter"
            raise InputError(f"a metric's name has {rule}; {name[:40]!r} does not")
        if OUR_NAMES.fullmatch(name):
            raise InputError(f"slaprp measures {name} itself; give your metric another name")
        if len(self._metrics) == MAX_METRICS:
            raise InputError(f"a solver has at most {MAX_METRICS} metrics, and {name} is one more")
        self._metrics.add(name)


def recover(
    journal: Iterable[bytes], problem: Problem, solver: str, time_limit: float, seconds: float
) -> Result | None:
    """The result of a solver that was ended after `seconds`, or None if it had reported no plan.
    Reports after the time limit count only if no plan came in time, and the result is then late."""
    clock, last_moment = _ReplayClock(time_limit), checks.last_moment(time_limit)
    run, is_late = SolverRun(problem, clock), False
    for line in journal:
        if not line.endswith(b"\n"):  # the solver died while writing it
            break
        clock.now, plan, length, figures = json.loads(line)
        if clock.now > last_moment and run.plan is not None and not is_late:
            break
        is_late = clock.now > last_moment
        _apply(run, None if plan is None else np.array(plan, np.int64), length, figures)
    if run.plan is None:
        return None
    clock.now = max(clock.now, seconds)
    result = run.result(solver, finished=False)
    result = dataclasses.replace(result, is_claim=result.bound is not None, timings={})
    if is_late:
        return dataclasses.replace(result, status="late")
    return checks.in_time(result, time_limit)


class _ReplayClock(Clock):
    now = 0.0

    @property
    def seconds(self) -> float:
        return self.now


def _apply(run: SolverRun, plan: Ints | None, length: float, figures: Mapping[str, float]) -> None:
    metrics = dict(figures)
    run.nodes, run.cuts = int(metrics.pop("nodes", run.nodes)), int(metrics.pop("cuts", run.cuts))
    run.root_bound = metrics.get("root_bound", run.root_bound)
    if plan is not None:
        run.keep_if_shorter(plan, length)
    if bounds := [metrics.pop(name) for name in BOUNDS if name in metrics]:
        run.raise_bound(max(bounds))
    run.record(metrics)
