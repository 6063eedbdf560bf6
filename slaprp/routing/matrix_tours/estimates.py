"""Quick lengths of many tours, for a search to steer by."""

import numpy as np

from slaprp.kernels import kernel
from slaprp.layout import Floats, Ints
from slaprp.routing.lengths.measure import sort_stops
from slaprp.routing.matrix_tours.shortest import estimated_length


@kernel
def estimated_lengths(distances: Floats, stops: Ints, start: Ints) -> Floats:
    """The `estimated_length` of each tour `stops[start[i]:start[i + 1]]`. No tour may be empty."""
    lengths, ordered = np.empty(len(start) - 1), stops.copy()
    for tour in range(len(lengths)):
        tour_stops = ordered[start[tour] : start[tour + 1]]
        sort_stops(tour_stops)  # as the local search does, whose estimate must be the same
        lengths[tour] = estimated_length(distances, tour_stops)
    return lengths
