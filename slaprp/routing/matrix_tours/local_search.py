"""Good tours without a proof, by 2-opt and Or-opt moves, which reverse or shift a piece of a tour.

A tour lists points from the depot back to the depot, and `legs[n]` is the walk to `tour[n]`.
`reverse_piece` and `shift_piece` make the first move that saves more than `noise` and spans at most
`reach` positions. They return whether they made one; the caller must then measure the legs again.
"""

import numpy as np

from slaprp.kernels import inlined, kernel, subroutine
from slaprp.layout import Floats, Ints
from slaprp.routing.data import Distances, distance

LONGEST_PIECE = 3  # stops that are shifted together; more finds a little more, and takes longer
NOISE = 1e-12  # of a tour's length; a smaller saving may be a rounding error


@subroutine
def first_tour(distances: Floats, stops: Ints) -> Ints:
    """Farthest insertion: the stop that is furthest from the tour goes where it adds least."""
    tour, to_tour = np.zeros(len(stops) + 2, np.int64), np.empty(len(stops))
    furthest = 0
    for n in range(len(stops)):
        to_tour[n] = distances[0, stops[n] + 1]
        if to_tour[n] > to_tour[furthest]:
            furthest = n
    for size in range(2, len(tour)):
        row, least_added, position = stops[furthest] + 1, np.inf, 0
        for at in range(size - 1):
            before, after = tour[at], tour[at + 1]
            added = distances[before, row] + distances[row, after] - distances[before, after]
            if added < least_added:
                least_added, position = added, at + 1
        for at in range(size, position, -1):
            tour[at] = tour[at - 1]
        tour[position], to_tour[furthest] = row, -1.0
        for n in range(len(stops)):
            to_tour[n] = min(to_tour[n], distances[row, stops[n] + 1])
            if to_tour[n] > to_tour[furthest]:
                furthest = n
    return tour


@subroutine(allocates=False)
def improve(matrix: Floats, tour: Ints, legs: Floats) -> float:
    """Make 2-opt and Or-opt moves until none shortens the tour. Returns its length."""
    distances, reach = Distances(matrix, matrix[:0], 0.0), len(tour)
    length = measure_legs(distances, tour, legs)
    noise, improved = NOISE * length, True
    while improved:
        improved = False
        for begin in range(1, len(tour) - 1):
            if reverse_piece(distances, tour, legs, begin, reach, noise):
                length, improved = measure_legs(distances, tour, legs), True
            for end in range(begin + 1, min(len(tour), begin + LONGEST_PIECE + 1)):
                if shift_piece(distances, tour, legs, begin, end, reach, noise):
                    length, improved = measure_legs(distances, tour, legs), True
    return length


@kernel
def good_tour(distances: Floats, stops: Ints, kicks: Ints) -> Ints:
    """Iterated local search. Each row of `kicks` has three ascending positions. The two pieces of
    the best tour between them are swapped, and the result is improved again."""
    best, shortest = first_tour(distances, stops), np.inf
    for first, middle, end in kicks:
        tour = best.copy()
        if shortest < np.inf:
            swap_pieces(tour, first, middle, end)
        length = improve(distances, tour, np.empty(len(tour)))
        if length <= shortest:
            best, shortest = tour, length
    return best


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
        if distances.block_length == 0:  # the piece's length may depend on its direction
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
