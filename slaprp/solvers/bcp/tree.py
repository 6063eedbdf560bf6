"""The search tree, best bound first."""

import heapq
import math
from dataclasses import asdict
from itertools import count
from typing import Any, NamedTuple

from slaprp.solvers.bcp.branching import Brancher, Split
from slaprp.solvers.bcp.master import Fractional
from slaprp.solvers.bcp.node import Node, root_node
from slaprp.solvers.bcp.relaxation import Relaxation
from slaprp.solvers.bcp.rounding import round_shares
from slaprp.solvers.bcp.settings import AS_PUBLISHED, PaperSettings, Settings
from slaprp.solvers.heuristics.first_plan import first_plan
from slaprp.solvers.run import SolverRun

SNAPSHOT_BYTES = 400_000_000  # open nodes beyond this start from the root's master
# Annealing is repeated whenever the tree has doubled, with more effort the more a plan would save.
NODES_PER_EFFORT, MOST_EFFORT = 8, 16


def solve(run: SolverRun, settings: Settings) -> None:
    run.raise_bound(run.problem.simple_bound)
    Tree(run, settings).explore()


def run_as_published(run: SolverRun, settings: PaperSettings) -> None:
    values: dict[str, Any] = {**asdict(settings), **AS_PUBLISHED}
    Tree(run, Settings(**values)).explore()


def root_bound(cuts: str, run: SolverRun, _settings: object) -> None:
    """The relaxation alone: nothing that depends on the best plan may touch it."""
    plain = Settings(
        cuts=cuts, cut_violation=0.01, ascent=False, fixing=False, early_branching=False
    )
    assert run.plan is not None
    root = root_node(run.problem, run.plan)

    def record() -> None:
        run.root_bound = root.bound
        run.raise_bound(root.bound)

    record()
    Relaxation(run, plain, plain=True).solve(root, record)


class Branch(NamedTuple):
    """A child that waits its turn. It is made only then, so that siblings share their memory."""

    bound: float
    arrival: int
    parent: Node
    parent_value: float
    split: Split
    up: bool


class Tree:
    def __init__(self, run: SolverRun, settings: Settings) -> None:
        self._run, self._settings = run, settings
        if settings.first_plan:
            first_plan(run, settings.start)
        self._relaxation = Relaxation(run, settings)
        self._brancher = Brancher(run.problem, settings, self._relaxation.master.sets)
        self._open: list[Branch] = []
        self._arrivals = count(step=-1)
        assert run.plan is not None
        self._node = self._root = root_node(run.problem, run.plan)

    def explore(self) -> None:
        run = self._run
        self._process(self._root)
        while self._open and self._open[0].bound <= run.cutoff:
            branch = heapq.heappop(self._open)
            point = self._process(self._brancher.child(branch.parent, branch.split, branch.up))
            value = point.value if point else (3 * run.cutoff + run.objective) / 4
            self._brancher.learn(branch.split, branch.up, value - branch.parent_value)
        run.raise_bound(math.inf)

    def _process(self, node: Node) -> Fractional | None:
        run = self._run
        self._node = node
        self._publish_bound()
        run.nodes += 1
        if (point := self._relaxation.solve(node, self._publish_bound)) is None:
            return None
        if (node.domain.sum(axis=1) == 1).all():
            run.offer(node.domain.argmax(axis=1))
            return point
        with run.timed("heuristic"):
            run.offer(round_shares(point.shares, run.problem.room))
        anneals = self._settings.first_plan and self._settings.start == "annealing"
        if anneals and run.nodes.bit_count() == 1:
            first_plan(run, effort=min(1 + run.nodes // NODES_PER_EFFORT, MOST_EFFORT))
        if node.bound <= run.cutoff:
            self._branch(node, point)
        return point

    def _branch(self, node: Node, point: Fractional) -> None:
        self._relaxation.save_master(node, point)
        arrays = *node.snapshot[:4], node.domain, node.ascent_duals
        size = sum(array.nbytes for array in arrays if array is not None)
        if size * len(self._open) / 2 > SNAPSHOT_BYTES:
            node.snapshot, node.ascent_duals = self._root.snapshot, self._root.ascent_duals
        split = self._brancher.choose(node, point)
        for up in (True, False):
            branch = Branch(node.bound, next(self._arrivals), node, point.value, split, up)
            heapq.heappush(self._open, branch)

    def _publish_bound(self) -> None:
        if self._node is self._root:
            self._run.root_bound = self._root.bound
        waiting = self._open[0].bound if self._open else math.inf
        self._run.raise_bound(min(self._node.bound, waiting))
