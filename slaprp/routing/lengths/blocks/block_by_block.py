"""`s_shape`, `largest_gap` and `midpoint` block by block, after Roodbergen and de Koster (2001).

`docs/problem.md` states the policies. The depot's cross aisle divides the warehouse into two
*sides*, and the picker sees each from there: blocks and bays count away from that cross aisle, and
aisles from the picker's left. So the side in front is turned by half a circle.

Unlike in one block, an added stop can shorten a route: it can make the picker end a block nearer to
where the next begins.
"""

from typing import NamedTuple

import numpy as np

from slaprp.kernels import inlined, kernel, subroutine
from slaprp.layout import Ints
from slaprp.routing.data import RoutingData, block_of, walk_between
from slaprp.routing.lengths.measure import sort_stops
from slaprp.routing.lengths.services import PASS, all_but, there_and_back, unwalked_piece

# A stop's *key* holds its side, block, aisle and bay, so that keys sort in that order.
BITS = 20  # of each number, which is below `MAX_LOCATIONS`
MASK, TURNED = (1 << BITS) - 1, 1 << 3 * BITS


class Picker(NamedTuple):
    aisle: int  # with `cross_aisle`, the crossing where the picker stands
    cross_aisle: int
    walked: float  # so far
    visits: int  # how many so far


class Visit(NamedTuple):
    """The picker enters a subaisle for the stops with the keys from `begin` to `end`."""

    begin: int
    end: int
    from_back: bool
    through: bool  # whether the picker leaves it at the other end
    early: bool  # whether made on the way out from the depot, before the side's other visits


@kernel
def block_by_block_length(routing: RoutingData, stops: Ints) -> float:
    """The length of the route through `stops`, without the depot's walk."""
    keys = keys_of(routing, stops)
    sort_stops(keys)
    return walk_blocks(routing, keys, routing.moves[:0])[0]


@kernel
def keys_of(routing: RoutingData, stops: Ints) -> Ints:
    keys, origin = np.empty(len(stops), np.int64), routing.depot_cross_aisle
    for n, stop in enumerate(stops):
        aisle, bay = divmod(stop, routing.aisle_size)
        block = block_of(routing, bay)
        if block >= origin:
            keys[n] = (block - origin) << 2 * BITS | aisle << BITS | bay - routing.first_bays[block]
        else:
            aisle, bay = routing.aisles - 1 - aisle, routing.first_bays[block + 1] - 1 - bay
            keys[n] = TURNED | (origin - 1 - block) << 2 * BITS | aisle << BITS | bay
    return keys


@subroutine(allocates=False)
def walk_blocks(routing: RoutingData, keys: Ints, visits: Ints) -> tuple[float, int]:
    """The length of the route through sorted keys, without the depot's walk, and its number of
    visits. Each `Visit` is written to a row of `visits`, unless that array is empty."""
    picker, turned = Picker(routing.depot_aisle, 0, 0.0, 0), 0
    while turned < len(keys) and keys[turned] < TURNED:
        turned += 1
    for begin, end in ((0, turned), (turned, len(keys))):
        if begin < end:
            picker = _walk_side(routing, keys, begin, end, picker, visits)
        walked = picker.walked + _walk_between(routing, begin >= turned, 0, picker.cross_aisle)
        picker = Picker(routing.aisles - 1 - picker.aisle, 0, walked, picker.visits)
    home = abs(picker.aisle - routing.depot_aisle) * routing.aisle_pitch
    return picker.walked + home, picker.visits


@inlined
def _walk_side(
    routing: RoutingData, keys: Ints, begin: int, end: int, picker: Picker, visits: Ints
) -> Picker:
    start, left, furthest = picker.aisle, MASK, _block(keys, end - 1)
    for position in range(begin, end):
        left = min(left, _aisle(keys, position))

    # Out through the left aisle, and into the first subaisle of the furthest block.
    position = begin
    while True:
        low, position = _subaisle_span(keys, position)
        has_arrived = _block(keys, low) == furthest
        if has_arrived or _aisle(keys, low) == left:
            visit = Visit(low, position, False, position < end, False)
            picker = _make_visit(routing, keys, visit, picker, visits)
        if has_arrived:
            break

    # Home, block by block.
    while end > begin:
        first = end - 1
        while first > begin and _block(keys, first - 1) == _block(keys, first):
            first -= 1
        is_begun = _block(keys, first) == furthest or _aisle(keys, first) == left
        low = _subaisle_span(keys, first)[1] if is_begun else first
        if low < end:
            picker = _block_from_back(routing, keys, low, end, start, picker, visits)
        end = first
    return picker


