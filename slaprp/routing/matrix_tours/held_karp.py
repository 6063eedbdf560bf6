"""Shortest tours through few stops, by the dynamic program of Held and Karp."""

import numpy as np

from slaprp.kernels import kernel, subroutine, trailing_zeros
from slaprp.layout import Floats, Ints

FAR = 1e30  # finite, so that the table's loop may assume there are no infinities and vectorise


@subroutine(fastmath=True)
def _table(distances: Floats, stops: Ints) -> Floats:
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
def length(distances: Floats, stops: Ints) -> float:
    table, shortest = _table(distances, stops), FAR
    for last in range(len(stops)):
        home = distances[stops[last] + 1, 0]
        shortest = min(shortest, table[len(table) - 1 ^ 1 << last, last] + home)
    return shortest


@kernel
def _kernel_table(distances: Floats, stops: Ints) -> Floats:
    return _table(distances, stops)


def tour(distances: Floats, stops: Ints) -> tuple[list[int], float]:
    """The stops in walking order, and the length. The tour is read from the table backwards."""
    table, rest = _kernel_table(distances, stops), np.arange(len(stops))
    subset, following, backwards, lengths = len(table) - 1, 0, [], []
    while subset:
        walks = table[subset ^ 1 << rest, rest] + distances[stops[rest] + 1, following]
        last = int(rest[walks.argmin()])
        backwards.append(int(stops[last]))
        lengths.append(float(walks.min()))
        subset, following, rest = subset ^ 1 << last, stops[last] + 1, rest[rest != last]
    return backwards[::-1], lengths[0]
