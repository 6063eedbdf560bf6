"""A dual ascent, which finds nearly optimal duals of the master by pricing alone, without an LP.

Column generation starts slowly, because the duals of a master with few columns say little. The
ascent's duals give the first bound, rule out most placements of an easy instance, and choose the
first columns and cuts.

It is the primal-dual method of Chambolle and Pock (2011) with diagonal step sizes. In each
iteration the shares move towards cheaper locations. Then a row's dual rises if the shares *use*
more of the row than the capacities or the recent routes *supply*, and falls otherwise.
"""

from collections import deque

import numpy as np

from slaprp.layout import Floats, Ints
from slaprp.solvers.bcp.master import Duals, Master, MasterSolution, Snapshot
from slaprp.solvers.bcp.node import Node, pick_range, plan_routes
from slaprp.solvers.bcp.pricing import Pricer, PricingResult
from slaprp.solvers.bcp.rows import LINK, ORDER, SKU
from slaprp.solvers.run import SolverRun

# Step sizes are shares of a typical route's length. Larger ones move faster, and converge worse.
FIRST_STEP_SIZE, LAST_STEP_SIZE = 0.3, 0.002  # at the root
WARM_STEP_SIZES = np.geomspace(0.1, 0.005, 80)  # at other nodes, from the parent's duals
# More iterations at the root leave less to the LP, which pays only where the orders make it large.
MIN_ITERATIONS, ITERATIONS_PER_ORDER, MAX_ITERATIONS = 30, 2, 400
# The weight of the latest iteration in the running means; less is steadier, but lags behind.
SUPPLY_WEIGHT, MEAN_WEIGHT = 0.3, 0.1
KEPT_ITERATIONS = 30  # their routes become columns; more make a better and larger first master
MIN_CUT_DUAL = 0.15  # times its row's scale; a cut with a lower dual stays out of the first master
WIDTH = 8  # labels on a level; wider pricing gives better bounds, and fewer iterations a second


