"""Routes kept as good tours, where the shortest takes too long to find for every candidate.

A tour lists its stops in walking order, between two entries for the depot. Its length is that of a
real walk, and so never below the shortest.
"""

from typing import NamedTuple

import numpy as np

from slaprp.kernels import inlined, subroutine
from slaprp.layout import AnyLayout, Floats, Ints

DEPOT = -1
REACH = 40  # positions that one change of a tour may span; more is slower on long tours
LONGEST_PIECE = 3  # stops that are moved together; more finds a little more, and takes longer
PASSES = 4  # over a tour, at most; more matter only for a tour that is new
NOISE = 1e-12  # relative: a smaller saving may be rounding, and could be made for ever
ACROSS, ALONG, BLOCK_FRONT, OFFSET = range(4)


class Distances(NamedTuple):
    """A layout has a `matrix` or `points`. Row 0 of either is the depot's."""

    matrix: Floats
    points: Floats  # where each lies, where its block begins, and how far it is off the aisles
    block_length: float


NO_DISTANCES = Distances(np.empty((0, 0)), np.empty((0, 0)), 0.0)


def distances_of(layout: AnyLayout) -> Distances:
    if not layout.has_aisles:
        return NO_DISTANCES._replace(matrix=layout.distances)
    layout, points = layout.require_aisles("distances from points"), np.zeros((layout.size + 1, 4))
    points[1:, ACROSS], points[1:, ALONG] = layout.from_depot
    block = layout.subaisles % layout.blocks + 1 - layout.depot_cross_aisle
    points[1:, BLOCK_FRONT], points[0, OFFSET] = block * layout.block_length, layout.depot_offset
    return NO_DISTANCES._replace(points=points, block_length=layout.block_length)


def round_trips(layout: AnyLayout) -> Floats:
    """To each location and back, by the shortest way. No route with that stop is shorter."""
    if not layout.has_aisles:
        return layout.distances[0, 1:] + layout.distances[1:, 0]
    layout = layout.require_aisles("distances from points")
    across, along = layout.from_depot
    return 2 * (abs(across) + abs(along) + layout.depot_offset)


@inlined
def distance(distances: Distances, source: int, target: int) -> float:
    one, other, points = np.uint64(source + 1), np.uint64(target + 1), distances.points
    if len(points) == 0:
        return distances.matrix[one, other]
    across = abs(points[one, ACROSS] - points[other, ACROSS])
    along, front = abs(points[one, ALONG] - points[other, ALONG]), points[one, BLOCK_FRONT]
    depths = points[one, ALONG] + points[other, ALONG] - 2 * front
    around = min(depths, 2 * distances.block_length - depths)
    if (across > 0) & (front == points[other, BLOCK_FRONT]):
        along = around
    return across + along + abs(points[one, OFFSET] - points[other, OFFSET])


@subroutine(allocates=False)
def insert(distances: Distances, tour: Ints, legs: Floats, count: int, stop: int) -> None:
    """Put a stop where it adds least to `tour[:count]`. `legs` holds the way to each entry."""
    least, best = np.inf, 1
    for at in range(1, count):
        here = np.uint64(at)
        added = distance(distances, tour[np.uint64(at - 1)], stop) - legs[here]
        if added < least:
            added += distance(distances, stop, tour[here])
            if added < least:
                least, best = added, at
    for at in range(count, best, -1):
        tour[at], legs[at] = tour[at - 1], legs[at - 1]
    tour[best], legs[best] = stop, distance(distances, tour[best - 1], stop)
    legs[best + 1] = distance(distances, stop, tour[best + 1])


@subroutine(allocates=False)
def measure_legs(distances: Distances, tour: Ints, legs: Floats) -> float:
    """Note the way to each entry, and return the tour's length."""
    length = 0.0
    for at in range(1, len(tour)):
        legs[at] = distance(distances, tour[at - 1], tour[at])
        length += legs[at]
    return length


@subroutine(allocates=False)
def improve(distances: Distances, tour: Ints, legs: Floats) -> float:
    """Reverse and move pieces of a tour while that shortens it (2-opt and Or-opt)."""
    length = measure_legs(distances, tour, legs)
    for _ in range(PASSES):
        before = length
        for begin in range(1, len(tour) - 1):
            least = NOISE * length
            if _reverse_piece(distances, tour, legs, begin, least) or _move_piece(
                distances, tour, legs, begin, least
            ):
                length = measure_legs(distances, tour, legs)
        if length == before:
            break
    return length


@inlined
def _reverse_piece(
    distances: Distances, tour: Ints, legs: Floats, begin: int, least: float
) -> bool:
    saved = legs[begin]  # and what the piece itself saves, where direction matters
    for last in range(begin + 1, min(len(tour) - 1, begin + REACH)):
        if len(distances.matrix):
            saved += legs[last] - distance(distances, tour[last], tour[last - 1])
        saving = saved + legs[last + 1] - distance(distances, tour[begin - 1], tour[last])
        if saving > least and saving - distance(distances, tour[begin], tour[last + 1]) > least:
            _reverse(tour, begin, last + 1)
            return True
    return False


@inlined
def _move_piece(distances: Distances, tour: Ints, legs: Floats, begin: int, least: float) -> bool:
    for end in range(begin + 1, min(len(tour), begin + LONGEST_PIECE + 1)):
        freed = legs[begin] + legs[end] - distance(distances, tour[begin - 1], tour[end]) - least
        if freed <= 0:
            continue
        for at in range(max(1, begin - REACH), min(len(tour), end + REACH)):
            saving = freed + legs[at] - distance(distances, tour[at - 1], tour[begin])
            if saving <= 0 or begin <= at <= end:
                continue
            if saving > distance(distances, tour[end - 1], tour[at]):
                low, middle, high = (at, begin, end) if at < begin else (begin, end, at)
                _reverse(tour, low, middle)
                _reverse(tour, middle, high)
                _reverse(tour, low, high)
                return True
    return False


@subroutine(allocates=False)
def _reverse(tour: Ints, begin: int, end: int) -> None:
    for n in range((end - begin) // 2):
        tour[begin + n], tour[end - 1 - n] = tour[end - 1 - n], tour[begin + n]
