"""The branch-and-bound tree, which raises the run's bound in small jumps, from *level* to level.

With many orders, exact pricing costs more than all else. So a node whose estimate is below the next
level is split at once, and only a node that may pass the level is priced exactly.
"""

import heapq
import itertools

import numpy as np

from slaprp.core.rounding import cutoff, round_up
from slaprp.solvers.aisles.arrangement import arrange_exactly
from slaprp.solvers.aisles.ascent import Effort
from slaprp.solvers.aisles.branching import Branching
from slaprp.solvers.aisles.journal import Journal, as_open_node, from_open_node
from slaprp.solvers.aisles.node import Node, Shares
from slaprp.solvers.aisles.plans import PlanFinder
from slaprp.solvers.aisles.relaxation import Relaxation
from slaprp.solvers.records.log import Frontier

NODE = Effort(iterations=70, first_step_size=0.1, last_step_size=0.005, moves=30)
CANDIDATES = 1.2  # features probed at a node, times the relaxation's `effort_factor`
ATTEMPTS = 2  # ascents at a node whose estimate passes the level and whose bound does not
DIVES_ELSEWHERE = 0.6  # the share of dives that start from another node than the current one
LEVEL_SHARE = 0.002  # of the best length: the least distance between levels
SMOOTHING = 0.1  # the weight of the latest overestimate in their running mean
PRICINGS_PER_LEVEL = 2.5  # with time for fewer exact pricings, the bound will not rise again
NODE_BYTES = 2_000  # of Python's own, for each open node
OPEN_BYTES = 300_000_000  # when the open nodes take more, each is searched depth first to its end


class Tree:
    def __init__(self, relaxation: Relaxation, plans: PlanFinder) -> None:
        self.run, self.relaxation, self.plans = relaxation.run, relaxation, plans
        self.branching, self.journal = Branching(relaxation), Journal(relaxation.run)
        self.pending: list[Node] = []  # the node being solved, after any that wait depth first
        self.open: list[tuple[float, int, Node]] = []
        self.numbers = itertools.count(0, -1)  # the newest first, as the pool has its patterns
        self.overestimate = 0.0  # by how much exact pricing has lately lowered the estimates

    def resume(self, frontier: Frontier) -> None:
        """Go on with the open nodes of an earlier piece of the search."""
        self.branching.gains[:], self.branching.probes[:] = frontier.shared["pseudo_costs"]
        self.overestimate = float(frontier.shared["overestimate"][0])
        self.explore([from_open_node(node) for node in frontier.nodes])

    def frontier(self) -> Frontier:
        # From the oldest to the newest, which keeps their sequence in the next piece.
        nodes = [entry[-1] for entry in sorted(self.open, key=lambda entry: -entry[1])]
        shared = {
            "pseudo_costs": np.array([self.branching.gains, self.branching.probes]),
            "overestimate": np.array([self.overestimate]),
            **self.relaxation.memory(),
        }
        return Frontier([as_open_node(node) for node in nodes + self.pending], shared)

    def explore(self, nodes: list[Node]) -> None:
        """Search these nodes, which are the root or the open nodes of an earlier piece."""
        run = self.run
        for node in nodes:
            self._push(node)
        if run.tree:
            run.tree.frontier = self.frontier
        if not self.open:
            run.raise_bound(np.inf)
            return
        first = self.open[0][-1]
        # Each option has a flag and a share, of one and four bytes.
        options = first.walks.size + first.aisles.size
        node_bytes = NODE_BYTES + first.multipliers.nbytes + 5 * options
        while self.open and not run.proved:
            if run.clock.remaining < PRICINGS_PER_LEVEL * self.relaxation.pricing_seconds:
                self._seek_plans(first)
                return
            self.pending.append(heapq.heappop(self.open)[-1])
            if len(self.open) * node_bytes < OPEN_BYTES:
                for child in self._process_last(self._next_level()):
                    self._push(child)
            while self.pending:
                successors = self._process_last(run.cutoff)
                self.pending += successors
                run.save_if_due()
            run.raise_bound(self.open[0][0] if self.open else np.inf)
            run.save_if_due()

    def _seek_plans(self, node: Node) -> None:
        """Spend the rest of the time on plans, with dives from this node."""
        if node.shares is None:
            node = node.child()
            node.shares = self.relaxation.estimate(node, NODE, self.relaxation.target)
        self.plans.use_remaining_time(self.relaxation, node)

    def _start_of_dive(self, current: Node) -> Node:
        """The current node, or a random open one, whose chance halves with each step of depth.
        Otherwise all dives would start in one deep subtree for as long as the search stays there,
        even if it has no good plan."""
        if not self.open or self.run.rng.random() > DIVES_ELSEWHERE:
            return current
        depths = np.array([node.depth for *_, node in self.open])
        sizes = 0.5 ** (depths - depths.min())
        return self.open[self.run.rng.choice(len(sizes), p=sizes / sizes.sum())][-1]

    def _next_level(self) -> float:
        """What a node's bound must exceed for the tree's bound to rise."""
        run, granularity = self.run, self.run.problem.granularity
        assert run.bound is not None
        higher = round_up(run.bound + max(granularity, LEVEL_SHARE * run.objective), granularity)
        return min(run.cutoff, cutoff(higher, granularity))

    def _push(self, node: Node) -> None:
        if node.bound <= self.run.cutoff:
            level = round_up(node.bound, self.run.problem.granularity)
            heapq.heappush(self.open, (level, next(self.numbers), node))
        else:
            self.journal.prune(node)

    def _process_last(self, level: float) -> list[Node]:
        """Process the last pending node. If the time runs out before that, it stays pending."""
        run, node = self.run, self.pending[-1]
        run.open_nodes, run.depth = len(self.open) + len(self.pending), node.depth
        self.journal.start()
        successors = self._process(node, level)
        self.pending.pop()
        return successors

    def _process(self, node: Node, level: float) -> list[Node]:
        """The nodes that replace this one: none, its children, or itself with a higher bound."""
        run = self.run
        if node.bound > run.cutoff:
            self.journal.prune(node)
            return []
        if node.shares is None:
            run.count_node()
            node.shares = self._bound(node, level)
            if node.bound > level:
                self.journal.put_back(node)
                return [node]
        if node.settled:
            services = self.relaxation.model.services[node.walks.argmax(axis=1)]
            with run.timed("arrangement"):
                run.offer(arrange_exactly(run.problem, node.aisles.argmax(axis=1), services))
            run.tick()  # an arrangement that the clock cut short does not settle the node
            self.journal.settle(node)
            return []
        self.plans.use_share_of_time(self.relaxation, lambda: self._start_of_dive(node))
        candidates = round(CANDIDATES * self.relaxation.effort_factor)
        split = self.branching.split(node, node.shares, candidates)
        self.journal.branch(node, split)
        return list(split.children.values())

    def _bound(self, node: Node, level: float) -> Shares:
        """Improve the node's multipliers, and price them exactly if that is cheap or promising."""
        relaxation = self.relaxation
        effort = NODE._replace(iterations=round(NODE.iterations * relaxation.effort_factor))
        for _ in range(ATTEMPTS):
            shares = relaxation.estimate(node, effort, relaxation.target + 2 * self.overestimate)
            estimate = node.estimate
            if relaxation.effort_factor > 1 and estimate < level + self.overestimate:
                break
            relaxation.prove_bound(node)
            self.overestimate += SMOOTHING * (estimate - node.estimate - self.overestimate)
            if node.bound > level or estimate < level:
                break
        return shares
