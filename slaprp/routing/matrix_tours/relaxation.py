"""The LP of Dantzig, Fulkerson and Johnson in HiGHS: a column for each edge, two edges at each
node, and the cuts that were found so far."""

import math
from typing import Any

import numpy as np

from slaprp.layout import Flags, Floats
from slaprp.routing.matrix_tours.cuts import WHOLE, fractional_parts, subtours
from slaprp.routing.matrix_tours.graph import Graph

SCALED_LENGTH = 1e5  # of a tour as HiGHS sees it, whose tolerances are absolute
# The coefficients are all 1, and exact edge weights would be computed anew after each change.
OPTIONS: dict[str, Any] = {
    "output_flag": False,
    "threads": 1,
    "presolve": "off",
    "simplex_scale_strategy": 0,
    "simplex_dual_edge_weight_strategy": 1,
}


class Relaxation:
    """`longest` is the length of a known tour."""

    def __init__(self, graph: Graph, longest: float) -> None:
        import highspy

        self._size, self._unit = graph.size, longest / SCALED_LENGTH
        self._statuses = highspy.HighsModelStatus
        self.edges = np.argwhere(np.triu(graph.costs <= longest * (1 + WHOLE), 1))
        one, other = self.edges.T
        self._highs = highs = highspy.Highs()
        for name, value in OPTIONS.items():
            highs.setOptionValue(name, value)
        count, twos = len(self.edges), np.full(graph.size, 2.0)
        highs.addRows(graph.size, twos, twos, 0, np.zeros(graph.size, np.int32), [], [])
        highs.addCols(
            count,
            graph.costs[one, other] / self._unit,
            (np.array(graph.partner)[one] == other).astype(np.float64),
            np.ones(count),
            2 * count,
            np.arange(0, 2 * count, 2, dtype=np.int32),
            self.edges.ravel().astype(np.int32),
            np.ones(2 * count),
        )
        self.values = np.zeros(count)

    @property
    def weights(self) -> Floats:
        """The latest solution as a symmetric matrix."""
        weights = np.zeros((self._size, self._size))
        weights[tuple(self.edges.T)] = self.values
        return weights + weights.T

    def solve(self) -> float:
        """The bound, with the rows as they are."""
        for _ in range(2):
            # A thread's runs share a scheduler, and fail if they ask for other numbers of threads.
            self._highs.resetGlobalScheduler(True)
            self._highs.run()
            self._highs.resetGlobalScheduler(True)
            status = self._highs.getModelStatus()
            if status == self._statuses.kOptimal:
                return self._highs.getObjectiveValue() * self._unit
            if status == self._statuses.kInfeasible:
                return math.inf
            self._highs.clearSolver()  # a warm start fails now and then
        raise RuntimeError(f"HiGHS ended the LP of a tour with {status}")

    def tighten(self, cutoff: float) -> float:
        """Add cuts until there are none or the bound is above `cutoff`, and return the bound."""
        while (bound := self.solve()) <= cutoff:
            self.values = np.array(self._highs.getSolution().col_value)
            weights = self.weights
            sets = subtours(weights)
            for nodes in sets:
                self.add_set(nodes, 2, math.inf)
            if not len(sets) and not self._add_blossoms(weights):
                break
        return bound

    def add_set(self, nodes: Flags, least: float, most: float) -> int:
        """Add a row that keeps the number of edges that leave a set within limits."""
        # With two edges at each node, that limits the edges inside, of which there are fewer.
        inside, size = self._inside(nodes)
        return self._add_row(inside, size - most / 2, size - least / 2)

    def limit_set(self, row: int, nodes: Flags, least: float, most: float) -> None:
        size = min(nodes.sum(), self._size - nodes.sum())
        self._highs.changeRowBounds(row, size - most / 2, size - least / 2)

    def drop_rows(self, first: int) -> None:
        rows = np.arange(first, self._highs.getNumRow(), dtype=np.int32)
        self._highs.deleteRows(len(rows), rows)

    def drop_edges(self, allowance: float) -> None:
        """Drop those whose reduced cost shows that they add more than `allowance` to the bound."""
        reduced_costs = np.array(self._highs.getSolution().col_dual) * self._unit
        dear = (reduced_costs > allowance) & (self.values < WHOLE)
        self._highs.deleteCols(int(dear.sum()), np.flatnonzero(dear).astype(np.int32))
        self.edges, self.values = self.edges[~dear], self.values[~dear]

    def _add_blossoms(self, weights: Floats) -> bool:
        """A tour leaves a set by an even number of edges. So if an odd number of whole edges
        leave it, the tour lacks one of them or has another."""
        added = False
        for handle in fractional_parts(weights):
            teeth = (handle[self.edges].sum(axis=1) == 1) & (self.values > 1 - WHOLE)
            if teeth.sum() % 2:
                inside, size = self._inside(handle)
                self._add_row(inside | teeth, -math.inf, size + teeth.sum() // 2)
                added = True
        return added

    def _inside(self, nodes: Flags) -> tuple[Flags, int]:
        """The edges within a set or else its complement, whichever is smaller, and its size."""
        smaller = nodes if 2 * nodes.sum() <= self._size else ~nodes
        return smaller[self.edges[:, 0]] & smaller[self.edges[:, 1]], int(smaller.sum())

    def _add_row(self, edges: Flags, least: float, most: float) -> int:
        columns = np.flatnonzero(edges).astype(np.int32)
        self._highs.addRow(least, most, len(columns), columns, np.ones(len(columns)))
        return self._highs.getNumRow() - 1
