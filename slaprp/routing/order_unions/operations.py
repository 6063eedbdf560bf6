"""What kernels do with the rows of a table. Each operation also updates the row's length."""

import numpy as np

from slaprp.kernels import inlined, subroutine
from slaprp.layout import Ints
from slaprp.routing.distances import DEPOT
from slaprp.routing.lengths.measure import route_length
from slaprp.routing.matrix_tours.two_opt import measure_legs
from slaprp.routing.order_unions import good_tours
from slaprp.routing.order_unions.bits import bits_length
from slaprp.routing.order_unions.table import BITS, TOUR, UnionTable


@subroutine(allocates=False)
def clear(table: UnionTable, row: int) -> None:
    entries, begin, table.lengths[row] = table.entries, table.start[row], 0.0
    if table.kind == BITS:
        for at in range(begin, table.end[row]):
            entries[at] = 0
    elif table.kind == TOUR:
        entries[begin] = entries[begin + 1] = DEPOT
        table.end[row] = begin + 2
    else:
        table.end[row] = begin


@inlined
def copy(table: UnionTable, source: int, target: int) -> None:
    entries, begin, out = table.entries, table.start[source], table.start[target]
    count = table.end[source] - begin
    for n in range(count):
        entries[np.uint64(out + n)] = entries[np.uint64(begin + n)]
    table.end[target], table.lengths[target] = out + count, table.lengths[source]


@inlined
def join(table: UnionTable, row: int, added: int, target: int) -> float:
    """Write the union of `row` and `added` to `target`, and return its length. Of the three, only
    `added` may be the row of an order."""
    entries, begin, out = table.entries, table.start[row], table.start[target]
    count, other = table.end[row] - begin, table.start[added]
    if table.kind == BITS:
        for n in range(count):
            word = entries[np.uint64(begin + n)] | entries[np.uint64(other + n)]
            entries[np.uint64(out + n)] = word
        length = bits_length(table.bit_layout, entries[out : out + count])
    else:
        length = _join_lists(table, row, added, target)
    table.lengths[target] = length
    return length


@inlined
def keep_only(table: UnionTable, row: int, orders: Ints) -> float:
    """Reduce a row to the stops of these orders, all of which it must hold. Returns its length."""
    entries, begin, end = table.entries, table.start[row], table.end[row]
    if table.kind == BITS:
        for n in range(end - begin):
            word = 0
            for order in orders:
                word |= entries[np.uint64(order * (end - begin) + n)]
            entries[np.uint64(begin + n)] = word
        table.lengths[row] = bits_length(table.bit_layout, entries[begin:end])
    else:
        table.lengths[row] = _filter_list(table, row, orders)
    return table.lengths[row]


@inlined
def shorten(table: UnionTable, row: int) -> float:
    """Look for a shorter tour through a row's stops, if its length is not exact."""
    if table.kind == TOUR:
        tour = table.entries[table.start[row] : table.end[row]]
        table.lengths[row] = good_tours.improve(table.distances, tour, table.legs)
    return table.lengths[row]


@subroutine(allocates=False)
def _join_lists(table: UnionTable, row: int, added: int, target: int) -> float:
    entries, out = table.entries, table.entries[table.start[target] :]
    stops = entries[table.start[row] : table.end[row]]
    other = entries[table.start[added] : table.end[added]]
    if table.kind == TOUR:
        count, legs, marked = len(stops), table.legs, table.marked
        for n in range(count):
            out[n], marked[stops[n]] = stops[n], 1
        measure_legs(table.distances, stops, legs)
        for stop in other:
            if not marked[stop]:
                good_tours.insert(table.distances, out, legs, count, stop)
                count += 1
        for stop in stops:
            marked[stop] = 0
        table.end[target], length = table.start[target] + count, 0.0
        for n in range(1, count):
            length += legs[n]
        return length if count - 2 <= table.max_stops else np.inf
    count = at = 0
    for stop in stops:
        while at < len(other) and other[at] <= stop:
            out[count] = other[at]
            count, at = count + (other[at] < stop), at + 1
        out[count], count = stop, count + 1
    for stop in other[at:]:
        out[count], count = stop, count + 1
    table.end[target] = table.start[target] + count
    return route_length(table.routing, out[:count])


@subroutine(allocates=False)
def _filter_list(table: UnionTable, row: int, orders: Ints) -> float:
    entries, marked, count = table.entries, table.marked, 0
    stops = entries[table.start[row] : table.end[row]]
    for order in orders:
        for at in range(table.start[order], table.end[order]):
            marked[entries[at]] = 1
    for stop in stops:
        if marked[stop] or (stop == DEPOT and table.kind == TOUR):
            stops[count], marked[stop], count = stop, 0, count + 1
    table.end[row] = table.start[row] + count
    if table.kind == TOUR:
        return measure_legs(table.distances, stops[:count], table.legs)
    return route_length(table.routing, stops[:count])
