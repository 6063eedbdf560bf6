"""A table of routes. Its first rows are the orders, and the others are for their unions."""

from typing import NamedTuple

import numpy as np

from slaprp.errors import check_limits
from slaprp.layout import Floats, Ints
from slaprp.routing.data import NO_DISTANCES, Distances, RoutingData, distances_of
from slaprp.routing.order_unions import bits
from slaprp.routing.router import Router

# What a row holds: the words of `bits`, the points of a good tour, or sorted stops.
BITS, TOUR, SORTED = range(3)
MAX_WORDS = 400  # in a row of bits; with more, a list of the few stops is quicker
MAX_ALL_WORDS = 20_000_000  # in all orders' rows of bits; each takes 16 bytes
MAX_ENTRIES = 500_000_000  # in the rows for unions; each takes 8 bytes, once its page is written


class UnionTable(NamedTuple):
    """Row `r` is `entries[start[r]:end[r]]`. An order's row has no length until it is joined."""

    kind: int
    entries: Ints
    start: Ints
    end: Ints
    lengths: Floats
    marked: Ints  # by location, or in a `TOUR` by point; all 0 between operations
    legs: Floats  # room for the legs of one tour
    bit_layout: bits.BitLayout  # for `BITS`
    distances: Distances  # for `TOUR`
    routing: RoutingData  # for `SORTED`


def make_table(
    router: Router, stops: Ints, start: Ints, rows: int, max_stops: int, exact: bool = False
) -> UnionTable:
    """A table of the orders `stops[start[i]:start[i + 1]]`, with `rows` more rows for unions. A
    union's row must be written before it is read, and holds up to `max_stops` stops. Unless the
    table is `exact`, a length may be that of a good tour instead of the shortest."""
    layout, orders = router.layout, len(start) - 1
    order = np.repeat(np.arange(orders), np.diff(start))
    max_words = min(MAX_WORDS, MAX_ALL_WORDS / orders)
    bit_layout, distances = bits.bit_layout_of(layout, router.policy, max_words), NO_DISTANCES
    if bit_layout is not bits.NO_BIT_LAYOUT:
        kind, width = BITS, bit_layout.aisles * bit_layout.words
        start, order_entries = width * np.arange(orders + 1), np.zeros(width * orders, np.int64)
        aisle, bay = np.divmod(stops, layout.aisle_size)
        word, bit = np.divmod(bay, bits.WORD_BITS)
        np.bitwise_or.at(order_entries, start[order] + aisle * bit_layout.words + word, 1 << bit)
    else:
        order, order_entries = np.divmod(np.unique(order * layout.size + stops), layout.size)
        start = order.searchsorted(np.arange(orders + 1))
        kind, width = SORTED, min(max_stops, layout.size) + 2
        if router.policy == "optimal" and not exact:
            kind, distances, order_entries = TOUR, distances_of(layout), order_entries + 1
    check_limits("batching", {"orders times stops in a batch": (rows * width, MAX_ENTRIES)})
    entries = np.empty(len(order_entries) + rows * width, np.int64)
    entries[: len(order_entries)] = order_entries
    union_start = len(order_entries) + width * np.arange(rows)
    return UnionTable(
        kind,
        entries,
        np.append(start[:-1], union_start),
        np.append(start[1:], union_start + width * (kind == BITS)),
        np.zeros(orders + rows),
        np.zeros(layout.size + 1, np.int64),
        np.empty(width),
        bit_layout,
        distances,
        router.data,
    )


def is_exact(table: UnionTable) -> bool:
    return table.kind != TOUR


def nanoseconds_to_join(table: UnionTable, stops: float, added: float) -> float:
    """Roughly how long it takes to join `added` stops to a route of `stops` stops. This is a
    formula rather than a timing, so that a search which sizes its work by it can be repeated."""
    if table.kind == BITS:
        return 20 + 8 * len(table.legs)
    if table.kind == TOUR:
        return 50 + 4 * (stops + added) * (added + 2)
    return 300 + 30 * (stops + added)
