"""The bound of a node: a dual ascent, then rounds of columns and cuts."""

import math
from collections.abc import Callable

import numpy as np

from slaprp.layout import Ints
from slaprp.solvers.bcp.ascent import Ascent
from slaprp.solvers.bcp.columns import ColumnGeneration
from slaprp.solvers.bcp.cuts import CutPool
from slaprp.solvers.bcp.master import Fractional, Master
from slaprp.solvers.bcp.node import Node
from slaprp.solvers.bcp.pricing import Pricer
from slaprp.solvers.bcp.settings import Settings
from slaprp.solvers.matching import match
from slaprp.solvers.run import SolverRun

MANY_ORDERS = 40  # from which an ascent at each node costs less than the LPs that it saves
DECIDED = 0.9  # a SKU with this share of one location offers no clear split
PURGING_ROUNDS = 20  # that drop slack cuts; those could come back, so later rounds keep all
CLOSE_GAP = 0.001  # of the objective; the ascent is too coarse to close a gap as small as this


class Relaxation:
    """With `plain`, cuts are generated to the end, and the best plan closes no node."""

    def __init__(self, run: SolverRun, settings: Settings, plain: bool = False) -> None:
        self._run, self._settings, self._plain = run, settings, plain
        self.master = Master(run)
        self._pricer = Pricer(run, self.master, settings.pricing)
        self._pool = CutPool(run, self.master, settings)
        self._is_large = len(run.problem.orders) >= MANY_ORDERS
        self._loaded: Node | None = None
        assert run.plan is not None
        self._matched = run.plan.copy()

    def solve(self, node: Node, improved: Callable[[], None]) -> Fractional | None:
        """Raise the node's bound and narrow its domain. Returns None if it holds no better plan."""
        run, cutoff = self._run, math.inf if self._plain else self._run.cutoff
        estimate = self._ascend(node, improved)
        if node.bound > cutoff or not self._fits(node):
            return None
        if estimate and self._needs_no_master(node, estimate):
            return estimate
        columns = ColumnGeneration(
            run, self._settings, self.master, self._pricer, node, cutoff, improved
        )
        self._loaded, known_bound, rounds = node, estimate.value if estimate else -math.inf, 0
        while (point := columns.run(known_bound)) and self._fits(node):
            with run.timed("separation"):
                cuts = self._separate(node, point, rounds)
            if not len(cuts):
                return point
            with run.timed("lp"):
                self.master.purge(point.duals, cuts=rounds < PURGING_ROUNDS)
                self.master.add_rows(cuts)
            rounds += 1
        return None

    def save_master(self, node: Node, point: Fractional) -> None:
        """Leave the node's master, if it had one, in its snapshot for its children."""
        if node is self._loaded:
            with self._run.timed("lp"):
                self.master.purge(point.duals, cuts=True)
                node.snapshot = self.master.snapshot()

    def _ascend(self, node: Node, improved: Callable[[], None]) -> Fractional | None:
        """At the root, and at every node whose master is large."""
        if not self._settings.ascent or (node.depth and not self._is_large) or not self._fits(node):
            return None
        with self._run.timed("pricing"):
            if node.depth == 0:
                cuts = self._pool.first_cuts()
                self._ascent = Ascent(self._run, self.master, self._pricer, node.snapshot, cuts)
            return self._ascent.run(node, self._matched, self._settings.fixing, improved)

    def _needs_no_master(self, node: Node, estimate: Fractional) -> bool:
        """With many orders an LP costs as much as a dozen nodes, so a clear split comes first."""
        undecided = (estimate.shares.max(axis=1) < DECIDED) & (node.domain.sum(axis=1) > 1)
        far = self._run.cutoff - estimate.value > CLOSE_GAP * self._run.objective
        return self._settings.early_branching and self._is_large and far and bool(undecided.any())

    def _separate(self, node: Node, point: Fractional, rounds: int) -> Ints:
        settings = self._settings
        # A super column that pricing could not replace meets every cut, so none would take hold.
        if settings.cuts == "none" or point.uses_super_column:
            return np.empty((0, 3), np.int64)
        violation = 1e-6 if self._plain else settings.cut_violation
        cuts = self._pool.single_location_cuts(point, violation)
        if settings.cuts == "all" and (self._plain or rounds < settings.cut_rounds):
            wide = self._pool.wide_cuts(point, separate=node.depth <= settings.cut_depth)
            cuts = np.concatenate([cuts, wide])
        return cuts

    def _fits(self, node: Node) -> bool:
        return match(node.domain, self._run.problem.room, self._matched)
