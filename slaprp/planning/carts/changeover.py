"""The steps from today's assignment to a plan for carts."""

import numpy as np

from slaprp.planning.carts.fitting import CartFitting, Tours
from slaprp.planning.changeover import Changeover
from slaprp.planning.fitting import Fitting
from slaprp.planning.warehouse import Placement
from slaprp.planning.work_list import WorkList


class CartChangeover(Changeover):
    """Ranks the steps on a fixed set of tours, although moves also change the best batches.
    `figures` works out afterwards what the steps save when the orders are batched anew."""

    _fitting: CartFitting

    def unlimited(self, target: Placement | None = None) -> WorkList:
        carts, target = self._fitting, target or self._search()
        if self._budget.clock.interrupted:  # the steps are then ranked on single orders
            return self._if_shorter(self._required_for(target).towards(target).trimmed())
        # The tours of only one assignment would make the other look worse than it is.
        tours = list(self._tours(self.today, target))
        if not carts.held_out:  # the target was fitted to exactly these batches
            tours += carts.walking.waves.tours(carts.batched(target).batch_of)
        if on_tours := self._changeover_for(tours):
            return self._if_shorter(on_tours.with_best_opening(target))
        return self._if_shorter(self._required_for(target).towards(target))

    def limited(
        self, max_steps: int, baselines: dict[str, Placement]
    ) -> tuple[WorkList, dict[str, Placement]]:
        """A few moves change the batches little, so the search keeps today's batches."""
        on_tours = self._changeover_for(self._tours(self.today))
        work_list, reached = Changeover.limited(on_tours or self, max_steps, baselines)
        self._fitting.was_cut_short = (on_tours or self)._fitting.was_cut_short
        return self._if_shorter(work_list), reached

    def _tours(self, *placements: Placement) -> Tours:
        locations = map(self._fitting.warehouse.location_indices, placements)
        return self._fitting.sample_tours(np.random.default_rng(self._budget.seed), *locations)

    def _changeover_for(self, tours: Tours) -> Changeover | None:
        """A changeover whose orders are `tours`, or None if they take too long to measure."""
        carts = self._fitting
        if carts.router.has_long_tours(tours):
            return None
        fitting = Fitting(carts.warehouse, tours, carts.router.policy, carts.skus, carts.homes)
        # Both changeovers must measure the new SKUs in the same slots.
        fitting.skus, fitting.preferred, fitting.arrivals = (
            carts.skus,
            carts.preferred,
            carts.arrivals,
        )
        return Changeover(fitting, self._budget)

    def _if_shorter(self, work_list: WorkList) -> WorkList:
        """The list if it shortens the batched walking, and else only the required steps."""
        lists = self._required, work_list
        return lists[self._fitting.shortest_of([one.placement for one in lists])]
