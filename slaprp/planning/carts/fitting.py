"""An assignment for carts, made from the fitted orders."""

import math
from collections.abc import Sequence
from contextlib import suppress
from itertools import chain

import numpy as np

from slaprp.core.clock import OutOfTime
from slaprp.instance import Instance
from slaprp.planning.budget import Budget
from slaprp.planning.carts.walking import BatchedWalking, BatchedWaves
from slaprp.planning.carts.waves import Waves
from slaprp.planning.fitting import MIN_VALIDATION_ORDERS, VALIDATION_SHARE, Fitting
from slaprp.planning.warehouse import LocationIndices, Placement, Warehouse
from slaprp.solvers.heuristics.local_search import Cooling, anneal, move_effort, unit_of_temperature
from slaprp.solvers.run import SolverRun

START_SHARE = 0.6  # of the budget, for single orders, which show best which SKUs go together
# In units of temperature. The start has the SKUs grouped well, and more heat would undo that.
HOT, COLD = 1.0, 0.1
MOVES_PER_SLOT = 50  # tried for each SKU and slot in a round, at most

# For future orders, a round fits several batchings, up to `SAMPLE_LINES` order lines in all. With
# fewer batchings the plan would suit orders that met in a cart by chance.
ROUNDS, MAX_BATCHINGS, SAMPLE_LINES = 4, 4, 200_000
LINES_PER_SECOND = 10_000  # of a time limit, at most; finding the steps on more would overrun it
# For known orders: the rounds, and in each the iterations of ruin and recreate for an order.
KNOWN_ORDER_ROUNDS, KNOWN_ORDER_EFFORT = 20, 5

Tours = Sequence[Sequence[str]]


