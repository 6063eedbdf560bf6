"""What a plan is fitted to: the SKUs to store, and what each assignment of them would cost.

Of any later orders, only the codes of their SKUs may be known here.
"""

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from slaprp.layout import Floats, Ints
from slaprp.planning.filling import Filling, with_copies_apart
from slaprp.planning.forecast import Forecast
from slaprp.planning.history import History
from slaprp.planning.warehouse import Placement, Warehouse
from slaprp.routing import Router
from slaprp.routing.lengths.measure import route_lengths
from slaprp.routing.move_costs.serving import CopyLists
from slaprp.routing.scattered.picks import spans
from slaprp.routing.walks import quick_walks, seconds_to_measure
from slaprp.solvers.heuristics import rules
from slaprp.solvers.heuristics.bin_costs import FORECAST, PICKS, REFILLS, BinCosts
from slaprp.solvers.heuristics.warehouse import Objective

SAMPLE_SECONDS = 0.05  # of measuring, for the orders on which assignments are compared in passing
# Where levels differ, a turnover rule ranks bins by their level's cost plus a share of their walk,
# because a line of a long order adds far less than a round trip. The share is a power of a half.
FIRST_POWER, MAX_POWER = 2, 9
MIN_RESERVED_SHARE = 0.5  # of the expected new SKUs, however many idle SKUs are in stock


class _RuleStorage(NamedTuple):
    cost: float
    placement: Placement
    preferred: Ints  # all sections, in the sequence in which the rule fills them


