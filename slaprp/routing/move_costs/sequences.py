"""What a moved stop changes in a tour that would take too long to find anew: an estimate.

The route keeps a sequence of its stops. A move takes the stop out, and puts its target where it
adds least. That is exact for up to three stops. With more, a search improves the sequences along
with the plan, and its changes are those of real tours that may not be the shortest.
"""

from typing import NamedTuple

import numpy as np

from slaprp.kernels import accessor, inlined, select, subroutine
from slaprp.layout import Floats
from slaprp.routing.lengths.blocks.tours import distance
from slaprp.routing.move_costs.routes import Ranks, Routes

PASSES = 2  # in which each stop of a first sequence moves to its best place; more gain little


class Floor(NamedTuple):
    """What gives the distance between two ranks."""

    places: Floats
    block_length: float


@inlined
def estimated_change(routes: Routes, route: int, source: int, target: int) -> float:
    return _best_move(_floor(routes), _sequence(routes, route), source, target)[0]


@inlined
def move_in_sequence(routes: Routes, route: int, source: int, target: int) -> None:
    _move(_floor(routes), _sequence(routes, route), source, target)


@inlined
def start_sequence(routes: Routes, route: int) -> None:
    """Each stop moves in from the depot. Stops that lie far apart come first, for the outline."""
    floor, sequence, depot = _floor(routes), _sequence(routes, route), routes.ranking.rank[-1]
    first, count, stride = routes.start[route] + 1, len(sequence) - 2, 1
    for position in range(len(sequence)):
        sequence[position] = depot
    while 2 * stride <= count:
        stride *= 2
    while stride:
        for n in range(stride - 1, count, 2 * stride):
            _move(floor, sequence, depot, np.int64(routes.stops[first + n]))
        stride //= 2
    for n in range(PASSES * count):
        stop = np.int64(routes.stops[first + n % count])
        _move(floor, sequence, stop, stop)


@accessor
def _floor(routes: Routes) -> Floor:
    return Floor(routes.ranking.places, routes.ranking.length)


@accessor
def _sequence(routes: Routes, route: int) -> Ranks:
    """From the depot back to it."""
    return routes.sequences[routes.start[route] : routes.start[route + 1]]


@subroutine(allocates=False)
def _move(floor: Floor, sequence: Ranks, source: int, target: int) -> None:
    _, at, ahead_of = _best_move(floor, sequence, source, target)
    while at + 1 < ahead_of:
        sequence[at], at = sequence[at + 1], at + 1
    while at > ahead_of:
        sequence[at], at = sequence[at - 1], at - 1
    sequence[at] = target


@inlined
def _best_move(floor: Floor, sequence: Ranks, source: int, target: int) -> tuple[float, int, int]:
    """The change in length, the position of `source`, and the one that `target` goes ahead of."""
    at = 1
    while sequence[np.uint64(at)] != source:
        at += 1
    saved = _detour(floor, sequence[at - 1], source, sequence[at + 1])
    least, ahead_of, previous = np.inf, 0, sequence[0]
    for kept in range(1, len(sequence) - 1):
        position = kept + (kept >= at)
        following = sequence[np.uint64(position)]
        added = _detour(floor, previous, target, following)
        least, ahead_of = min(least, added), select(added < least, position, ahead_of)
        previous = following
    return least - saved, at, ahead_of


@inlined
def _detour(floor: Floor, before: int, stop: int, after: int) -> float:
    return _walk(floor, before, stop) + _walk(floor, stop, after) - _walk(floor, before, after)


@inlined
def _walk(floor: Floor, start: int, end: int) -> float:
    one, other = floor.places[np.uint64(start)], floor.places[np.uint64(end)]
    return distance((one[0], one[1], one[2]), (other[0], other[1], other[2]), floor.block_length)
