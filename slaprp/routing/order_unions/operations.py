"""What kernels do with the rows of a table. Each operation keeps the row's length."""

import numpy as np

from slaprp.kernels import inlined, subroutine
from slaprp.layout import Ints
from slaprp.routing.lengths.measure import route_length
from slaprp.routing.order_unions import tours
from slaprp.routing.order_unions.bits import bits_length
from slaprp.routing.order_unions.table import BITS, TOUR, Table


@subroutine(allocates=False)
def clear(table: Table, row: int) -> None:
    entries, begin, table.lengths[row] = table.entries, table.start[row], 0.0
    if table.kind == BITS:
        for at in range(begin, table.end[row]):
            entries[at] = 0
    elif table.kind == TOUR:
        entries[begin] = entries[begin + 1] = tours.DEPOT
        table.end[row] = begin + 2
    else:
        table.end[row] = begin


@inlined
def copy(table: Table, source: int, target: int) -> None:
    entries, begin, out = table.entries, table.start[source], table.start[target]
    count = table.end[source] - begin
    for n in range(count):
        entries[np.uint64(out + n)] = entries[np.uint64(begin + n)]
    table.end[target], table.lengths[target] = out + count, table.lengths[source]


@inlined
def join(table: Table, row: int, added: int, target: int) -> float:
    """Write the union of two rows to a third, and return its length. Only `added` may be an
    order's own row."""
    entries, begin, out = table.entries, table.start[row], table.start[target]
    count, other = table.end[row] - begin, table.start[added]
    if table.kind == BITS:
        for n in range(count):
            entries[np.uint64(out + n)] = (
                entries[np.uint64(begin + n)] | entries[np.uint64(other + n)]
            )
        length = bits_length(table.block, entries[out : out + count])
    else:
        length = _join_lists(table, row, added, target)
    table.lengths[target] = length
    return length


@inlined
def keep_only(table: Table, row: int, orders: Ints) -> float:
    """Drop the stops that none of these orders has. The row must hold all of theirs."""
    entries, begin, end = table.entries, table.start[row], table.end[row]
    if table.kind == BITS:
        for n in range(end - begin):
            word = 0
            for order in orders:
                word |= entries[np.uint64(order * (end - begin) + n)]
            entries[np.uint64(begin + n)] = word
        table.lengths[row] = bits_length(table.block, entries[begin:end])
    else:
        table.lengths[row] = _filter_list(table, row, orders)
    return table.lengths[row]


@inlined
def shorten(table: Table, row: int) -> float:
    """Look for a shorter tour through a row's stops, if its length is not exact."""
    if table.kind == TOUR:
        tour = table.entries[table.start[row] : table.end[row]]
        table.lengths[row] = tours.improve(table.distances, tour, table.legs)
    return table.lengths[row]


@subroutine(allocates=False)
def _join_lists(table: Table, row: int, added: int, target: int) -> float:
    entries, out = table.entries, table.entries[table.start[target] :]
    own, other = (
        entries[table.start[row] : table.end[row]],
        entries[table.start[added] : table.end[added]],
    )
    if table.kind == TOUR:
        count, legs, marked = len(own), table.legs, table.marked
        for n in range(count):
            out[n], marked[own[n]] = own[n], 1
        tours.measure_legs(table.distances, own, legs)
        for stop in other:
            if not marked[stop]:
                tours.insert(table.distances, out, legs, count, stop)
                count += 1
        for stop in own:
            marked[stop] = 0
        table.end[target], length = table.start[target] + count, 0.0
        for n in range(1, count):
            length += legs[n]
        return length if count - 2 <= table.most_stops else np.inf
    count = at = 0
    for stop in own:
        while at < len(other) and other[at] <= stop:
            out[count] = other[at]
            count, at = count + (other[at] < stop), at + 1
        out[count], count = stop, count + 1
    for stop in other[at:]:
        out[count], count = stop, count + 1
    table.end[target] = table.start[target] + count
    return route_length(table.routing, out[:count])


@subroutine(allocates=False)
def _filter_list(table: Table, row: int, orders: Ints) -> float:
    entries, marked, count = table.entries, table.marked, 0
    own = entries[table.start[row] : table.end[row]]
    for order in orders:
        for at in range(table.start[order], table.end[order]):
            marked[entries[at]] = 1
    for stop in own:
        if marked[stop] or stop == tours.DEPOT:
            own[count], marked[stop], count = stop, 0, count + 1
    table.end[row] = table.start[row] + count
    if table.kind == TOUR:
        return tours.measure_legs(table.distances, own[:count], table.legs)
    return route_length(table.routing, own[:count])
