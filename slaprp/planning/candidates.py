"""The plan and its alternatives, as a proposal and a backtest make them alike."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from slaprp.planning.budget import Budget
from slaprp.planning.carts.changeover import CartChangeover
from slaprp.planning.carts.search import CartSearch
from slaprp.planning.changeover import Changeover, Limits
from slaprp.planning.comparison import PLAN, RANDOM, TODAY
from slaprp.planning.filling import with_all_skus
from slaprp.planning.fitting import Fitting
from slaprp.planning.forecast import Forecast
from slaprp.planning.request import Request
from slaprp.planning.search import Search
from slaprp.planning.warehouse import Placement
from slaprp.planning.work_list import WorkList


class Candidates:
    """Fits the first `count` orders of a request.

    Args:
        skus: All that need a slot, as `Fitting` takes them.
        expects_others: Whether further SKUs may come. The plan then keeps slots free for them,
            unless its moves are limited.
    """

    def __init__(
        self,
        request: Request,
        count: int,
        skus: Sequence[str],
        budget: Budget,
        expects_others: bool,
    ) -> None:
        history, known = request.history.part(0, count), set(skus)
        forecast = Forecast.of(history) if request.is_for_future else Forecast.as_ordered(history)
        homes = {sku: home for sku, home in (request.homes or {}).items() if sku in known}
        reserves = expects_others and not request.limits_moves
        self.fitting = Fitting(
            request.warehouse, request.policy, history, forecast, homes, skus, reserves
        )
        self._request, self._budget = request, budget
        self.search = Search(self.fitting)
        if request.waves:
            # A backtest spares itself batching the fitted orders for each rule.
            waves, is_proposed = request.waves.part(0, count), count == request.fitted
            self.search = CartSearch(self.fitting, waves, budget, batched=is_proposed)
        self.changeover = (CartChangeover if request.waves else Changeover)(self.search, budget)

    @cached_property
    def baselines(self) -> dict[str, Placement]:
        """Today's assignment if it is known, and those of the rules without a limit on moves."""
        fitting, rng = self.fitting, np.random.default_rng(self._budget.seed)
        today = {} if self._request.homes is None else {TODAY: self.changeover.today}
        return today | fitting.by_rule | {RANDOM: fitting.at_random(rng)}

    def find_target(self, budget: Budget, delivered: float) -> Placement:
        """The search's assignment. `delivered` is the share of a forecast saving to count on."""
        if self._request.homes is None:
            return self.search.run(budget)
        return self.changeover.find_target(budget, self._limits(delivered))

    def steps_to(
        self, target: Placement, delivered: float, is_rule: bool = False
    ) -> tuple[WorkList, dict[str, Placement]]:
        """The work list, and the assignment of each candidate. Under a limit on the moves, a rule's
        assignment is the one that steps towards it reach within the same limit."""
        if not self._request.limits_moves:
            work_list = self.changeover.unlimited(target, is_rule)
            return work_list, {PLAN: work_list.placement} | self.baselines
        rules = {name: one for name, one in self.baselines.items() if name != TODAY}
        work_list, reached = self.changeover.limited(target, self._limits(delivered), rules)
        return work_list, {PLAN: work_list.placement} | self.baselines | reached

    def forecast_share(self, plan: Placement, work_list: WorkList | None = None) -> float:
        """The share of today's cost that a plan saves on the weighted orders. For moves that must
        pay, it is the saving of their `work_list`, by which they were chosen."""
        before = self.search.rough_cost(self.baselines[self._request.against])
        if work_list and self._request.payback_days is not None:
            return work_list.saving / before if before and work_list.steps else 0.0
        return 1 - self.search.rough_cost(plan) / before if before else 0.0

    def with_later_skus(self, placement: Placement, later: Sequence[str]) -> Placement:
        """A candidate's assignment once these SKUs have come, and were put away one by one."""
        real = self.fitting.without_reserved(placement)
        return with_all_skus(self._request.warehouse, [*real, *later], real)

    def _limits(self, delivered: float) -> Limits:
        request, work_price = self._request, 0.0
        if request.payback_days is not None:
            orders = request.warehouse.rates.orders_in(request.payback_days) or 0.0
            work_price = len(self.fitting.history) / (orders * delivered)
        return Limits(request.max_moves, work_price)
