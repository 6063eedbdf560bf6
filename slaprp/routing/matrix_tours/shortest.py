"""Tours through a set of stops. The number of stops decides which method finds the tour."""

import numpy as np

from slaprp.errors import UnsupportedError
from slaprp.kernels import subroutine
from slaprp.kernels.callback import python_callback
from slaprp.layout import Floats, Ints
from slaprp.routing.matrix_tours import held_karp
from slaprp.routing.matrix_tours.local_search import first_tour, improve
from slaprp.routing.matrix_tours.proof import proved_tour

MAX_STOPS = 150  # with more, a proof usually takes seconds
HELD_KARP_STOPS = 14  # at most; each further stop doubles the time, and a proof is then quicker
EXACT_ESTIMATE_STOPS = 7  # at most; up to there Held-Karp is as quick as a local search


@subroutine
def tour_length(distances: Floats, stops: Ints) -> float:
    """The length of the shortest tour through one or more `stops`, which may repeat."""
    if len(stops) <= HELD_KARP_STOPS:
        return held_karp.length(distances, stops)
    return _proved_length(distances, stops)


@python_callback
def _proved_length(distances: Floats, stops: Ints) -> float:
    """Kernels leave long tours to Python, so that the proof is compiled only if it is needed."""
    return shortest_tour(distances, stops)[1]


@subroutine
def estimated_length(distances: Floats, stops: Ints) -> float:
    """The length of a good tour, found in microseconds. It is for a search to steer by."""
    if len(stops) <= EXACT_ESTIMATE_STOPS:
        return held_karp.length(distances, stops)
    tour = first_tour(distances, stops)
    return improve(distances, tour, np.empty(len(tour)))


def shortest_tour(distances: Floats, stops: Ints) -> tuple[list[int], float]:
    """The distinct stops in walking order, and the length."""
    stops = np.unique(stops)
    if len(stops) <= HELD_KARP_STOPS:
        return held_karp.tour(distances, stops)
    if len(stops) > MAX_STOPS:
        raise UnsupportedError(
            f"a tour has {len(stops):,} stops, and a distance matrix takes up to {MAX_STOPS}"
        )
    rows = np.append(0, stops + 1)
    between = distances[np.ix_(rows, rows)]
    tour = proved_tour(between)
    return stops[tour[1:-1] - 1].tolist(), float(between[tour[:-1], tour[1:]].sum())
