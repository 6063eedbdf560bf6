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


@inlined
def floor_distance(points: Floats, source: int, target: int) -> float:
    """The walk between two rows of `points` on any floor, without their offsets.

    Unless the picker can stay in the aisle, the walk leaves the source's subaisle at one end,
    enters the target's at one end, and changes cross aisles at most once in between.
    """
    one, other = points[np.uint64(source)], points[np.uint64(target)]
    ahead, across = other[ALONG] - one[ALONG], abs(other[ACROSS] - one[ACROSS])
    if one[DIRECTION] == 0 and other[DIRECTION] == 0:
        both, back = one[ALONG] + other[ALONG], max(one[BLOCK_BACK], other[BLOCK_BACK])
        around = min(both - 2 * one[BLOCK_FRONT], 2 * back - both)
        goes_around = (across > 0) & (one[BLOCK_FRONT] == other[BLOCK_FRONT])
        return across + (around if goes_around else abs(ahead))
    if one[DIRECTION] == 0 or other[DIRECTION] == 0:
        return _by_any_ends(points, source, target)
    walk = _by_ends(one, other, one[DIRECTION] > 0, other[DIRECTION] < 0)
    return abs(ahead) if (across == 0) & (ahead * one[DIRECTION] >= 0) else walk


@subroutine(allocates=False)
def _by_any_ends(points: Floats, source: int, target: int) -> float:
    """The walk between a one-way aisle and a two-way aisle, in which both ends may be used."""
    one, other = points[source], points[target]
    by_front = _by_ends(one, other, one[DIRECTION] > 0, other[DIRECTION] < 0)
    return min(by_front, _by_ends(one, other, one[DIRECTION] >= 0, other[DIRECTION] <= 0))


@inlined
def _by_ends(one: Floats, other: Floats, leaves_at_back: bool, enters_at_back: bool) -> float:
    left_at = one[BLOCK_BACK] if leaves_at_back else one[BLOCK_FRONT]
    entered_at = other[BLOCK_BACK] if enters_at_back else other[BLOCK_FRONT]
    rise, across = entered_at - left_at, abs(other[ACROSS] - one[ACROSS])
    by_an_aisle = _by_an_aisle(one, other[ACROSS], rise)
    inside = abs(left_at - one[ALONG]) + abs(other[ALONG] - entered_at)
    return inside + abs(rise) + (by_an_aisle if rise else across)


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
