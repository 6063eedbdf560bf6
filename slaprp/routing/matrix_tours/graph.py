"""A tour's problem as the search for a cycle through all nodes of an undirected graph."""

import numpy as np

from slaprp.layout import Floats, Ints
from slaprp.routing.matrix_tours.runs import find_runs


class Graph:
    """The nodes are the ends of runs, and the depot is a run too.

    A lone stop that may be passed either way is one node. Any other run is two *partners*, whose
    edge is in every cycle. Where direction matters, other edges join only an exit to an entry.
    """

    def __init__(self, distances: Floats) -> None:
        reversible = np.array_equal(distances[1:, 1:], distances[1:, 1:].T)
        symmetric = reversible and np.array_equal(distances[0], distances[:, 0])
        # For each node, the rows that a tour passes if it enters there. Node 0 is the depot's exit.
        self._rows: list[list[int]] = []
        self.partner: list[int] = []
        for run in [[0], *find_runs(distances, reversible)]:
            is_one_node = len(run) == 1 and (reversible if run[0] else symmetric)
            first = len(self._rows)
            self._rows += [run] if is_one_node else [run[::-1], run]
            self.partner += [first] if is_one_node else [first + 1, first]
        self.size, rows = len(self._rows), [run[0] for run in self._rows]
        may_enter = np.ones(self.size, bool) if reversible else np.arange(self.size) % 2 == 1
        may_leave = np.ones(self.size, bool) if reversible else ~may_enter
        if not symmetric:
            may_enter[0] = may_leave[1] = False
        arcs = np.where(may_leave[:, None] & may_enter, distances[np.ix_(rows, rows)], np.inf)
        self.costs: Floats = np.minimum(arcs, arcs.T)  # infinite where there is no edge
        for node, partner in enumerate(self.partner):
            if node < partner:
                run = self._rows[partner]
                inside = distances[run[:-1], run[1:]].sum()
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
        return np.argsort(position[[run[0] for run in self._rows]], kind="stable")
