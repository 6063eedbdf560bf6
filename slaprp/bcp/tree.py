"""The search tree, best bound first."""

import heapq
import math
from itertools import count

import numpy as np

from slaprp.bcp.branching import Brancher
from slaprp.bcp.relaxation import Node, Relaxation, P
from slaprp.bcp.rounding import round_shares
from slaprp.bcp.settings import Settings
from slaprp.heuristics.first_plan import first_plan
from slaprp.heuristics.local_search import hill_climb
from slaprp.search import Search

MAX_SNAPSHOTS = 8_000  # open nodes beyond this start from the root's master, to bound memory


def run(search: Search, settings: Settings) -> None:
    first_plan(search, settings.start, effort=3)
    Tree(search, settings).explore()


def root_bound(search: Search, settings: Settings) -> None:
    relaxation = Relaxation(search, settings, plain=True)
    root = _root(search, relaxation)

    def record() -> None:
        search.root_bound = root.bound
        search.raise_bound(root.bound)

    record()
    relaxation.solve(root, record)


def _root(search: Search, relaxation: Relaxation) -> Node:
    problem = search.problem
    assert search.plan is not None
    domain = np.tile(problem.room > 0, (len(problem.skus), 1))
    snapshot = relaxation.master.first_snapshot(domain, search.plan)
    return Node(domain, np.empty((0, 3), np.int64), problem.constant, snapshot=snapshot)


class Tree:
    def __init__(self, search: Search, settings: Settings) -> None:
        self._search, self._settings = search, settings
        self._relaxation = Relaxation(search, settings)
        self._brancher = Brancher(search.problem, settings, self._relaxation.master.sets)
        self._open: list[tuple[float, int, Node]] = []
        self._arrivals = count(step=-1)
        self._node = self._root = _root(search, self._relaxation)

    def explore(self) -> None:
        search = self._search
        self._push(self._root)
        while self._open and self._open[0][0] <= search.cutoff:
            self._node = heapq.heappop(self._open)[-1]
            self._publish_bound()
            search.nodes += 1
            for child in self._process(self._node):
                self._push(child)
        search.raise_bound(math.inf)

    def _process(self, node: Node) -> list[Node]:
        search, master = self._search, self._relaxation.master
        node.snapshot = node.snapshot or self._root.snapshot
        point = self._relaxation.solve(node, self._publish_bound)
        if getattr(node, "key", None):
            self._brancher.record(node.key, node.yes, (point.value if point else search.cutoff + P("BONUS", 0.3)) - node.before)
        if point is None:
            return []
        if (node.domain.sum(axis=1) == 1).all():
            search.offer(node.domain.argmax(axis=1))
            return []
        with search.timed("heuristic"):
            plan = round_shares(point.shares, search.problem.room)
            search.offer(plan)
        if self._settings.start == "annealing" and search.nodes.bit_count() == 1 and search.nodes >= 8:
            first_plan(search, effort=2)
        if node.bound > search.cutoff:
            return []
        with search.timed("lp"):
            master.thin(point.duals, cuts=True)
            node.snapshot = master.snapshot() if len(self._open) < MAX_SNAPSHOTS else None
        children = self._brancher.children(node, self._brancher.choose(node, point))
        for yes, child in zip((1, 0), children):
            child.key, child.yes, child.before = self._brancher.key, yes, point.value
        return children

    def _push(self, node: Node) -> None:
        heapq.heappush(self._open, (node.bound, next(self._arrivals), node))

    def _publish_bound(self) -> None:
        if self._node is self._root:
            self._search.root_bound = self._root.bound
        self._search.raise_bound(min(self._node.bound, self._open[0][0] if self._open else math.inf))
