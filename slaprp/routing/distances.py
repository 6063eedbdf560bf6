"""The shortest walk between two points. Point 0 is the depot, and location `l` is point `l + 1`."""

from typing import NamedTuple

import numpy as np

from slaprp.kernels import inlined
from slaprp.layout import AnyLayout, Floats, Layout

DEPOT = 0
# The columns of a table of points: the coordinates across the aisles and along them, the latter for
# the front of the point's block, and how far the point lies off the aisles (only the depot does).
ACROSS, ALONG, BLOCK_FRONT, OFFSET = range(4)


class Distances(NamedTuple):
    """A matrix layout's `matrix`, or the `points` of a layout with aisles. The other is empty."""

    matrix: Floats
    points: Floats
    block_length: float


NO_DISTANCES = Distances(np.empty((0, 0)), np.empty((0, 0)), 0.0)


def points_of(layout: Layout) -> Floats:
    """The layout's table of points, measured from the depot's crossing."""
    points = np.zeros((layout.size + 1, OFFSET + 1))
    points[1:, ACROSS], points[1:, ALONG] = layout.from_depot
    block = layout.subaisles % layout.blocks + 1 - layout.depot_cross_aisle
    points[1:, BLOCK_FRONT] = block * layout.block_length
    points[DEPOT, OFFSET] = layout.depot_offset
    return points


def distances_of(layout: AnyLayout) -> Distances:
    if isinstance(layout, Layout):
        return NO_DISTANCES._replace(points=points_of(layout), block_length=layout.block_length)
    return NO_DISTANCES._replace(matrix=layout.distances)


def round_trips(layout: AnyLayout) -> Floats:
    """The shortest walk to each location and back. No route with that stop is shorter."""
    if isinstance(layout, Layout):
        across, along = layout.from_depot
        return 2 * (abs(across) + abs(along) + layout.depot_offset)
    return layout.distances[0, 1:] + layout.distances[1:, 0]


@inlined
def distance(distances: Distances, source: int, target: int) -> float:
    one, other, points = np.uint64(source), np.uint64(target), distances.points
    if len(points) == 0:
        return distances.matrix[one, other]
    offset = abs(points[one, OFFSET] - points[other, OFFSET])
    return aisle_distance(points, distances.block_length, source, target) + offset


@inlined
def aisle_distance(points: Floats, block_length: float, source: int, target: int) -> float:
    """The walk between two rows of `points`, without their offsets. Only between two aisles of one
    block must the picker go round a rack, by the block's front or by its back."""
    one, other = np.uint64(source), np.uint64(target)
    across = abs(points[one, ACROSS] - points[other, ACROSS])
    along, front = abs(points[one, ALONG] - points[other, ALONG]), points[one, BLOCK_FRONT]
    by_front = points[one, ALONG] + points[other, ALONG] - 2 * front
    around = min(by_front, 2 * block_length - by_front)
    return across + (around if (across > 0) & (front == points[other, BLOCK_FRONT]) else along)
