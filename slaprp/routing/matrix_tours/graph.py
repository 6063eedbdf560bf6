"""The shortest tour, restated as the shortest cycle through all nodes of an undirected graph.

A *segment* is a row of stops that some shortest tour visits one after the other, as in an aisle.
An arc is *direct* if no stop lies on the way. By the triangle inequality a shortest tour is a
shortest closed walk on direct arcs that passes every stop, and each stop may be picked at any pass.
"""

from itertools import pairwise

import numpy as np

from slaprp.layout import Flags, Floats, Ints
from slaprp.routing.matrix_tours.local_search import NOISE


class SegmentGraph:
    """The nodes are the ends of the segments. The depot is a segment too.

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


def find_segments(distances: Floats, reversible: bool) -> list[list[int]]:
    """Divide all rows but the depot's into segments. `reversible` says that the distances between
    stops are symmetric. No two stops may be at the same point."""
    direct = _direct_arcs(distances)
    links = _links_along_chains(distances, direct) if reversible else _only_arcs(direct)
    segment_of = {row: [row] for row in range(1, len(distances))}
    for one, other in links:
        left, right = segment_of[one], segment_of[other]
        left = left if left[-1] == one else left[::-1]
        joined = left + (right if right[0] == other else right[::-1])
        segment_of.update(dict.fromkeys(joined, joined))
    return [segment for row, segment in segment_of.items() if segment[0] == row]


def _direct_arcs(distances: Floats) -> Flags:
    """Which arcs are direct. The depot is never on the way, as a tour may end at another point."""
    first, second = distances[:, 1:, None], distances[None, 1:, :]
    whole = distances[:, None, :]
    on_the_way = (first + second <= whole * (1 + NOISE)) & (np.maximum(first, second) < whole)
    return ~on_the_way.any(axis=1) & ~np.eye(len(distances), dtype=bool)


def _only_arcs(direct: Flags) -> list[tuple[int, int]]:
    """An arc that is the only way out of one stop and the only way into the next is walked."""
    only = direct & (direct.sum(axis=1) == 1)[:, None] & (direct.sum(axis=0) == 1)
    return [(one + 1, other + 1) for one, other in np.argwhere(only[1:, 1:]).tolist()]


def _links_along_chains(distances: Floats, direct: Flags) -> list[tuple[int, int]]:
    """A chain is a path whose inner stops have two neighbours. A walk goes through it, or enters
    from both ends and leaves out one edge, at best the longest. So it walks all the others."""
    adjacent = direct | direct.T
    is_inner = (adjacent.sum(axis=1) == 2) & ~adjacent[0]
    inner = {row for row in np.flatnonzero(is_inner).tolist() if row}
    links: list[tuple[int, int]] = []
    linked_ends: set[int] = set()
    while inner:
        chain = [inner.pop()]
        for following in np.flatnonzero(adjacent[chain[0]]).tolist():
            chain.append(following)
            while chain[-1] in inner:
                inner.remove(chain[-1])
                chain.append(int(np.flatnonzero(adjacent[chain[-1]]).sum()) - chain[-2])
            chain.reverse()
        edges = list(pairwise(chain))
        edges.remove(max(edges, key=lambda edge: distances[edge]))
        for edge in edges:
            # An end may belong to several chains, and is picked on the way into one of them.
            ends = {chain[0], chain[-1]}.intersection(edge)
            if not ends & linked_ends:
                linked_ends |= ends
                links.append(edge)
    return links
