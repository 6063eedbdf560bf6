"""The LP relaxation of a tour, after Dantzig, Fulkerson and Johnson.

It has a column for each edge, a row for each node that asks for two edges there, and the subtour
and blossom cuts found so far. A set's *crossings* are the edges with exactly one end in the set.
"""

import math
from collections.abc import Iterator

import numpy as np

from slaprp.kernels import kernel
from slaprp.layout import Flags, Floats
from slaprp.routing.matrix_tours.graph import SegmentGraph

SCALED_LENGTH = 1e5  # of a tour as HiGHS sees it, whose tolerances are absolute
VIOLATION = 1e-4  # a cut that is broken by less would hardly raise the bound
WHOLE = 1e-6  # a weight this near to a whole number counts as whole


class TourLP:
    """`values` holds the latest solution, with a number for each of `edges`."""

    def __init__(self, graph: SegmentGraph, known_length: float) -> None:
        from slaprp.core.lp import LinearProgram

        self._size, self._unit = graph.size, known_length / SCALED_LENGTH
        self.edges = np.argwhere(np.triu(graph.costs <= known_length * (1 + WHOLE), 1))
        self.values = np.zeros(len(self.edges))
        one, other = self.edges.T
        # The LP gets no clock: a route's length must be exact even after a run's time is up.
        self._lp = LinearProgram()
        costs, is_forced = graph.costs[one, other], np.array(graph.partner)[one] == other
        self._lp.add_columns(costs / self._unit, np.empty((0, 3), np.int64), 1.0 * is_forced, 1)
        ends, twos = self.edges.ravel(), np.full(graph.size, 2.0)
        self._lp.add_rows(twos, twos, np.c_[np.arange(len(ends)) // 2, ends, np.ones_like(ends)])

    @property
    def weights(self) -> Floats:
        """The latest solution as a symmetric matrix."""
        weights = np.zeros((self._size, self._size))
        weights[tuple(self.edges.T)] = self.values
        return weights + weights.T

    def solve(self) -> float:
        """The bound, with the rows as they are."""
        return self._lp.solve(may_be_infeasible=True) * self._unit

    def tighten(self, cutoff: float) -> float:
        """Add cuts until there are none or the bound is above `cutoff`, and return the bound."""
        while (bound := self.solve()) <= cutoff:
            self.values = self._lp.column_values()
            weights = self.weights
            sets = _subtours(weights)
            for nodes in sets:
                self.add_set(nodes)
            if not len(sets) and not self._add_blossoms(weights):
                break
        return bound

    def add_set(self, nodes: Flags) -> int:
        """Add a row that asks for at least two crossings of a set, and return its number."""
        # With two edges at each node, that is a limit on the edges inside, which are fewer.
        inside, size = self._inside(nodes)
        return self._add_row(inside, size - 1)

    def limit_crossings(self, row: int, nodes: Flags, lower: float, upper: float) -> None:
        """Change the limits of a row that `add_set` made for these nodes."""
        size = min(nodes.sum(), self._size - nodes.sum())
        self._lp.set_row_bounds(row, size - upper / 2, size - lower / 2)

    def drop_rows_from(self, first: int) -> None:
        self._lp.delete_rows(np.arange(first, self._lp.row_count))

    def drop_edges(self, allowance: float) -> None:
        """Drop the edges that would add more than `allowance` to the bound, by reduced cost."""
        useless = (self._lp.reduced_costs() * self._unit > allowance) & (self.values < WHOLE)
        self._lp.delete_columns(np.flatnonzero(useless))
        self.edges, self.values = self.edges[~useless], self.values[~useless]

    def _add_blossoms(self, weights: Floats) -> bool:
        """Add violated blossom cuts, if any. A tour crosses a set an even number of times. So if an
        odd number of whole edges cross it, a tour lacks one of them or has one more."""
        added = False
        for handle in _fractional_parts(weights):
            teeth = (handle[self.edges].sum(axis=1) == 1) & (self.values > 1 - WHOLE)
            if teeth.sum() % 2:
                inside, size = self._inside(handle)
                self._add_row(inside | teeth, size + teeth.sum() // 2)
                added = True
        return added

    def _inside(self, nodes: Flags) -> tuple[Flags, int]:
        """The edges within a set or else its complement, whichever is smaller, and its size."""
        smaller = nodes if 2 * nodes.sum() <= self._size else ~nodes
        return smaller[self.edges[:, 0]] & smaller[self.edges[:, 1]], int(smaller.sum())

    def _add_row(self, edges: Flags, limit: float) -> int:
        """Allow at most `limit` of these edges, and return the row's number."""
        self._lp.add_row(-math.inf, limit, np.flatnonzero(edges))
        return self._lp.row_count - 1


def _fractional_parts(weights: Floats) -> Iterator[Flags]:
    """The sets of nodes that fractional edges connect."""
    edges = (weights > WHOLE) & (weights < 1 - WHOLE)
    remaining = edges.sum(axis=1) > 0
    while remaining.any():
        part = np.arange(len(weights)) == remaining.argmax()
        while (reached := edges[part].any(axis=0) & ~part).any():
            part |= reached
        remaining &= ~part
        yield part


@kernel
def _subtours(weights: Floats) -> Flags:
    """Sets of nodes, one a row, whose crossings weigh less than 2. They are the ones that the
    algorithm of Stoer and Wagner meets as it merges the nodes into ever fewer groups."""
    size, set_count, weights = len(weights), 0, weights.copy()
    sets, group = np.zeros((size, size), np.bool_), np.arange(size)
    attachment, waiting = np.empty(size), np.empty(size, np.int64)
    for _ in range(size - 1):
        count = 0
        for node in range(size):
            if group[node] == node:
                waiting[count], attachment[count] = node, 0.0
                count += 1
        previous, last, leaving = -1, -1, 0.0
        while count:  # take the group with the most weight to the groups already taken
            closest = 0
            for at in range(count):
                if last >= 0:
                    attachment[at] += weights[last, waiting[at]]
                if attachment[at] > attachment[closest]:
                    closest = at
            previous, last, leaving = last, waiting[closest], attachment[closest]
            count -= 1
            waiting[closest], attachment[closest] = waiting[count], attachment[count]
        if leaving < 2 - VIOLATION:
            for node in range(size):
                sets[set_count, node] = group[node] == last
            set_count += 1
        for node in range(size):
            weights[previous, node] += weights[last, node]
            weights[node, previous] = weights[previous, node]
            if group[node] == last:
                group[node] = previous
    return sets[:set_count]
