"""The reduced instance: only what a solver has to decide.

SKUs in no order are left out. Fixed SKUs become lost capacity and stops that a route must make.
Identical orders become one order with a weight. A *plan* is an array with a location's index for
each remaining SKU.
"""

import math
from collections import Counter
from collections.abc import Sequence
from functools import cached_property
from itertools import chain
from typing import NamedTuple

import numpy as np

from slaprp.core.rounding import length_granularity
from slaprp.instance import Instance, locate
from slaprp.kernels import kernel
from slaprp.layout import Floats, Ints, Location
from slaprp.routing.lengths.measure import route_lengths
from slaprp.routing.router import Router, pack


class Order(NamedTuple):
    skus: tuple[int, ...]  # never empty
    fixed_stops: tuple[int, ...]
    weight: int  # the number of identical orders


class Demand(NamedTuple):
    """The orders as arrays. Order `o` has the SKUs `skus[sku_start[o]:sku_start[o + 1]]`, and its
    fixed stops and a SKU's orders are packed in the same way."""

    skus: Ints
    sku_start: Ints
    fixed_stops: Ints
    fixed_start: Ints
    weights: Floats
    orders: Ints  # by SKU; short orders come first, which helps branch prediction
    order_start: Ints


class Problem:
    """Has the free `skus`, the `orders` with any of them, and each location's `room` for them.

    `idle` names SKUs in no order that are kept all the same, because it matters whether they move.
    """

    def __init__(self, instance: Instance, policy: str, idle: Sequence[str] = ()) -> None:
        self.instance, self.layout, self.policy = instance, instance.layout, policy
        self.router = Router(instance.layout, policy)
        self.router.check_orders(instance.orders)
        self.granularity = length_granularity(instance.layout)

        fixed = locate(instance.layout, instance.fixed)
        self.skus = [
            sku for sku in dict.fromkeys(chain(*instance.orders, idle)) if sku not in fixed
        ]
        number = {sku: n for n, sku in enumerate(self.skus)}
        merged = Counter(
            (
                tuple(sorted(number[sku] for sku in order if sku in number)),
                tuple(sorted({fixed[sku] for sku in order if sku in fixed})),
            )
            for order in instance.orders
        )
        self.orders = [Order(*key, weight) for key, weight in merged.items() if key[0]]
        self._fixed_orders = [Order(*key, weight) for key, weight in merged.items() if not key[0]]
        self.max_picks = max((len(order.skus) for order in self.orders), default=0)
        self.orders_of: list[list[int]] = [[] for _ in self.skus]
        for n, order in enumerate(self.orders):
            for sku in order.skus:
                self.orders_of[sku].append(n)

        self._free_slots = instance.layout.capacities.copy()
        np.subtract.at(self._free_slots, np.array(list(fixed.values()), np.int64), 1)
        self.room: Ints = np.minimum(self._free_slots, len(self.skus))
        self._latest: tuple[Ints, Floats] | None = None

    @cached_property
    def constant(self) -> float:
        """The length of the orders whose SKUs are all fixed."""
        lengths = self.router.lengths([order.fixed_stops for order in self._fixed_orders])
        return math.fsum(lengths * [order.weight for order in self._fixed_orders])

    @cached_property
    def demand(self) -> Demand:
        sizes = [len(order.skus) + len(order.fixed_stops) for order in self.orders]
        return Demand(
            *pack([order.skus for order in self.orders]),
            *pack([order.fixed_stops for order in self.orders]),
            np.array([order.weight for order in self.orders], np.float64),
            *pack([sorted(orders, key=sizes.__getitem__) for orders in self.orders_of]),
        )

    @cached_property
    def round_trips(self) -> Floats:
        """The length of the route to each location alone."""
        bounds = np.arange(self.layout.size + 1, dtype=np.int64)
        return route_lengths(self.router.data, bounds[:-1], bounds)

    @cached_property
    def simple_bound(self) -> float:
        """An order of k free SKUs walks to its fixed stops, and as far as the k-th nearest slot."""
        nearest = np.argsort(self.round_trips)
        kth = nearest[
            np.searchsorted(np.cumsum(self.room[nearest]), np.diff(self.demand.sku_start))
        ]
        stops = [order.fixed_stops for order in self.orders]
        if not self.router.is_monotone:  # then only the walk to the furthest fixed stop is certain
            stops = [tuple(sorted(fixed, key=self.round_trips.item)[-1:]) for fixed in stops]
        fixed = self.router.lengths(stops)
        return self.constant + float(np.maximum(self.round_trips[kth], fixed) @ self.demand.weights)

    @cached_property
    def turnover(self) -> Floats:
        """How many orders ask for each SKU."""
        weights = np.repeat(self.demand.weights, np.diff(self.demand.sku_start))
        return np.bincount(self.demand.skus, weights, len(self.skus)).astype(np.float64)

    @cached_property
    def _stop_indices(self) -> Ints:
        """Order by order, the indices of its stops in a plan with all fixed stops appended."""
        demand, orders = self.demand, np.arange(len(self.orders))
        owners = [np.repeat(orders, np.diff(s)) for s in (demand.sku_start, demand.fixed_start)]
        indices = np.append(demand.skus, len(self.skus) + np.arange(len(demand.fixed_stops)))
        return indices[np.argsort(np.concatenate(owners), kind="stable")]

    def stops(self, plan: Ints) -> tuple[Ints, Ints]:
        """The stops of all orders in one array, one for each SKU, and where each order starts."""
        start = self.demand.sku_start + self.demand.fixed_start
        return np.concatenate((plan, self.demand.fixed_stops))[self._stop_indices], start

    def lengths(self, plan: Ints) -> Floats:
        """Each order's length. Only routes that changed since the last call are measured again."""
        stops, start = self.stops(plan)
        known_stops, lengths = self._latest or (stops - 1, np.empty(len(start) - 1))
        changed, changed_stops, changed_start = _changed_routes(stops, known_stops, start)
        lengths[changed] = route_lengths(self.router.data, changed_stops, changed_start)
        self._latest = stops, lengths
        return lengths.copy()

    def length(self, plan: Ints) -> float:
        return self.constant + math.fsum((self.lengths(plan) * self.demand.weights).tolist())

    def assignment(self, plan: Ints) -> dict[str, Location]:
        """The plan for the whole instance. SKUs in no order take the first free slots."""
        placed = dict(self.instance.fixed)
        placed.update(zip(self.skus, map(self.layout.name, plan), strict=True))
        left = self._free_slots - np.bincount(plan, minlength=len(self.room))
        slots = (at for at in np.flatnonzero(left).tolist() for _ in range(left[at]))
        return {
            sku: placed[sku] if sku in placed else self.layout.name(next(slots))
            for sku in self.instance.skus
        }


@kernel
def _changed_routes(stops: Ints, known: Ints, start: Ints) -> tuple[Ints, Ints, Ints]:
    """The orders whose stops are not the known ones, those stops, and where each order starts."""
    orders, kept, kept_start = np.empty_like(start), np.empty_like(stops), np.zeros_like(start)
    count = 0
    for order in range(len(start) - 1):
        end, is_changed = kept_start[count], False
        for position in range(start[order], start[order + 1]):
            kept[end] = stops[position]
            is_changed |= stops[position] != known[position]
            end += 1
        if is_changed:
            orders[count], kept_start[count + 1] = order, end
            count += 1
    return orders[:count], kept[: kept_start[count]], kept_start[: count + 1]
