"""The search that alternates between batching the orders and storing the SKUs for those tours."""

import math
from collections.abc import Callable, Sequence
from contextlib import suppress
from itertools import chain

import numpy as np

from slaprp.core.clock import OutOfTime
from slaprp.layout import Floats, Ints
from slaprp.planning.carts.waves import Waves
from slaprp.planning.fitting import Budget
from slaprp.planning.warehouse import LocationIndices
from slaprp.routing import Router
from slaprp.routing.matrix_tours.estimates import estimated_lengths
from slaprp.solvers.heuristics.local_search import Cooling, anneal, move_effort, unit_of_temperature
from slaprp.solvers.heuristics.zoning import ZonedProblem
from slaprp.solvers.run import SolverRun

# In units of temperature. The start has the SKUs grouped well, and more heat would undo that.
HOT, COLD = 1.0, 0.1
MOVES_PER_SLOT = 50  # tried for each SKU and slot in a round, at most

# For future orders, a round fits several batchings, up to `SAMPLE_LINES` order lines in all. With
# fewer batchings the plan would suit orders that met in a cart by chance.
ROUNDS, MAX_BATCHINGS, SAMPLE_LINES = 4, 4, 200_000
# For known orders: the rounds, and in each the iterations of ruin and recreate for an order.
KNOWN_ORDER_ROUNDS, KNOWN_ORDER_EFFORT = 20, 5

Tours = Sequence[Sequence[str]]


class TourProblem(ZonedProblem):
    """On a distance matrix it only estimates the tours' lengths, which are never reported."""

    def lengths(self, plan: Ints) -> Floats:
        if self.layout.has_aisles:
            return super().lengths(plan)
        return estimated_lengths(self.router.data.distances, *self.stops(plan))


def sample_tours(
    waves: Waves, router: Router, rng: np.random.Generator, *assignments: LocationIndices
) -> Tours:
    """A forecast of future tours: the batches of the real waves, and of shuffled waves.

    Each single order is a tour too. A tour of many orders hardly changes when one SKU moves, so on
    such tours alone a SKU would drift away from the SKUs that it is ordered with.
    """
    count = min(max(SAMPLE_LINES // (waves.lines * len(assignments)), 1), MAX_BATCHINGS)
    samples = [waves, *(waves.shuffled(rng) for _ in range(count - 1))]
    batchings = (one.tours(one.batch(router, at, 0, 0)) for at in assignments for one in samples)
    return list(chain(waves.orders, *batchings))


def alternate(
    waves: Waves,
    router: Router,
    problem_of: Callable[[Tours], TourProblem],
    location: LocationIndices,
    budget: Budget,
    batch_of: Ints | None = None,
) -> LocationIndices:
    """Improve an assignment. Given its batches `batch_of`, fit it to exactly these orders, so that
    no round makes their tours longer. Otherwise fit it to future orders like them."""
    rng, location = np.random.default_rng(budget.seed), dict(location)
    rounds = ROUNDS if batch_of is None else KNOWN_ORDER_ROUNDS
    for done in range(rounds):
        if budget.clock.expired:
            break
        seed = int(rng.integers(1 << 32))
        if batch_of is None:
            tours = sample_tours(waves, router, rng, location)
        else:
            batch_of = waves.batch(router, location, KNOWN_ORDER_EFFORT, seed, batch_of)
            tours = waves.tours(batch_of)
        with budget.clock.shortened(1 / (rounds - done)):
            share = budget._replace(effort=budget.effort / rounds, seed=seed)
            hot = HOT * (COLD / HOT) ** (done / rounds)
            location |= _annealed(problem_of(tours), location, share, hot)
    return location


def _annealed(
    problem: TourProblem, location: LocationIndices, budget: Budget, hot: float
) -> LocationIndices:
    """The best locations that annealing finds for these tours."""
    skus, unit = len(problem.skus), unit_of_temperature(problem)
    plan = np.array([location[sku] for sku in problem.skus], np.int64)
    useful_moves = MOVES_PER_SLOT * skus * int(problem.room.sum())
    moves = math.ceil(min(useful_moves, budget.effort / move_effort(problem)))
    run = SolverRun(problem, budget.clock, budget.seed, budget.progress)
    run.offer(plan)
    cooling = Cooling(hot * unit, COLD * unit, moves, budget.clock.remaining + 1e-9)
    with suppress(OutOfTime):
        anneal(run, plan, cooling)
    assert run.plan is not None
    return dict(zip(problem.skus, run.plan.tolist(), strict=True))
