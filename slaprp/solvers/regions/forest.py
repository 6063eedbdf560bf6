"""The open nodes, divided among threads. Each thread has its own tree and its own node arrays."""

import math

import numpy as np

from slaprp.core.threads import Threads
from slaprp.solvers.records.log import ROOT, Frontier, OpenNode
from slaprp.solvers.regions.ascent import new_workspace
from slaprp.solvers.regions.branching import NO_SPLIT, PseudoCosts, TreeState, new_pseudo_costs
from slaprp.solvers.regions.catalogue import REGION_FIELDS, Model, new_model
from slaprp.solvers.regions.events import new_events
from slaprp.solvers.regions.nodes import Nodes, allocate
from slaprp.solvers.regions.reporting import Reporter
from slaprp.solvers.regions.root import Root, offset_of, targets_of
from slaprp.solvers.regions.saving import packed_node, unpack_node
from slaprp.solvers.regions.tree import (
    DIVE_NODES,
    EVENTS,
    NODES,
    OPEN,
    explore,
    lowest_bound,
    new_tree,
)
from slaprp.solvers.run import SolverRun

POOL_BYTES = 400_000_000  # for open nodes; with fewer of them the search is depth first sooner
MAX_POOL_BYTES = 1_600_000_000  # where the dives need more; a deeper one is abandoned
MAX_OPEN = 4_096  # nodes in a tree; the lowest bound is looked for among all of them


