"""Unions kept as good tours, where finding the shortest for every candidate would take too long.

Tours and their `legs` are as in `matrix_tours/two_opt`. A good tour's length is that of a real
walk, and so is never below the shortest.
"""

import numpy as np

from slaprp.kernels import subroutine
from slaprp.layout import Floats, Ints
from slaprp.routing.distances import Distances, distance
from slaprp.routing.matrix_tours import two_opt

REACH = 40  # positions that one change of a tour may span; more is slower on long tours
MAX_PASSES = 4  # over a tour; more matter only for a tour that is new


@subroutine(allocates=False)
def insert(distances: Distances, tour: Ints, legs: Floats, count: int, stop: int) -> None:
    """Put a stop where it adds least to `tour[:count]`, and keep `legs` up to date."""
    least_added, best = np.inf, 1
    for at in range(1, count):
        here = np.uint64(at)
        added = distance(distances, tour[np.uint64(at - 1)], stop) - legs[here]
        if added < least_added:
            added += distance(distances, stop, tour[here])
            if added < least_added:
                least_added, best = added, at
    for at in range(count, best, -1):
        tour[at], legs[at] = tour[at - 1], legs[at - 1]
    tour[best], legs[best] = stop, distance(distances, tour[best - 1], stop)
    legs[best + 1] = distance(distances, stop, tour[best + 1])


@subroutine(allocates=False)
def improve(distances: Distances, tour: Ints, legs: Floats) -> float:
    """Shorten a tour by a few passes, with at most one move at each stop. Returns its length."""
    length = two_opt.measure_legs(distances, tour, legs)
    for _ in range(MAX_PASSES):
        before = length
        for begin in range(1, len(tour) - 1):
            noise = two_opt.NOISE * length
            moved = two_opt.reverse_piece(distances, tour, legs, begin, REACH, noise)
            for end in range(begin + 1, min(len(tour), begin + two_opt.LONGEST_PIECE + 1)):
                moved = moved or two_opt.shift_piece(
                    distances, tour, legs, begin, end, REACH, noise
                )
            if moved:
                length = two_opt.measure_legs(distances, tour, legs)
        if length == before:
            break
    return length
