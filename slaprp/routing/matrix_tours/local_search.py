"""Good tours without a proof. A tour here lists rows of the matrix, from the depot's back to it."""

import numpy as np

from slaprp.kernels import kernel, subroutine
from slaprp.layout import Floats, Ints
from slaprp.routing.distances import Distances
from slaprp.routing.matrix_tours import two_opt
from slaprp.routing.matrix_tours.two_opt import NOISE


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
    length = two_opt.measure_legs(distances, tour, legs)
    noise, improved = NOISE * length, True
    while improved:
        improved = False
        for begin in range(1, len(tour) - 1):
            if two_opt.reverse_piece(distances, tour, legs, begin, reach, noise):
                length, improved = two_opt.measure_legs(distances, tour, legs), True
            for end in range(begin + 1, min(len(tour), begin + two_opt.LONGEST_PIECE + 1)):
                if two_opt.shift_piece(distances, tour, legs, begin, end, reach, noise):
                    length, improved = two_opt.measure_legs(distances, tour, legs), True
    return length


@kernel
def good_tour(distances: Floats, stops: Ints, kicks: Ints) -> Ints:
    """Iterated local search. Each row of `kicks` has three ascending positions. The two pieces of
    the best tour between them are swapped, and the result is improved again."""
    best, shortest = first_tour(distances, stops), np.inf
    for first, middle, end in kicks:
        tour = best.copy()
        if shortest < np.inf:
            two_opt.swap_pieces(tour, first, middle, end)
        length = improve(distances, tour, np.empty(len(tour)))
        if length <= shortest:
            best, shortest = tour, length
    return best
