"""The search that alternates between batching the orders and storing the SKUs for those tours."""

import math
from collections.abc import Callable, Sequence
from contextlib import suppress
from itertools import chain

import numpy as np

from slaprp.core.clock import OutOfTime
from slaprp.layout import Floats, Ints
from slaprp.planning.carts.waves import Located, Waves
from slaprp.planning.fitting import Budget
from slaprp.routing import Router
from slaprp.routing.matrix_tours.estimates import estimated_lengths
from slaprp.solvers.heuristics.local_search import Cooling, anneal, move_effort, unit_of_temperature
from slaprp.solvers.heuristics.zoning import ZonedProblem
from slaprp.solvers.run import SolverRun

# In units of temperature. The start has the SKUs grouped well, and more heat would undo that.
HOT, COLD = 1.0, 0.1
MOVES_PER_SLOT = 50  # tried for each SKU in a round, at most

# For orders to come: the rounds, and the batchings that a round fits. Fewer of those let the plan
# suit chance meetings of orders in a cart. A long history has enough in one.
ROUNDS, MOST_BATCHINGS, ENOUGH_LINES = 4, 4, 200_000
# For the very orders at hand: the rounds, and the steps of ruin and recreate for an order in each.
KNOWN_ROUNDS, KNOWN_EFFORT = 20, 5

Tours = Sequence[Sequence[str]]


class TourProblem(ZonedProblem):
    """Steers by estimates where a shortest tour takes a proof. No length of it is reported."""

    def lengths(self, plan: Ints) -> Floats:
        if self.layout.has_aisles:
            return super().lengths(plan)
        return estimated_lengths(self.router.data.distances, *self.stops(plan))


def likely_tours(
    waves: Waves, router: Router, rng: np.random.Generator, *assignments: Located
) -> Tours:
    """Tours like those of the days to come: of the waves as they were, and of shuffled ones.

    The single orders are among them. A tour of many orders hardly changes when one SKU moves, so on
    tours alone a SKU would drift away from those that it is ordered with.
    """
    count = min(max(ENOUGH_LINES // (waves.lines * len(assignments)), 1), MOST_BATCHINGS)
    drawn = [waves, *(waves.shuffled(rng) for _ in range(count - 1))]
    batchings = (own.tours(own.batch(router, at, 0, 0)) for at in assignments for own in drawn)
    return list(chain(waves.orders, *batchings))


def alternate(
    waves: Waves,
    router: Router,
    problem_of: Callable[[Tours], TourProblem],
    at: Located,
    budget: Budget,
    batch_of: Ints | None = None,
) -> Located:
    """Improve the assignment `at`. With its batches `batch_of` it is fitted to these very orders,
    and no round makes their tours longer. Without, it is fitted to orders like them."""
    rng, at = np.random.default_rng(budget.seed), dict(at)
    rounds = ROUNDS if batch_of is None else KNOWN_ROUNDS
    for done in range(rounds):
        if budget.clock.expired:
            break
        seed = int(rng.integers(1 << 32))
        if batch_of is None:
            tours = likely_tours(waves, router, rng, at)
        else:
            batch_of = waves.batch(router, at, KNOWN_EFFORT, seed, batch_of)
            tours = waves.tours(batch_of)
        with budget.clock.shortened(1 / (rounds - done)):
            share = budget._replace(effort=budget.effort / rounds, seed=seed)
            at |= _stored(problem_of(tours), at, share, HOT * (COLD / HOT) ** (done / rounds))
    return at


def _stored(problem: TourProblem, at: Located, budget: Budget, hot: float) -> Located:
    """The best locations that annealing finds for these tours."""
    skus, unit = len(problem.skus), unit_of_temperature(problem)
    plan = np.array([at[sku] for sku in problem.skus], np.int64)
    enough = MOVES_PER_SLOT * skus * int(problem.room.sum())
    moves = math.ceil(min(enough, budget.effort / move_effort(problem)))
    run = SolverRun(problem, budget.clock, budget.seed, budget.progress)
    run.offer(plan)
    cooling = Cooling(hot * unit, COLD * unit, moves, budget.clock.remaining + 1e-9)
    with suppress(OutOfTime):
        anneal(run, plan, cooling)
    assert run.plan is not None
    return dict(zip(problem.skus, run.plan.tolist(), strict=True))
