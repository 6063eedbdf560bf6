"""Plans that need no search: random storage, and the rules that rank SKUs by turnover."""

from functools import partial

import numpy as np

from slaprp.layout import Ints
from slaprp.solvers.problem import Problem
from slaprp.solvers.run import SolverRun
from slaprp.solvers.solver import Solver

AISLE_RULES = ("within_aisle", "across_aisle")
TURNOVER_RULES = ("nearest", *AISLE_RULES)
RULES = ("random", *TURNOVER_RULES)


def check(rule: str, problem: Problem) -> None:
    if rule in AISLE_RULES:
        problem.layout.require_aisles(rule)


def random_plan(run: SolverRun) -> Ints:
    return at_random(run.problem, run.rng)


def turnover_rules(problem: Problem) -> tuple[str, ...]:
    return TURNOVER_RULES if problem.layout.has_aisles else ("nearest",)


def preference(problem: Problem, rule: str) -> Ints:
    """The locations from best to worst: by the walk from the depot, aisle by aisle, or bay by bay
    across all the aisles."""
    if rule == "nearest":
        return np.argsort(problem.round_trips, kind="stable")
    across, ahead = problem.layout.require_aisles(rule).from_depot
    aisle, bay = (across, abs(across)), (abs(ahead).round(9),)
    return np.lexsort((*bay, *aisle) if rule == "within_aisle" else (*aisle, *bay))


def first_slots(locations: Ints, room: Ints, count: int) -> Ints:
    """The locations of the first `count` slots, or of all if there are fewer."""
    taken = np.minimum(np.cumsum(room[locations]), count)
    return np.repeat(locations, np.diff(taken, prepend=0))


def by_turnover(problem: Problem, rule: str = "nearest") -> Ints:
    """The more orders ask for a SKU, the better the location that it gets."""
    plan = np.empty(len(problem.skus), np.int64)
    slots = first_slots(preference(problem, rule), problem.room, len(plan))
    plan[np.argsort(-problem.turnover, kind="stable")] = slots
    return plan


def at_random(problem: Problem, rng: np.random.Generator) -> Ints:
    return random_slots(problem.room, len(problem.skus), rng)


def random_slots(room: Ints, count: int, rng: np.random.Generator) -> Ints:
    slots = rng.choice(int(room.sum()), count, replace=False)
    return np.searchsorted(np.cumsum(room), slots, side="right").astype(np.int64)


def _keep(_run: SolverRun, _settings: object) -> None:
    """A baseline stays as bad as it starts."""


def _solver(rule: str) -> Solver:
    return Solver(
        _keep, check=partial(check, rule), start=lambda run: by_turnover(run.problem, rule)
    )


NEAREST, WITHIN_AISLE, ACROSS_AISLE = map(_solver, TURNOVER_RULES)
RANDOM = Solver(_keep, start=random_plan)
