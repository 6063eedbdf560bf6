"""The orders to batch: their checked sizes, and the arrays that kernels take."""

import math
from collections.abc import Iterable, Mapping, Sequence, Set
from contextlib import suppress
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from slaprp.errors import InputError, number
from slaprp.kernels import inlined, subroutine
from slaprp.layout import Ints
from slaprp.routing import Router, order_unions

CART_UNITS = 10**12  # what a cart holds, unless the sizes are whole numbers

MAX_TOUCHED = 6  # batches that one move of the annealing can change
SPARE_ROWS = MAX_TOUCHED + 2  # to undo those changes, and to try two candidates
# In a wave with up to this many orders, the annealing may overload carts. That lets orders move
# between full carts, but the more carts there are, the more rarely do all fit at once.
MAX_WAVE_WITH_OVERLOAD = 400


class Sizes(NamedTuple):
    """Orders fit in a cart if their `units` add up to at most `capacity`. With whole units, that
    does not depend on the sequence in which they are added up. So the search and the proof agree on
    what fits, and 0.1 and 0.2 fit in 0.3."""

    units: Ints
    capacity: int


def read_sizes(
    orders: int,
    capacity: float,
    sizes: Iterable[float] | None = None,
    names: Iterable[object] | None = None,
) -> Sizes:
    """Check and convert the sizes. An error calls an order by its name, or its number from 1."""
    if _finite("capacity", capacity) == 0:
        raise InputError("capacity must be above 0")
    labels: Sequence[object] = range(1, orders + 1)
    if names is not None:
        labels = [repr(str(name)) for name in _one_each("names", names, orders)]
    listed = [1.0] * orders if sizes is None else _one_each("sizes", sizes, orders)
    checked = [_finite(f"the size of order {n}", s) for n, s in zip(labels, listed, strict=True)]
    shares = np.array([min(size / float(capacity), 2) for size in checked])
    # Rounding down forgives the noise of floating point, and no more than a unit an order.
    units = np.floor(shares * CART_UNITS).astype(np.int64)
    if len(large := np.flatnonzero(units > CART_UNITS)):
        others = f" ({len(large):,} orders are too large)" if len(large) > 1 else ""
        raise InputError(
            f"order {labels[large[0]]} has size {checked[large[0]]:.15g}, and a cart holds "
            f"{float(capacity):.15g}{others}; an order is never split"
        )
    if all(size.is_integer() for size in checked) and capacity < CART_UNITS:
        unit = math.gcd(*map(int, checked)) or 1
        whole = math.floor(float(capacity) * (1 + 0.1 / CART_UNITS))
        return Sizes(np.array(checked, np.int64) // unit, max(whole // unit, 1))
    return Sizes(units, CART_UNITS)


def _finite(name: str, value: object) -> float:
    with suppress(OverflowError):  # a whole number beyond floating point
        if (checked := number(name, value)) < math.inf:
            return checked
    raise InputError(f"{name} must be finite")


def _one_each(name: str, values: Any, orders: int) -> list[Any]:
    is_scalar = not isinstance(values, Iterable) or getattr(values, "ndim", 1) == 0
    if is_scalar or isinstance(values, str | bytes | Mapping | Set):
        raise InputError(
            f"{name} must be a list with one entry for each order, not a {type(values).__name__}"
        )
    listed = list(values)
    if len(listed) != orders:
        raise InputError(f"{name} has {len(listed):,} entries for {orders:,} orders")
    return listed


class OrderData(NamedTuple):
    """The orders as kernels see them. A wave's batches use the same range of numbers as its orders.
    `table` has a row for each order, then a row for each batch, and then the spare rows."""

    table: order_unions.UnionTable
    units: Ints  # by order: its size
    capacity: int
    max_load: int  # of a cart during the search
    wave_start: Ints


class BatchingProblem:
    """The arguments are those of `batch_waves`.

    Attributes:
        max_orders, typical_orders: The most orders that fit in one cart, and the number of average
            orders that do.
        min_batches: A lower bound on the number of batches.
    """

    def __init__(
        self, router: Router, stops: Ints, start: Ints, sizes: Sizes, wave_start: Ints | None = None
    ) -> None:
        self.router, self.stops, self.start = router, stops, start
        self.count, self.units = len(start) - 1, sizes.units
        self.capacity = max(1, min(sizes.capacity, int(self.units.sum())))
        self.wave_start = np.array([0, self.count] if wave_start is None else wave_start, np.int64)
        self.largest_wave = int(np.diff(self.wave_start).max())
        self.max_orders = self._max_orders(self.capacity)
        mean = float(self.units.mean())
        self.typical_orders = min(self.capacity / mean if mean else math.inf, self.max_orders)
        self._max_load = self.capacity + int(mean) * (self.largest_wave <= MAX_WAVE_WITH_OVERLOAD)
        large = int((2 * self.units > self.capacity).sum())  # no two of these fit in one cart
        self.min_batches = max(1, large, -(-int(self.units.sum()) // self.capacity))
        self.orders = self.make_orders(exact=False)

    @cached_property
    def is_provable(self) -> bool:
        """Whether the shortest tour can be found for every batch that fits in a cart."""
        stops = min(self._max_stops(self.capacity), len(np.unique(self.stops)))
        return not self.router.uses_matrix_tours or stops <= self.router.exact.max_stops

    def make_orders(self, exact: bool) -> OrderData:
        rows, widest = self.count + SPARE_ROWS, self._max_stops(self._max_load)
        router = self.router.exact if exact and self.router.uses_matrix_tours else self.router
        table = order_unions.make_table(router, self.stops, self.start, rows, widest, exact)
        return OrderData(table, self.units, self.capacity, self._max_load, self.wave_start)

    def nanoseconds_to_add(self, orders: float) -> float:
        """Roughly how long it takes to add an order to a batch of `orders` orders."""
        stops = len(self.stops) / self.count
        held = min(orders * stops, self.router.layout.size)
        return order_unions.nanoseconds_to_join(self.orders.table, held, stops)

    def _max_orders(self, load: int) -> int:
        fitting = np.sort(self.units).cumsum().searchsorted(load, "right")
        return min(int(fitting), self.largest_wave)

    def _max_stops(self, load: int) -> int:
        return int(np.sort(np.diff(self.start))[-self._max_orders(load) :].sum())


@inlined
def batch_row(orders: OrderData, batch: int) -> int:
    return len(orders.units) + batch


@inlined
def spare_row(orders: OrderData, number: int) -> int:
    return 2 * len(orders.units) + number


@subroutine(allocates=False)
def load_alone(orders: OrderData, order: int) -> None:
    """Make the batch with an order's number hold just that order, and note the order's length."""
    table, row, nothing = orders.table, batch_row(orders, order), spare_row(orders, 0)
    order_unions.clear(table, nothing)
    order_unions.join(table, nothing, order, row)
    table.lengths[order] = order_unions.shorten(table, row)
