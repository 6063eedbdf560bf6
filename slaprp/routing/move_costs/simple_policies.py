"""How much a moved stop changes a route of a simple policy. Mostly its neighbours alone tell.

The stop is at the position `at` and moves to the rank `target`. `below` is the position of the last
entry below that rank. No function here changes the route.
"""

import numpy as np

from slaprp.kernels import inlined, select
from slaprp.routing.data import MIDPOINT, RETURN, S_SHAPE
from slaprp.routing.lengths.services import all_but, there_and_back
from slaprp.routing.move_costs.routes import (
    NONE,
    LocationRanks,
    Ranks,
    TrackedRoutes,
    aisle_span,
    write_candidate,
)


@inlined
def length_change(routes: TrackedRoutes, route: int, at: int, below: int, target: int) -> float:
    if routes.simple_policy == RETURN:
        return _return_change(routes, route, at, below, target)
    if routes.simple_policy == S_SHAPE:
        return _s_shape_change(routes, route, at, below, target)
    return _perimeter_change(routes, route, at, below, target, routes.simple_policy == MIDPOINT)


@inlined
def _return_change(routes: TrackedRoutes, route: int, at: int, below: int, target: int) -> float:
    """Only the deepest stop of an aisle counts."""
    ranking, source = routes.ranking, routes.stops[np.uint64(at)]
    before, after, new_before, new_after = _neighbours(routes, at, below)
    first, last, new_first, new_last = _ends(routes, route, at, target)
    deeper = _extra_depth(ranking, new_before, target, new_after)
    deeper -= _extra_depth(ranking, before, source, after)
    change = there_and_back(deeper) + _cross_walk(ranking, new_first, new_last)
    return change - _cross_walk(ranking, first, last)


@inlined
def _s_shape_change(routes: TrackedRoutes, route: int, at: int, below: int, target: int) -> float:
    """Only the number of aisles counts and, if that is odd, the last stop."""
    ranking, aisles = routes.ranking, routes.aisles_entered[route]
    first, last, new_first, new_last = _ends(routes, route, at, target)
    new_aisles = aisles + aisles_change(routes, at, below, target)
    new_length = _s_shape_length(ranking, new_aisles, new_first, new_last)
    return new_length - _s_shape_length(ranking, aisles, first, last)


@inlined
def _perimeter_change(
    routes: TrackedRoutes, route: int, at: int, below: int, target: int, halves: bool
) -> float:
    """For `midpoint` (with `halves`) and `largest_gap`: inner aisles do not affect each other."""
    ranking, stops, aisles = routes.ranking, routes.stops, routes.ranking.aisle
    begin, end = routes.start[route] + 1, routes.start[route + 1] - 1
    old_aisle, new_aisle = aisles[stops[at]], aisles[target]
    outer = aisles[stops[begin]], aisles[stops[end - 1]]
    if outer[0] < min(old_aisle, new_aisle) and max(old_aisle, new_aisle) < outer[1]:
        begin, end = aisle_span(routes, old_aisle, at)
        count = write_candidate(routes, begin, end, at, target if new_aisle == old_aisle else NONE)
        change = _inner_walks(ranking, routes.candidate, 0, count, outer, halves)
        change -= _inner_walks(ranking, stops, begin, end, outer, halves)
        if new_aisle != old_aisle:
            begin, end = aisle_span(routes, new_aisle, below)
            count = write_candidate(routes, begin, end, NONE, target)
            change += _inner_walks(ranking, routes.candidate, 0, count, outer, halves)
            change -= _inner_walks(ranking, stops, begin, end, outer, halves)
        return change
    count = write_candidate(routes, begin, end, at, target)
    first, last = routes.candidate[0], routes.candidate[count - 1]
    inside = there_and_back(ranking.depth[last])
    if aisles[first] != aisles[last]:
        outer = aisles[first], aisles[last]
        inner = _inner_walks(ranking, routes.candidate, 0, count, outer, halves)
        inside = 2 * ranking.block_length + inner
    return inside + _cross_walk(ranking, first, last) - routes.lengths[route]


@inlined
def aisles_change(routes: TrackedRoutes, at: int, below: int, target: int) -> int:
    """How many more aisles the route enters after the move."""
    aisles = routes.ranking.aisle
    before, after, new_before, new_after = _neighbours(routes, at, below)
    old, new = aisles[np.uint64(routes.stops[np.uint64(at)])], aisles[np.uint64(target)]
    entered = (aisles[new_before] != new) & (aisles[new_after] != new)
    return int(entered) - int((aisles[before] != old) & (aisles[after] != old))


@inlined
def _neighbours(routes: TrackedRoutes, at: int, below: int) -> tuple[np.uint64, ...]:
    """The entries on both sides of the stop, before it moves and after."""
    stops, unsigned = routes.stops, np.uint64
    return (
        unsigned(stops[unsigned(at - 1)]),
        unsigned(stops[unsigned(at + 1)]),
        unsigned(stops[unsigned(below - (below == at))]),
        unsigned(stops[unsigned(below + 1 + (below + 1 == at))]),
    )


@inlined
def _ends(routes: TrackedRoutes, route: int, at: int, target: int) -> tuple[int, int, int, int]:
    """The route's first and last stop, before the move and after."""
    stops, unsigned = routes.stops, np.uint64
    first, last = routes.start[route] + 1, routes.start[route + 1] - 2
    new_first = min(target, stops[unsigned(first + (at == first))])
    new_last = max(target, stops[unsigned(last - (at == last))])
    return stops[unsigned(first)], stops[unsigned(last)], new_first, new_last


@inlined
def _extra_depth(ranking: LocationRanks, before: int, stop: int, after: int) -> float:
    """How much deeper into its aisle a stop lies than all the route's other stops."""
    aisle = ranking.aisle[np.uint64(stop)]
    next_deepest = select(ranking.aisle[before] == aisle, before, 0)
    next_deepest = select(ranking.aisle[after] == aisle, stop, next_deepest)
    return ranking.depth[np.uint64(stop)] - ranking.depth[np.uint64(next_deepest)]


@inlined
def _cross_walk(ranking: LocationRanks, first: int, last: int) -> float:
    """The walk along the cross aisles."""
    right, left = ranking.across[np.uint64(last)], ranking.across[np.uint64(first)]
    return there_and_back(max(right, 0.0) - min(left, 0.0))


@inlined
def _s_shape_length(ranking: LocationRanks, aisles: int, first: int, last: int) -> float:
    turned = there_and_back(ranking.depth[np.uint64(select(aisles & 1, last, 0))])
    return (aisles & ~1) * ranking.block_length + turned + _cross_walk(ranking, first, last)


@inlined
def _inner_walks(
    ranking: LocationRanks, stops: Ranks, begin: int, end: int, outer: tuple[int, int], halves: bool
) -> float:
    """The walks into the aisles between the `outer` two. Each leaves out the aisle's largest gap,
    or with `halves` the piece across its middle."""
    near, far = (ranking.middle, ranking.middle) if halves else (np.inf, -np.inf)
    total = previous = unwalked = 0.0
    for position in range(begin, end):
        aisle, depth = ranking.aisle[stops[position]], ranking.depth[stops[position]]
        unwalked = max(unwalked, (depth - previous) * ((previous <= near) & (depth > far)))
        previous = depth
        if position + 1 == end or ranking.aisle[stops[position + 1]] != aisle:
            unwalked = max(unwalked, (ranking.block_length - depth) * (depth <= near))
            is_inner = (outer[0] < aisle) & (aisle < outer[1])
            total += all_but(unwalked, ranking.block_length) * is_inner
            previous = unwalked = 0.0
    return total
