"""Solving one node of the tree: a dual ascent, then column generation and cuts in turn."""

import math
from collections.abc import Callable

import numpy as np

from slaprp.layout import Ints
from slaprp.solvers.bcp.ascent import Ascent
from slaprp.solvers.bcp.column_generation import ColumnGeneration
from slaprp.solvers.bcp.cuts import CutPool
from slaprp.solvers.bcp.master import Master, MasterSolution
from slaprp.solvers.bcp.node import Node
from slaprp.solvers.bcp.pricing import Pricer
from slaprp.solvers.bcp.settings import Settings
from slaprp.solvers.matching import match
from slaprp.solvers.run import SolverRun

MANY_ORDERS = 40  # from this many on, an ascent at each node costs less than the LPs that it saves
DECIDED_SHARE = 0.9  # a SKU with this share of one location is not worth branching on
CUT_DROPPING_ROUNDS = 20  # later rounds keep slack cuts, which could otherwise come back forever
CLOSE_GAP = 0.001  # of the objective; the ascent is too coarse to close a gap as small as this


class NodeSolver:
    """`on_bound` is called whenever a node's bound rises. With `bound_only`, the relaxation is
    solved to its end: cuts are added while any is violated, and the incumbent prunes nothing."""

    def __init__(
        self, run: SolverRun, settings: Settings, on_bound: Callable[[], None], bound_only: bool
    ) -> None:
        self._run, self._settings, self._bound_only = run, settings, bound_only
        self.master = Master(run)
        self._pricer = Pricer(run, self.master, settings.pricing, on_bound)
        self._column_generation = ColumnGeneration(run, settings, self.master, self._pricer)
        self._pool = CutPool(run, self.master, settings)
        self._has_many_orders = len(run.problem.orders) >= MANY_ORDERS
        self._loaded: Node | None = None  # the node that the master belongs to
        assert run.plan is not None
        self._feasible_plan = run.plan.copy()

    def solve(self, node: Node) -> MasterSolution | None:
        """Raise the node's bound and narrow its domain. Returns None if the node is pruned."""
        cutoff = math.inf if self._bound_only else self._run.cutoff
        estimate = self._ascend(node)
        if node.bound > cutoff or not self._has_plan(node):
            return None
        if estimate and self._can_branch_without_lp(node, estimate):
            return estimate
        with self._run.timed("lp"):  # pricing and separation count their own time
            self._column_generation.load(node, cutoff, estimate.value if estimate else -math.inf)
            self._loaded, rounds = node, 0
            while (solution := self._column_generation.solve()) and self._has_plan(node):
                with self._run.timed("separation"):
                    cuts = self._separate(node, solution, rounds)
                if not len(cuts):
                    return solution
                self.master.drop_unused(solution.duals, cuts=rounds < CUT_DROPPING_ROUNDS)
                self.master.add_rows(cuts)
                rounds += 1
        return None

    def save_master(self, node: Node, solution: MasterSolution) -> None:
        """Leave the node's master, if it had one, in its snapshot for its children."""
        if node is self._loaded:
            with self._run.timed("lp"):
                self.master.drop_unused(solution.duals, cuts=True)
                node.snapshot = self.master.snapshot()

    def _ascend(self, node: Node) -> MasterSolution | None:
        """The dual ascent's estimate of the master's solution, if the node gets an ascent."""
        is_worthwhile = node.depth == 0 or self._has_many_orders
        if not (self._settings.ascent and is_worthwhile and self._has_plan(node)):
            return None
        with self._run.timed("pricing"):
            if node.depth == 0:
                cuts = self._pool.first_cuts()
                self._ascent = Ascent(self._run, self.master, self._pricer, node.snapshot, cuts)
            return self._ascent.solve(node, self._feasible_plan, self._settings.fixing)

    def _can_branch_without_lp(self, node: Node, estimate: MasterSolution) -> bool:
        """With many orders, an LP costs as much as a dozen ascents. So it is skipped while the node
        is far from being pruned and the estimate has a fractional SKU to branch on."""
        undecided = (estimate.shares.max(axis=1) < DECIDED_SHARE) & (node.domain.sum(axis=1) > 1)
        far = self._run.cutoff - estimate.value > CLOSE_GAP * self._run.objective
        may_skip = self._settings.early_branching and self._has_many_orders
        return may_skip and far and bool(undecided.any())

    def _separate(self, node: Node, solution: MasterSolution, rounds: int) -> Ints:
        settings = self._settings
        # A super column satisfies every cut, so cuts achieve nothing while one is in use.
        if settings.cuts == "none" or solution.uses_super_column:
            return np.empty((0, 3), np.int64)
        violation = 1e-6 if self._bound_only else settings.cut_violation
        cuts = self._pool.single_location_cuts(solution, violation)
        if settings.cuts == "all" and (self._bound_only or rounds < settings.cut_rounds):
            separate = node.depth <= settings.cut_depth
            cuts = np.concatenate([cuts, self._pool.multi_location_cuts(solution, separate)])
        return cuts

    def _has_plan(self, node: Node) -> bool:
        """Whether any plan fits the node's domain. If so, `_feasible_plan` becomes one."""
        return match(node.domain, self._run.problem.room, self._feasible_plan)
