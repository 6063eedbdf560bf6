"""The steps from today's assignment to a plan for carts."""

from itertools import chain

import numpy as np

from slaprp.planning.budget import Budget
from slaprp.planning.carts.search import Batchings, CartSearch
from slaprp.planning.changeover import Changeover, Limits
from slaprp.planning.warehouse import Placement
from slaprp.planning.work_list import WorkList


class CartChangeover(Changeover):
    """Ranks the steps on a fixed set of tours, although moves also change the best batches.
    `figures` works out afterwards what the steps save when the orders are batched anew."""

    _search: CartSearch
    _on_todays_tours: Changeover | None = None

    def find_target(self, budget: Budget, limits: Limits) -> Placement:
        """A few moves change the batches little, so under a limit the search keeps today's."""
        if limits.exist and (on_tours := self._changeover_for(self._tours(self.today))):
            target, self._on_todays_tours = on_tours.find_target(budget, limits), on_tours
            self._search.was_cut_short = on_tours._search.was_cut_short
            return target
        return super().find_target(budget, limits)

    def unlimited(self, target: Placement, is_rule: bool = False) -> WorkList:
        carts = self._search
        if self._budget.clock.interrupted:  # the steps are then ranked on single orders
            return self._if_cheaper(super().unlimited(target, is_rule=True))
        # The tours of only one assignment would make the other look worse than it is.
        batchings = self._tours(self.today, target)
        if not carts.is_for_future:  # the target was fitted to exactly these batches
            batchings.append(carts.walking.waves.tours(carts.batched(target).batch_of))
        if on_tours := self._changeover_for(batchings):
            return self._if_cheaper(on_tours.unlimited(target, is_rule))
        return self._if_cheaper(self._required_steps(target).towards(target))

    def limited(
        self, target: Placement, limits: Limits, baselines: dict[str, Placement]
    ) -> tuple[WorkList, dict[str, Placement]]:
        on_tours = self._on_todays_tours or self
        work_list, reached = Changeover.limited(on_tours, target, limits, baselines)
        return self._if_cheaper(work_list), reached

    def _tours(self, *placements: Placement) -> Batchings:
        return self._search.sample_tours(np.random.default_rng(self._budget.seed), *placements)

    def _changeover_for(self, batchings: Batchings) -> Changeover | None:
        """A changeover whose orders are these tours, or None if they take too long to measure."""
        if self._search.fitting.router.has_long_tours(chain(*batchings)):
            return None
        return Changeover(self._search.on_tours(batchings), self._budget)

    def _if_cheaper(self, work_list: WorkList) -> WorkList:
        """The list if it lowers the cost with batching, and else only the required steps."""
        lists = self._required_steps(), work_list
        return lists[int(np.argmin(self._search.costs_of([one.placement for one in lists])))]
