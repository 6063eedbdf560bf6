"""The lengths that the backends and Clarabel can tell apart in floating-point arithmetic.

An instance past one of the ratios below is refused, because a proof could then rest on a difference
that is smaller than the libraries' tolerances.
"""

import math

from slaprp.errors import UnsupportedError
from slaprp.solvers.heuristics.rules import by_turnover
from slaprp.solvers.problem import Problem
from slaprp.solvers.run import SolverRun

TOLERANCE = 1e-6  # relative; a backend's solution may break a row or miss a whole number by this
UNITS_PER_PLAN = 1e5  # at most; more would drown the absolute tolerances in rounding errors

# A plan's length over the granularity, which is then 100 times the tolerance on reduced costs.
MAX_GRANULARITY_RATIO = 1e10
MAX_DEPTH_RATIO = 1e5  # an aisle over its shortest piece, so that no big-M row overlooks a pick
MAX_COST_RATIO = 1e9  # the longest trip over a plan, so that no cost nears SCIP's infinity
MAX_INTERIOR_COST_RATIO = 1e7  # the same for Clarabel, whose error grows with the largest cost


def plan_granularity(problem: Problem) -> float:
    """A length that divides the difference between any two plans, or 0 if there is none."""
    return problem.granularity * math.gcd(*(order.weight for order in problem.orders))


def unit_of_length(run: SolverRun) -> float:
    """The unit in which a backend sees lengths. They are scaled, as its tolerances are absolute."""
    return max(plan_granularity(run.problem), run.objective / UNITS_PER_PLAN) or 1.0


def proves(run: SolverRun, optimum: float) -> bool:
    """Whether a backend's optimum shows that no plan is shorter than the best one."""
    # In a long plan, a relative tolerance would span several multiples of the granularity.
    if granularity := plan_granularity(run.problem):
        return optimum > run.objective - granularity / 2
    return optimum >= run.objective * (1 - TOLERANCE)


def check_depths(name: str, problem: Problem) -> None:
    """Refuse depths that differ too much, for a formulation whose rows hold the depths of bays."""
    layout = problem.layout.require_aisles(name)
    if layout.bays > 1:
        ratio = layout.block_length / min(layout.first_bay_depth, layout.bay_pitch)
        _check(name, "an aisle's length to its end gap or bay pitch", ratio, MAX_DEPTH_RATIO)


def check_costs(name: str, problem: Problem) -> None:
    """Refuse costs that differ too much in size."""
    if not problem.orders or not (length := problem.length(by_turnover(problem))):
        return
    longest = problem.round_trips.max() * problem.demand.weights.max()
    limit = MAX_INTERIOR_COST_RATIO if name == "lp_mcf" else MAX_COST_RATIO
    _check(name, "the walk to the furthest location to a plan's length", longest / length, limit)
    if name not in ("lp", "lp_mcf") and (granularity := plan_granularity(problem)):
        what = "a plan's length to the granularity of lengths"
        _check(name, what, length / granularity, MAX_GRANULARITY_RATIO)


def _check(name: str, what: str, ratio: float, limit: float) -> None:
    if ratio > limit:
        accepted = f"{name} takes a ratio of {what} of up to {limit:.0e}"
        raise UnsupportedError(f"{accepted}, and this instance has {ratio:.3g}")
