"""A table of routes. Its first rows are the orders, and the others are for their unions."""

from typing import NamedTuple

import numpy as np

from slaprp.errors import check_limits
from slaprp.layout import Floats, Ints
from slaprp.routing import matrix_tours
from slaprp.routing.data import RoutingData
from slaprp.routing.order_unions import bits, tours
from slaprp.routing.router import Router

# What a row holds: the words of `bits`, a tour of `tours`, or sorted stops for `route_length`.
BITS, TOUR, SORTED = range(3)
MAX_WORDS = 400  # in a row of bits; with more, a list of the few stops is quicker
MAX_ALL_WORDS = 20_000_000  # in all orders' rows of bits; each takes 16 bytes
MAX_ENTRIES = 500_000_000  # in the further rows; each takes 8 bytes, once its page is written


class Table(NamedTuple):
    """Row `r` is `entries[start[r]:end[r]]`. An order's row has no length until it is joined."""

    kind: int
    entries: Ints
    start: Ints
    end: Ints
    lengths: Floats
    most_stops: int  # that the router can measure; a tour with more counts as infinitely long
    marked: Ints  # by location, and last for the depot; all 0 between operations
    legs: Floats  # room for those of one tour
    block: bits.Block
    distances: tours.Distances
    routing: RoutingData


def make_table(
    router: Router, stops: Ints, start: Ints, rows: int, widest: int, exact: bool = False
) -> Table:
    """The orders `stops[start[i]:start[i + 1]]`, and so many further rows, which must be written
    before they are read. No union may have more than `widest` stops. Unless the table is
    `exact`, a length may be that of a good tour instead of the shortest."""
    layout, orders = router.layout, len(start) - 1
    order = np.repeat(np.arange(orders), np.diff(start))
    block, distances = _block(router, orders), tours.NO_DISTANCES
    if block is not bits.NO_BLOCK:
        kind, width = BITS, block.aisles * block.words
        start, (word, bit) = width * np.arange(orders + 1), bits.word_and_bit(block, stops)
        own = np.zeros(start[-1], np.int64)
        np.bitwise_or.at(own, start[order] + word, bit)
    else:
        order, own = np.divmod(np.unique(order * layout.size + stops), layout.size)
        start = order.searchsorted(np.arange(orders + 1))
        kind, width = SORTED, min(widest, layout.size) + 2
        if router.policy == "optimal" and not exact:
            kind, distances = TOUR, tours.distances_of(layout)
    check_limits("batching", {"orders times stops in a batch": (rows * width, MAX_ENTRIES)})
    entries = np.empty(len(own) + rows * width, np.int64)
    entries[: len(own)] = own
    further = len(own) + width * np.arange(rows)
    return Table(
        kind,
        entries,
        np.append(start[:-1], further),
        np.append(start[1:], further + width * (kind == BITS)),
        np.zeros(orders + rows),
        measurable_stops(router),
        np.zeros(layout.size + 1, np.int64),
        np.empty(width),
        block,
        distances,
        router.data,
    )


def measurable_stops(router: Router) -> int:
    """The most stops for which a route can always be found."""
    is_limited = router.has_long_tours([range(matrix_tours.MAX_STOPS + 1)])
    return matrix_tours.MAX_STOPS if is_limited else router.layout.size


def is_exact(table: Table) -> bool:
    return table.kind != TOUR


def nanoseconds_to_join(table: Table, stops: float, added: float) -> float:
    """Roughly how long it takes to add so many stops to a route with so many. It is reckoned
    rather than timed, so that work which is sized by it can be repeated."""
    if table.kind == BITS:
        return 20 + 8 * len(table.legs)
    if table.kind == TOUR:
        return 50 + 4 * (stops + added) * (added + 2)
    return 300 + 30 * (stops + added)


def _block(router: Router, orders: int) -> bits.Block:
    if router.layout.has_aisles and router.policy in bits.RULES:
        layout = router.layout.require_aisles("stops as bits")
        if layout.blocks == layout.depot_cross_aisle == 1:
            block = bits.block_of(layout, router.policy)
            if block.aisles * block.words <= min(MAX_WORDS, MAX_ALL_WORDS / orders):
                return block
    return bits.NO_BLOCK
