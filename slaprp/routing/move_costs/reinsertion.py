"""An estimate of how much a moved stop changes a shortest tour that is too slow to find again.

The route keeps its stops in a walking order. A move takes the stop out, and inserts its target
where that adds least. The result is exact for up to three stops. With more, a change is that of a
real tour which may not be the shortest, and the search improves the tours along with the plan.
"""

from typing import NamedTuple

import numpy as np

from slaprp.kernels import accessor, inlined, select, subroutine
from slaprp.layout import Floats
from slaprp.routing.distances import aisle_distance
from slaprp.routing.move_costs.routes import Ranks, TrackedRoutes, move_entry

PASSES = 2  # in which each stop of a first sequence moves to its best position; more gain little


class Geometry(NamedTuple):
    """The two fields of a `Ranking` that give the distance between two ranks."""

    points: Floats
    block_length: float


@inlined
def estimated_change(routes: TrackedRoutes, route: int, source: int, target: int) -> float:
    return _best_move(_geometry(routes), _sequence(routes, route), source, target)[0]


@inlined
def move_in_sequence(routes: TrackedRoutes, route: int, source: int, target: int) -> None:
    _move(_geometry(routes), _sequence(routes, route), source, target)


@inlined
def start_sequence(routes: TrackedRoutes, route: int) -> None:
    """Build a first tour by cheapest insertion. Stops far apart come first, as its outline."""
    geometry, sequence, depot = _geometry(routes), _sequence(routes, route), routes.ranking.rank[-1]
    first, count, stride = routes.start[route] + 1, len(sequence) - 2, 1
    for position in range(len(sequence)):
        sequence[position] = depot
    while 2 * stride <= count:
        stride *= 2
    while stride:
        for n in range(stride - 1, count, 2 * stride):
            _move(geometry, sequence, depot, np.int64(routes.stops[first + n]))
        stride //= 2
    for n in range(PASSES * count):
        stop = np.int64(routes.stops[first + n % count])
        _move(geometry, sequence, stop, stop)


@accessor
def _geometry(routes: TrackedRoutes) -> Geometry:
    return Geometry(routes.ranking.points, routes.ranking.block_length)


@accessor
def _sequence(routes: TrackedRoutes, route: int) -> Ranks:
    """A route's stops in walking order, from the depot back to the depot."""
    return routes.sequences[routes.start[route] : routes.start[route + 1]]


@subroutine(allocates=False)
def _move(geometry: Geometry, sequence: Ranks, source: int, target: int) -> None:
    _, at, ahead_of = _best_move(geometry, sequence, source, target)
    move_entry(sequence, at, ahead_of - 1, target)


@inlined
def _best_move(
    geometry: Geometry, sequence: Ranks, source: int, target: int
) -> tuple[float, int, int]:
    """The change in length, the position of `source`, and the one that `target` goes ahead of."""
    at = 1
    while sequence[np.uint64(at)] != source:
        at += 1
    saved = _detour(geometry, sequence[at - 1], source, sequence[at + 1])
    least_added, ahead_of, previous = np.inf, 0, sequence[0]
    for kept in range(1, len(sequence) - 1):
        position = kept + (kept >= at)
        following = sequence[np.uint64(position)]
        added = _detour(geometry, previous, target, following)
        ahead_of = select(added < least_added, position, ahead_of)
        least_added, previous = min(least_added, added), following
    return least_added - saved, at, ahead_of


@inlined
def _detour(geometry: Geometry, before: int, stop: int, after: int) -> float:
    points, length = geometry
    via = aisle_distance(points, length, before, stop) + aisle_distance(points, length, stop, after)
    return via - aisle_distance(points, length, before, after)
