"""The shortest walk from one point of a floor to another, as the corners that a picture needs."""

from itertools import pairwise, product

import numpy as np

from slaprp.layout import Layout

Point = tuple[float, float]


def shortest_leg(layout: Layout, start: Point, goal: Point) -> list[Point]:
    """The corners after `start`. The walk is that of `layout.points.floor_distance`."""
    (x, y), (goal_x, goal_y) = start, goal
    if x == goal_x and (goal_y - y) * _direction(layout, x) >= 0:
        return [goal]
    walks, aisles = [], layout.aisle_pitch * np.arange(layout.aisles)
    for left_at, entered_at in product(_ends(layout, y), _ends(layout, goal_y)):
        out, into = left_at - y, goal_y - entered_at
        if out * _direction(layout, x) >= 0 and into * _direction(layout, goal_x) >= 0:
            usable = aisles[layout.directions * (entered_at - left_at) >= 0]
            via = usable.item((abs(usable - x) + abs(usable - goal_x)).argmin())
            corners = (x, left_at), (via, left_at), (via, entered_at), (goal_x, entered_at)
            walks.append([*corners, goal])
    return min(walks, key=lambda walk: _length([start, *walk]))


def _direction(layout: Layout, x: float) -> int:
    return layout.directions.item(round(x / layout.aisle_pitch))


def _ends(layout: Layout, y: float) -> list[float]:
    """The cross aisles on both sides of a point, or the one that it lies on."""
    crosses = layout.cross_aisles
    return crosses[crosses.searchsorted(y, "right") - 1 : crosses.searchsorted(y) + 1].tolist()


def _length(corners: list[Point]) -> float:
    return sum(abs(x - next_x) + abs(y - next_y) for (x, y), (next_x, next_y) in pairwise(corners))
