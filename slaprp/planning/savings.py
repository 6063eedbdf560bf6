"""What moves save: estimated quickly for candidates, and measured for the chosen ones."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from slaprp.core.rounding import NOISE
from slaprp.layout import Floats, Ints
from slaprp.planning.budget import Budget
from slaprp.planning.replay import Moves, Replay
from slaprp.planning.warehouse import Placement, Warehouse
from slaprp.routing.lengths.measure import route_lengths
from slaprp.routing.move_costs.ejections import (
    ALL_ORDERS,
    CARRY_OUT,
    NO_SKU,
    TRY,
    Chains,
    try_chains,
)
from slaprp.routing.move_costs.moves import track_routes, try_move_effort
from slaprp.routing.move_costs.serving import Serving
from slaprp.routing.router import pack
from slaprp.solvers.heuristics.bin_costs import BinCosts
from slaprp.solvers.heuristics.local_search import slowdown

SkuMove = tuple[int, int]  # the number of a SKU, and the section that it goes to

# If trying each order line once takes more effort than this, long lists of steps are ranked on a
# sample of each SKU's orders.
LONG_HISTORY, SAMPLE_SIZE = 1e6, 8


class StepProblem(NamedTuple):
    """What stays the same while SKUs move. A SKU's number is its position in `skus`."""

    warehouse: Warehouse
    orders: Replay
    budget: Budget
    skus: Sequence[str]
    kind: list[int]  # of each SKU, which decides the bins that it may use
    is_new: list[bool]  # the SKU is in no bin yet, so moving it is no step
    is_fixed: list[bool]
    is_idle: list[bool]  # no order is expected to ask for the SKU, so any allowed section will do
    bin_costs: BinCosts
    # What a move must save for each unit of its work, and so at least. Without a payback time, 0.
    work_price: float = 0.0
    move_price: float = 0.0

    def as_array(self, placement: Placement) -> Ints:
        return np.array([placement[sku] for sku in self.skus], np.int64)

    def first_lengths(self, section: Ints) -> Floats:
        """The length of each order before any step, given the section of each SKU."""
        return self.orders.first_lengths(self.warehouse.location[section])

    def replay(self, groups: Sequence[Sequence[SkuMove]], section: Ints, lengths: Floats) -> Floats:
        """What each group saves after the earlier ones: in the first row of the whole cost, and in
        the second of the orders' walking, without their weights. Updates their `lengths`."""
        self.budget.report()
        location = self.warehouse.location
        skus, start = pack([[sku for sku, _ in group] for group in groups])
        targets = np.array([target for group in groups for _, target in group], np.int64)
        moves = Moves(location[section], skus, location[targets], start)
        savings = self.orders.savings(moves, lengths)
        sources = Moves(section, skus, targets, start).location_after(skus, moves.group - 1)
        in_bins = self.bin_costs.of(skus, sources) - self.bin_costs.of(skus, targets)
        savings[0] += np.bincount(moves.group, in_bins, len(groups))
        return savings

    def work(self, moves: Sequence[SkuMove], section: Ints) -> float:
        """The work of a group of moves, as the distance that takes as long to walk. The crew walks
        from bin to bin with the stock, and ends where it began."""
        rates, skus = self.warehouse.rates, [sku for sku, _ in moves if not self.is_new[sku]]
        if not (skus and rates.walking_speed):
            return 0.0
        stops = np.append(section[skus], dict(moves)[skus[-1]])
        walk = self.warehouse.walks(stops, np.roll(stops, -1)).trace()
        return float(walk) + len(skus) * rates.move_distance


