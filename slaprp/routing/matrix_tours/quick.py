"""A good tour through hundreds of stops in milliseconds, without a proof."""

import numpy as np

from slaprp.kernels import inlined, kernel, subroutine
from slaprp.layout import Floats, Ints
from slaprp.routing.data import Distances
from slaprp.routing.matrix_tours.local_search import (
    NOISE,
    first_tour,
    measure_legs,
    reverse_piece,
    swap_pieces,
)

MAX_INSERTED = 60  # stops; with more, aisles are so full that farthest insertion starts badly


@kernel
def quick_tour(matrix: Floats) -> tuple[Ints, float]:
    """A tour through all rows of the matrix, from row 0 to row 0, and its length."""
    tour = _nearest_neighbours(matrix)
    length = _improve(matrix, tour)
    if len(matrix) - 1 <= MAX_INSERTED:
        other = first_tour(matrix, np.arange(len(matrix) - 1))
        other_length = _improve(matrix, other)
        if other_length < length:
            return other, other_length
    return tour, length


@subroutine
def _nearest_neighbours(matrix: Floats) -> Ints:
    """The tour that always goes on to the nearest stop, and so follows an aisle to its end."""
    tour = np.arange(len(matrix) + 1)
    tour[-1] = 0
    for at in range(1, len(matrix)):
        onward, nearest = matrix[tour[at - 1]], at
        for other in range(at + 1, len(matrix)):
            if onward[tour[other]] < onward[tour[nearest]]:
                nearest = other
        tour[at], tour[nearest] = tour[nearest], tour[at]
    return tour


@subroutine
def _improve(matrix: Floats, tour: Ints) -> float:
    """Reverse pieces and exchange neighbouring ones, while that shortens the tour. Returns its
    length."""
    distances = Distances(matrix, matrix[:0], 0.0)
    legs = np.empty(len(tour))
    length, at, unchanged = measure_legs(distances, tour, legs), 1, 0
    noise = NOISE * length
    while unchanged < len(matrix):
        is_stop = at < len(matrix)
        if _exchange_pieces(matrix, tour, legs, at, noise) or (
            is_stop and reverse_piece(distances, tour, legs, at, len(tour), noise)
        ):
            length, unchanged = measure_legs(distances, tour, legs), 0
        else:
            at, unchanged = at % len(matrix) + 1, unchanged + 1
    return length


@inlined
def _exchange_pieces(matrix: Floats, tour: Ints, legs: Floats, first: int, noise: float) -> bool:
    """The 3-opt move that reverses nothing, and so suits one-way aisles: replace the leg `first`
    and two others. If such a move saves walking, then from one of its three legs on it has saved
    some after each replacement, so all other sequences can be skipped."""
    count, after_first = len(matrix), tour[first]
    for ahead in range(1, count - 1):
        second = first + ahead - count * (first + ahead > count)
        saved = legs[first] - matrix[tour[first - 1], tour[second]]
        if saved > noise:
            saved, onward = saved + legs[second], matrix[tour[second - 1]]
            for further in range(first + ahead + 1, first + count):
                third = further - count * (further > count)
                so_far = saved - onward[tour[third]]
                if (
                    so_far > 0
                    and so_far + legs[third] - matrix[tour[third - 1], after_first] > noise
                ):
                    low, high = min(first, second, third), max(first, second, third)
                    swap_pieces(tour, low, first + second + third - low - high, high)
                    return True
    return False
