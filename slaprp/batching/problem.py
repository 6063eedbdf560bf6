"""Orders to batch, as the arrays that kernels take."""

import math
from typing import NamedTuple

import numpy as np

from slaprp.batching.sizes import Sizes
from slaprp.kernels import inlined, subroutine
from slaprp.layout import Ints
from slaprp.routing import Router, order_unions

MOST_TOUCHED = 6  # batches that one step of the search changes, at most
SPARE_ROWS = MOST_TOUCHED + 2  # to undo those changes, and to try two candidates
# Orders in a wave up to which the search may overload carts on its way. That frees it where carts
# are full, but the more carts there are, the more rarely do all fit at once.
OVERLOADED_WAVE = 400


class Orders(NamedTuple):
    """A batch has the number of some order of its wave, which need not be in it. After the orders'
    own rows, the table has one for each such number, and then the spare ones."""

    table: order_unions.Table
    units: Ints
    capacity: int
    most_load: int  # of a cart during the search
    wave_start: Ints


class Problem:
    """The arguments are those of `batch_waves`."""

    def __init__(
        self, router: Router, stops: Ints, start: Ints, sizes: Sizes, wave_start: Ints | None = None
    ) -> None:
        self.router, self.stops, self.start = router, stops, start
        self.count, self.units = len(start) - 1, sizes.units
        self.capacity = max(1, min(sizes.capacity, int(self.units.sum())))
        self.wave_start = np.array([0, self.count] if wave_start is None else wave_start, np.int64)
        self.largest_wave = int(np.diff(self.wave_start).max())
        self.most_orders = self._most_orders(self.capacity)
        mean = float(self.units.mean())
        self.usual_orders = min(self.capacity / mean if mean else math.inf, self.most_orders)
        self._most_load = self.capacity + int(mean) * (self.largest_wave <= OVERLOADED_WAVE)
        self.orders = self.make_orders(exact=False)

    def make_orders(self, exact: bool) -> Orders:
        rows, widest = self.count + SPARE_ROWS, self._most_stops(self._most_load)
        table = order_unions.make_table(self.router, self.stops, self.start, rows, widest, exact)
        return Orders(table, self.units, self.capacity, self._most_load, self.wave_start)

    @property
    def fewest_batches(self) -> int:
        """No fewer hold all the orders."""
        large = int((2 * self.units > self.capacity).sum())
        return max(1, large, -(-int(self.units.sum()) // self.capacity))

    @property
    def stop_limit(self) -> int | None:
        """The most stops that the router can measure, if a batch that fits might have more."""
        limit = self.orders.table.most_stops
        most = self._most_stops(self.capacity)
        return limit if limit < most and limit < len(np.unique(self.stops)) else None

    def nanoseconds_to_add(self, orders: float) -> float:
        """Roughly how long it takes to add an order to a batch of so many."""
        stops = len(self.stops) / self.count
        held = min(orders * stops, self.router.layout.size)
        return order_unions.nanoseconds_to_join(self.orders.table, held, stops)

    def _most_orders(self, load: int) -> int:
        fitting = np.sort(self.units).cumsum().searchsorted(load, "right")
        return min(int(fitting), self.largest_wave)

    def _most_stops(self, load: int) -> int:
        return int(np.sort(np.diff(self.start))[-self._most_orders(load) :].sum())


@inlined
def batch_row(orders: Orders, batch: int) -> int:
    return len(orders.units) + batch


@inlined
def spare_row(orders: Orders, number: int) -> int:
    return 2 * len(orders.units) + number


@subroutine(allocates=False)
def load_alone(orders: Orders, order: int) -> None:
    """Make the batch with an order's number hold just that order, and note the order's length."""
    table, row, nothing = orders.table, batch_row(orders, order), spare_row(orders, 0)
    order_unions.clear(table, nothing)
    order_unions.join(table, nothing, order, row)
    table.lengths[order] = order_unions.shorten(table, row)
