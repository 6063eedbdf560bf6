"""Solving one node of the tree: by the dual ascent, or by column generation and cuts in turn on an
LP, or by the one and then the other."""

import math
from collections.abc import Callable

import numpy as np

from slaprp.layout import Ints
from slaprp.solvers.bcp.ascent import Ascent
from slaprp.solvers.bcp.ascent_master import Iterate
from slaprp.solvers.bcp.column_generation import ColumnGeneration
from slaprp.solvers.bcp.cuts import CutPool
from slaprp.solvers.bcp.master import Master
from slaprp.solvers.bcp.node import Node, Snapshot
from slaprp.solvers.bcp.pricing import Pricer
from slaprp.solvers.bcp.rows import MasterSolution
from slaprp.solvers.bcp.settings import Settings
from slaprp.solvers.matching import match
from slaprp.solvers.run import SolverRun

DECIDED_SHARE = 0.9  # a SKU with this share of one location is not worth branching on
CLOSE_GAP = 1e-4  # of the objective; the ascent is too coarse to close a gap as small as this
CUT_DROPPING_ROUNDS = 20  # later rounds keep slack cuts, which could otherwise come back forever
MAX_OWN_ROUNDS = 200  # of a user's cuts in one LP, since a plug-in may never run out of them
OWN_VIOLATION = 0.01  # the ascent is too coarse to honour a user's cut that is violated by less
# An ascent that starts from nothing is repeated until it closes less than this share of the gap.
STALLED, MAX_ASCENTS = 0.02, 30

# Asks a user's plug-in for cuts at a node, and puts them among the pricer's `own_cuts`.
AskForCuts = Callable[[Node, MasterSolution], None]


class NodeSolver:
    """With `bound_only`, the relaxation is solved to its end: cuts are added while any is violated,
    and the incumbent prunes nothing."""

    def __init__(
        self,
        run: SolverRun,
        settings: Settings,
        pricer: Pricer,
        ask_for_cuts: AskForCuts | None = None,
        bound_only: bool = False,
    ) -> None:
        self._run, self._settings, self._bound_only = run, settings, bound_only
        self._pricer, self._ask_for_cuts = pricer, ask_for_cuts
        self._master, self._pool = Master(run, pricer), CutPool(run, settings)
        self._column_generation = ColumnGeneration(run, settings, self._master, pricer)
        self._ascent = Ascent(run, pricer, self._cuts_for_ascent)
        assert run.plan is not None
        self._feasible_plan = run.plan.copy()

    def solve(self, node: Node) -> MasterSolution | None:
        """Raise the node's bound, narrow its domain, and leave a master for its children in
        `node.start`. Returns None if the node is pruned or has no plan."""
        if not self.has_plan(node):
            return None
        if not self._settings.ascent:
            return self._solve_lp(node, None)
        estimate = self._ascend(node)
        if estimate is None or self._can_branch_without_lp(node, estimate):
            return estimate
        return self._solve_lp(node, estimate)

    def probe(self, node: Node) -> float:
        """An estimate of the node's bound, of at most the best plan's length."""
        value = (
            self._ascent.estimate(node, self._feasible_plan) if self.has_plan(node) else math.inf
        )
        return min(value, self._run.objective)

    def has_plan(self, node: Node) -> bool:
        """Whether any plan fits the node's domain. If so, `_feasible_plan` becomes one."""
        return match(node.domain, self._run.problem.room, self._feasible_plan)

    def _ascend(self, node: Node) -> MasterSolution | None:
        """The dual ascent's estimate of the master's solution."""
        run, previous = self._run, -math.inf
        for _ in range(MAX_ASCENTS if node.starts_cold else 1):
            if (outcome := self._ascent.solve(node, self._feasible_plan)) is None:
                return None
            estimate, best = outcome
            if self._settings.fixing:
                with run.timed("pricing"):
                    self._pricer.fix_by_reduced_cost(node, best)
            if not self.has_plan(node):
                return None
            if best.bound - previous < STALLED * (run.cutoff - best.bound):
                break
            previous = best.bound
        return estimate

    def _can_branch_without_lp(self, node: Node, estimate: MasterSolution) -> bool:
        """An LP costs as much as a dozen ascents, so it is skipped while the estimate has a
        fractional SKU to branch on. But without a coarse granularity to round up to, only an LP is
        exact enough to close a tiny gap."""
        run, close = self._run, CLOSE_GAP * self._run.objective
        if max(run.granularity, run.cutoff - estimate.value) < close:
            return False
        undecided = (estimate.shares.max(axis=1) < DECIDED_SHARE) & (node.domain.sum(axis=1) > 1)
        return self._settings.early_branching and bool(undecided.any())

    def _solve_lp(self, node: Node, estimate: MasterSolution | None) -> MasterSolution | None:
        run, master, start = self._run, self._master, node.start
        cutoff = math.inf if self._bound_only else run.cutoff
        snapshot = Snapshot(*start[:2], start.rows) if isinstance(start, Iterate) else start
        with run.timed("lp"):  # pricing and separation count their own time
            self._column_generation.load(
                node, snapshot, cutoff, node.bound if estimate else -math.inf
            )
            rounds = 0
            while (solution := self._column_generation.solve()) and self.has_plan(node):
                with run.timed("separation"):
                    cuts = self._cuts_for_lp(node, solution, rounds)
                master.drop_unused(solution.duals, not len(cuts) or rounds < CUT_DROPPING_ROUNDS)
                if not len(cuts):
                    node.start = start if estimate else master.snapshot()
                    return solution
                master.add_rows(cuts)
                rounds += 1
        return None

    def _cuts_for_lp(self, node: Node, solution: MasterSolution, rounds: int) -> Ints:
        settings, rows = self._settings, self._master.rows
        # A super column satisfies every cut, so cuts achieve nothing while one is in use.
        if solution.uses_super_column:
            return rows[:0]
        cuts = [rows[:0]]
        if settings.cuts != "none":
            violation = 1e-6 if self._bound_only else settings.cut_violation
            cuts.append(self._pool.single_location_cuts(solution, violation))
        if settings.cuts == "all" and (self._bound_only or rounds < settings.cut_rounds):
            separate = node.depth <= settings.cut_depth
            cuts.append(self._pool.multi_location_cuts(solution, rows, separate))
        if rounds < MAX_OWN_ROUNDS:
            cuts.append(self._own_cuts(node, solution, rows, 0.0))
        return self._counted(node, cuts)

    def _cuts_for_ascent(
        self, node: Node, solution: MasterSolution, rows: Ints, leaders: Ints
    ) -> Ints:
        cuts = [self._own_cuts(node, solution, rows, OWN_VIOLATION)]
        if self._settings.cuts != "none":
            cuts.append(self._pool.for_ascent(solution, rows, leaders))
        return self._counted(node, cuts)

    def _own_cuts(self, node: Node, solution: MasterSolution, rows: Ints, least: float) -> Ints:
        """The violated ones among a user's earlier cuts or, if there are none, among new ones."""
        if (own := self._pricer.own_cuts) is None:
            return rows[:0]
        if not len(cuts := own.violated_rows(solution, rows, least)) and self._ask_for_cuts:
            self._ask_for_cuts(node, solution)
            cuts = own.violated_rows(solution, rows, least)
        return cuts

    @staticmethod
    def _counted(node: Node, cuts: list[Ints]) -> Ints:
        node.work["cuts"] += sum(map(len, cuts))
        return np.concatenate(cuts)