class Fitting:
    """Makes valid assignments of all `skus`. A SKU that no order is expected to ask for is *idle*,
    and stays at its home unless its slot is needed. A turnover rule places only the first copy of a
    SKU in several bins, and treats the others as idle.

    Args:
        homes: The section that each SKU is in today. A new SKU has none.
        skus: All that need a slot. Those without a home come in the sequence of their first orders.
        reserves: Whether to keep slots free for SKUs that are not among them.

    Attributes:
        reserved: The names of the stand-ins for those SKUs.
        arrivals: The SKUs as given, and then the stand-ins.
        skus: The same, sorted by falling turnover. A SKU's number is its position here.
        turnover: The expected lines of each SKU.
        objective: What the search and the steps minimise.
    """

    def __init__(
        self,
        warehouse: Warehouse,
        policy: str,
        history: History,
        forecast: Forecast,
        homes: Placement,
        skus: Sequence[str],
        reserves: bool = False,
    ) -> None:
        self.warehouse, self.history, self.forecast = warehouse, history, forecast
        self.homes = homes
        self.router = Router(warehouse.layout, policy, is_quick=True)
        self.router.check_orders(history.orders)
        Filling(warehouse, skus, warehouse.fixed_sections)  # refuses SKUs that do not fit
        ordered = dict(zip(history.names, history.by_sku(forecast.weights).tolist(), strict=True))
        idle = [s for s in skus if s not in ordered and warehouse.copies.sku(s) == s]
        unordered, self.reserved = self._lines_of_unordered(skus, idle, reserves)
        self.turnover = dict.fromkeys(skus, 0.0) | ordered | unordered
        self.arrivals = [*skus, *self.reserved]
        self.skus = sorted(self.arrivals, key=lambda sku: (-self.turnover[sku], sku))
        self.number = {sku: n for n, sku in enumerate(self.skus)}
        self.lists = CopyLists.of(self.skus, warehouse.copies.of)
        numbers = self.numbers(history.names)
        weights = (1 - forecast.mean_field_share) * forecast.weights
        costs = self._bin_costs(numbers)
        self.objective = Objective(numbers[history.skus], history.start, weights, costs)

    def numbers(self, skus: Sequence[str]) -> Ints:
        return np.array([self.number[sku] for sku in skus], np.int64)

    def sections(self, placement: Placement) -> Ints:
        return np.array([placement[sku] for sku in self.skus], np.int64)

    def is_idle(self, copy: str) -> bool:
        return not self.turnover[self.warehouse.copies.sku(copy)]

    def filling(self, placement: Placement | None = None) -> Filling:
        return Filling(self.warehouse, self.skus, self.warehouse.fixed_sections | (placement or {}))

    def apart(self, placement: Placement, current: Placement | None = None) -> Placement:
        """See `with_copies_apart`."""
        return with_copies_apart(self.warehouse, placement, current or self.homes, self.skus)

    def without_reserved(self, placement: Placement) -> Placement:
        return {sku: section for sku, section in placement.items() if sku not in self.reserved}

    def at_random(self, rng: np.random.Generator) -> Placement:
        """Random storage of the real SKUs. The stand-ins get the best slots that it leaves."""
        real = [sku for sku in self.skus if sku not in self.reserved]
        filling = self.filling().fill_at_random(real, rng)
        return self.apart(filling.fill(self.arrivals, self.warehouse.by_single_pick).placement)

    @property
    def by_rule(self) -> dict[str, Placement]:
        """The assignment of each turnover rule."""
        return {rule: storage.placement for rule, storage in self._rules.items()}

    @property
    def best_rule(self) -> str:
        """The turnover rule that costs least."""
        return min(self._rules, key=lambda rule: self._rules[rule].cost)

    @property
    def preferred(self) -> Ints:
        """All sections, in the sequence in which the best turnover rule fills them."""
        return self._rules[self.best_rule].preferred

    def rough_cost(self, placement: Placement) -> float:
        """The cost of the weighted orders. In a long history, a sample gives their walking."""
        (skus, start, weights), sections = self._sample, self.sections(placement)
        picks = self.lists.picks(skus, start, self.warehouse.location[sections])
        return float(quick_walks(self.router, picks).lengths @ weights) + self.handling(placement)

    def handling(self, placement: Placement) -> float:
        """The cost of picks and refills, if each SKU were picked from its first bin."""
        return self.objective.bin_costs.only(PICKS, REFILLS).total(self.sections(placement))

    @cached_property
    def _sample(self) -> tuple[Ints, Ints, Floats]:
        weights = self.forecast.weights
        seconds = seconds_to_measure(self.router, self.history.sizes)
        stride = max(1, min(int(seconds.sum() / SAMPLE_SECONDS), len(weights) // 100))
        lines, start = spans(self.history.start, orders := np.arange(0, len(weights), stride))
        return self.objective.skus[lines], start, weights[orders] * stride

    @cached_property
    def _rules(self) -> dict[str, _RuleStorage]:
        layout, each = self.router.layout, np.arange(self.router.layout.size + 1)
        trips, found, power = route_lengths(self.router.data, each[:-1], each), {}, FIRST_POWER
        for rule in rules.turnover_rules(layout):
            rank = np.argsort(rules.preference(layout, trips, rule))[self.warehouse.location]
            found[rule], power = self._at_best_share(np.sort(trips)[rank], rank, power)
        return found

    def _at_best_share(self, walks: Floats, rank: Ints, first: int) -> tuple[_RuleStorage, int]:
        """Halve and double the share of the walks, from `0.5**first`, until the cost rises."""
        tried = {first: self._by_turnover(0.5**first * walks, rank)}
        ranges = range(first + 1, MAX_POWER + 1), range(first - 1, -1, -1)
        for powers in ranges if self.warehouse.has_bin_costs else ():
            for power in powers:
                tried[power] = self._by_turnover(0.5**power * walks, rank)
                if tried[power].cost > tried[power - powers.step].cost:
                    break
        best = min(tried, key=lambda power: tried[power].cost)
        return tried[best], best

    def _by_turnover(self, walks: Floats, rank: Ints) -> _RuleStorage:
        """The SKUs take the sections in turn, by the cost of a line that walks this far."""
        warehouse, refills = self.warehouse, self.objective.bin_costs.only(REFILLS)
        line_cost = walks + warehouse.pick_cost
        preferred = np.lexsort((rank, line_cost.round(12)))

        def cost(sku: str, sections: Ints) -> Floats:
            refilling = refills.of(np.full(len(sections), self.number[sku]), sections)
            return self.turnover[sku] * line_cost[sections] + refilling

        # Ties in turnover go by the SKU's code for future orders, as similar codes often sell
        # together. For known orders they go by first appearance, which keeps an order together.
        if self.forecast.is_for_future:
            ordered = [sku for sku in self.skus if self.turnover[sku]]
        else:
            ordered = sorted(self.history.names, key=lambda sku: -self.turnover[sku])
        by_size = cost if warehouse.counts_refills else None
        filling = self.filling().fill(ordered, preferred, by_size).keep(self.skus, self.homes)
        placement = self.apart(filling.fill(self.skus, preferred).placement)
        return _RuleStorage(self.rough_cost(placement), placement, preferred)

    def _lines_of_unordered(
        self, skus: Sequence[str], idle: list[str], reserves: bool
    ) -> tuple[dict[str, float], dict[str, None]]:
        """The expected lines of SKUs that no order has asked for yet, and the stand-ins among them.

        The SKUs that will be ordered for the first time are either in stock or still to come. They
        are taken to be drawn evenly from the idle SKUs and from as many unknown ones.
        """
        new_lines, warehouse = self.forecast.new_lines, self.warehouse
        if not len(new_lines):
            return {}, {}
        unknown = len(new_lines) if reserves else 0
        each = float(new_lines.sum()) / max(len(idle) + unknown, len(new_lines))
        unknown_share = max(MIN_RESERVED_SHARE, unknown / (len(idle) + len(new_lines)))
        wanted = round(unknown * unknown_share)
        count = min(wanted, int(warehouse.capacity.sum()) - len(skus))
        prefix = "new SKU "
        while any(sku.startswith(prefix) for sku in skus):
            prefix += "'"
        lines = new_lines[np.arange(count) * len(new_lines) // max(1, wanted)].tolist()
        reserved = {f"{prefix}{n:06d}": expected for n, expected in enumerate(lines)}
        return dict.fromkeys(idle, each) | reserved, dict.fromkeys(reserved)

    def _bin_costs(self, ordered: Ints) -> BinCosts:
        """`ordered` has the number of each of the history's SKUs."""
        forecast, history = self.forecast, self.history
        if not (self.warehouse.has_bin_costs or forecast.is_for_future):
            return BinCosts.none()
        lines, units = np.array([self.turnover[sku] for sku in self.skus]), np.zeros(len(self.skus))
        units[ordered] = history.by_sku(forecast.weights, history.units)
        costs = self.warehouse.bin_costs(self.skus, lines, units)
        costs.by_sku[:, FORECAST] = lines
        costs.by_sku[ordered, FORECAST] *= forecast.mean_field_share
        return costs
