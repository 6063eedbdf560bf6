"""What any stock costs, measured as `plan` does, and where SKUs go that the stock lacks."""

import math
from collections.abc import Iterable, Mapping
from itertools import chain
from typing import NamedTuple

import numpy as np

from slaprp.bins import Article, Bin, Stock
from slaprp.core.clock import Clock
from slaprp.errors import InputError, PlanError, reported_at, whole_number
from slaprp.instance import checked_orders
from slaprp.layout import AnyLayout, Ints, Location
from slaprp.planning.addresses import addresses_of
from slaprp.planning.bin_types import Zones
from slaprp.planning.budget import Budget
from slaprp.planning.carts.walking import BatchedWalking
from slaprp.planning.carts.waves import read_waves
from slaprp.planning.comparison import Measured
from slaprp.planning.copies import Copies
from slaprp.planning.filling import with_new_skus
from slaprp.planning.history import History
from slaprp.planning.rates import Rates
from slaprp.planning.warehouse import Placement, Warehouse
from slaprp.routing import Router
from slaprp.routing.move_costs.serving import CopyLists
from slaprp.routing.scattered.picks import spans
from slaprp.routing.walks import PROOF_SECONDS, best_walks
from slaprp.solvers.heuristics.bin_costs import REFILLS


class Meter:
    """Measures assignments on the orders of a history, each order as one tour."""

    def __init__(self, warehouse: Warehouse, router: Router, history: History) -> None:
        self._warehouse, self._router, self._history = warehouse, router, history
        others = (copy for sku in history.names for copy in warehouse.copies.others(sku))
        self._names = [*history.names, *others]
        self._lists = CopyLists.of(self._names, warehouse.copies.of)
        ones = np.ones(len(self._names))
        self._refills = warehouse.bin_costs(self._names, ones, ones).only(REFILLS)  # for one unit

    def measure(self, placement: Placement, proof_seconds: float = PROOF_SECONDS) -> Measured:
        warehouse, history = self._warehouse, self._history
        sections = np.array([placement[name] for name in self._names], np.int64)
        picks = self._lists.picks(history.skus, history.start, warehouse.location[sections])
        stops, lengths, unproved, _ = best_walks(self._router, picks, proof_seconds)
        picking = refilling = np.zeros(len(history))
        if warehouse.has_bin_costs:
            copies = self._serving_copies(sections, stops) if picks.has_choices else history.skus
            picking = history.by_order(warehouse.pick_cost[sections[copies]])
            refilling = history.by_order(history.units * self._refills.of(copies, sections[copies]))
        return Measured(lengths, picking, refilling, len(history), int(unproved.sum()))

    def _serving_copies(self, sections: Ints, stops: Ints) -> Ints:
        """For each line, of its SKU's copies at its stop the one that is the quickest to reach."""
        positions, first = spans(self._lists.start, self._history.skus)
        copies, line = self._lists.copies[positions], np.arange(len(stops)).repeat(np.diff(first))
        is_elsewhere = self._warehouse.location[sections[copies]] != stops[line]
        ranked = np.lexsort((self._warehouse.pick_cost[sections[copies]], is_elsewhere, line))
        return copies[ranked[first[:-1]]]


class PutAway(NamedTuple):
    placed: dict[str, Location]  # the address of each new SKU
    unplaced: list[str]  # the new SKUs for which no bin is free


def measure(
    orders: Iterable[Iterable[str]],
    layout: AnyLayout,
    assignment: Stock,
    policy: str = "optimal",
    *,
    bins: Iterable[Bin] | None = None,
    articles: Mapping[str, Article] | None = None,
    rates: Rates | None = None,
    cart: float | None = None,
    sizes: Iterable[float] | None = None,
    wave: int | None = None,
    seed: int = 0,
) -> Measured:
    """The cost of orders of any length. As in today's stock, a SKU may be in a blocked bin.

    The arguments are those of `plan`, and `assignment` is like its `today`.

    Raises:
        PlanError: If an address is unknown or holds too many SKUs, or an ordered SKU has none.
    """
    history = History.of(orders)
    copies = Copies(assignment, other_skus=history.names)
    warehouse = Warehouse(layout, bins, None, copies, articles, rates)
    with reported_at(kind=PlanError):
        placement = warehouse.sections(copies.stock)
    if missing := next((sku for sku in history.names if sku not in placement), None):
        raise PlanError(f"SKU {missing!r} has no location")
    history = history.with_units(orders) if warehouse.counts_refills else history
    router = Router(warehouse.layout, policy, is_quick=True)
    meter = Meter(warehouse, router, history)
    if cart is None:
        if sizes is not None or wave is not None:
            raise InputError("sizes and waves of orders need a cart")
        return meter.measure(placement)
    waves, _ = read_waves(history, orders, cart, sizes, wave, copies)
    budget = Budget(Clock(math.inf), seed=whole_number("seed", seed, least=0))
    batched = BatchedWalking(waves, router, budget, waves.lines)
    return batched.instead_of(meter.measure(placement, 0), warehouse.location_indices(placement))


def put_away(
    orders: Iterable[Iterable[str]],
    layout: AnyLayout,
    assignment: Stock,
    *,
    bins: Iterable[Bin] | None = None,
    zones: Zones | None = None,
    articles: Mapping[str, Article] | None = None,
    rates: Rates | None = None,
) -> PutAway:
    """Find bins for the ordered SKUs that `assignment` lacks. In the sequence of their first
    orders, each takes the free bin that suits it and is the quickest to pick from alone."""
    ordered = list(dict.fromkeys(chain.from_iterable(checked_orders(orders))))
    copies = Copies(assignment, other_skus=ordered)
    warehouse = Warehouse(layout, bins, zones, copies, articles, rates)
    with reported_at(kind=PlanError):
        homes = warehouse.sections(copies.stock)
    placement = with_new_skus(warehouse, ordered, homes)
    current = copies.stock if warehouse.bins else warehouse.locations(homes)
    addresses = addresses_of(warehouse, placement, current, homes)
    new = [sku for sku in ordered if sku not in homes]
    placed = {sku: addresses[sku] for sku in new if sku in addresses}
    return PutAway(placed, [sku for sku in new if sku not in placed])
