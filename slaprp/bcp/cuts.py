"""The pool of SL inequalities, and the choice of those that enter the master."""

import numpy as np

from slaprp.bcp import separation
from slaprp.bcp.master import Fractional, Master
from slaprp.bcp.rows import ORDER, SET, SKU
from slaprp.bcp.settings import Settings
from slaprp.layout import Floats, Ints
from slaprp.search import Search


class CutPool:
    """Starts with the cuts on whole aisles. `search.cuts` counts those that are separated."""

    def __init__(self, search: Search, master: Master, settings: Settings) -> None:
        self._search, self._master, self._settings = search, master, settings
        demand, subaisles = search.problem.demand, search.problem.layout.subaisles
        orders = np.repeat(np.arange(len(demand.weights)), np.diff(demand.sku_start))
        self._lines = np.stack([orders, demand.skus], axis=1)
        wide = np.flatnonzero(np.bincount(subaisles) > 1)
        aisles = [master.sets.number(subaisles == aisle) for aisle in wide]
        self._known = {(*line, members) for line in self._lines.tolist() for members in aisles}
        self._pool = np.array(sorted(self._known), np.int64).reshape(-1, 3)

    def single_location_cuts(self, point: Fractional, violation: float) -> Ints:
        """The violated SL-1 inequalities."""
        excess = separation.single_location_violations(
            point.shares, point.routes, point.weights, self._search.problem.demand
        )
        lines, locations = np.nonzero(excess > violation)
        return np.column_stack([self._lines[lines], locations])

    def wide_cuts(self, point: Fractional, separate: bool) -> Ints:
        """Violated cuts from the pool or, if it has none and `separate` allows, new ones."""
        cuts = self._admit(self._pool, self._violations(self._pool, point))
        if len(cuts) or not separate:
            return cuts
        excess, sets = separation.deepest_cuts(
            point.shares, point.routes, point.weights, self._search.problem.demand
        )
        lines = np.flatnonzero((excess >= self._settings.cut_violation) & (sets.sum(axis=1) > 1))
        numbers = np.array([self._master.sets.number(sets[line]) for line in lines], np.int64)
        cuts = np.column_stack([self._lines[lines], numbers])
        new = [cut for cut in map(tuple, cuts.tolist()) if cut not in self._known]
        self._known.update(new)
        self._pool = np.concatenate([self._pool, np.array(new, np.int64).reshape(-1, 3)])
        self._search.cuts += len(new)
        return self._admit(cuts, excess[lines])

    def _violations(self, cuts: Ints, point: Fractional) -> Floats:
        sets, orders = self._master.sets.members, len(self._search.problem.orders)
        return separation.violations(cuts, sets, point.shares, point.routes, point.weights, orders)

    def _admit(self, cuts: Ints, excess: Floats) -> Ints:
        """The most violated cut of each order line, while its order has room for more."""
        violated = np.flatnonzero(excess >= self._settings.cut_violation)
        rows, problem = self._master.rows, self._search.problem
        wide = (rows[:, SKU] >= 0) & (rows[:, SET] >= problem.layout.size)
        active = np.bincount(rows[wide, ORDER], minlength=len(problem.orders))
        admitted: dict[tuple[int, int], list[int]] = {}
        for order, sku, members in cuts[violated[np.argsort(-excess[violated])]].tolist():
            if (order, sku) not in admitted and active[order] < self._settings.cuts_per_order:
                admitted[order, sku] = [order, sku, members]
                active[order] += 1
        return np.array(list(admitted.values()), np.int64).reshape(-1, 3)
