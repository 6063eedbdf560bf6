"""The strengthened linking (SL) inequalities: which are violated, and which enter the master.

A violation is the SKU's share of the set, minus the weight of the order's routes that pick there.
"""

import numpy as np

from slaprp.kernels import kernel, subroutine
from slaprp.layout import Flags, Floats, Ints
from slaprp.solvers.bcp.master import Master, MasterSolution
from slaprp.solvers.bcp.node import far_sets
from slaprp.solvers.bcp.rows import NO_PICK, ORDER, SET, SKU, ZERO, by_order, picks_in
from slaprp.solvers.bcp.settings import Settings
from slaprp.solvers.problem import Demand
from slaprp.solvers.run import SolverRun

MAX_FIRST_ENTRIES = 1_000_000  # in the first cuts; a larger instance starts with an empty pool
MIN_ROW_ENTRIES = 20  # a shorter row counts as this many entries, for its overhead


class CutPool:
    """The known cuts on more than one location. The pool starts with the cuts on the `far_sets`.
    `run.cuts` counts the different cuts that have entered a master from here."""

    def __init__(self, run: SolverRun, master: Master, settings: Settings) -> None:
        self._run, self._master, self._settings = run, master, settings
        demand = run.problem.demand
        orders = np.repeat(np.arange(len(demand.weights)), np.diff(demand.sku_start))
        self._lines = np.stack([orders, demand.skus], axis=1)
        self._far_sets = far_sets(run.problem)
        entries = max(self._far_sets.sum(), MIN_ROW_ENTRIES * len(self._far_sets))
        if len(self._lines) * entries > MAX_FIRST_ENTRIES:
            self._far_sets = self._far_sets[:0]
        on_several = [members for members in self._far_sets if members.sum() > 1]
        numbers = [master.sets.number(members) for members in on_several if settings.cuts == "all"]
        self._pool = self._on_every_line(numbers)
        self._known = set(map(tuple, self._pool.tolist()))
        self._used: set[tuple[int, ...]] = set()

    def first_cuts(self) -> Ints:
        """The cuts that the dual ascent works with, before any LP is solved."""
        if self._settings.cuts == "none":
            return self._pool
        sets = self._far_sets
        if self._settings.cuts == "sl1":
            sets = np.diag(sets.any(axis=0))
        return self._on_every_line([self._master.sets.number(m) for m in sets if m.any()])

    def _on_every_line(self, sets: list[int]) -> Ints:
        """A cut for each of these sets and each order line, that is, each SKU of each order."""
        # With one pick, an order's links already imply all its cuts.
        several = np.bincount(self._lines[:, ORDER])[self._lines[:, ORDER]] > 1
        lines = np.repeat(self._lines[several], len(sets), axis=0)
        return np.column_stack([lines, np.tile(np.array(sets, np.int64), several.sum())])

    def single_location_cuts(self, solution: MasterSolution, min_violation: float) -> Ints:
        """The violated SL-1 inequalities."""
        violations = single_location_violations(
            solution.shares, solution.routes, solution.weights, self._run.problem.demand
        )
        lines, locations = np.nonzero(violations > min_violation)
        return np.column_stack([self._lines[lines], locations])

    def multi_location_cuts(self, solution: MasterSolution, separate: bool) -> Ints:
        """Violated cuts from the pool or, if it has none and `separate` allows, new ones."""
        problem, primal = self._run.problem, (solution.shares, solution.routes, solution.weights)
        sets = self._master.sets.members
        violations = violations_of(self._pool, sets, *primal, len(problem.orders))
        cuts = self._admit(self._pool, violations)
        if len(cuts) or not separate:
            return cuts
        violations, sets = most_violated_cuts(*primal, problem.demand)
        is_violated = violations >= self._settings.cut_violation
        lines = np.flatnonzero(is_violated & (sets.sum(axis=1) > 1))
        numbers = np.array([self._master.sets.number(sets[line]) for line in lines], np.int64)
        cuts = np.column_stack([self._lines[lines], numbers])
        new = [cut for cut in map(tuple, cuts.tolist()) if cut not in self._known]
        self._known.update(new)
        self._pool = np.concatenate([self._pool, np.array(new, np.int64).reshape(-1, 3)])
        return self._admit(cuts, violations[lines])

    def _admit(self, cuts: Ints, violations: Floats) -> Ints:
        """The most violated cut of each order line, up to `cuts_per_order` in the master."""
        violated = np.flatnonzero(violations >= self._settings.cut_violation)
        rows, problem = self._master.rows, self._run.problem
        on_several = (rows[:, SKU] >= 0) & (rows[:, SET] >= problem.layout.size)
        active = np.bincount(rows[on_several, ORDER], minlength=len(problem.orders))
        admitted: dict[tuple[int, int], list[int]] = {}
        for order, sku, set_number in cuts[violated[np.argsort(-violations[violated])]].tolist():
            if (order, sku) not in admitted and active[order] < self._settings.cuts_per_order:
                admitted[order, sku] = [order, sku, set_number]
                active[order] += 1
        self._used.update(map(tuple, admitted.values()))
        self._run.cuts = len(self._used)
        return np.array(list(admitted.values()), np.int64).reshape(-1, 3)


