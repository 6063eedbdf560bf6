"""A dual ascent that warms up a master without solving any LP.

Column generation starts slowly, because the duals of a master with few columns say little. This
finds nearly optimal duals by pricing alone. They give the first bound, rule out most places of an
easy instance, and choose the first columns and cuts.

It is the primal-dual method of Chambolle and Pock (2011) with diagonal steps: the shares move
against their prices, and the duals along the rows' violations by the shares and the recent routes.
"""

from collections import deque
from collections.abc import Callable

import numpy as np

from slaprp.layout import Floats, Ints
from slaprp.solvers.bcp.domain import pick_range
from slaprp.solvers.bcp.master import Duals, Fractional, Master, Snapshot
from slaprp.solvers.bcp.node import Node, plan_routes
from slaprp.solvers.bcp.pricing import Priced, Pricer
from slaprp.solvers.bcp.rows import LINK, ORDER, SKU, place_entries, route_duals, route_entries
from slaprp.solvers.run import SolverRun

# Steps are shares of a usual route's length. Longer ones travel further, and settle less well.
FIRST_STEP, LAST_STEP = 0.3, 0.002  # at the root
WARM_STEPS = np.geomspace(0.1, 0.005, 80)  # at other nodes, from the parent's duals
# More iterations at the root leave less to the LP, which pays only where the orders make it large.
LEAST_ITERATIONS, ITERATIONS_PER_ORDER, MOST_ITERATIONS = 30, 2, 400
ROUTE_MEMORY, MEMORY = 0.3, 0.1  # the latest iterate's weight in a mean; less is steadier but lags
KEPT_ITERATIONS = 30  # whose routes become columns; more start the master better, and larger
IMPORTANT = 0.15  # the dual, in its own steps, from which a cut enters the first master
WIDTH = 8  # labels on a level; wider pricing gives better bounds, and fewer iterations a second


