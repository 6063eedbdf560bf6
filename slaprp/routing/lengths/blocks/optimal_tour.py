"""The shortest tour in many blocks, by the quickest of the exact methods."""

import numpy as np

from slaprp.kernels import inlined, kernel, subroutine
from slaprp.layout import Floats, Ints
from slaprp.routing.data import RoutingData
from slaprp.routing.distances import ACROSS, ALONG, BLOCK_FRONT, DEPOT, aisle_distance
from slaprp.routing.lengths.blocks.frontiers import MAX_CROSS_AISLES
from slaprp.routing.lengths.blocks.sweep import needed_cross_aisles, stages_of, sweep
from slaprp.routing.matrix_tours import tour_length

# By the number of cross aisles that a tour needs: the most stops for which a method on their
# distances is quicker than the sweep.
FEW_STOPS = (0, 0, 5, 7, 8, 10, 12, 13)


@kernel
def shortest_length(routing: RoutingData, stops: Ints) -> float:
    """The length of the shortest tour through sorted stops, without the depot's walk."""
    cross_aisles = needed_cross_aisles(routing, stops)
    if is_swept(len(stops), len(cross_aisles)):
        table = np.empty((2, routing.frontiers.counts[len(cross_aisles)]))
        return sweep(routing.frontiers, stages_of(routing, stops, cross_aisles), table)[0]
    return tour_length(distances_among(routing, stops), np.arange(len(stops)))


@inlined
def is_swept(stops: int, cross_aisles: int) -> bool:
    return cross_aisles <= MAX_CROSS_AISLES and stops > FEW_STOPS[cross_aisles]


@subroutine
def distances_among(routing: RoutingData, stops: Ints) -> Floats:
    """The distance matrix of the depot's crossing, which has row and column 0, and the stops."""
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
            distances[row, other] = distances[other, row] = aisle_distance(
                points, length, row, other
            )
    return distances
