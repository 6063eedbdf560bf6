"""A dual ascent that warms up the root without solving any LP.

Column generation starts slowly, because the duals of a master with few columns say little. This
finds nearly optimal duals by pricing alone. They give the first bound, rule out most places of an
easy instance, and choose the first columns and cuts.

It is the primal-dual method of Chambolle and Pock (2011) with diagonal steps: the shares move
against their prices, and the duals along the rows' violations by the shares and the recent routes.
"""

from collections import deque
from collections.abc import Callable

import numpy as np

from slaprp.bcp.domain import pick_range
from slaprp.bcp.master import Duals, Master, Snapshot
from slaprp.bcp.node import Node
from slaprp.bcp.pricing import Priced, Pricer
from slaprp.bcp.rows import LINK, ORDER, SKU, place_entries, route_entries, route_prizes
from slaprp.layout import Floats, Ints
from slaprp.search import Search

FIRST_STEP, LAST_STEP = 0.3, 0.002  # of a usual route's length
ROUTE_MEMORY, DUAL_MEMORY = 0.3, 0.1  # the weight of the latest iterate in each running mean
KEPT_ITERATIONS = 30  # whose routes become columns
IMPORTANT = 0.15  # the dual, in its own steps, from which a cut enters the first master


class Ascent:
    """Improves on the snapshot of `node`, with `cuts` as further rows to choose from."""

    def __init__(
        self, search: Search, master: Master, pricer: Pricer, node: Node, cuts: Ints
    ) -> None:
        self._search, self._pricer, self._node, self._start = search, pricer, node, node.snapshot
        self._problem, self._sets = search.problem, master.sets.members
        self._rows = np.concatenate([self._start.rows, cuts])
        self._routes, self._lengths = self._start.routes.copy(), self._start.lengths.copy()
        self._picks = pick_range(node.domain, self._problem.room, self._problem.demand)
        self._recent: deque[tuple[Ints, Floats]] = deque(maxlen=KEPT_ITERATIONS)

    def run(self, fixing: bool, improved: Callable[[], None]) -> None:
        search, node, problem = self._search, self._node, self._problem
        assert search.plan is not None
        size, weights = problem.layout.size, problem.demand.weights
        place, row = self._coupling()
        entries = np.maximum(np.bincount(row, minlength=size + len(self._rows)), 1)
        # A row's dual is of the size of its order's weight, a location's of a SKU's demand.
        demand = np.diff(problem.demand.sku_start) @ weights / len(problem.skus)
        dual_step = np.concatenate([np.full(size, demand), weights[self._rows[:, ORDER]]])
        dual_step *= (search.objective - problem.constant) / weights.sum() / np.sqrt(entries)
        stiffness = np.bincount(place, (dual_step * entries)[row], node.domain.size)
        share_step = 1 / stiffness.reshape(node.domain.shape).max(axis=1, keepdims=True)

        shares = np.eye(size)[search.plan]
        duals, mean, supply = np.zeros((3, len(entries)))
        iterations = min(30 + 2 * len(weights), 400)
        for step in np.geomspace(FIRST_STEP, LAST_STEP, iterations):
            prices = self._price(duals, improved).prices
            if node.bound > search.cutoff:
                return
            supply += (ROUTE_MEMORY if supply.any() else 1) * (self._supply() - supply)
            previous, shares = shares, _onto_simplex(shares - share_step / step * prices)
            use = np.bincount(row, (2 * shares - previous).ravel()[place], len(duals))
            duals = np.maximum(duals + step * dual_step * (use - supply), 0)
            mean += DUAL_MEMORY * (duals - mean)
        priced = self._price(mean, improved)
        if fixing:
            node.domain = self._pricer.narrow(priced, node.domain, self._picks)
        node.snapshot = self._snapshot(priced, (mean / dual_step)[size:])

    def _coupling(self) -> tuple[Ints, Ints]:
        """Each pair of a place, by its flat index, and a row that it is in; capacity rows first."""
        places, size = self._start.places, self._problem.layout.size
        place, row, _ = place_entries(places, self._rows, self._sets, self._problem.demand).T
        flat = places[:, 0] * size + places[:, 1]
        return np.concatenate([flat, flat[place]]), np.concatenate([places[:, 1], size + row])

    def _price(self, point: Floats, improved: Callable[[], None]) -> Priced:
        node, size, weights = self._node, self._problem.layout.size, self._problem.demand.weights
        # Pricing need only look for routes that beat the previous ones.
        prizes = route_prizes(self._routes, self._rows, point[size:], self._sets, len(weights))
        duals = Duals(point[:size], self._lengths * weights - prizes, point[size:])
        priced = self._pricer.price(self._rows, duals, node.domain, self._picks, widths=(8,))
        better, first = np.unique(priced.routes[:, ORDER], return_index=True)
        self._routes[better], self._lengths[better] = priced.routes[first], priced.lengths[first]
        self._recent.append((self._routes.copy(), self._lengths.copy()))
        if priced.bound > node.bound:
            node.bound = priced.bound
            improved()
        return priced

    def _supply(self) -> Floats:
        _, row, value = route_entries(self._routes, self._rows, self._sets, len(self._routes)).T
        return np.concatenate([self._problem.room, np.bincount(row, value, len(self._rows))])

    def _snapshot(self, priced: Priced, importance: Floats) -> Snapshot:
        places, rows = np.argwhere(self._node.domain).copy(), self._rows
        live = np.zeros(len(rows), np.bool_)
        live[place_entries(places, rows, self._sets, self._problem.demand)[:, 1]] = True
        kept = live & ((rows[:, SKU] == LINK) | (importance > IMPORTANT))
        columns = [(self._start.routes, self._start.lengths), *self._recent]
        routes, lengths = (np.concatenate(part) for part in zip(*columns, strict=True))
        _, first = np.unique(routes, axis=0, return_index=True)
        centre = Duals(priced.duals.capacity, priced.by_order, priced.duals.rows[kept])
        return Snapshot(places, routes[first], lengths[first], rows[kept], centre=centre)


def _onto_simplex(points: Floats) -> Floats:
    """The nearest rows that are non-negative and sum to one."""
    sums = np.cumsum(-np.sort(-points, axis=1), axis=1)
    level = ((sums - 1) / np.arange(1, points.shape[1] + 1)).max(axis=1, keepdims=True)
    return np.maximum(points - level, 0)