class Ascent:
    """The ascent has a dual for each location's capacity, each link of the root's `snapshot` and
    each of the `cuts`, in one array and in this order. The same rows serve at every node."""

    def __init__(
        self, run: SolverRun, master: Master, pricer: Pricer, snapshot: Snapshot, cuts: Ints
    ) -> None:
        self._run, self._pricer, self._master = run, pricer, master
        self._problem = problem = run.problem
        self._rows = np.concatenate([snapshot.rows, cuts])
        size, weights = problem.layout.size, problem.demand.weights

        # The placements' entries in the rows. A placement is a flat index into the shares.
        placement, row, _ = master.placement_entries(snapshot.placements, self._rows).T
        flat = snapshot.placements[:, 0] * size + snapshot.placements[:, 1]
        self._entry_placement = np.concatenate([flat, flat[placement]])
        self._entry_row = np.concatenate([snapshot.placements[:, 1], size + row])

        # A row's dual scales with its order's weight, and a capacity's with a SKU's mean demand.
        entries = np.maximum(np.bincount(self._entry_row, minlength=size + len(self._rows)), 1)
        demand = np.diff(problem.demand.sku_start) @ weights / len(problem.skus)
        typical = (run.objective - problem.constant) / weights.sum() or 1.0
        scale = np.concatenate([np.full(size, demand), weights[self._rows[:, ORDER]]])
        self._dual_scale = typical * scale / np.sqrt(entries)
        row_sums = (self._dual_scale * entries)[self._entry_row]
        column_sums = np.bincount(self._entry_placement, row_sums, len(problem.skus) * size)
        self._share_scale = 1 / column_sums.reshape(-1, size).max(axis=1, keepdims=True)

    def solve(self, node: Node, plan: Ints, fixing: bool) -> MasterSolution | None:
        """Raise the node's bound, give it a new snapshot, and return an estimate of its master's
        optimum, or None if the node is pruned. `plan` must fit the node's domain."""
        problem, size = self._problem, self._problem.layout.size
        self._node = node
        self._picks = pick_range(node.domain, problem.room, problem.demand)
        self._routes, self._lengths = plan_routes(problem, plan)
        columns: deque[tuple[Ints, Floats]] = deque(maxlen=KEPT_ITERATIONS)
        feasible = self._routes.copy(), self._lengths.copy()

        shares, supply = np.eye(size)[plan], np.zeros(len(self._dual_scale))
        duals = supply.copy() if node.ascent_duals is None else node.ascent_duals
        mean_duals, mean_shares = duals.copy(), shares.copy()
        iterations = MIN_ITERATIONS + ITERATIONS_PER_ORDER * len(problem.orders)
        cold = np.geomspace(FIRST_STEP_SIZE, LAST_STEP_SIZE, min(iterations, MAX_ITERATIONS))
        for step_size in cold if node.ascent_duals is None else WARM_STEP_SIZES:
            prices = self._price(duals).prices
            if node.bound > self._run.cutoff:
                return None
            columns.append((self._routes.copy(), self._lengths.copy()))
            supply += (SUPPLY_WEIGHT if supply.any() else 1) * (self._supply() - supply)
            previous = shares
            shares = _onto_simplex(shares - self._share_scale / step_size * prices)
            extrapolated = (2 * shares - previous).ravel()
            use = np.bincount(self._entry_row, extrapolated[self._entry_placement], len(duals))
            duals = np.maximum(duals + step_size * self._dual_scale * (use - supply), 0)
            mean_duals += MEAN_WEIGHT * (duals - mean_duals)
            mean_shares += MEAN_WEIGHT * (shares - mean_shares)
        priced, node.ascent_duals = self._price(mean_duals), mean_duals
        if fixing:
            self._pricer.fix_by_reduced_cost(node, priced)
        node.snapshot = self._snapshot(priced, [feasible, *columns])
        weights, final_duals = np.ones(len(self._routes)), priced.inputs.duals
        return MasterSolution(priced.bound, mean_shares, self._routes, weights, False, final_duals)

    def _price(self, multipliers: Floats) -> PricingResult:
        capacity, of_rows = np.split(multipliers, [self._problem.layout.size])
        # Pricing need only look for routes that beat the previous ones.
        values = self._master.route_values(self._routes, self._lengths, self._rows, of_rows)
        duals = Duals(capacity, values, of_rows)
        priced = self._pricer.price(self._node, self._picks, self._rows, duals, widths=(WIDTH,))
        better, first = np.unique(priced.routes[:, ORDER], return_index=True)
        self._routes[better], self._lengths[better] = priced.routes[first], priced.lengths[first]
        return priced

    def _supply(self) -> Floats:
        _, row, value = self._master.route_entries(self._routes, self._rows).T
        return np.concatenate([self._problem.room, np.bincount(row, value, len(self._rows))])

    def _snapshot(self, priced: PricingResult, columns: list[tuple[Ints, Floats]]) -> Snapshot:
        placements = np.argwhere(self._node.domain).copy()
        rows, duals = self._rows, priced.inputs.duals
        live = np.zeros(len(rows), np.bool_)
        live[self._master.placement_entries(placements, rows)[:, 1]] = True
        important = duals.rows > MIN_CUT_DUAL * self._dual_scale[len(duals.capacity) :]
        kept = live & ((rows[:, SKU] == LINK) | important)
        routes, lengths = (np.concatenate(part) for part in zip(*columns, strict=True))
        _, first = np.unique(routes, axis=0, return_index=True)
        centre = Duals(duals.capacity, priced.order_values, duals.rows[kept])
        return Snapshot(placements, routes[first], lengths[first], rows[kept], centre=centre)


def _onto_simplex(points: Floats) -> Floats:
    """Project each row onto the vectors that are not negative and sum to one."""
    sums = np.cumsum(-np.sort(-points, axis=1), axis=1)
    level = ((sums - 1) / np.arange(1, points.shape[1] + 1)).max(axis=1, keepdims=True)
    return np.maximum(points - level, 0)
