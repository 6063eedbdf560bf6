"""Plans that need no search."""

import numpy as np

from slaprp.layout import Ints
from slaprp.problem import Problem


def nearest_slots(problem: Problem, count: int) -> Ints:
    """The locations of up to `count` free slots, nearest to the depot first."""
    nearest = np.argsort(problem.round_trips, kind="stable")
    taken = np.minimum(np.cumsum(problem.room[nearest]), count)
    return np.repeat(nearest, np.diff(taken, prepend=0)).astype(np.int64)


def by_turnover(problem: Problem) -> Ints:
    """The more orders ask for a SKU, the nearer to the depot it goes."""
    demand, count = problem.demand, len(problem.skus)
    weights = np.repeat(demand.weights, np.diff(demand.sku_start))
    turnover = np.bincount(demand.skus, weights, minlength=count)
    plan = np.empty(count, np.int64)
    plan[np.argsort(-turnover, kind="stable")] = nearest_slots(problem, count)
    return plan


def at_random(problem: Problem, random: np.random.Generator) -> Ints:
    slots = random.choice(int(problem.room.sum()), len(problem.skus), replace=False)
    return np.searchsorted(np.cumsum(problem.room), slots, side="right").astype(np.int64)
