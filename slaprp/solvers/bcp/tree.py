"""The branch-and-bound tree, which takes the open node with the lowest bound next."""

import heapq
import math
from dataclasses import asdict
from itertools import count
from typing import Any, NamedTuple

from slaprp.solvers.bcp.branching import Brancher, Split
from slaprp.solvers.bcp.master import MasterSolution
from slaprp.solvers.bcp.node import Node, root_node
from slaprp.solvers.bcp.node_solver import NodeSolver
from slaprp.solvers.bcp.rounding import round_shares
from slaprp.solvers.bcp.settings import AS_PUBLISHED, PaperSettings, Settings
from slaprp.solvers.heuristics.first_plan import first_plan
from slaprp.solvers.run import SolverRun

SNAPSHOT_BYTES = 400_000_000  # beyond this in open nodes, new ones start from the root's master
# The annealing is repeated whenever the tree has doubled, with more effort in a larger tree.
NODES_PER_EFFORT, MAX_EFFORT = 8, 16


def solve(run: SolverRun, settings: Settings) -> None:
    run.raise_bound(run.problem.simple_bound)
    Tree(run, settings).explore()


def solve_as_published(run: SolverRun, settings: PaperSettings) -> None:
    values: dict[str, Any] = {**asdict(settings), **AS_PUBLISHED}
    Tree(run, Settings(**values)).explore()


def root_bound(cuts: str, run: SolverRun, _settings: object) -> None:
    """The root's relaxation alone, without the additions that depend on the incumbent."""
    settings = Settings(
        cuts=cuts, cut_violation=0.01, ascent=False, fixing=False, early_branching=False
    )
    assert run.plan is not None
    root = root_node(run.problem, run.plan)

    def record() -> None:
        run.root_bound = root.bound
        run.raise_bound(root.bound)

    record()
    NodeSolver(run, settings, record, bound_only=True).solve(root)


class OpenBranch(NamedTuple):
    """A child that waits in the queue. Its node is made only later, so siblings share memory."""

    bound: float
    arrival: int  # falls, so that the newest of equal bounds comes first
    parent: Node
    parent_value: float  # of the parent's master
    split: Split
    up: bool


class Tree:
    def __init__(self, run: SolverRun, settings: Settings) -> None:
        self._run, self._settings = run, settings
        if settings.first_plan:
            first_plan(run, settings.start)
        self._node_solver = NodeSolver(run, settings, self._publish_bound, bound_only=False)
        self._brancher = Brancher(run.problem, settings, self._node_solver.master.sets)
        self._open: list[OpenBranch] = []
        self._arrivals = count(step=-1)
        assert run.plan is not None
        self._node = self._root = root_node(run.problem, run.plan)

    def explore(self) -> None:
        run = self._run
        self._process(self._root)
        while self._open and self._open[0].bound <= run.cutoff:
            branch = heapq.heappop(self._open)
            child = self._brancher.child(branch.parent, branch.split, branch.up)
            solution = self._process(child)
            # A pruned child has no master's value, so it counts as a little above the cutoff.
            value = solution.value if solution else (3 * run.cutoff + run.objective) / 4
            self._brancher.learn(branch.split, branch.up, value - branch.parent_value)
        run.raise_bound(math.inf)

    def _process(self, node: Node) -> MasterSolution | None:
        run = self._run
        self._node = node
        self._publish_bound()
        run.count_node()
        if (solution := self._node_solver.solve(node)) is None:
            return None
        if (node.domain.sum(axis=1) == 1).all():
            run.offer(node.domain.argmax(axis=1))
            return solution
        with run.timed("heuristic"):
            run.offer(round_shares(solution.shares, run.problem.room))
        anneals = self._settings.first_plan and self._settings.start == "annealing"
        if anneals and run.nodes.bit_count() == 1:
            first_plan(run, effort=min(1 + run.nodes // NODES_PER_EFFORT, MAX_EFFORT))
        if node.bound <= run.cutoff:
            self._branch(node, solution)
        return solution

    def _branch(self, node: Node, solution: MasterSolution) -> None:
        self._node_solver.save_master(node, solution)
        arrays = *node.snapshot[:4], node.domain, node.ascent_duals
        size = sum(array.nbytes for array in arrays if array is not None)
        if size * len(self._open) / 2 > SNAPSHOT_BYTES:
            node.snapshot, node.ascent_duals = self._root.snapshot, self._root.ascent_duals
        split = self._brancher.choose(node, solution)
        for up in (True, False):
            branch = OpenBranch(node.bound, next(self._arrivals), node, solution.value, split, up)
            heapq.heappush(self._open, branch)

    def _publish_bound(self) -> None:
        if self._node is self._root:
            self._run.root_bound = self._root.bound
        waiting = self._open[0].bound if self._open else math.inf
        self._run.raise_bound(min(self._node.bound, waiting))
