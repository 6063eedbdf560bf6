"""The open nodes, divided among threads. Each thread has its own tree and its own node arrays."""

import numpy as np

from slaprp.core.threads import Threads
from slaprp.layout import Ints
from slaprp.solvers.regions.ascent import Targets, new_workspace
from slaprp.solvers.regions.branching import NO_SPLIT, TreeState, new_pseudo_costs
from slaprp.solvers.regions.nodes import Nodes, allocate
from slaprp.solvers.regions.root import Root
from slaprp.solvers.regions.tree import DIVE_NODES, NODES, OPEN, explore, lowest_bound, new_tree

POOL_BYTES = 400_000_000  # for open nodes; with fewer of them the search is depth first sooner
MAX_POOL_BYTES = 1_600_000_000  # where the dives need more; a deeper one is abandoned
MAX_OPEN = 4_096  # nodes in a tree; the lowest bound is looked for among all of them


class Forest:
    """The trees of all threads. They share the pseudo-costs without a lock: a lost update can cost
    nodes, but no bound rests on pseudo-costs."""

    def __init__(self, root: Root, plan: Ints, threads: Threads) -> None:
        model, regions = root.model, int(root.node.start[0, -1])
        node_bytes = 4 * regions + 2 * root.node.duals.nbytes + root.node.domain.nbytes
        node_bytes *= threads.count
        dive = min(DIVE_NODES, max(2, MAX_POOL_BYTES // node_bytes))
        count = min(max(POOL_BYTES // node_bytes, dive), MAX_OPEN)
        workspaces = [root.workspace]
        workspaces += [new_workspace(model, regions) for _ in range(threads.count - 1)]
        pseudo_costs = new_pseudo_costs(model)
        self._states = [
            TreeState(model, allocate(model, count, regions), workspace, pseudo_costs, plan.copy())
            for workspace in workspaces
        ]
        self._threads, self._stop = threads, np.zeros(1, np.bool_)
        self._trees = [new_tree(count, self._stop) for _ in range(threads.count)]
        self._plans = [plan.copy() for _ in range(threads.count)]
        self._add(0, root.node, 0)

    @property
    def is_open(self) -> bool:
        return any(tree.counters[OPEN] for tree in self._trees)

    @property
    def nodes(self) -> int:
        return sum(int(tree.counters[NODES]) for tree in self._trees)

    @property
    def bound(self) -> float:
        pairs = zip(self._states, self._trees, strict=True)
        return min(lowest_bound(state.nodes, tree) for state, tree in pairs)

    def explore(self, budget: int, targets: Targets) -> list[Ints]:
        """Process up to `budget` nodes of each tree. The first thread to finish stops the others,
        so that none waits for long. Returns the plans that are worth measuring."""
        busy = self._balance()

        def explore_tree(number: int) -> bool:
            state, tree, plan = self._states[number], self._trees[number], self._plans[number]
            try:
                return explore(state, tree, budget, targets, plan)
            finally:
                self._stop[0] = True

        self._stop[0] = False
        has_plan = self._threads.map(explore_tree, busy)
        return [self._plans[number] for number, has in zip(busy, has_plan, strict=True) if has]

    def _balance(self) -> list[int]:
        """Give each empty tree the lowest node of the largest. Returns the trees with nodes."""
        sizes = [tree.counters[OPEN:] for tree in self._trees]  # views, which stay current
        for number, size in enumerate(sizes):
            donor = max(range(len(sizes)), key=lambda other: sizes[other][0])
            if size[0] == 0 and sizes[donor][0] > 1:
                nodes, queue = self._states[donor].nodes, self._trees[donor].queue
                open_nodes = queue[: sizes[donor][0]]
                lowest = int(nodes.bound[open_nodes[:-1]].argmin())  # the last is being dived into
                self._add(number, nodes, open_nodes[lowest])
                open_nodes[lowest:] = np.roll(open_nodes[lowest:], -1)
                sizes[donor][0] -= 1
        return [number for number, size in enumerate(sizes) if size[0]]

    def _add(self, number: int, source: Nodes, node: int) -> None:
        """Copy a node into an empty tree."""
        nodes, tree = self._states[number].nodes, self._trees[number]
        target, regions = tree.queue[0], source.start[node, -1]
        nodes.regions[target, :regions] = source.regions[node, :regions]
        for name in Nodes._fields[1:]:
            getattr(nodes, name)[target] = getattr(source, name)[node]
        tree.split[target], tree.counters[OPEN] = NO_SPLIT, 1
