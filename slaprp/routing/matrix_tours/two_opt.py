"""The 2-opt and Or-opt moves, which shorten a tour by reversing or shifting a piece of it.

A tour lists points from the depot back to the depot, and `legs[n]` is the walk to `tour[n]`. Each
function makes the first move that saves more than `noise` and spans at most `reach` positions. It
returns whether it made one, and the caller must then measure the legs again.
"""

import numpy as np

from slaprp.kernels import inlined, subroutine
from slaprp.layout import Floats, Ints
from slaprp.routing.distances import Distances, distance

LONGEST_PIECE = 3  # stops that are shifted together; more finds a little more, and takes longer
NOISE = 1e-12  # of a tour's length; a smaller saving may be a rounding error


@inlined
def measure_legs(distances: Distances, tour: Ints, legs: Floats) -> float:
    """Fill in `legs`, and return the tour's length."""
    length = 0.0
    for at in range(1, len(tour)):
        leg = distance(distances, tour[np.uint64(at - 1)], tour[np.uint64(at)])
        legs[np.uint64(at)], length = leg, length + leg
    return length


@inlined
def reverse_piece(
    distances: Distances, tour: Ints, legs: Floats, begin: int, reach: int, noise: float
) -> bool:
    """2-opt: reverse a piece that starts at `begin`."""
    before, head, saved = tour[begin - 1], tour[begin], legs[begin]
    for last in range(begin + 1, min(len(tour) - 1, begin + reach)):
        at, after = np.uint64(last), np.uint64(last + 1)
        if len(distances.points) == 0:  # on a matrix, the piece's length may depend on direction
            saved += legs[at] - distance(distances, tour[at], tour[np.uint64(last - 1)])
        saving = saved + legs[after] - distance(distances, before, tour[at])
        if saving > noise and saving - distance(distances, head, tour[after]) > noise:
            _reverse(tour, begin, last + 1)
            return True
    return False


@inlined
def shift_piece(
    distances: Distances, tour: Ints, legs: Floats, begin: int, end: int, reach: int, noise: float
) -> bool:
    """Or-opt: shift `tour[begin:end]` to another position."""
    freed = legs[begin] + legs[end] - distance(distances, tour[begin - 1], tour[end]) - noise
    if freed <= 0:
        return False
    head, tail = tour[begin], tour[end - 1]
    for at in range(max(1, begin - reach), min(len(tour), end + reach)):
        saving = freed + legs[np.uint64(at)] - distance(distances, tour[np.uint64(at - 1)], head)
        if saving > distance(distances, tail, tour[np.uint64(at)]) and not begin <= at <= end:
            swap_pieces(tour, min(at, begin), begin if at < begin else end, max(at, end))
            return True
    return False


@subroutine(allocates=False)
def swap_pieces(tour: Ints, begin: int, middle: int, end: int) -> None:
    """Swap `tour[begin:middle]` with `tour[middle:end]`."""
    _reverse(tour, begin, middle)
    _reverse(tour, middle, end)
    _reverse(tour, begin, end)


@subroutine(allocates=False)
def _reverse(tour: Ints, begin: int, end: int) -> None:
    for n in range((end - begin) // 2):
        tour[begin + n], tour[end - 1 - n] = tour[end - 1 - n], tour[begin + n]
