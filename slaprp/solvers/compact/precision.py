"""What the floating-point arithmetic of SCIP and Clarabel can tell apart.

Past each of the ratios here, a claim could rest on a difference that is below their tolerances.
"""

import math

from slaprp.errors import UnsupportedError
from slaprp.solvers.heuristics.rules import by_turnover
from slaprp.solvers.problem import Problem
from slaprp.solvers.run import SolverRun

TOLERANCE = 1e-6  # relative; SCIP lets a solution break a row or miss a whole number by so much
UNITS_PER_PLAN = 1e5  # at most; more would drown SCIP's absolute tolerances in rounding errors

MAX_STEPS = 1e10  # in a plan; one step is then 100 times SCIP's tolerance on reduced costs
MAX_DEPTH_RATIO = 1e5  # an aisle over its shortest piece, so that no big-M row overlooks a pick
MAX_COST_RATIO = 1e9  # the longest trip over a plan, so that no cost nears SCIP's infinity
MAX_INTERIOR_COST_RATIO = 1e7  # the same for Clarabel, whose error grows with the largest cost


def plan_step(problem: Problem) -> float:
    """A length that divides the difference between any two plans, or 0 if there is none."""
    return problem.granularity * math.gcd(*(order.weight for order in problem.orders))


def unit_of_length(run: SolverRun) -> float:
    """Tolerances are absolute, so SCIP sees lengths of the same size whatever their unit."""
    return max(plan_step(run.problem), run.objective / UNITS_PER_PLAN) or 1.0


def proves(run: SolverRun, optimum: float) -> bool:
    """Whether SCIP's optimum shows that no plan is shorter than the best one."""
    # Not a relative tolerance where there is a step: in a long plan it would span several.
    if step := plan_step(run.problem):
        return optimum > run.objective - step / 2
    return optimum >= run.objective * (1 - TOLERANCE)


def check_depths(name: str, problem: Problem) -> None:
    """For the formulations whose rows hold the depths of bays."""
    layout = problem.layout.require_aisles(name)
    if layout.bays > 1:
        ratio = layout.block_length / min(layout.first_bay_depth, layout.bay_pitch)
        _check(name, "an aisle's length to its end gap or bay pitch", ratio, MAX_DEPTH_RATIO)


def check_costs(name: str, problem: Problem) -> None:
    if not problem.orders or not (length := problem.length(by_turnover(problem))):
        return
    longest = problem.round_trips.max() * problem.demand.weights.max()
    most = MAX_INTERIOR_COST_RATIO if name == "lp_mcf" else MAX_COST_RATIO
    _check(name, "the walk to the furthest location to a plan's length", longest / length, most)
    if name not in ("lp", "lp_mcf") and (step := plan_step(problem)):
        _check(name, "a plan's length to the step between lengths", length / step, MAX_STEPS)


def _check(name: str, what: str, ratio: float, most: float) -> None:
    if ratio > most:
        raise UnsupportedError(
            f"{name} takes a ratio of {what} of up to {most:.0e}, and this instance has {ratio:.3g}"
        )
