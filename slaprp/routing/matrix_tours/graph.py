"""The shortest tour, restated as the shortest cycle through all nodes of an undirected graph."""

import numpy as np

from slaprp.layout import Floats, Ints
from slaprp.routing.matrix_tours.segments import find_segments


class SegmentGraph:
    """The nodes are the ends of the `segments`. The depot is a segment too.

    A lone stop that may be passed both ways is one node. Any other segment is two *partners*, whose
    edge is in every cycle. Where direction matters, other edges join only an exit to an entry.
    """

    def __init__(self, distances: Floats) -> None:
        reversible = np.array_equal(distances[1:, 1:], distances[1:, 1:].T)
        symmetric = reversible and np.array_equal(distances[0], distances[:, 0])
        # For each node, the rows that a tour passes if it enters there. Node 0 is the depot's exit.
        self._rows: list[list[int]] = []
        self.partner: list[int] = []
        for segment in [[0], *find_segments(distances, reversible)]:
            is_one_node = len(segment) == 1 and (reversible if segment[0] else symmetric)
            first = len(self._rows)
            self._rows += [segment] if is_one_node else [segment[::-1], segment]
            self.partner += [first] if is_one_node else [first + 1, first]
        self.size, rows = len(self._rows), [segment[0] for segment in self._rows]
        may_enter = np.ones(self.size, bool) if reversible else np.arange(self.size) % 2 == 1
        may_leave = np.ones(self.size, bool) if reversible else ~may_enter
        if not symmetric:
            may_enter[0] = may_leave[1] = False
        arcs = np.where(may_leave[:, None] & may_enter, distances[np.ix_(rows, rows)], np.inf)
        self.costs: Floats = np.minimum(arcs, arcs.T)  # infinite where there is no edge
        for node, partner in enumerate(self.partner):
            if node < partner:
                segment = self._rows[partner]
                inside = distances[segment[:-1], segment[1:]].sum()
                self.costs[node, partner] = self.costs[partner, node] = inside

    def tour(self, edges: Ints) -> Ints:
        """The rows of the matrix along the cycle that has these edges."""
        neighbours: list[list[int]] = [[] for _ in range(self.size)]
        for one, other in edges.tolist():
            neighbours[one].append(other)
            neighbours[other].append(one)
        rows, previous, node = [0], self.partner[0] or neighbours[0][0], 0
        for _ in range(self.size - 1):
            previous, node = node, sum(neighbours[node]) - previous
            if self.partner[node] not in (previous, 0):
                rows += self._rows[node]
        return np.array([*rows, 0])

    def nodes_along(self, tour: Ints) -> Ints:
        """The nodes in the order in which a tour meets their rows."""
        position = np.argsort(tour[:-1])
        return np.argsort(position[[segment[0] for segment in self._rows]], kind="stable")
