"""Quick lengths of many tours, for a search to steer by."""

import numpy as np

from slaprp.kernels import kernel
from slaprp.layout import Floats, Ints
from slaprp.routing.lengths.measure import sort_stops
from slaprp.routing.matrix_tours.shortest import estimated_length


@kernel
def estimated_lengths(distances: Floats, stops: Ints, start: Ints) -> Floats:
    """Of the tours `stops[start[i]:start[i + 1]]`, none of which is empty."""
    lengths, ordered = np.empty(len(start) - 1), stops.copy()
    for tour in range(len(lengths)):
        own = ordered[start[tour] : start[tour + 1]]
        sort_stops(own)  # as the local search does, whose estimate must be the same
        lengths[tour] = estimated_length(distances, own)
    return lengths
