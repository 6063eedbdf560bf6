"""The shortest tour in many blocks, by the quickest of the exact methods."""

import numpy as np

from slaprp.kernels import inlined, kernel, subroutine
from slaprp.layout import Floats, Ints
from slaprp.routing.data import RoutingData
from slaprp.routing.lengths.blocks.frontiers import MAX_CROSS_AISLES
from slaprp.routing.lengths.blocks.sweep import needed_cross_aisles, swept_length
from slaprp.routing.matrix_tours import tour_length

# By the number of cross aisles that a tour needs: the most stops for which a method on their
# distances is quicker than the sweep.
FEW_STOPS = (0, 0, 5, 7, 8, 10, 12, 13)

Subaisle = tuple[float, float, float]  # the distances from the first aisle and the front; the block
NO_BLOCK = -1


@kernel
def shortest_length(routing: RoutingData, stops: Ints) -> float:
    """For sorted stops, without the depot's walk."""
    cross_aisles = needed_cross_aisles(routing, stops)
    if is_swept(len(stops), len(cross_aisles)):
        return swept_length(routing, stops, cross_aisles)
    return tour_length(distances_among(routing, stops), np.arange(len(stops)))


@inlined
def is_swept(stops: int, cross_aisles: int) -> bool:
    return cross_aisles <= MAX_CROSS_AISLES and stops > FEW_STOPS[cross_aisles]


@subroutine
def distances_among(routing: RoutingData, stops: Ints) -> Floats:
    """Row and column 0 are those of the depot's crossing."""
    distances = np.empty((len(stops) + 1, len(stops) + 1))
    x, y, blocks = np.empty(len(distances)), np.empty(len(distances)), np.empty_like(stops)
    x[0] = routing.depot_aisle * routing.aisle_pitch
    y[0], distances[0, 0] = routing.depot_cross_aisle * routing.block_length, 0.0
    for row in range(1, len(distances)):
        subaisle, bay = divmod(stops[row - 1], len(routing.depths))
        aisle, blocks[row - 1] = divmod(subaisle, routing.blocks)
        x[row] = aisle * routing.aisle_pitch
        y[row] = blocks[row - 1] * routing.block_length + routing.depths[bay]
        here = x[row], y[row], blocks[row - 1]
        for column in range(row + 1):
            other = x[column], y[column], blocks[column - 1] if column else NO_BLOCK
            walk = distance(here, other, routing.block_length)
            distances[row, column] = distances[column, row] = walk
    return distances


@inlined
def distance(one: Subaisle, other: Subaisle, block_length: float) -> float:
    """Only between two aisles of one block does the picker go round a rack."""
    across, along = abs(one[0] - other[0]), abs(one[1] - other[1])
    by_front = one[1] + other[1] - 2 * one[2] * block_length
    around = min(by_front, 2 * block_length - by_front)
    return across + (around if (one[2] == other[2]) & (across > 0) else along)
