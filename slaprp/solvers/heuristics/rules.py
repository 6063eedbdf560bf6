"""Storage rules, which need no search: random storage, and the turnover rules."""

from functools import partial

import numpy as np

from slaprp.layout import AnyLayout, Floats, Ints
from slaprp.solvers.problem import Problem
from slaprp.solvers.run import SolverRun
from slaprp.solvers.solver import Solver

AISLE_RULES = ("within_aisle", "across_aisle")
TURNOVER_RULES = ("nearest", *AISLE_RULES)
RULES = ("random", *TURNOVER_RULES)


def check(name: str, problem: Problem) -> None:
    if name in AISLE_RULES:
        problem.layout.require_grid(name)


def random_plan(run: SolverRun) -> Ints:
    return random_slots(run.problem.room, len(run.problem.skus), run.rng)


def turnover_rules(layout: AnyLayout) -> tuple[str, ...]:
    return TURNOVER_RULES if layout.has_aisles else ("nearest",)


def preference(layout: AnyLayout, round_trips: Floats, name: str) -> Ints:
    """The locations from best to worst under a turnover rule: by the walk from the depot, aisle by
    aisle, or bay by bay across all the aisles."""
    if name == "nearest":
        return np.argsort(round_trips, kind="stable")
    across, ahead = layout.require_grid(name).from_depot
    aisle, bay = (across, abs(across)), (abs(ahead).round(9),)
    return np.lexsort((*bay, *aisle) if name == "within_aisle" else (*aisle, *bay))


def first_slots(locations: Ints, room: Ints, count: int) -> Ints:
    """The locations of the first `count` slots, or of all if there are fewer."""
    taken = np.minimum(np.cumsum(room[locations]), count)
    return np.repeat(locations, np.diff(taken, prepend=0))


def by_turnover(problem: Problem, name: str = "nearest") -> Ints:
    """The more orders ask for a SKU, the better the location that it gets."""
    plan = np.empty(len(problem.skus), np.int64)
    slots = first_slots(
        preference(problem.layout, problem.round_trips, name), problem.room, len(plan)
    )
    plan[np.argsort(-problem.turnover, kind="stable")] = slots
    return plan


def random_slots(room: Ints, count: int, rng: np.random.Generator) -> Ints:
    slots = rng.choice(int(room.sum()), count, replace=False)
    return np.searchsorted(np.cumsum(room), slots, side="right").astype(np.int64)


def _keep_plan(_run: SolverRun, _settings: object) -> None:
    """A storage rule is a baseline, so nothing improves its plan."""


def _solver(name: str) -> Solver:
    check_layout = partial(check, name)
    return Solver(_keep_plan, check=check_layout, start=lambda run: by_turnover(run.problem, name))


NEAREST, WITHIN_AISLE, ACROSS_AISLE = map(_solver, TURNOVER_RULES)
RANDOM = Solver(_keep_plan, start=random_plan)