class SavingEstimator:
    """Keeps the routes up to date while SKUs move, in the way that the heuristic does.

    Attributes:
        effort: The work done so far, in the units of `try_move_effort`.
        tolerance: A saving up to this may be a rounding error.
        sample_size: How many of a SKU's orders are enough to rank its chains.
    """

    def __init__(self, problem: StepProblem, section: Ints, lengths: Floats) -> None:
        router, lines, lists = problem.orders.router, problem.orders.lines, problem.orders.lists
        self._section_location, self._report = problem.warehouse.location, problem.budget.report
        self._location, sizes = self._section_location[section], np.diff(lines.sku_start)
        stops, has_copies = self._location[lines.skus], lists.counts.max() > 1
        if has_copies:
            stops, lengths, _, _ = problem.orders.quick_walks(self._location)
        self._routes = track_routes(router, stops, lines.sku_start, lengths, problem.orders.weights)
        self._serving = None
        if has_copies:
            route = np.repeat(np.arange(len(sizes)), sizes)
            serving = Serving(
                self._routes, lists, route, lists.copies_at(lines.skus, stops, self._location)
            )
            self._serving = serving
            lines = lines._replace(orders=serving.orders, order_start=serving.order_start)
        # Routes know locations by rank.
        self._section_rank = self._routes.ranking.rank[self._section_location]
        self._lines, self._sku_rank = lines, self._section_rank[section]
        self._section, self._bin_costs = section.copy(), problem.bin_costs
        self._moving = np.zeros(len(lengths), np.int64)
        self._line_effort = float(np.average(try_move_effort(router, sizes), weights=sizes))
        self._line_effort *= slowdown(int(sizes.sum()))
        self._count_orders()
        self.effort, self.tolerance = 0.0, NOISE * float(lengths.sum())
        is_long = self._line_effort * sizes.sum() > LONG_HISTORY
        self.sample_size = SAMPLE_SIZE if is_long else ALL_ORDERS

    def savings(self, skus: Ints, ends: Ints | list[int], sample_size: int = ALL_ORDERS) -> Floats:
        """What ejection chains would save, judged by up to `sample_size` orders of each SKU. A
        chain is a row of `skus`, padded with `NO_SKU`, and ends in its section of `ends`."""
        savings, costs = self._try(skus, self._section_rank[ends], sample_size), self._bin_costs
        if costs.exist:
            sources, (chain, position) = self._section[skus], np.nonzero(skus != NO_SKU)
            targets = np.roll(sources, -1, axis=1)
            targets[np.arange(len(skus)), (skus != NO_SKU).sum(axis=1) - 1] = ends
            moved = skus[chain, position]
            before, after = (costs.of(moved, one[chain, position]) for one in (sources, targets))
            savings += np.bincount(chain, before - after, len(skus))
        return savings

    def savings_at_depot(self) -> Floats:
        """What each SKU would save at the location that is nearest to the depot, if its bin cost
        nothing there."""
        count, rank = len(self._sku_rank), self._routes.ranking.rank
        each = np.arange(len(rank))
        nearest = route_lengths(self._routes.routing, each[:-1], each).argmin()
        skus, ends = np.arange(count), np.full(count, rank[nearest])
        walking = self._try(skus[:, None].copy(), ends, self.sample_size)
        return walking + self._bin_costs.of(skus, self._section)

    def carry_out(self, moves: Sequence[SkuMove]) -> None:
        if moves:
            skus, ends = np.array(moves, np.int64).T
            self._try(skus[:, None].copy(), self._section_rank[ends], carry_out=True)
            self._section[skus] = ends
            if self._serving:
                self._location[skus] = self._section_location[ends]
                if self._serving.revise(self._location, skus):
                    self._count_orders()

    def _count_orders(self) -> None:
        """The orders that each SKU serves. The last entry is that of `NO_SKU`."""
        self._turnover = np.append(np.diff(self._lines.order_start), 0)

    def _try(
        self, skus: Ints, ends: Ints, sample_size: int = ALL_ORDERS, carry_out: bool = False
    ) -> Floats:
        if not carry_out:
            sampled = np.minimum(self._turnover[skus], sample_size).sum()
            self.effort += self._line_effort * float(sampled) + skus.size
        actions = np.full(len(skus), CARRY_OUT if carry_out else TRY)
        chains = Chains(skus, (skus != NO_SKU).sum(axis=1), ends, actions, np.zeros(len(skus)))
        try_chains(
            self._routes, self._lines, self._sku_rank, self._moving, chains, sample_size, True
        )
        self._report()
        return chains.savings
