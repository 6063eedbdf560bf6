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
from slaprp.solvers.aisles.node import Node, Shares
from slaprp.solvers.aisles.plans import PlanFinder
from slaprp.solvers.aisles.relaxation import Relaxation

NODE = Effort(iterations=70, first_step_size=0.1, last_step_size=0.005, moves=30)
CANDIDATES = 1.2  # features probed at a node, times the relaxation's `effort_factor`
ATTEMPTS = 2  # ascents at a node whose estimate passes the level and whose bound does not
LEVEL_SHARE = 0.002  # of the best length: the least distance between levels
SMOOTHING = 0.1  # the weight of the latest overestimate in their running mean
PRICINGS_PER_LEVEL = 2.5  # with time for fewer exact pricings, the bound will not rise again
NODE_BYTES = 2_000  # of Python's own, for each open node
OPEN_BYTES = 300_000_000  # when the open nodes take more, each is searched depth first to its end


class Tree:
    def __init__(self, relaxation: Relaxation, plans: PlanFinder) -> None:
        self.run, self.relaxation, self.plans = relaxation.run, relaxation, plans
        self.branching = Branching(relaxation)
        self.open: list[tuple[float, int, Node]] = []
        self.numbers = itertools.count(0, -1)  # the newest first, as the pool has its patterns
        self.overestimate = 0.0  # by how much exact pricing has lately lowered the estimates

    def explore(self, root: Node) -> None:
        run = self.run
        # Each option has a flag and a share, of one and four bytes.
        node_bytes = NODE_BYTES + root.multipliers.nbytes + 5 * (root.walks.size + root.aisles.size)
        self._push(root)
        while self.open and not run.proved:
            if run.clock.remaining < PRICINGS_PER_LEVEL * self.relaxation.pricing_seconds:
                self.plans.use_remaining_time(self.relaxation, root)
                return
            node = heapq.heappop(self.open)[-1]
            if len(self.open) * node_bytes < OPEN_BYTES:
                for child in self._process(node, self._next_level()):
                    self._push(child)
            else:
                pending = [node]
                while pending:
                    pending += self._process(pending.pop(), run.cutoff)
            run.raise_bound(self.open[0][0] if self.open else np.inf)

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

    def _process(self, node: Node, level: float) -> list[Node]:
        """The nodes that replace this one: none, its children, or itself with a higher bound."""
        run = self.run
        if node.bound > run.cutoff:
            return []
        if node.shares is None:
            run.count_node()
            node.shares = self._bound(node, level)
            if node.bound > level:
                return [node]
        if node.settled:
            services = self.relaxation.model.services[node.walks.argmax(axis=1)]
            with run.timed("arrangement"):
                run.offer(arrange_exactly(run, node.aisles.argmax(axis=1), services))
            return []
        self.plans.use_share_of_time(self.relaxation, node)
        candidates = round(CANDIDATES * self.relaxation.effort_factor)
        return self.branching.split(node, node.shares, candidates)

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
