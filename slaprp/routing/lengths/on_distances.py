"""The shortest route as a tour on the distances among its stops, which any floor has."""

import numpy as np

from slaprp.kernels import inlined, kernel, subroutine
from slaprp.layout import Floats, Ints
from slaprp.layout.points import (
    ACROSS,
    ALONG,
    BLOCK_FRONT,
    DIRECTION,
    aisle_distance,
    floor_distance,
)
from slaprp.routing.data import DEPOT, ON_MATRIX, RoutingData
from slaprp.routing.matrix_tours.proof import MAX_BRANCHINGS
from slaprp.routing.matrix_tours.quick import quick_tour
from slaprp.routing.matrix_tours.shortest import HELD_KARP_STOPS, shortest_tour, tour_length


@kernel
def length_on_distances(routing: RoutingData, stops: Ints) -> float:
    """The length of the tour through sorted stops, without the depot's walk."""
    distances = distances_among(routing, deciding_stops(routing, stops))
    if routing.is_quick and len(distances) - 1 > HELD_KARP_STOPS:
        return quick_tour(distances)[1]
    return tour_length(distances, np.arange(len(distances) - 1))


def tour_on_distances(
    routing: RoutingData, stops: Ints, max_branchings: int = MAX_BRANCHINGS
) -> tuple[list[int], float]:
    """Distinct, sorted stops in the walking order of `length_on_distances`, and that length."""
    deciding = deciding_stops(routing, stops)
    distances = distances_among(routing, deciding)
    if routing.is_quick and len(deciding) > HELD_KARP_STOPS:
        tour, length = quick_tour(distances)
        positions = (tour[1:-1] - 1).tolist()
    else:
        positions, length = shortest_tour(distances, np.arange(len(deciding)), max_branchings)
    if len(deciding) == len(stops):
        return stops[positions].tolist(), length
    groups = np.split(stops, stops.searchsorted(deciding[1:]))
    strides = np.where(routing.points[deciding + 1, DIRECTION] < 0, -1, 1)
    return np.concatenate([groups[n][:: strides[n]] for n in positions]).tolist(), length


@kernel
def deciding_stops(routing: RoutingData, stops: Ints) -> Ints:
    """The sorted stops that decide a tour's length: each stop once, and only the first one of a
    one-way subaisle, because a picker who enters that passes them all."""
    deciding, count = np.empty(len(stops), np.int64), 0
    for stop in stops:
        if count == 0 or not _passes_both(routing.points, deciding[count - 1], stop):
            deciding[count], count = stop, count + 1
    return deciding[:count]


@inlined
def _passes_both(points: Floats, stop: int, other: int) -> bool:
    if stop == other or len(points) == 0:
        return stop == other
    one, two = points[stop + 1], points[other + 1]
    same_subaisle = one[ACROSS] == two[ACROSS] and one[BLOCK_FRONT] == two[BLOCK_FRONT]
    return same_subaisle and one[DIRECTION] != 0


@kernel
def distances_among(routing: RoutingData, stops: Ints) -> Floats:
    """The distance matrix of the stops, without the depot's walk. Row 0 has the distances from the
    depot, and column 0 those to the end of the route."""
    if routing.kind != ON_MATRIX and len(routing.points) == 0:
        return _distances_on_a_plain_floor(routing, stops)
    distances, end = np.empty((len(stops) + 1, len(stops) + 1)), len(routing.points) - 1
    for row in range(len(distances)):
        source = stops[row - 1] + 1 if row else DEPOT
        for column in range(len(distances)):
            target = stops[column - 1] + 1 if column else DEPOT
            if routing.kind == ON_MATRIX:
                distances[row, column] = routing.distances[source, target]
            else:
                distances[row, column] = floor_distance(routing.points, source, target or end)
    distances[DEPOT, DEPOT] = 0.0
    return distances


@subroutine
def _distances_on_a_plain_floor(routing: RoutingData, stops: Ints) -> Floats:
    size, length = len(stops) + 1, routing.block_length
    points, distances = np.empty((size, BLOCK_FRONT + 1)), np.empty((size, size))
    points[DEPOT, ACROSS] = routing.depot_aisle * routing.aisle_pitch
    points[DEPOT, ALONG] = routing.depot_cross_aisle * length
    points[DEPOT, BLOCK_FRONT], distances[DEPOT, DEPOT] = -1.0, 0.0  # a crossing is in no block
    for row in range(1, size):
        subaisle, bay = divmod(stops[row - 1], len(routing.depths))
        aisle, block = divmod(subaisle, routing.blocks)
        points[row, ACROSS], points[row, BLOCK_FRONT] = aisle * routing.aisle_pitch, block * length
        points[row, ALONG] = block * length + routing.depths[bay]
        for other in range(row + 1):
            walk = aisle_distance(points, length, row, other)
            distances[row, other] = distances[other, row] = walk
    return distances
