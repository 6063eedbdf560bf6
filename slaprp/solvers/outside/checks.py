"""The checks on the plans, the bounds and the time of a user's function or program."""

import dataclasses
from collections.abc import Mapping

import numpy as np

from slaprp import evaluator
from slaprp.errors import InputError
from slaprp.layout import Location
from slaprp.result import Result
from slaprp.solvers.problem import Problem
from slaprp.solvers.run import SolverRun

# A solver that stops right at its limit still needs a moment to answer. More would forgive
# solvers that seldom look at the clock, and give them an edge over those that do.
ALLOWANCE_SECONDS, ALLOWANCE_SHARE = 0.2, 0.01
BOUND_TOLERANCE = 1e-9  # relative; a bound may pass the optimum by this much rounding noise


def last_moment(time_limit: float) -> float:
    """The time limit with its allowance: the latest time at which an answer counts."""
    return time_limit * (1 + ALLOWANCE_SHARE) + ALLOWANCE_SECONDS


def in_time(result: Result, time_limit: float) -> Result:
    """Cap the times of an answer that came in time, so that checking it does not make it late."""
    last = last_moment(time_limit)
    history = tuple(moment._replace(seconds=min(moment.seconds, last)) for moment in result.history)
    return dataclasses.replace(result, seconds=min(result.seconds, last), history=history)


def offer(run: SolverRun, assignment: Mapping[str, Location]) -> None:
    """Offer a user's plan to the run. Raises `PlanError` if `assignment` is not a plan."""
    problem = run.problem
    evaluator.evaluate(problem.instance, assignment, problem.policy)
    plan = [problem.layout.index(assignment[sku]) for sku in problem.skus]
    run.offer(np.array(plan, np.int64))


def check_bound(bound: float, length: float) -> None:
    if bound > length * (1 + BOUND_TOLERANCE):
        raise InputError(f"the solver's bound {bound:.12g} is above its plan's {length:.12g}")


def load_kernels(problem: Problem) -> None:
    """Load the kernels that check and measure a plan, by using them on an arbitrary plan."""
    plan = np.searchsorted(np.cumsum(problem.room), np.arange(len(problem.skus)), side="right")
    problem.length(plan)
    evaluator.routes(problem.instance, problem.assignment(plan), problem.policy)
