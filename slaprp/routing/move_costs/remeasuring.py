"""How much a moved stop changes a route for which no formula is known: measure the route again."""

import numpy as np

from slaprp.kernels import inlined, subroutine
from slaprp.layout import Ints
from slaprp.routing.data import BY_BLOCK, ON_MATRIX, RoutingData
from slaprp.routing.lengths.blocks.block_by_block import walk_blocks
from slaprp.routing.lengths.measure import route_length, sort_stops
from slaprp.routing.matrix_tours import estimated_length
from slaprp.routing.move_costs.routes import Ranks, TrackedRoutes, write_candidate

CACHE_SIZE = 1 << 16  # lengths; more would not fit in the processor's cache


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
