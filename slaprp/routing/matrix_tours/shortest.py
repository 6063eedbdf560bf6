"""Shortest tours: by the dynamic program of Held and Karp for few stops, and else by `proof`."""

import numpy as np

from slaprp.errors import UnsupportedError
from slaprp.kernels import kernel, subroutine, trailing_zeros
from slaprp.kernels.callback import python_callback
from slaprp.layout import Floats, Ints
from slaprp.routing.matrix_tours.local_search import first_tour, improve
from slaprp.routing.matrix_tours.proof import MAX_BRANCHINGS, proved_tour

MAX_STOPS = 150  # with more, a proof usually takes seconds
HELD_KARP_STOPS = 14  # at most; each further stop doubles the time, and a proof is then quicker
EXACT_ESTIMATE_STOPS = 7  # at most; up to there Held-Karp is as quick as a local search
FAR = 1e30  # finite, so that the table's loop may assume there are no infinities and vectorise


@subroutine
def tour_length(distances: Floats, stops: Ints) -> float:
    """The length of the shortest tour through one or more `stops`, which may repeat."""
    if len(stops) <= HELD_KARP_STOPS:
        return _held_karp_length(distances, stops)
    return _proved_length(distances, stops)


@python_callback
def _proved_length(distances: Floats, stops: Ints) -> float:
    """Kernels leave long tours to Python, so that the proof is compiled only if it is needed."""
    return shortest_tour(distances, stops)[1]


@subroutine
def estimated_length(distances: Floats, stops: Ints) -> float:
    """The length of a good tour, found in microseconds. It is for a search to steer by."""
    if len(stops) <= EXACT_ESTIMATE_STOPS:
        return _held_karp_length(distances, stops)
    tour = first_tour(distances, stops)
    return improve(distances, tour, np.empty(len(tour)))


def shortest_tour(
    distances: Floats, stops: Ints, max_branchings: int = MAX_BRANCHINGS
) -> tuple[list[int], float]:
    """The distinct stops in walking order, and the length."""
    stops = np.unique(stops)
    if len(stops) <= HELD_KARP_STOPS:
        return held_karp_tour(distances, stops)
    if len(stops) > MAX_STOPS:
        raise UnsupportedError(
            f"a tour has {len(stops):,} stops, and a distance matrix takes up to {MAX_STOPS}"
        )
    rows = np.append(0, stops + 1)
    between = distances[np.ix_(rows, rows)]
    tour = proved_tour(between, max_branchings)
    return stops[tour[1:-1] - 1].tolist(), float(between[tour[:-1], tour[1:]].sum())


@kernel(fastmath=True)
def _held_karp_table(distances: Floats, stops: Ints) -> Floats:
    """For each subset of `stops` and each other stop, the shortest walk from the depot through the
    subset to that stop. An entry for a stop inside its subset has no meaning."""
    count = len(stops)
    table, between = np.empty((1 << count, count)), np.empty((count, count))
    for last in range(count):
        table[0, last] = distances[0, stops[last] + 1]
        for following in range(count):
            between[last, following] = distances[stops[last] + 1, stops[following] + 1]
    for subset in range(1, (1 << count) - 1):
        row, members = table[subset], subset
        for following in range(count):
            row[following] = FAR
        while members:
            last, members = trailing_zeros(members), members & (members - 1)
            so_far, onward = table[subset ^ 1 << last, last], between[last]
            for following in range(count):
                row[following] = min(row[following], so_far + onward[following])
    return table


@subroutine
def _held_karp_length(distances: Floats, stops: Ints) -> float:
    table, shortest = _held_karp_table(distances, stops), FAR
    for last in range(len(stops)):
        home = distances[stops[last] + 1, 0]
        shortest = min(shortest, table[len(table) - 1 ^ 1 << last, last] + home)
    return shortest


def held_karp_tour(distances: Floats, stops: Ints) -> tuple[list[int], float]:
    """The stops in walking order, and the length. The tour is read from the table backwards."""
    table, rest = _held_karp_table(distances, stops), np.arange(len(stops))
    subset, following, backwards, lengths = len(table) - 1, 0, [], []
    while subset:
        walks = table[subset ^ 1 << rest, rest] + distances[stops[rest] + 1, following]
        last = int(rest[walks.argmin()])
        backwards.append(int(stops[last]))
        lengths.append(float(walks.min()))
        subset, following, rest = subset ^ 1 << last, stops[last] + 1, rest[rest != last]
    return backwards[::-1], lengths[0]
