"""The root: its bound, and the lists of regions that the tree will need."""

import math
from collections.abc import Callable

import numpy as np

from slaprp.layout import Floats, Ints
from slaprp.solvers.records.log import ROOT, Frontier, OpenNode
from slaprp.solvers.regions.ascent import Targets, ascend, new_workspace, root_effort
from slaprp.solvers.regions.catalogue import Catalogue
from slaprp.solvers.regions.nodes import allocate
from slaprp.solvers.regions.propagation import eliminate
from slaprp.solvers.run import SolverRun

FIRST_ITERATIONS, MAX_ITERATIONS = 40, 300  # of an ascent; each doubles the one before
STALLED = 0.1  # an ascent that closes less of the gap than this hands over to the tree
MIN_OVERSHOOT = 0.1  # of a mean route, past the cutoff; a lower target would stall the ascent
# Regions are listed this far beyond the first plan's routes, and beyond what the prices ask for.
# Further saves listing again, and makes each iteration dearer.
FIRST_MARGIN, LATER_MARGIN = 1.1, 1.3
# With a proof, every bound keeps this share of the granularity in reserve for the rounding of the
# prices. A larger reserve shortens their digits, and closes fewer nodes.
RESERVE = 1e-3


def reserve_of(run: SolverRun) -> float:
    return RESERVE * run.problem.granularity if run.proof else 0.0


def offset_of(run: SolverRun) -> float:
    """What turns the value of a node's prices into a bound of the run."""
    return run.problem.constant - reserve_of(run)


def targets_of(run: SolverRun) -> Targets:
    problem = run.problem
    length, cutoff = run.objective - problem.constant, run.cutoff - offset_of(run)
    return Targets(
        cutoff, max(length, cutoff + MIN_OVERSHOOT * length / problem.demand.weights.sum())
    )


class Root:
    """The root is node 0 of `node`. Longer lists replace `node`, `model` and `workspace`."""

    def __init__(self, run: SolverRun, twins: Ints, resumed: Frontier | None = None) -> None:
        assert run.plan is not None
        self._run, self._twins, self._catalogue = run, twins, Catalogue(run)
        self._is_in_proof = True  # whether the proof has the latest prices
        lengths = FIRST_MARGIN * run.problem.lengths(run.plan)
        with run.timed("listing"):
            self._catalogue.extend(resumed.shared["limits"] * (1 - 1e-6) if resumed else lengths)
            self._rebuild(**resumed.nodes[0].arrays if resumed else {})

    def frontier(self) -> Frontier:
        """The root as an open node, from whose prices a later piece goes on."""
        self._write_prices()
        bound = (self._run.root_bound or 0.0) - reserve_of(self._run)
        root = OpenNode(ROOT, bound, 0, {"duals": self.node.duals[0], "usage": self.node.usage[0]})
        return Frontier([root], {"limits": self._limits})

    def raise_bound(self, improve_plan: Callable[[], None]) -> bool:
        """Raise the bound, and list every region that its reduced cost does not rule out. Returns
        whether a tree is needed."""
        try:
            return self._ascend(improve_plan)
        finally:
            self._write_prices()

    def _ascend(self, improve_plan: Callable[[], None]) -> bool:
        run, constant = self._run, self._run.problem.constant
        iterations, previous = FIRST_ITERATIONS, -math.inf
        while True:
            run.tick()
            run.save_if_due()
            with run.timed("bound"), run.until_pause():
                effort = root_effort(iterations)
                value = ascend(self.model, self.node, 0, self.workspace, effort, targets_of(run))
                # An ascent that the clock stops keeps its duals, but its choices may not be theirs.
                complete = not run.clock.expired
            self._is_in_proof = False
            run.root_bound = max(run.root_bound or 0, constant + value)
            if run.tree:
                run.tree.root_step(run.root_bound, regions=self.node.start[0, -1])
            run.raise_bound(run.root_bound - reserve_of(run))
            if not run.proved:
                run.tick()
                improve_plan()
            gap = targets_of(run).cutoff - value
            if run.proved or gap < 0:
                run.raise_bound(math.inf)
                return False
            self.node.bound[0] = run.root_bound - constant
            stalled = complete and (value - previous < STALLED * gap or iterations > MAX_ITERATIONS)
            with run.timed("listing"):
                if self._catalogue.extend(self._useful_lengths(gap, stalled)):
                    self._rebuild(self.node.duals[0], self.node.usage[0])
                elif stalled:
                    eliminate(self.model, self.node, 0, self.workspace.choices, gap)
                    return True
            previous, iterations = value, 2 * iterations if complete and not stalled else iterations

    def _write_prices(self) -> None:
        """The latest prices are the best, and longer lists never lower their bound. So one line
        of the proof covers all ascents so far."""
        run, duals = self._run, self.node.duals[0]
        if run.proof and not self._is_in_proof:
            copies = duals[1:] + self.model.row_share[1:, None] * duals[0]
            with run.timed("proof"):
                run.proof.walks(self._limits)
                run.proof.shares(ROOT, duals[0], copies, reserve_of(run))
            self._is_in_proof = True

    def _useful_lengths(self, gap: float, for_tree: bool) -> Floats:
        """For each order, the length beyond which no region can be its best choice or, `for_tree`,
        be part of a better plan."""
        model, choices = self.model, self.workspace.choices
        rows = np.split(model.rows, model.line_start[1:-1])
        slack = choices.value - [choices.prices[row].min(axis=1).sum() for row in rows]
        if for_tree:
            return (slack + gap) / model.weights
        return LATER_MARGIN * slack / model.weights * model.is_artificial[choices.region]

    def _rebuild(self, duals: Floats | float = 0, usage: Floats | float = 0) -> None:
        (self.model, lists), self._limits = self._catalogue.model(), self._catalogue.limits
        start = np.cumsum([0, *map(len, lists)])
        self.workspace = new_workspace(self.model, start[-1])
        self.node = node = allocate(self.model, 1, start[-1])
        node.regions[0], node.start[0], node.twins[0] = np.concatenate(lists), start, self._twins
        node.domain[0], node.duals[0], node.usage[0] = self._run.problem.room > 0, duals, usage