@kernel
def violations_of(
    cuts: Ints, sets: Flags, shares: Floats, routes: Ints, weights: Floats, orders: int
) -> Floats:
    positions, start = by_order(routes, orders)
    violation = np.zeros(len(cuts))
    for cut in range(len(cuts)):
        order, sku, set_number = cuts[cut, ORDER], cuts[cut, SKU], cuts[cut, SET]
        for location in range(sets.shape[1]):
            violation[cut] += shares[sku, location] * sets[set_number, location]
        if violation[cut] > ZERO:
            for route in positions[start[order] : start[order + 1]]:
                if picks_in(routes, route, sets, set_number):
                    violation[cut] -= weights[route]
    return violation


def single_location_violations(
    shares: Floats, routes: Ints, weights: Floats, demand: Demand
) -> Floats:
    """The violation of each SL-1 inequality, by order line and location."""
    picks = routes[:, 1:]
    # Picks are sorted, so this marks each route's first pick at a location.
    route, column = np.nonzero((picks != NO_PICK) & (np.diff(picks, prepend=NO_PICK) != 0))
    stops = np.zeros((len(demand.weights), shares.shape[1]))
    np.add.at(stops, (routes[route, ORDER], picks[route, column]), weights[route])
    return shares[demand.skus] - np.repeat(stops, np.diff(demand.sku_start), axis=0)


@kernel
def most_violated_cuts(
    shares: Floats, routes: Ints, weights: Floats, demand: Demand
) -> tuple[Floats, Flags]:
    """For each order line, the violation and the set of its most violated SL inequality."""
    positions, start = by_order(routes, len(demand.weights))
    violation = np.zeros(len(demand.skus))
    sets = np.zeros((len(demand.skus), shares.shape[1]), np.bool_)
    for order in range(len(demand.weights)):
        order_routes = positions[start[order] : start[order + 1]]
        stops = np.zeros((shares.shape[1], len(order_routes)), np.bool_)
        route_capacity = np.empty(len(order_routes))
        for n, route in enumerate(order_routes):
            route_capacity[n] = weights[route]
            for location in routes[route, 1:]:
                if location != NO_PICK:
                    stops[location, n] = True
        for line in range(demand.sku_start[order], demand.sku_start[order + 1]):
            share = shares[demand.skus[line]].copy()
            violation[line] = _max_flow(share, route_capacity.copy(), stops, sets[line])
    return violation, sets


@subroutine
def _max_flow(share: Floats, route_capacity: Floats, stops: Flags, reached: Flags) -> float:
    """Send a SKU's share of each location to the routes that stop there, up to their weights.

    By max-flow min-cut, the share that cannot be sent is the largest violation, which is returned.
    Its set is left in `reached`: the locations that the last search for an augmenting path reached.
    """
    size, count = stops.shape
    flow, queue = np.zeros((size, count)), np.empty(size, np.int64)
    from_location, from_route = np.empty(count, np.int64), np.empty(size, np.int64)
    while True:
        head, tail, end = 0, 0, -1
        from_location[:] = -1
        for location in range(size):
            reached[location], from_route[location] = share[location] > ZERO, -1
            if reached[location]:
                queue[tail], tail = location, tail + 1
        while head < tail and end < 0:
            location, head = queue[head], head + 1
            for route in range(count):
                if stops[location, route] and from_location[route] < 0:
                    from_location[route] = location
                    if route_capacity[route] > ZERO:
                        end = route
                        break
                    for other in range(size):
                        if not reached[other] and flow[other, route] > ZERO:
                            reached[other], from_route[other] = True, route
                            queue[tail], tail = other, tail + 1
        if end < 0:
            return share.sum()
        amount, location = route_capacity[end], from_location[end]
        while from_route[location] >= 0:
            amount = min(amount, flow[location, from_route[location]])
            location = from_location[from_route[location]]
        amount = min(amount, share[location])
        share[location] -= amount
        route_capacity[end] -= amount
        while end >= 0:
            location = from_location[end]
            flow[location, end] += amount
            end = from_route[location]
            if end >= 0:
                flow[location, end] -= amount
