"""What kernels do with the rows of a table. Each operation also updates the row's length.

Where finding the shortest tour for every union would take too long, a row is a good tour, as in
`matrix_tours/local_search`. Its length is that of a real walk, and so is never below the shortest.
"""

import numpy as np

from slaprp.kernels import inlined, subroutine
from slaprp.layout import Floats, Ints
from slaprp.routing.data import DEPOT, Distances, distance
from slaprp.routing.lengths.measure import route_length
from slaprp.routing.matrix_tours import local_search
from slaprp.routing.matrix_tours.local_search import measure_legs, reverse_piece, shift_piece
from slaprp.routing.order_unions.bits import bits_length
from slaprp.routing.order_unions.table import BITS, TOUR, UnionTable

REACH = 40  # positions that one change of a tour may span; more is slower on long tours
MAX_PASSES = 4  # over a tour; more matter only for a tour that is new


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
        table.lengths[row] = _improve(table.distances, tour, table.legs)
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
                _insert(table.distances, out, legs, count, stop)
                count += 1
        for stop in stops:
            marked[stop] = 0
        table.end[target], length = table.start[target] + count, 0.0
        for n in range(1, count):
            length += legs[n]
        return length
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


@subroutine(allocates=False)
def _insert(distances: Distances, tour: Ints, legs: Floats, count: int, stop: int) -> None:
    """Put a stop where it adds least to `tour[:count]`, and keep `legs` up to date."""
    least_added, best = np.inf, 1
    for at in range(1, count):
        here = np.uint64(at)
        added = distance(distances, tour[np.uint64(at - 1)], stop) - legs[here]
        if added < least_added:
            added += distance(distances, stop, tour[here])
            if added < least_added:
                least_added, best = added, at
    for at in range(count, best, -1):
        tour[at], legs[at] = tour[at - 1], legs[at - 1]
    tour[best], legs[best] = stop, distance(distances, tour[best - 1], stop)
    legs[best + 1] = distance(distances, stop, tour[best + 1])


@subroutine(allocates=False)
def _improve(distances: Distances, tour: Ints, legs: Floats) -> float:
    """Shorten a tour by a few passes, with at most one move at each stop. Returns its length."""
    length = measure_legs(distances, tour, legs)
    for _ in range(MAX_PASSES):
        before = length
        for begin in range(1, len(tour) - 1):
            noise = local_search.NOISE * length
            moved = reverse_piece(distances, tour, legs, begin, REACH, noise)
            for end in range(begin + 1, min(len(tour), begin + local_search.LONGEST_PIECE + 1)):
                moved = moved or shift_piece(distances, tour, legs, begin, end, REACH, noise)
            if moved:
                length = measure_legs(distances, tour, legs)
        if length == before:
            break
    return length
