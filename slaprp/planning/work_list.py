"""A work list: groups of steps from today's assignment, with their savings. It is made with
sections, and `addresses` puts it in the terms of the crew.

A new SKU is in no bin yet, but a free slot is reserved for it. Changing that reservation is a move
*on paper*, which changes the walking and is no step for the crew.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from slaprp.core.rounding import NOISE
from slaprp.layout import Floats, Ints
from slaprp.planning.chains import Sequencer, Transition
from slaprp.planning.greedy import GreedySteps
from slaprp.planning.savings import SavingEstimator, SkuMove, StepProblem
from slaprp.planning.warehouse import Placement


class MoveGroup(NamedTuple):
    """Moves that are made together. `crew_steps` turns them into a public `Group`."""

    moves: list[SkuMove]
    steps: int  # the moves that are not on paper
    saving: float  # of the whole cost, by the forecast
    walking: float  # saved on the fitted orders
    work: float  # as `StepProblem.work` counts
    may_be_last: bool  # after this group, the slot of every new SKU is really free


@dataclass(frozen=True)
class WorkList:
    """Its methods return a new list, and leave this one as it is."""

    problem: StepProblem
    start: Ints  # the section of each SKU before the first group
    end: Ints  # and after the last
    lengths: Floats  # of the fitted orders after the last group
    groups: tuple[MoveGroup, ...] = ()
    required: int = 0  # the number of first groups that make the warehouse valid

    @property
    def steps(self) -> int:
        return sum(group.steps for group in self.groups)

    @property
    def saving(self) -> float:
        return math.fsum(group.saving for group in self.groups)

    @property
    def net_saving(self) -> float:
        """The saving, less what the work must repay."""
        return self.saving - self.problem.work_price * sum(group.work for group in self.groups)

    @property
    def tolerance(self) -> float:
        """A saving up to this may be a rounding error."""
        return NOISE * float(self.lengths.sum())

    @property
    def placement(self) -> Placement:
        return dict(zip(self.problem.skus, self.end.tolist(), strict=True))

    def towards(
        self,
        target: Placement,
        max_steps: float = math.inf,
        avoid_parking: bool = False,
        least_saving: float = -math.inf,
    ) -> "WorkList":
        """Add steps towards `target`, until the list has `max_steps` or no step has the
        `least_saving`."""
        if (copies := self.problem.warehouse.copies).of:
            target = copies.matched(target, self.placement)
        transition = Transition(self.problem, self.end, self.problem.as_array(target))
        if not transition.pending:
            return self
        estimator = SavingEstimator(self.problem, self.end, self.lengths)
        sequencer = Sequencer(
            transition, estimator, max_steps - self.steps, avoid_parking, least_saving
        )
        return self._extended(sequencer.sequence())

    def greedily(self, max_steps: float, effort: float) -> "WorkList":
        """Add the best swaps and moves to free slots, until the list has `max_steps`."""
        if self.steps >= max_steps:
            return self
        greedy = GreedySteps(self.problem, self.end, self.lengths)
        return self._extended(greedy.sequence(max_steps - self.steps, effort))

    def trimmed(self) -> "WorkList":
        """Drop the last groups, as far as they together save nothing or do not repay their work."""
        tolerance, kept, saving_since = self.tolerance, self.required, 0.0
        for number, group in enumerate(self.groups[self.required :], self.required + 1):
            saving_since += group.saving - self.problem.work_price * group.work
            if saving_since > tolerance and group.may_be_last:
                kept, saving_since = number, 0.0
        groups, lengths = self.groups[:kept], self.lengths.copy()
        end = _after(self.start, groups)
        moves_back = [(sku, end[sku]) for sku in np.flatnonzero(end != self.end).tolist()]
        self.problem.replay([moves_back], self.end, lengths)
        return replace(self, end=end, lengths=lengths, groups=groups)

    def _extended(self, chains: list[list[SkuMove]]) -> "WorkList":
        parts, lengths = list(self._split(chains)), self.lengths.copy()
        savings = self.problem.replay([moves for moves, _ in parts], self.end, lengths)
        problem, groups, end = self.problem, list(self.groups), self.end.copy()
        for (moves, may_be_last), saving, walking in zip(parts, *savings.tolist(), strict=True):
            steps, work = sum(not problem.is_new[sku] for sku, _ in moves), problem.work(moves, end)
            groups.append(MoveGroup(moves, steps, saving, walking, work, may_be_last))
            for sku, target in moves:
                end[sku] = target
        return replace(self, end=end, lengths=lengths, groups=tuple(groups))

    def _split(self, chains: list[list[SkuMove]]) -> Iterator[tuple[list[SkuMove], bool]]:
        """Divide chains into groups, and say of each whether the list may end with it.

        A cycle is one group. A chain that ends in a free slot is done backwards, one SKU a group.
        So is a cycle through the slot of a new SKU, because that slot is in fact free.
        """
        section, is_new = self.end.copy(), self.problem.is_new
        for moves in chains:
            on_paper = [move for move in moves if is_new[move[0]]]
            is_cycle = moves[-1][1] == section[moves[0][0]]
            if len(on_paper) == len(moves) or (is_cycle and not on_paper):
                yield moves, True
            else:
                first = moves.index(on_paper[0]) if is_cycle else 0
                backwards = (moves[first:] + moves[:first])[::-1]
                *earlier, last = (move for move in backwards if move not in on_paper)
                yield from (([move], not on_paper) for move in earlier)
                yield [last, *on_paper], True
            for sku, target in moves:
                section[sku] = target


def _after(start: Ints, groups: Sequence[MoveGroup]) -> Ints:
    section = start.copy()
    for group in groups:
        for sku, target in group.moves:
            section[sku] = target
    return section
