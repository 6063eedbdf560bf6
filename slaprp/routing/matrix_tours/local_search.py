"""Good tours without a proof. A tour here lists rows of the matrix, from the depot's back to it."""

import numpy as np

from slaprp.kernels import inlined, kernel, subroutine
from slaprp.layout import Floats, Ints

LONGEST_SHIFT = 3  # stops that move together; more finds little, and each costs a pass
NOISE = 1e-12  # of a tour's length; a smaller gain may be a rounding error


@subroutine
def first_tour(distances: Floats, stops: Ints) -> Ints:
    """Farthest insertion: the stop that is furthest from the tour goes where it adds least."""
    tour, away = np.zeros(len(stops) + 2, np.int64), np.empty(len(stops))
    furthest = 0
    for n in range(len(stops)):
        away[n] = distances[0, stops[n] + 1]
        if away[n] > away[furthest]:
            furthest = n
    for size in range(2, len(tour)):
        row, least, place = stops[furthest] + 1, np.inf, 0
        for at in range(size - 1):
            before, after = tour[at], tour[at + 1]
            added = distances[before, row] + distances[row, after] - distances[before, after]
            if added < least:
                least, place = added, at + 1
        for at in range(size, place, -1):
            tour[at] = tour[at - 1]
        tour[place], away[furthest] = row, -1.0
        for n in range(len(stops)):
            away[n] = min(away[n], distances[row, stops[n] + 1])
            if away[n] > away[furthest]:
                furthest = n
    return tour


@subroutine(allocates=False)
def length_of(distances: Floats, tour: Ints) -> float:
    length = 0.0
    for at in range(len(tour) - 1):
        length += distances[tour[at], tour[at + 1]]
    return length


@subroutine(allocates=False)
def improve(distances: Floats, tour: Ints) -> None:
    """Reverse parts of the tour (2-opt) and shift short ones (Or-opt) while that shortens it."""
    noise, improved = NOISE * length_of(distances, tour), True
    while improved:
        improved = False
        for first in range(1, len(tour) - 1):
            improved |= _reverse_from(distances, tour, first, noise)
            for last in range(first, min(first + LONGEST_SHIFT, len(tour) - 1)):
                improved |= _shift(distances, tour, first, last, noise)


@kernel
def good_tour(distances: Floats, stops: Ints, cuts: Ints) -> Ints:
    """Iterated local search. Each row of `cuts` has three ascending positions, and the two parts of
    the tour between them change places before it is improved again."""
    best, shortest = first_tour(distances, stops), np.inf
    for first, middle, end in cuts:
        tour = best.copy()
        if shortest < np.inf:
            _swap_parts(tour, first, middle, end)
        improve(distances, tour)
        length = length_of(distances, tour)
        if length <= shortest:
            best, shortest = tour, length
    return best


@inlined
def _reverse_from(distances: Floats, tour: Ints, first: int, noise: float) -> bool:
    before, head = tour[first - 1], tour[first]
    change = -distances[before, head]  # grows by what the part costs more when walked backwards
    for last in range(first + 1, len(tour) - 1):
        previous, tail, after = tour[last - 1], tour[last], tour[last + 1]
        change += distances[tail, previous] - distances[previous, tail]
        ends = distances[before, tail] + distances[head, after] - distances[tail, after]
        if change + ends < -noise:
            _reverse(tour, first, last + 1)
            return True
    return False


@inlined
def _shift(distances: Floats, tour: Ints, first: int, last: int, noise: float) -> bool:
    before, head, tail, after = tour[first - 1], tour[first], tour[last], tour[last + 1]
    saved = distances[before, head] + distances[tail, after] - distances[before, after] - noise
    if saved <= 0:
        return False
    for at in range(len(tour) - 1):
        left, right = tour[at], tour[at + 1]
        added = distances[left, head] + distances[tail, right] - distances[left, right]
        if added < saved and not first - 1 <= at <= last:
            middle = first if at < first else last + 1
            _swap_parts(tour, min(at + 1, first), middle, max(at, last) + 1)
            return True
    return False


@subroutine(allocates=False)
def _swap_parts(tour: Ints, first: int, middle: int, end: int) -> None:
    _reverse(tour, first, middle)
    _reverse(tour, middle, end)
    _reverse(tour, first, end)


@subroutine(allocates=False)
def _reverse(tour: Ints, first: int, end: int) -> None:
    for step in range((end - first) // 2):
        one, other = first + step, end - 1 - step
        tour[one], tour[other] = tour[other], tour[one]
