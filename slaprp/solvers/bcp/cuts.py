"""The pool of SL inequalities, and the choice of those that enter the master."""

import numpy as np

from slaprp.layout import Floats, Ints
from slaprp.solvers.bcp import separation
from slaprp.solvers.bcp.master import Master, MasterSolution
from slaprp.solvers.bcp.node import far_sets
from slaprp.solvers.bcp.rows import ORDER, SET, SKU
from slaprp.solvers.bcp.settings import Settings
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
        violations = separation.single_location_violations(
            solution.shares, solution.routes, solution.weights, self._run.problem.demand
        )
        lines, locations = np.nonzero(violations > min_violation)
        return np.column_stack([self._lines[lines], locations])

    def multi_location_cuts(self, solution: MasterSolution, separate: bool) -> Ints:
        """Violated cuts from the pool or, if it has none and `separate` allows, new ones."""
        problem, primal = self._run.problem, (solution.shares, solution.routes, solution.weights)
        sets = self._master.sets.members
        violations = separation.violations(self._pool, sets, *primal, len(problem.orders))
        cuts = self._admit(self._pool, violations)
        if len(cuts) or not separate:
            return cuts
        violations, sets = separation.most_violated_cuts(*primal, problem.demand)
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
