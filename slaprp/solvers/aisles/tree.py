"""The tree, which raises the bound one level at a time.

With many orders exact pricing costs more than all else. So a node whose estimate is below the next
level is split at once, and only one that may pass the level is priced exactly.
"""

import heapq
import itertools

import numpy as np

from slaprp.core.rounding import cutoff, round_up
from slaprp.solvers.aisles.ascent import Effort
from slaprp.solvers.aisles.branching import Branching
from slaprp.solvers.aisles.node import Node, Shares
from slaprp.solvers.aisles.plans import Plans
from slaprp.solvers.aisles.relaxation import Relaxation

NODE = Effort(iterations=70, first_step=0.1, last_step=0.005, moves=30)
CANDIDATES = 1.2  # features probed at a node, on the scale of `care` like the iterations
ATTEMPTS = 2  # ascents at a node whose estimate passes the level and whose bound does not
LEVEL_SHARE = 0.002  # of the best length: the least distance between levels
SHORTFALL_SHARE = 0.1  # of the newest shortfall in their running mean
LEVEL_CERTIFICATES = 2.5  # without the time for so many, the bound will not rise again
NODE_BYTES = 2_000  # of Python's own, for each open node
OPEN_BYTES = 300_000_000  # when the open nodes take more, each is searched depth first to its end


class Tree:
    def __init__(self, relaxation: Relaxation, plans: Plans) -> None:
        self.run, self.relaxation, self.plans = relaxation.run, relaxation, plans
        self.branching = Branching(relaxation)
        self.open: list[tuple[float, int, Node]] = []
        self.numbers = itertools.count(0, -1)  # the newest first, as the pool has its patterns
        self.shortfall = 0.0  # by how much exact pricing has lately lowered the estimates

    def grow(self, root: Node) -> None:
        run = self.run
        # Each option has a flag and a share, of one and four bytes.
        node_bytes = NODE_BYTES + root.multipliers.nbytes + 5 * (root.walks.size + root.aisles.size)
        self._push(root)
        while self.open and not run.proved:
            if run.clock.remaining < LEVEL_CERTIFICATES * self.relaxation.pricing_seconds:
                self.plans.improve_to_the_end(self.relaxation, root)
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
        run, step = self.run, self.run.problem.granularity
        assert run.bound is not None
        higher = round_up(run.bound + max(step, LEVEL_SHARE * run.objective), step)
        return min(run.cutoff, cutoff(higher, step))

    def _push(self, node: Node) -> None:
        if node.bound <= self.run.cutoff:
            level = round_up(node.bound, self.run.problem.granularity)
            heapq.heappush(self.open, (level, next(self.numbers), node))

    def _process(self, node: Node, level: float) -> list[Node]:
        """What takes the node's place: nothing, its children, or itself with a higher bound."""
        run = self.run
        if node.bound > run.cutoff:
            return []
        if node.shares is None:
            run.nodes += 1
            node.shares = self._bound(node, level)
            if node.bound > level:
                return [node]
        if node.settled:
            self.plans.finish(self.relaxation, node)
            return []
        self.plans.improve(self.relaxation, node)
        return self.branching.split(node, node.shares, round(CANDIDATES * self.relaxation.care))

    def _bound(self, node: Node, level: float) -> Shares:
        """Raise the node's multipliers, and price them exactly if that is cheap or promising."""
        relaxation = self.relaxation
        effort = NODE._replace(iterations=round(NODE.iterations * relaxation.care))
        for _ in range(ATTEMPTS):
            shares = relaxation.estimate(node, effort, relaxation.enough + 2 * self.shortfall)
            estimate = node.estimate
            if relaxation.care > 1 and estimate < level + self.shortfall:
                break
            relaxation.certify(node)
            self.shortfall += SHORTFALL_SHARE * (estimate - node.estimate - self.shortfall)
            if node.bound > level or estimate < level:
                break
        return shares