@inlined
def _block_from_back(
    routing: RoutingData, keys: Ints, low: int, high: int, start: int, picker: Picker, visits: Ints
) -> Picker:
    """Serve the stops that a block has left, from the nearer end of their row to the other. The
    picker set out on this side from the aisle `start`."""
    block, crosses_all = _block(keys, low), routing.inner_service == PASS
    rightwards = abs(_aisle(keys, low) - picker.aisle) <= abs(_aisle(keys, high - 1) - picker.aisle)
    position, is_returning = low if rightwards else high - 1, False
    while low <= position < high:
        begin, end = _subaisle_span(keys, position)
        position = end if rightwards else begin - 1
        is_last = not (is_returning or low <= position < high)
        if crosses_all or is_last:
            from_back = picker.cross_aisle > block
            visit = Visit(begin, end, from_back, from_back or not is_last, False)
        else:
            base = keys[begin] & ~MASK
            origin, service = routing.depot_cross_aisle, routing.inner_service
            from_front = origin - 1 - block if base >= TURNED else origin + block
            split = begin + unwalked_piece(routing, keys[begin:end], base, service, from_front)
            visit = Visit(split, end, True, False, False)
            if is_returning:
                early = block == 0 and _aisle(keys, begin) <= start
                visit = Visit(begin, split, False, False, early)
        if visit.begin < visit.end:
            picker = _make_visit(routing, keys, visit, picker, visits)
        if is_last and not crosses_all:  # turn round, for the stops to reach from the front
            position, is_returning = begin - 1 if rightwards else end, True
            rightwards = not rightwards
    return picker


@inlined
def _make_visit(
    routing: RoutingData, keys: Ints, visit: Visit, picker: Picker, visits: Ints
) -> Picker:
    begin, end, from_back, through, early = visit
    if len(visits):
        row = visits[picker.visits]
        row[0], row[1], row[2], row[3], row[4] = visit
    aisle, block = _aisle(keys, begin), _block(keys, begin)
    is_turned = keys[np.uint64(begin)] >= TURNED
    length = _walk_between(routing, is_turned, block, block + 1)
    if through:
        walked = length
    elif from_back:
        walked = all_but(routing.depths[keys[np.uint64(begin)] & MASK], length)
    else:
        walked = there_and_back(routing.depths[keys[np.uint64(end - 1)] & MASK])
    if early:
        return Picker(picker.aisle, picker.cross_aisle, picker.walked + walked, picker.visits + 1)
    walked += abs(aisle - picker.aisle) * routing.aisle_pitch
    walked += _walk_between(routing, is_turned, block + from_back, picker.cross_aisle)
    return Picker(aisle, block + (from_back != through), picker.walked + walked, picker.visits + 1)


@inlined
def _walk_between(routing: RoutingData, is_turned: bool, one: int, other: int) -> float:
    """The distance between two cross aisles of a side, counted from the depot's."""
    if routing.has_equal_blocks:
        return abs(other - one) * routing.block_length
    origin, away = routing.depot_cross_aisle, -1 if is_turned else 1
    return walk_between(routing, origin + away * one, origin + away * other)


@inlined
def _subaisle_span(keys: Ints, position: int) -> tuple[int, int]:
    """The span of the keys that share a subaisle with the one at `position`."""
    begin, end, subaisle = position, position + 1, keys[np.uint64(position)] >> BITS
    while begin and keys[np.uint64(begin - 1)] >> BITS == subaisle:
        begin -= 1
    while end < len(keys) and keys[np.uint64(end)] >> BITS == subaisle:
        end += 1
    return begin, end


@inlined
def _aisle(keys: Ints, position: int) -> int:
    return keys[np.uint64(position)] >> BITS & MASK


@inlined
def _block(keys: Ints, position: int) -> int:
    return keys[np.uint64(position)] >> 2 * BITS & MASK
