"""A node in the user's terms, as `slaprp.bcp.Node` describes it."""

import copy
from collections import defaultdict
from collections.abc import Callable
from functools import cached_property
from typing import Any

import numpy as np

from slaprp.layout import Floats, Location
from slaprp.solvers.bcp.node import Node
from slaprp.solvers.bcp.picks import out_of_range, pick_range
from slaprp.solvers.bcp.rows import NO_PICK, ORDER, ZERO, MasterSolution, route_entries
from slaprp.solvers.problem import Problem
from slaprp.solvers.records.orders import ReducedOrder


class NodeView:
    """Each attribute is computed when it is first read.

    A solution may use placements that the node has lost since, by fixing or by a split, and an
    ascent's may miss a branching decision by a little. Those parts are left out and the rest is
    scaled up, so that a split on any fractional share is a valid one.
    """

    def __init__(
        self,
        problem: Problem,
        orders: list[ReducedOrder],
        node: Node,
        solution: MasterSolution | None,
        probe: Callable[["NodeView", Any], tuple[float, float]],
    ) -> None:
        self._problem, self._orders, self._solution, self._probe = problem, orders, solution, probe
        self.node = copy.copy(node)
        self.instance, self.depth, self.bound = problem.instance, node.depth, float(node.bound)

    def __repr__(self) -> str:
        return f"Node(depth={self.depth}, bound={self.bound:.6g})"

    def probe(self, split: Any) -> tuple[float, float]:
        return self._probe(self, split)

    @cached_property
    def allowed(self) -> dict[str, set[Location]]:
        allowed = {sku: set[Location]() for sku in self._problem.skus}
        for sku, location in np.argwhere(self.node.domain).tolist():
            allowed[self._problem.skus[sku]].add(self._names[location])
        return allowed | {sku: {location} for sku, location in self.instance.fixed.items()}

    @cached_property
    def shares(self) -> dict[str, dict[Location, float]]:
        shares: dict[str, dict[Location, float]] = {sku: {} for sku in self._problem.skus}
        table = self._share_table
        cells, values = np.argwhere(table).tolist(), table[table != 0].tolist()
        for (sku, location), share in zip(cells, values, strict=True):
            shares[self._problem.skus[sku]][self._names[location]] = share
        return shares

    @cached_property
    def routes(self) -> dict[int, list[tuple[tuple[Location, ...], float]]]:
        return {
            position: [
                (tuple(self._names[stop] for stop in sorted([*picks, *fixed_stops])), share)
                for picks, share in ({(): 1.0} if order is None else self.picks[order]).items()
            ]
            for position, (order, fixed_stops) in enumerate(self._orders)
        }

    @cached_property
    def picks(self) -> list[dict[tuple[int, ...], float]]:
        """For each order of the reduced instance, the share of each route's picks."""
        problem, node = self._problem, self.node
        weights: list[dict[tuple[int, ...], float]] = [defaultdict(float) for _ in problem.orders]
        if solution := self._solution:
            routes, orders = solution.routes, len(problem.orders)
            fits = ~out_of_range(routes, pick_range(node.domain, problem.room, problem.demand))
            made = np.bincount(route_entries(routes, node.visits, orders)[:, 0], None, len(routes))
            fits &= made == np.bincount(node.visits[:, ORDER], None, orders)[routes[:, ORDER]]
            pairs = zip(routes[fits].tolist(), solution.weights[fits].tolist(), strict=True)
            for (order, *picks), weight in pairs:
                weights[order][tuple(pick for pick in picks if pick != NO_PICK)] += weight
        for order, of_order in zip(problem.orders, weights, strict=True):
            if not of_order:  # then each SKU is picked where it has its largest share
                likeliest = self._share_table[list(order.skus)].argmax(axis=1)
                of_order[tuple(sorted(likeliest.tolist()))] = 1.0
        return [
            {picks: weight / total for picks, weight in of_order.items()}
            for of_order, total in zip(weights, (sum(w.values()) for w in weights), strict=True)
        ]

    @cached_property
    def _share_table(self) -> Floats:
        domain = self.node.domain
        shares = self._solution.shares if self._solution else np.zeros(domain.shape)
        shares = np.where(domain & (shares > ZERO), shares, 0.0)
        shares += domain & ~shares.any(axis=1, keepdims=True)
        return np.asarray(shares / shares.sum(axis=1, keepdims=True))

    @cached_property
    def _names(self) -> list[Location]:
        return list(map(self._problem.layout.name, range(self._problem.layout.size)))