class Ascent:
    """Works on the links of the root's `snapshot` and on `cuts`, at any node."""

    def __init__(
        self, run: SolverRun, master: Master, pricer: Pricer, snapshot: Snapshot, cuts: Ints
    ) -> None:
        self._run, self._pricer, self._master = run, pricer, master
        self._problem = problem = run.problem
        self._rows = np.concatenate([snapshot.rows, cuts])
        size, weights = problem.layout.size, problem.demand.weights

        # Each pair of a place, by its flat index, and a row that it is in; capacity rows first.
        place, row, _ = self._place_entries(snapshot.places).T
        flat = snapshot.places[:, 0] * size + snapshot.places[:, 1]
        self._place = np.concatenate([flat, flat[place]])
        self._row = np.concatenate([snapshot.places[:, 1], size + row])

        # A row's dual is of the size of its order's weight, a location's of a SKU's demand.
        entries = np.maximum(np.bincount(self._row, minlength=size + len(self._rows)), 1)
        demand = np.diff(problem.demand.sku_start) @ weights / len(problem.skus)
        usual = (run.objective - problem.constant) / weights.sum() or 1.0
        scale = np.concatenate([np.full(size, demand), weights[self._rows[:, ORDER]]])
        self._dual_step = usual * scale / np.sqrt(entries)
        pulls = (self._dual_step * entries)[self._row]
        stiffness = np.bincount(self._place, pulls, len(problem.skus) * size).reshape(-1, size)
        self._share_step = 1 / stiffness.max(axis=1, keepdims=True)

    def run(
        self, node: Node, plan: Ints, fixing: bool, improved: Callable[[], None]
    ) -> Fractional | None:
        """Give the node a new snapshot, and estimate its master's optimum, unless that rules the
        node out. `plan` must fit the node's domain."""
        problem, size = self._problem, self._problem.layout.size
        self._node, self._improved = node, improved
        self._picks = pick_range(node.domain, problem.room, problem.demand)
        self._routes, self._lengths = plan_routes(problem, plan)
        columns: deque[tuple[Ints, Floats]] = deque(maxlen=KEPT_ITERATIONS)
        feasible = self._routes.copy(), self._lengths.copy()

        shares, supply = np.eye(size)[plan], np.zeros(len(self._dual_step))
        duals = supply.copy() if node.ascent_duals is None else node.ascent_duals
        mean, mean_shares = duals.copy(), shares.copy()
        iterations = LEAST_ITERATIONS + ITERATIONS_PER_ORDER * len(problem.orders)
        cold = np.geomspace(FIRST_STEP, LAST_STEP, min(iterations, MOST_ITERATIONS))
        for step in cold if node.ascent_duals is None else WARM_STEPS:
            prices = self._price(duals).prices
            if node.bound > self._run.cutoff:
                return None
            columns.append((self._routes.copy(), self._lengths.copy()))
            supply += (ROUTE_MEMORY if supply.any() else 1) * (self._supply() - supply)
            previous, shares = shares, _onto_simplex(shares - self._share_step / step * prices)
            use = np.bincount(self._row, (2 * shares - previous).ravel()[self._place], len(duals))
            duals = np.maximum(duals + step * self._dual_step * (use - supply), 0)
            mean += MEMORY * (duals - mean)
            mean_shares += MEMORY * (shares - mean_shares)
        priced, node.ascent_duals = self._price(mean), mean
        if fixing:
            node.domain = self._pricer.narrow(priced, node.domain, self._picks)
        node.snapshot = self._snapshot(priced, [feasible, *columns])
        weights = np.ones(len(self._routes))
        return Fractional(priced.bound, mean_shares, self._routes, weights, False, priced.duals)

    def _price(self, point: Floats) -> Priced:
        node, size, weights = self._node, self._problem.layout.size, self._problem.demand.weights
        # Pricing need only look for routes that beat the previous ones.
        sets = self._master.sets.members
        duals_met = route_duals(self._routes, self._rows, point[size:], sets, len(weights))
        duals = Duals(point[:size], self._lengths * weights - duals_met, point[size:])
        priced = self._pricer.price(self._rows, duals, node.domain, self._picks, widths=(WIDTH,))
        better, first = np.unique(priced.routes[:, ORDER], return_index=True)
        self._routes[better], self._lengths[better] = priced.routes[first], priced.lengths[first]
        if priced.bound > node.bound:
            node.bound = priced.bound
            self._improved()
        return priced

    def _supply(self) -> Floats:
        sets, orders = self._master.sets.members, len(self._routes)
        _, row, value = route_entries(self._routes, self._rows, sets, orders).T
        return np.concatenate([self._problem.room, np.bincount(row, value, len(self._rows))])

    def _place_entries(self, places: Ints) -> Ints:
        return place_entries(places, self._rows, self._master.sets.members, self._problem.demand)

    def _snapshot(self, priced: Priced, columns: list[tuple[Ints, Floats]]) -> Snapshot:
        places, rows, duals = np.argwhere(self._node.domain).copy(), self._rows, priced.duals
        live = np.zeros(len(rows), np.bool_)
        live[self._place_entries(places)[:, 1]] = True
        important = duals.rows > IMPORTANT * self._dual_step[len(duals.capacity) :]
        kept = live & ((rows[:, SKU] == LINK) | important)
        routes, lengths = (np.concatenate(part) for part in zip(*columns, strict=True))
        _, first = np.unique(routes, axis=0, return_index=True)
        centre = Duals(duals.capacity, priced.by_order, duals.rows[kept])
        return Snapshot(places, routes[first], lengths[first], rows[kept], centre=centre)


def _onto_simplex(points: Floats) -> Floats:
    """The nearest rows that are non-negative and sum to one."""
    sums = np.cumsum(-np.sort(-points, axis=1), axis=1)
    level = ((sums - 1) / np.arange(1, points.shape[1] + 1)).max(axis=1, keepdims=True)
    return np.maximum(points - level, 0)