class Forest:
    """The trees of all threads. They share the pseudo-costs without a lock: a lost update can cost
    nodes, but no bound rests on pseudo-costs.

    Args:
        start: The finished root, or the open nodes of an earlier piece of the search.
    """

    def __init__(self, run: SolverRun, start: Root | Frontier, threads: Threads) -> None:
        self._run, self._threads, self._stop = run, threads, np.zeros(1, np.bool_)
        if isinstance(start, Root):
            model, regions = start.model, int(start.node.start[0, -1])
            self._allocate(model, regions, 0, new_pseudo_costs(model))
            self._states[0] = self._states[0]._replace(workspace=start.workspace)
            self._add(0, start.node, 0, ROOT, 0)
        else:
            self._restore(start)
        # The root's ascent has been counted as a node, and the tree will process it once more.
        has_root = isinstance(start, Root) or start.nodes[0].number == ROOT
        self._earlier_nodes = max(0, run.nodes - has_root)
        self._reporter = Reporter(run, self._states[0].model) if run.tree or run.proof else None
        self._is_reported = True

    def _allocate(self, model: Model, regions: int, taken: int, pseudo_costs: PseudoCosts) -> None:
        """Make the empty trees, each with room for a dive beside `taken` nodes."""
        plan, trees = self._run.plan, range(self._threads.count)
        assert plan is not None
        cells = (16 * model.row_start[-1] + len(plan)) * len(model.room)
        node_bytes = int(4 * regions + cells) * len(trees)
        dive = min(DIVE_NODES, max(2, MAX_POOL_BYTES // node_bytes))
        count = max(min(POOL_BYTES // node_bytes, MAX_OPEN), taken + dive)
        self._states = [
            TreeState(
                model,
                allocate(model, count, regions),
                new_workspace(model, regions),
                pseudo_costs,
                plan.copy(),
            )
            for _ in trees
        ]
        with_prices = self._run.proof is not None
        self._trees = [new_tree(count, self._stop, new_events(model, with_prices)) for _ in trees]
        self._plans = [plan.copy() for _ in trees]

    def _restore(self, frontier: Frontier) -> None:
        run, trees = self._run, self._threads.count
        shared = {name: array.copy() for name, array in frontier.shared.items()}
        model = new_model(run.problem, **{name: shared[name] for name in REGION_FIELDS})
        regions = max(len(node.arrays["region_steps"]) for node in frontier.nodes)
        pseudo_costs = PseudoCosts(shared["gain"], shared["trials"])
        self._allocate(model, regions, math.ceil(len(frontier.nodes) / trees), pseudo_costs)
        for position, (number, bound, depth, arrays) in enumerate(frontier.nodes):
            run.tick()
            node, owner = divmod(position, trees)
            nodes, tree = self._states[owner].nodes, self._trees[owner]
            unpack_node(model, arrays, nodes, node)
            nodes.bound[node] = bound - offset_of(run)
            tree.number[node], tree.depth[node] = number, depth
            tree.split[node], tree.origin[node] = arrays["split"], arrays["origin"]
            tree.counters[OPEN] += 1
        self._trees[0].abandoned[0] = run.abandoned_bound - offset_of(run)

    def frontier(self) -> Frontier:
        if not self._is_reported:
            raise RuntimeError("the search stopped before it had recorded its latest nodes")
        open_nodes, offset = [], offset_of(self._run)
        for (model, nodes, *_), tree in zip(self._states, self._trees, strict=True):
            for node in tree.queue[: tree.counters[OPEN]].tolist():
                self._run.report_if_due()
                arrays = packed_node(model, nodes, node)
                arrays.update(split=np.array(tree.split[node]), origin=tree.origin[node])
                number, depth = int(tree.number[node]), int(tree.depth[node])
                open_nodes.append(OpenNode(number, offset + nodes.bound[node], depth, arrays))
        first = self._states[0]
        regions = {name: getattr(first.model, name) for name in REGION_FIELDS}
        return Frontier(open_nodes, regions | first.pseudo_costs._asdict())

    @property
    def open_nodes(self) -> int:
        return sum(int(tree.counters[OPEN]) for tree in self._trees)

    @property
    def nodes(self) -> int:
        """The nodes that have been processed, in all pieces of the search."""
        return self._earlier_nodes + sum(int(tree.counters[NODES]) for tree in self._trees)

    @property
    def bound(self) -> float:
        pairs = zip(self._states, self._trees, strict=True)
        return offset_of(self._run) + min(lowest_bound(state.nodes, tree) for state, tree in pairs)

    def explore(self, budget: int) -> tuple[float, bool]:
        """Process up to `budget` nodes of each tree, and tell the run. The first thread to finish
        stops the others, so that none waits for long. Returns the time in the kernels, and whether
        one of them ended early with a plan."""
        run, targets, busy = self._run, targets_of(self._run), self._balance()

        def explore_tree(number: int) -> bool:
            state, tree, plan = self._states[number], self._trees[number], self._plans[number]
            try:
                return explore(state, tree, budget, targets, plan)
            finally:
                self._stop[0] = True

        began, self._stop[0], self._is_reported = run.seconds, False, False
        with run.timed("tree"), run.until_pause():
            has_plan = self._threads.map(explore_tree, busy)
        ended, first = run.seconds, self._trees[busy[0]]
        run.nodes, run.open_nodes = max(run.nodes, self.nodes), self.open_nodes
        if first.counters[EVENTS]:
            run.depth = int(first.events.depth[first.counters[EVENTS] - 1])
        # A settled node is closed only by its plan, so the plans come before the record.
        for number in np.compress(has_plan, busy):
            run.offer(self._plans[number])
        if self._reporter:
            with run.timed("proof" if run.proof else "record"):
                for number in busy:
                    self._reporter.report(self._trees[number], began, ended)
        self._is_reported = True
        return ended - began, any(has_plan)

    def _balance(self) -> list[int]:
        """Give each empty tree the lowest node of the largest. Returns the trees with nodes."""
        sizes = [tree.counters[OPEN:] for tree in self._trees]  # views, which stay current
        for number, size in enumerate(sizes):
            donor = max(range(len(sizes)), key=lambda other: sizes[other][0])
            if size[0] == 0 and sizes[donor][0] > 1:
                nodes, tree = self._states[donor].nodes, self._trees[donor]
                open_nodes = tree.queue[: sizes[donor][0]]
                lowest = int(nodes.bound[open_nodes[:-1]].argmin())  # the last is being dived into
                node = open_nodes[lowest]
                self._add(number, nodes, node, tree.number[node], tree.depth[node])
                open_nodes[lowest:] = np.roll(open_nodes[lowest:], -1)
                sizes[donor][0] -= 1
        return [number for number, size in enumerate(sizes) if size[0]]

    def _add(self, owner: int, source: Nodes, node: int, number: int, depth: int) -> None:
        """Copy a node into an empty tree."""
        nodes, tree = self._states[owner].nodes, self._trees[owner]
        target, regions = tree.queue[0], source.start[node, -1]
        nodes.regions[target, :regions] = source.regions[node, :regions]
        for name in Nodes._fields[1:]:
            getattr(nodes, name)[target] = getattr(source, name)[node]
        tree.number[target], tree.depth[target] = number, depth
        tree.split[target], tree.counters[OPEN] = NO_SPLIT, 1
