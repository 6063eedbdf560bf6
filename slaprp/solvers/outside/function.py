"""A user's function from an instance to an assignment."""

import dataclasses
import math
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from slaprp.errors import number
from slaprp.layout import Location
from slaprp.result import Result
from slaprp.solvers.outside import checks
from slaprp.solvers.run import SolverRun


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


Function = Callable[..., Mapping[str, Location] | Answer | Result]


def call_function(function: Function, run: SolverRun, options: Mapping[str, Any]) -> Result:
    """A function cannot be stopped, so an answer after the time limit is kept, as `late`."""
    problem, clock = run.problem, run.clock
    time_limit = clock.remaining if math.isfinite(clock.limit) else None
    answer = function(
        problem.instance, policy=problem.policy, time_limit=time_limit, seed=run.seed, **options
    )
    answered = clock.seconds
    if not isinstance(answer, Answer | Result):
        answer = Answer(answer)
    run.nodes = int(answer.nodes)
    checks.offer(run, answer.assignment)
    if answer.bound is not None:
        checks.check_bound(number("a solver's bound", answer.bound, -math.inf), run.objective)
        run.raise_bound(answer.bound)
    name = getattr(function, "__name__", type(function).__name__)
    result = run.result(name, finished=not clock.interrupted)
    if answered <= checks.last_moment(clock.limit):
        return checks.in_time(result, clock.limit)
    if result.status == "interrupted":
        return result
    note = f"the solver answered after {answered:.2f} s, with a time limit of {clock.limit:g} s"
    return dataclasses.replace(result, status="late", notes=(*result.notes, note))
