"""How much a moved stop changes a route for which no formula is known: measure the route again.

A shortest tour that is too slow to find again gets an estimate instead. The route keeps its stops
in a walking order. A move takes the stop out, and inserts its target where that adds least. This is
exact for up to three stops. With more, a change is that of a real tour which may not be the
shortest, and the search improves the tours along with the plan.
"""

from collections.abc import Callable

import numpy as np

from slaprp.kernels import accessor, inlined, select, subroutine
from slaprp.layout import Ints
from slaprp.layout.points import aisle_distance, floor_distance
from slaprp.routing.data import BY_BLOCK, ON_MATRIX, RoutingData
from slaprp.routing.lengths.blocks.block_by_block import walk_blocks
from slaprp.routing.lengths.measure import route_length, sort_stops
from slaprp.routing.matrix_tours.shortest import estimated_length
from slaprp.routing.move_costs.routes import (
    END,
    MATRIX,
    PLAIN_FLOOR,
    LocationRanks,
    Ranks,
    TrackedRoutes,
    move_entry,
    write_candidate,
)

CACHE_SIZE = 1 << 16  # lengths; more would not fit in the processor's cache
PASSES = 2  # in which each stop of a first sequence moves to its best position; more gain little


@inlined
def measured_change(routes: TrackedRoutes, route: int, at: int, target: int) -> float:
    begin, end = routes.start[route] + 1, routes.start[route + 1] - 1
    stops = routes.candidate[: write_candidate(routes, begin, end, at, target)]
    if routes.routing.kind != BY_BLOCK:
        return _cached_length(routes, stops) - routes.lengths[route]
    keys = routes.candidate_keys[: len(stops)]
    for n in range(len(stops)):
        keys[n] = routes.ranking.keys[np.uint64(stops[n])]
    return walk_blocks(routes.routing, keys, routes.routing.moves[:0])[0] - routes.lengths[route]


@inlined
def _cached_length(routes: TrackedRoutes, stops: Ranks) -> float:
    """Measure the whole route, unless its length is in the cache. Two routes with the same hash
    could mislead a search, but not falsify its result, which the evaluator measures."""
    key = 0
    for stop in stops:
        key = (key + stop) * 0x2545F4914F6CDD1D
        key ^= key >> 29
    cell = key & (CACHE_SIZE - 1)
    if routes.cache_key[cell] != key:
        length = _measure(routes.routing, routes.ranking.location, stops)
        routes.cache_key[cell], routes.cache_length[cell] = key, length - routes.routing.depot_walk
    return routes.cache_length[cell]


@subroutine
def _measure(routing: RoutingData, location: Ints, ranks: Ints) -> float:
    stops = np.empty(len(ranks), np.int64)
    for n, rank in enumerate(ranks):
        stops[n] = location[rank]
    sort_stops(stops)
    if routing.kind == ON_MATRIX:  # where a shortest tour would take too long
        return estimated_length(routing.distances, stops)
    return route_length(routing, stops)


@inlined
def estimated_change(routes: TrackedRoutes, route: int, source: int, target: int) -> float:
    return _best_move(routes.ranking, _sequence(routes, route), source, target)[0]


@inlined
def move_in_sequence(routes: TrackedRoutes, route: int, source: int, target: int) -> None:
    _move(routes.ranking, _sequence(routes, route), source, target)


@inlined
def start_sequence(routes: TrackedRoutes, route: int) -> None:
    """Build a first tour by cheapest insertion. Stops far apart come first, as its outline."""
    ranking, sequence = routes.ranking, _sequence(routes, route)
    first, count, stride = routes.start[route] + 1, len(sequence) - 2, 1
    sequence[:] = END  # which also holds the places of the stops to come
    sequence[0] = END if ranking.floor == MATRIX else ranking.rank[-1]
    while 2 * stride <= count:
        stride *= 2
    while stride:
        for n in range(stride - 1, count, 2 * stride):
            _move(ranking, sequence, END, np.int64(routes.stops[first + n]))
        stride //= 2
    for n in range(PASSES * count):
        stop = np.int64(routes.stops[first + n % count])
        _move(ranking, sequence, stop, stop)


@accessor
def _sequence(routes: TrackedRoutes, route: int) -> Ranks:
    """A route's stops in walking order, from the depot to the end."""
    return routes.sequences[routes.start[route] : routes.start[route + 1]]


@subroutine(allocates=False)
def _move(ranking: LocationRanks, sequence: Ranks, source: int, target: int) -> None:
    _, at, ahead_of = _best_move(ranking, sequence, source, target)
    move_entry(sequence, at, ahead_of - 1, target)


@inlined
def _best_move(
    ranking: LocationRanks, sequence: Ranks, source: int, target: int
) -> tuple[float, int, int]:
    """The change in length, the position of `source`, and the one that `target` goes ahead of."""
    if ranking.floor == PLAIN_FLOOR:
        return _best_move_by(_plain_detour, ranking, sequence, source, target)
    return _best_move_on_any_floor(ranking, sequence, source, target)


@subroutine(allocates=False)
def _best_move_on_any_floor(
    ranking: LocationRanks, sequence: Ranks, source: int, target: int
) -> tuple[float, int, int]:
    return _best_move_by(_any_detour, ranking, sequence, source, target)


@inlined
def _best_move_by(
    detour: Callable[..., float], ranking: LocationRanks, sequence: Ranks, source: int, target: int
) -> tuple[float, int, int]:
    at = 1
    while sequence[np.uint64(at)] != source:
        at += 1
    saved = detour(ranking, sequence[at - 1], source, sequence[at + 1])
    least_added, ahead_of, previous = np.inf, 0, sequence[0]
    for kept in range(1, len(sequence) - 1):
        position = kept + (kept >= at)
        following = sequence[np.uint64(position)]
        added = detour(ranking, previous, target, following)
        ahead_of = select(added < least_added, position, ahead_of)
        least_added, previous = min(least_added, added), following
    return least_added - saved, at, ahead_of


@inlined
def _any_detour(ranking: LocationRanks, before: int, stop: int, after: int) -> float:
    points = ranking.points
    one, via, other = np.uint64(before), np.uint64(stop), np.uint64(after)
    if ranking.floor == MATRIX:
        return points[one, via] + points[via, other] - points[one, other]
    there_and_on = floor_distance(points, one, via) + floor_distance(points, via, other)
    return there_and_on - floor_distance(points, one, other)


@inlined
def _plain_detour(ranking: LocationRanks, before: int, stop: int, after: int) -> float:
    points, length = ranking.points, ranking.block_length
    via = aisle_distance(points, length, before, stop) + aisle_distance(points, length, stop, after)
    return via - aisle_distance(points, length, before, after)
