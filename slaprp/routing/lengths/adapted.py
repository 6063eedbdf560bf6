"""The simple policies where routes end elsewhere than at the depot, or aisles are one-way.

`docs/problem.md` states them. All lengths are without the depot's walk, and all stops are sorted.
"""

import numpy as np

from slaprp.kernels import kernel, subroutine
from slaprp.layout import Floats, Ints
from slaprp.layout.points import ACROSS, ALONG, DIRECTION, floor_distance
from slaprp.routing.data import DEPOT, RoutingData
from slaprp.routing.lengths.blocks.block_by_block import keys_of, walk_blocks
from slaprp.routing.lengths.measure import sort_stops
from slaprp.routing.lengths.services import there_and_back

TIE = 1e-12  # of a block's length; walks that differ by less are equal but for rounding


@kernel
def length_to_end(routing: RoutingData, stops: Ints) -> float:
    """The picker follows the policy up to the last pick. From there each policy would take the
    shortest way to the depot, which is replaced by the shortest way to the end."""
    points = routing.points
    if routing.inner_service:
        closed, last = _block_by_block(routing, stops)
    else:
        closed, last = _returning(points, stops, routing.end_aisle < routing.depot_aisle)
    to_end = floor_distance(points, last + 1, len(points) - 1)
    return closed - floor_distance(points, last + 1, DEPOT) + to_end


@subroutine
def _block_by_block(routing: RoutingData, stops: Ints) -> tuple[float, int]:
    """The length of the route back to the depot, and its last stop."""
    keys, visits = keys_of(routing, stops), np.empty((len(stops), 5), np.int64)
    ordered = keys.copy()
    sort_stops(ordered)
    length, count = walk_blocks(routing, ordered, visits)
    while visits[count - 1, 4]:  # an early visit is listed later than it is made
        count -= 1
    begin, end, from_back = visits[count - 1, 0], visits[count - 1, 1], visits[count - 1, 2]
    last = 0
    while keys[last] != ordered[begin if from_back else end - 1]:
        last += 1
    return length, stops[last]


@subroutine(allocates=False)
def _returning(points: Floats, stops: Ints, is_leftwards: bool) -> tuple[float, int]:
    """The length of the route of `return` back to the depot, and its last stop."""
    left, right = points[stops[0] + 1, ACROSS], points[stops[-1] + 1, ACROSS]
    length, begin, last = max(right, 0.0) - min(left, 0.0), 0, 0
    while begin < len(stops):
        end = _aisle_end(points, stops, begin)
        nearest, deepest = points[stops[begin] + 1, ALONG], points[stops[end - 1] + 1, ALONG]
        length += max(deepest, 0.0) - min(nearest, 0.0)
        if begin == 0 or not is_leftwards:
            last = stops[end - 1] if deepest > 0 else stops[begin]
        begin = end
    return there_and_back(length), last


@kernel
def one_way_s_shape(routing: RoutingData, stops: Ints) -> tuple[Ints, float]:
    """The stops in walking order, and the length: aisle by aisle from the left, each aisle in its
    direction, and by the shortest way from one stop to the next."""
    points, sequence = routing.points, np.empty(len(stops), np.int64)
    length, at, begin = 0.0, DEPOT, 0
    while begin < len(stops):
        end = _aisle_end(points, stops, begin)
        front, back = stops[begin] + 1, stops[end - 1] + 1
        direction = points[front, DIRECTION]
        if direction == 0:  # a two-way aisle is begun at the nearer of its outer stops
            direction = floor_distance(points, at, back) - floor_distance(points, at, front)
            direction += TIE * routing.block_length
        for n in range(begin, end):
            sequence[n] = stops[n if direction >= 0 else begin + end - 1 - n]
            length, at = length + floor_distance(points, at, sequence[n] + 1), sequence[n] + 1
        begin = end
    return sequence, length + floor_distance(points, at, len(points) - 1)


@kernel
def one_way_s_shape_length(routing: RoutingData, stops: Ints) -> float:
    return one_way_s_shape(routing, stops)[1]


@subroutine(allocates=False)
def _aisle_end(points: Floats, stops: Ints, begin: int) -> int:
    """The position after the stops that share an aisle with the stop at `begin`."""
    end = begin + 1
    while end < len(stops) and points[stops[end] + 1, ACROSS] == points[stops[begin] + 1, ACROSS]:
        end += 1
    return end
