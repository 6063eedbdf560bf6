"""The pool of SL inequalities, and the choice of those that enter the master."""

import numpy as np

from slaprp.layout import Floats, Ints
from slaprp.solvers.bcp import separation
from slaprp.solvers.bcp.master import Fractional, Master
from slaprp.solvers.bcp.node import far_sets
from slaprp.solvers.bcp.rows import ORDER, SET, SKU
from slaprp.solvers.bcp.settings import Settings
from slaprp.solvers.run import SolverRun

FIRST_ENTRIES = 1_000_000  # in the first cuts' rows; a larger instance starts with an empty pool
LEAST_ENTRIES = 20  # that a row is counted as, for what it costs besides


class CutPool:
    """Starts with the cuts on whole aisles and on their far ends. `search.cuts` counts those that
    have left the pool for a master, each once."""

    def __init__(self, run: SolverRun, master: Master, settings: Settings) -> None:
        self._run, self._master, self._settings = run, master, settings
        demand = run.problem.demand
        orders = np.repeat(np.arange(len(demand.weights)), np.diff(demand.sku_start))
        self._lines = np.stack([orders, demand.skus], axis=1)
        self._far_sets = far_sets(run.problem)
        entries = max(self._far_sets.sum(), LEAST_ENTRIES * len(self._far_sets))
        if len(self._lines) * entries > FIRST_ENTRIES:
            self._far_sets = self._far_sets[:0]
        wide = [members for members in self._far_sets if members.sum() > 1]
        numbers = [master.sets.number(members) for members in wide if settings.cuts == "all"]
        self._pool = self._on_every_line(numbers)
        self._known = set(map(tuple, self._pool.tolist()))
        self._used: set[tuple[int, ...]] = set()

    def first_cuts(self) -> Ints:
        """The cuts that are worth a dual before any LP is solved."""
        if self._settings.cuts == "none":
            return self._pool
        sets = self._far_sets
        if self._settings.cuts == "sl1":
            sets = np.diag(sets.any(axis=0))
        return self._on_every_line([self._master.sets.number(m) for m in sets if m.any()])

    def _on_every_line(self, sets: list[int]) -> Ints:
        # With one pick, an order's links already imply all its cuts.
        several = np.bincount(self._lines[:, ORDER])[self._lines[:, ORDER]] > 1
        lines = np.repeat(self._lines[several], len(sets), axis=0)
        return np.column_stack([lines, np.tile(np.array(sets, np.int64), several.sum())])

    def single_location_cuts(self, point: Fractional, violation: float) -> Ints:
        """The violated SL-1 inequalities."""
        excess = separation.single_location_violations(
            point.shares, point.routes, point.weights, self._run.problem.demand
        )
        lines, locations = np.nonzero(excess > violation)
        return np.column_stack([self._lines[lines], locations])

    def wide_cuts(self, point: Fractional, separate: bool) -> Ints:
        """Violated cuts from the pool or, if it has none and `separate` allows, new ones."""
        cuts = self._admit(self._pool, self._violations(self._pool, point))
        if len(cuts) or not separate:
            return cuts
        excess, sets = separation.deepest_cuts(
            point.shares, point.routes, point.weights, self._run.problem.demand
        )
        lines = np.flatnonzero((excess >= self._settings.cut_violation) & (sets.sum(axis=1) > 1))
        numbers = np.array([self._master.sets.number(sets[line]) for line in lines], np.int64)
        cuts = np.column_stack([self._lines[lines], numbers])
        new = [cut for cut in map(tuple, cuts.tolist()) if cut not in self._known]
        self._known.update(new)
        self._pool = np.concatenate([self._pool, np.array(new, np.int64).reshape(-1, 3)])
        return self._admit(cuts, excess[lines])

    def _violations(self, cuts: Ints, point: Fractional) -> Floats:
        sets, orders = self._master.sets.members, len(self._run.problem.orders)
        return separation.violations(cuts, sets, point.shares, point.routes, point.weights, orders)

    def _admit(self, cuts: Ints, excess: Floats) -> Ints:
        """The most violated cut of each order line, while its order has room for more."""
        violated = np.flatnonzero(excess >= self._settings.cut_violation)
        rows, problem = self._master.rows, self._run.problem
        wide = (rows[:, SKU] >= 0) & (rows[:, SET] >= problem.layout.size)
        active = np.bincount(rows[wide, ORDER], minlength=len(problem.orders))
        admitted: dict[tuple[int, int], list[int]] = {}
        for order, sku, members in cuts[violated[np.argsort(-excess[violated])]].tolist():
            if (order, sku) not in admitted and active[order] < self._settings.cuts_per_order:
                admitted[order, sku] = [order, sku, members]
                active[order] += 1
        self._used.update(map(tuple, admitted.values()))
        self._run.cuts = len(self._used)
        return np.array(list(admitted.values()), np.int64).reshape(-1, 3)
