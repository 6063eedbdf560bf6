"""The search for an assignment that suits carts."""

from collections.abc import Sequence
from itertools import chain

import numpy as np

from slaprp.planning.budget import Budget
from slaprp.planning.carts.walking import BatchedWalking, BatchedWaves
from slaprp.planning.carts.waves import Waves
from slaprp.planning.fitting import Fitting
from slaprp.planning.search import Search
from slaprp.planning.warehouse import Placement
from slaprp.routing.router import pack

START_SHARE = 0.6  # of the budget, for single orders, which show best which SKUs go together
# In units of temperature. The start has the SKUs grouped well, and more heat would undo that.
HOT, COLD = 1.0, 0.1

# For future orders, a round fits several batchings, up to `SAMPLE_LINES` order lines in all. With
# fewer batchings the plan would suit orders that met in a cart by chance.
ROUNDS, MAX_BATCHINGS, SAMPLE_LINES = 4, 4, 200_000
LINES_PER_SECOND = 10_000  # of a time limit, at most; finding the steps on more would overrun it
# For known orders: the rounds, and in each the iterations of ruin and recreate for an order.
KNOWN_ORDER_ROUNDS, KNOWN_ORDER_EFFORT = 20, 5

Tours = Sequence[Sequence[str]]
Batchings = list[Tours]  # each is one way to pick all the fitted orders


class CartSearch(Search):
    """A search for tours. Its fitting, with the turnover rules, ignores the carts. If the rules are
    `batched`, it starts from the one that costs least with carts.

    Attributes:
        walking: Measures the fitted waves.
    """

    def __init__(self, fitting: Fitting, waves: Waves, budget: Budget, batched: bool) -> None:
        super().__init__(fitting)
        self.walking = BatchedWalking(waves, fitting.router, budget, waves.lines)
        self.is_for_future, self._time_limit = fitting.forecast.is_for_future, budget.time_limit
        began = budget.clock.seconds
        by_rule = fitting.by_rule
        self._best_by_rule = (
            self._cheapest(*by_rule.values()) if batched else by_rule[fitting.best_rule]
        )
        budget.clock.reserve(began - budget.clock.seconds)  # the report needs these too

    def batched(self, placement: Placement) -> BatchedWaves:
        """The fitted waves, batched for an assignment."""
        return self.walking.measure(self.fitting.warehouse.location_indices(placement))

    def sample_tours(self, rng: np.random.Generator, *placements: Placement) -> Batchings:
        """A forecast of future tours: the batches of the real waves, and of shuffled waves.

        Each single order is a tour too. A tour of many orders hardly changes when one SKU moves, so
        on such tours alone a SKU would drift away from the SKUs that it is ordered with.
        """
        waves, router = self.walking.waves, self.fitting.router
        lines = min(SAMPLE_LINES, LINES_PER_SECOND * self._time_limit)
        count = int(np.clip(lines // (waves.lines * len(placements)), 1, MAX_BATCHINGS))
        samples = [waves, *(waves.shuffled(rng) for _ in range(count - 1))]
        settings = 0, 0, None, self.walking.largest_group
        located = map(self.fitting.warehouse.location_indices, placements)
        batched = (one.tours(one.batch(router, at, *settings)) for at in located for one in samples)
        return [waves.orders, *batched]

    def on_tours(self, batchings: Batchings) -> Search:
        """A search for these tours. Together they weigh as much as the orders do."""
        number = self.fitting.number
        skus, start = pack([[number[sku] for sku in tour] for tour in chain(*batchings)])
        weights = np.full(len(start) - 1, self.objective.weights.mean() / len(batchings))
        return Search(
            self.fitting, self.objective._replace(skus=skus, start=start, weights=weights)
        )

    def run(
        self,
        budget: Budget,
        start: Placement | None = None,
        max_moves: int | None = None,
        move_price: float = 0.0,
    ) -> Placement:
        """The plan for single orders, or a turnover rule's if that is better, improved for tours.
        Under a limit on the moves, only the plan for single orders."""
        if max_moves is not None or move_price or not self.has_routes:
            return super().run(budget, start, max_moves, move_price)
        by_rule = self._best_by_rule
        with budget.share(START_SHARE) as part:
            start = self._cheapest(super().run(part, start), by_rule)
        improved = self._alternate(start, budget._replace(effort=(1 - START_SHARE) * budget.effort))
        # For future orders, a start that is cheaper on the fitted ones may only be overfitted.
        return self._cheapest(improved, by_rule if self.is_for_future else start)

    def rough_cost(self, placement: Placement) -> float:
        return self.batched(placement).length + self.fitting.handling(placement)

    def costs_of(self, placements: Sequence[Placement]) -> list[float]:
        """What each assignment costs with its orders batched."""
        measured = self.walking.measure_each(
            map(self.fitting.warehouse.location_indices, placements)
        )
        pairs = zip(measured, placements, strict=True)
        return [waves.length + self.fitting.handling(one) for waves, one in pairs]

    def _alternate(self, placement: Placement, budget: Budget) -> Placement:
        """Batch the orders and store the SKUs for those tours, in turns. For known orders, no round
        makes their tours longer."""
        rng, waves = np.random.default_rng(budget.seed), self.walking.waves
        batch_of = None if self.is_for_future else self.batched(placement).batch_of
        rounds = ROUNDS if self.is_for_future else KNOWN_ORDER_ROUNDS
        for done in range(rounds):
            if budget.clock.expired:
                break
            budget.report()
            seed = int(rng.integers(1 << 32))
            if self.is_for_future:
                batchings = self.sample_tours(rng, placement)
            else:
                location = self.fitting.warehouse.location_indices(placement)
                batch_of = waves.batch(
                    self.fitting.router, location, KNOWN_ORDER_EFFORT, seed, batch_of
                )
                batchings = [waves.tours(batch_of)]
            with budget.clock.shortened(1 / (rounds - done)):
                share = budget._replace(effort=budget.effort / rounds, seed=seed)
                hot = HOT * (COLD / HOT) ** (done / rounds)
                placement = self.on_tours(batchings).refine(share, placement, hot, COLD)
        return placement

    def _cheapest(self, *placements: Placement) -> Placement:
        return placements[int(np.argmin(self.costs_of(placements)))]
