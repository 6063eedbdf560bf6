"""Branch and cut: the best partition into a given list of columns."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from slaprp.batching.partitioning.cuts import shares_together
from slaprp.batching.partitioning.master import Master, MasterSolution
from slaprp.layout import Flags

CUT_ROUNDS = 12  # at the root; more raise its bound, and slow every node
PREFERRED_SHARE = 0.6  # of a pair to branch on; nearer to 1 finds batches sooner, and proves later
OPEN_BYTES = 200_000_000  # once open nodes hold this much, the tree is explored depth first


class Node(NamedTuple):
    bound: float  # its parent's, until it is solved
    allowed: NDArray[np.uint8] | None  # a bit for each column; the root allows all


class Tree:
    """A tree that gives its partitions to the master's run, and can be paused and continued.

    It goes depth first until a node is pruned, and then takes the open node with the lowest bound.
    """

    def __init__(self, master: Master) -> None:
        self._master, self._cut_rounds = master, CUT_ROUNDS
        self._open = [Node(-math.inf, None)]
        self._unresolved = math.inf

    @property
    def bound(self) -> float:
        """A bound on every partition into the master's columns that beats the incumbent."""
        return min([self._unresolved, *(node.bound for node in self._open)])

    def explore(self) -> None:
        """Go on to the end, or until the clock raises `OutOfTime`."""
        while self._open:
            children = self._expand(self._open[-1])
            self._open[-1:] = children
            if not children and len(self._open) * self._master.columns.size < 8 * OPEN_BYTES:
                self._open.sort(key=lambda node: -node.bound)

    def _expand(self, node: Node) -> list[Node]:
        master, run, allowed = self._master, self._master.run, None
        if node.bound > run.cutoff:
            return []
        if node.allowed is not None:
            allowed = np.unpackbits(node.allowed, count=master.columns.size).view(np.bool_)
        solution = master.solve(allowed)
        _offer_if_whole(master, solution)
        if (bound := max(node.bound, solution.bound)) > run.cutoff:
            return []
        if allowed is None and self._cut_rounds and master.add_violated_cuts(solution):
            master.keep_columns(_useful_columns(master, solution))
            self._cut_rounds -= 1
            return [Node(bound, None)]
        if not (children := _children(master, solution)):
            # The solution is whole, and only rounding keeps its bound below its length.
            self._unresolved = min(self._unresolved, bound)
        return [Node(bound, np.packbits(child)) for child in children]


def _useful_columns(master: Master, solution: MasterSolution) -> Flags:
    """The columns that can be part of a partition shorter than the incumbent."""
    return solution.bound + solution.reduced_costs <= master.run.cutoff


def _offer_if_whole(master: Master, solution: MasterSolution) -> None:
    is_chosen = solution.shares > 0.5
    members = solution.members[is_chosen]
    if (members.sum(axis=0) == 1).all():
        batch_of = members.argmax(axis=1)[members.argmax(axis=0)]
        length = math.fsum(master.columns.lengths[solution.used[is_chosen]])
        master.run.keep_if_shorter(batch_of, length)


def _children(master: Master, solution: MasterSolution) -> list[Flags]:
    """Ryan and Foster's branching: two orders are in different batches, or in the same one. Returns
    the columns that each child allows."""
    together, pairs = shares_together(solution.members, solution.shares)
    if not len(pairs):
        return []
    # Orders with high duals are costly to batch badly, so deciding on them moves the bound most.
    weight = solution.duals[pairs].clip(min=master.tolerance).min(axis=1)
    share = together[tuple(pairs.T)]
    balance = np.minimum(share / PREFERRED_SHARE, (1 - share) / (1 - PREFERRED_SHARE))
    is_chosen = np.zeros(master.orders)
    is_chosen[pairs[(weight * balance).argmax()]] = 1
    of_pair, useful = master.columns.members @ is_chosen, _useful_columns(master, solution)
    return [useful & (of_pair < 2), useful & (of_pair != 1)]
