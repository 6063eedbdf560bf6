"""What a moved stop changes under the four routing rules, mostly told from its neighbours alone.

Each function takes the position `at` of the stop, the position `below` of the last entry below its
`target`, and leaves the route as it is.
"""

import numpy as np

from slaprp.kernels import inlined, select
from slaprp.routing.lengths.services import all_but, there_and_back
from slaprp.routing.move_costs.routes import (
    NONE,
    Ranking,
    Ranks,
    Routes,
    leg_around,
    write_candidate,
)

RULES = ("return", "s_shape", "midpoint", "largest_gap")
RETURN, S_SHAPE, MIDPOINT, LARGEST_GAP = range(len(RULES))


@inlined
def rule_change(routes: Routes, route: int, at: int, below: int, target: int) -> float:
    if routes.rule == RETURN:
        return _return_change(routes, route, at, below, target)
    if routes.rule == S_SHAPE:
        return _s_shape_change(routes, route, at, below, target)
    return _perimeter_change(routes, route, at, below, target, routes.rule == MIDPOINT)


@inlined
def _return_change(routes: Routes, route: int, at: int, below: int, target: int) -> float:
    """Only the deepest stop of a leg counts."""
    ranking, source = routes.ranking, routes.stops[np.uint64(at)]
    before, after, new_before, new_after = _neighbours(routes, at, below)
    first, last, new_first, new_last = _ends(routes, route, at, target)
    deeper = _beyond(ranking, new_before, target, new_after) - _beyond(
        ranking, before, source, after
    )
    return (
        there_and_back(deeper) + _along(ranking, new_first, new_last) - _along(ranking, first, last)
    )


@inlined
def _s_shape_change(routes: Routes, route: int, at: int, below: int, target: int) -> float:
    """Only the number of aisles counts and, if that is odd, the last stop."""
    ranking, legs = routes.ranking, routes.legs[route]
    first, last, new_first, new_last = _ends(routes, route, at, target)
    new_legs = legs + legs_change(routes, at, below, target)
    return _s_shape(ranking, new_legs, new_first, new_last) - _s_shape(ranking, legs, first, last)


@inlined
def _perimeter_change(
    routes: Routes, route: int, at: int, below: int, target: int, halves: bool
) -> float:
    """For `midpoint` (with `halves`) and `largest_gap`: inner aisles do not affect each other."""
    ranking, stops, legs = routes.ranking, routes.stops, routes.ranking.leg
    begin, end = routes.start[route] + 1, routes.start[route + 1] - 1
    old_leg, new_leg = legs[stops[at]], legs[target]
    outer = legs[stops[begin]], legs[stops[end - 1]]
    if outer[0] < min(old_leg, new_leg) and max(old_leg, new_leg) < outer[1]:
        begin, end = leg_around(routes, old_leg, at)
        count = write_candidate(routes, begin, end, at, target if new_leg == old_leg else NONE)
        change = _dips(ranking, routes.candidate, 0, count, outer, halves)
        change -= _dips(ranking, stops, begin, end, outer, halves)
        if new_leg != old_leg:
            begin, end = leg_around(routes, new_leg, below)
            count = write_candidate(routes, begin, end, NONE, target)
            change += _dips(ranking, routes.candidate, 0, count, outer, halves)
            change -= _dips(ranking, stops, begin, end, outer, halves)
        return change
    count = write_candidate(routes, begin, end, at, target)
    first, last = routes.candidate[0], routes.candidate[count - 1]
    inside = there_and_back(ranking.depth[last])
    if legs[first] != legs[last]:
        outer = legs[first], legs[last]
        inside = 2 * ranking.length + _dips(ranking, routes.candidate, 0, count, outer, halves)
    return inside + _along(ranking, first, last) - routes.lengths[route]


@inlined
def legs_change(routes: Routes, at: int, below: int, target: int) -> int:
    legs = routes.ranking.leg
    before, after, new_before, new_after = _neighbours(routes, at, below)
    old, new = legs[np.uint64(routes.stops[np.uint64(at)])], legs[np.uint64(target)]
    entered = (legs[new_before] != new) & (legs[new_after] != new)
    return int(entered) - int((legs[before] != old) & (legs[after] != old))


@inlined
def _neighbours(routes: Routes, at: int, below: int) -> tuple[np.uint64, ...]:
    """The entries on both sides of the stop, before it moves and after."""
    stops, one = routes.stops, np.uint64
    return (
        one(stops[one(at - 1)]),
        one(stops[one(at + 1)]),
        one(stops[one(below - (below == at))]),
        one(stops[one(below + 1 + (below + 1 == at))]),
    )


@inlined
def _ends(routes: Routes, route: int, at: int, target: int) -> tuple[int, int, int, int]:
    """The route's first and last stop, before the move and after."""
    stops, one = routes.stops, np.uint64
    first, last = routes.start[route] + 1, routes.start[route + 1] - 2
    new_first = min(target, stops[one(first + (at == first))])
    new_last = max(target, stops[one(last - (at == last))])
    return stops[one(first)], stops[one(last)], new_first, new_last


@inlined
def _beyond(ranking: Ranking, before: int, stop: int, after: int) -> float:
    """How much deeper into its leg a stop lies than all the others."""
    leg = ranking.leg[np.uint64(stop)]
    next_deepest = select(
        ranking.leg[after] == leg, stop, select(ranking.leg[before] == leg, before, 0)
    )
    return ranking.depth[np.uint64(stop)] - ranking.depth[np.uint64(next_deepest)]


@inlined
def _along(ranking: Ranking, first: int, last: int) -> float:
    """The walk along the cross aisles."""
    right, left = ranking.across[np.uint64(last)], ranking.across[np.uint64(first)]
    return there_and_back(max(right, 0.0) - min(left, 0.0))


@inlined
def _s_shape(ranking: Ranking, legs: int, first: int, last: int) -> float:
    turned = there_and_back(ranking.depth[np.uint64(select(legs & 1, last, 0))])
    return (legs & ~1) * ranking.length + turned + _along(ranking, first, last)


@inlined
def _dips(
    ranking: Ranking, stops: Ranks, begin: int, end: int, outer: tuple[int, int], halves: bool
) -> float:
    """The walks into the aisles between the `outer` two, each of which leaves out one gap."""
    near, far = (ranking.middle, ranking.middle) if halves else (np.inf, -np.inf)
    total = previous = gap = 0.0
    for position in range(begin, end):
        leg, depth = ranking.leg[stops[position]], ranking.depth[stops[position]]
        gap = max(gap, (depth - previous) * ((previous <= near) & (depth > far)))
        previous = depth
        if position + 1 == end or ranking.leg[stops[position + 1]] != leg:
            gap = max(gap, (ranking.length - depth) * (depth <= near))
            total += all_but(gap, ranking.length) * ((outer[0] < leg) & (leg < outer[1]))
            previous = gap = 0.0
    return total
