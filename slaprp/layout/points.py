"""The shortest walk between two points among aisles.

A table of points has a row for each. Its columns are the coordinates across the aisles and along
them, the latter for the front of the point's block, and how far the point lies off the aisles (only
the depot does). On a floor that is not plain, further columns have the back of the point's block,
the direction of its aisle, and the coordinates of the nearest aisles on its left and on its right
that lead up, and that lead down. A crossing's block has its front and its back at the crossing.
"""

from typing import Any

import numpy as np

from slaprp.kernels import inlined, kernel, subroutine
from slaprp.layout.common import Floats, Ints

ACROSS, ALONG, BLOCK_FRONT, OFFSET, BLOCK_BACK, DIRECTION = range(6)
UP_LEFT, UP_RIGHT, DOWN_LEFT, DOWN_RIGHT = range(6, 10)


@inlined
def _where(condition: bool, yes: float, no: float) -> float:
    return yes if condition else no


@inlined
def aisle_distance(
    points: Floats, length: float, source: Any, target: Any, minimum: Any = min, where: Any = _where
) -> Any:
    """The walk between two rows of `points` in two-way aisles, without their offsets. Only between
    two aisles of one block must the picker go round a rack, by the front or the back of the block
    of this `length`. For arrays of rows, pass NumPy's `minimum` and `where`; in a kernel they would
    be slow."""
    one, other = np.uint64(source), np.uint64(target)
    across = abs(points[one, ACROSS] - points[other, ACROSS])
    along, front = abs(points[one, ALONG] - points[other, ALONG]), points[one, BLOCK_FRONT]
    by_front = points[one, ALONG] + points[other, ALONG] - 2 * front
    goes_around = (across > 0) & (front == points[other, BLOCK_FRONT])
    return across + where(goes_around, minimum(by_front, 2 * length - by_front), along)


@subroutine(allocates=False)
def floor_distance(points: Floats, source: int, target: int) -> float:
    """The walk between two rows of `points` on any floor, without their offsets.

    Unless the picker can stay in the aisle, the walk leaves the source's subaisle at one end,
    enters the target's at one end, and changes cross aisles at most once in between.
    """
    one, other = points[np.uint64(source)], points[np.uint64(target)]
    ahead, across = other[ALONG] - one[ALONG], abs(other[ACROSS] - one[ACROSS])
    if across == 0 and ahead * one[DIRECTION] >= 0:
        return abs(ahead)
    if one[DIRECTION] == 0 and other[DIRECTION] == 0:
        if one[BLOCK_FRONT] != other[BLOCK_FRONT]:
            return across + abs(ahead)
        both = one[ALONG] + other[ALONG]
        back = max(one[BLOCK_BACK], other[BLOCK_BACK])
        return across + min(both - 2 * one[BLOCK_FRONT], 2 * back - both)
    shortest = np.inf
    for left_at in (one[BLOCK_FRONT], one[BLOCK_BACK]):
        for entered_at in (other[BLOCK_FRONT], other[BLOCK_BACK]):
            out, into = left_at - one[ALONG], other[ALONG] - entered_at
            if out * one[DIRECTION] >= 0 and into * other[DIRECTION] >= 0:
                rise = entered_at - left_at
                sideways = _by_an_aisle(one, other[ACROSS], rise) if rise else across
                shortest = min(shortest, abs(out) + sideways + abs(rise) + abs(into))
    return shortest


@inlined
def _by_an_aisle(point: Floats, across: float, rise: float) -> float:
    """The walk along cross aisles from a point's aisle to the coordinate `across`, by way of an
    aisle that may be walked in the direction of `rise`. The nearest on either side is the best."""
    left = point[UP_LEFT] if rise > 0 else point[DOWN_LEFT]
    right = point[UP_RIGHT] if rise > 0 else point[DOWN_RIGHT]
    by_left = point[ACROSS] - left + abs(across - left)
    return min(by_left, right - point[ACROSS] + abs(across - right))


@kernel
def floor_distances(points: Floats, sources: Ints, targets: Ints) -> Floats:
    """The `floor_distance` from each of the rows `sources` to each of the rows `targets`."""
    distances = np.empty((len(sources), len(targets)))
    for row, source in enumerate(sources):
        for column, target in enumerate(targets):
            distances[row, column] = floor_distance(points, source, target)
    return distances


def nearest_aisles(across: Floats, directions: Ints) -> Floats:
    """The columns from `UP_LEFT` on, with a row for each aisle. Where there is no such aisle, its
    coordinate is infinite."""
    columns = []
    for leads_there in (directions >= 0, directions <= 0):
        columns.append(np.maximum.accumulate(np.where(leads_there, across, -np.inf)))
        columns.append(np.minimum.accumulate(np.where(leads_there, across, np.inf)[::-1])[::-1])
    return np.column_stack(columns)
