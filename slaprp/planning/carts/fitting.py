"""An assignment for carts, made from the fitted orders."""

from collections.abc import Sequence

import numpy as np

from slaprp.instance import Instance
from slaprp.planning.carts.alternation import TourProblem, Tours, alternate
from slaprp.planning.carts.walking import BatchedWalking, BatchedWaves
from slaprp.planning.carts.waves import Waves
from slaprp.planning.fitting import Budget, Fitting
from slaprp.planning.validation import MIN_VALIDATION_ORDERS, VALIDATION_SHARE, fit_first_orders
from slaprp.planning.warehouse import Placement, Warehouse

START_SHARE = 0.6  # of the budget, for single orders, which show best which SKUs go together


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
        clock, settings = budget.clock, (self.router, budget.seed, fitted.lines)
        self.walking = BatchedWalking(fitted, *settings)
        self.held_out = BatchedWalking(later, *settings) if later.orders else None
        began = clock.seconds
        self._best_by_rule = self._shortest(*self.by_rule.values())
        clock.reserve(
            began - clock.seconds
        )  # the report needs these lengths, so they are no search

    def batched(self, placement: Placement) -> BatchedWaves:
        """The fitted waves, batched for an assignment."""
        return self.walking.measure(self.warehouse.location_indices(placement))

    def by_search(
        self, budget: Budget, start: Placement | None = None, max_moves: int | None = None
    ) -> Placement:
        """The plan for single orders, or a turnover rule's if that is better, improved for tours.
        With `max_moves`, only the plan for single orders."""
        single = self._problem()
        if max_moves is not None or not single.orders:
            return super().by_search(budget, start, max_moves)
        by_rule = self._best_by_rule
        if self.held_out and self._overfits(budget):
            start_plan = by_rule
        else:
            with budget.share(START_SHARE) as part:
                start_plan = self._shortest(super().by_search(part, start), by_rule)

        def problem_of(tours: Tours) -> TourProblem:
            instance = Instance(single.layout, tours, single.instance.fixed)
            idle = [sku for sku in single.skus if not self.turnover[sku]]
            return TourProblem(instance, single.policy, idle, single.sections, self.warehouse.kind)

        location, waves = self.warehouse.location_indices(start_plan), self.walking.waves
        batch_of = None if self.held_out else self.batched(start_plan).batch_of
        rest = budget._replace(effort=(1 - START_SHARE) * budget.effort)
        location = alternate(waves, self.router, problem_of, location, rest, batch_of)
        plan = np.array([location[sku] for sku in single.skus])
        improved = self._to_placement(single, plan, self.homes)
        # For future orders, a start that is shorter on the fitted ones may only be overfitted.
        return self._shortest(improved, by_rule if self.held_out else start_plan)

    def _shortest(self, *placements: Placement) -> Placement:
        return min(placements, key=lambda placement: self.batched(placement).length)

    def _overfits(self, budget: Budget) -> bool:
        """Whether a search on the earlier waves loses to a turnover rule on the later ones."""
        waves = self.walking.waves
        count, total = waves.split(VALIDATION_SHARE), len(waves.orders)
        if total - count < MIN_VALIDATION_ORDERS:
            return False
        earlier, searched = fit_first_orders(self, count, budget)
        later = BatchedWalking(waves.part(count, total), self.router, budget.seed, waves.lines)
        located = map(self.warehouse.location_indices, [*earlier.by_rule.values(), searched])
        *by_rules, by_search = (later.measure(location).length for location in located)
        return min(by_rules) < by_search
