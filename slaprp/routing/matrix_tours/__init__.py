"""Tours on a distance matrix, whose row and column 0 are the depot's. Stop `s` has row `s + 1`.

The matrix may be asymmetric, and must obey the triangle inequality.
"""

from slaprp.routing.matrix_tours.shortest import (
    HELD_KARP_STOPS,
    MAX_STOPS,
    estimated_length,
    shortest_tour,
    tour_length,
)

__all__ = ["HELD_KARP_STOPS", "MAX_STOPS", "estimated_length", "shortest_tour", "tour_length"]