class CartFitting(Fitting):
    """A fitting whose search is for tours. Its `orders` and turnover rules ignore the carts.

    Attributes:
        walking: Measures the fitted waves.
        held_out: Measures the held-out waves, if there are any. Their orders never affect the plan.
    """

    def __init__(
        self,
        warehouse: Warehouse,
        waves: Waves,
        fitted_count: int,
        policy: str,
        skus: Sequence[str],
        homes: Placement,
        budget: Budget,
    ) -> None:
        super().__init__(warehouse, waves.orders[:fitted_count], policy, skus, homes)
        fitted, later = waves.part(0, fitted_count), waves.part(fitted_count, len(waves.orders))
        clock, settings = budget.clock, (self.router, budget, fitted.lines)
        self.budget = budget
        self.walking = BatchedWalking(fitted, *settings)
        self.held_out = BatchedWalking(later, *settings) if later.orders else None
        began = clock.seconds
        self._best_by_rule = self._shortest(*self.by_rule.values())
        clock.reserve(began - clock.seconds)  # gives the time back, as the report needs these too

    def batched(self, placement: Placement) -> BatchedWaves:
        """The fitted waves, batched for an assignment."""
        return self.walking.measure(self.warehouse.location_indices(placement))

    def sample_tours(self, rng: np.random.Generator, *assignments: LocationIndices) -> Tours:
        """A forecast of future tours: the batches of the real waves, and of shuffled waves.

        Each single order is a tour too. A tour of many orders hardly changes when one SKU moves, so
        on such tours alone a SKU would drift away from the SKUs that it is ordered with.
        """
        waves, router = self.walking.waves, self.router
        lines = min(SAMPLE_LINES, LINES_PER_SECOND * self.budget.time_limit)
        count = int(np.clip(lines // (waves.lines * len(assignments)), 1, MAX_BATCHINGS))
        samples = [waves, *(waves.shuffled(rng) for _ in range(count - 1))]
        settings = 0, 0, None, self.walking.largest_group
        tours = (
            one.tours(one.batch(router, at, *settings)) for at in assignments for one in samples
        )
        return list(chain(waves.orders, *tours))

    def by_search(
        self, budget: Budget, start: Placement | None = None, max_moves: int | None = None
    ) -> Placement:
        """The plan for single orders, or a turnover rule's if that is better, improved for tours.
        With `max_moves`, only the plan for single orders."""
        single = self._problem()
        if max_moves is not None or not single.orders:
            return super().by_search(budget, start, max_moves)
        by_rule = self._best_by_rule
        if self.held_out and self.overfits(budget):
            start_plan = by_rule
        else:
            with budget.share(START_SHARE) as part:
                start_plan = self._shortest(super().by_search(part, start), by_rule)
        rest = budget._replace(effort=(1 - START_SHARE) * budget.effort)
        location = self._alternate(start_plan, rest)
        plan = np.array([location[sku] for sku in single.skus])
        improved = self._to_placement(single, plan, self.homes)
        # For future orders, a start that is shorter on the fitted ones may only be overfitted.
        return self._shortest(improved, by_rule if self.held_out else start_plan)

    def _alternate(self, start: Placement, budget: Budget) -> LocationIndices:
        """Batch the orders and store the SKUs for those tours, in turns. With held-out orders, fit
        the assignment to future orders. Otherwise fit it to exactly the known orders, so that no
        round makes their tours longer."""
        rng, waves = np.random.default_rng(budget.seed), self.walking.waves
        location = self.warehouse.location_indices(start)
        batch_of = None if self.held_out else self.batched(start).batch_of
        rounds = ROUNDS if self.held_out else KNOWN_ORDER_ROUNDS
        for done in range(rounds):
            if budget.clock.expired:
                break
            budget.report()
            seed = int(rng.integers(1 << 32))
            if self.held_out:
                tours = self.sample_tours(rng, location)
            else:
                batch_of = waves.batch(self.router, location, KNOWN_ORDER_EFFORT, seed, batch_of)
                tours = waves.tours(batch_of)
            with budget.clock.shortened(1 / (rounds - done)):
                share = budget._replace(effort=budget.effort / rounds, seed=seed)
                hot = HOT * (COLD / HOT) ** (done / rounds)
                location |= self._anneal(tours, location, share, hot)
        return location

    def _anneal(
        self, tours: Tours, start: LocationIndices, budget: Budget, hot: float
    ) -> LocationIndices:
        """The best locations that annealing finds for these tours."""
        single = self._problem()
        instance = Instance(single.layout, tours, single.instance.fixed)
        idle = [sku for sku in single.skus if not self.turnover[sku]]
        problem = self._new_problem(instance, idle)
        plan = np.array([start[sku] for sku in problem.skus], np.int64)
        useful_moves = MOVES_PER_SLOT * len(plan) * int(problem.room.sum())
        moves = math.ceil(min(useful_moves, budget.effort / move_effort(problem)))
        run = SolverRun(problem, budget.clock, budget.seed, budget.progress)
        run.offer(plan)
        unit = unit_of_temperature(problem)
        with suppress(OutOfTime):
            anneal(run, plan, Cooling(hot * unit, COLD * unit, moves, run.clock.remaining + 1e-9))
        assert run.plan is not None
        return dict(zip(problem.skus, run.plan.tolist(), strict=True))

    def _shortest(self, *placements: Placement) -> Placement:
        return placements[self.shortest_of(placements)]

    def shortest_of(self, placements: Sequence[Placement]) -> int:
        """The position of the first assignment whose batches walk least."""
        measured = self.walking.measure_each(map(self.warehouse.location_indices, placements))
        return int(np.argmin([waves.length for waves in measured]))

    def overfits(self, budget: Budget) -> bool:
        """Whether a search on the earlier waves loses to a turnover rule on the later ones."""
        waves = self.walking.waves
        count, total = waves.split(VALIDATION_SHARE), len(waves.orders)
        if total - count < MIN_VALIDATION_ORDERS:
            return False
        earlier, searched = self._fit_first_orders(count, budget)
        if budget.clock.interrupted or earlier.was_cut_short:
            return False
        later = BatchedWalking(waves.part(count, total), self.router, budget, waves.lines)
        located = map(self.warehouse.location_indices, [*earlier.by_rule.values(), searched])
        *by_rules, by_search = (waves.length for waves in later.measure_each(located))
        return min(by_rules) < by_search
