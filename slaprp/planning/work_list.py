"""A work list: groups of steps from today's assignment, with their savings. It is made with
sections. The crew gets it with *addresses*: the codes of bins, or else locations.

A new SKU is in no bin yet, but a free slot is reserved for it. Changing that reservation is a move
*on paper*, which changes the walking and is no step for the crew.
"""

import math
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from slaprp.core.rounding import NOISE
from slaprp.layout import Floats, Ints, Location
from slaprp.planning.chains import Sequencer, Transition
from slaprp.planning.greedy import GreedySteps
from slaprp.planning.proposal import Group, Step
from slaprp.planning.replay import Replay
from slaprp.planning.savings import SavingEstimator, SkuMove, StepProblem
from slaprp.planning.warehouse import Placement, Warehouse

Addresses = dict[str, Location]


class MoveGroup(NamedTuple):
    """Moves that are made together. `crew_steps` turns them into a public `Group`."""

    moves: list[SkuMove]
    steps: int  # the moves that are not on paper
    saving: float  # on the fitted orders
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
    def tolerance(self) -> float:
        """A saving up to this may be a rounding error."""
        return NOISE * float(self.lengths.sum())

    @property
    def placement(self) -> Placement:
        return dict(zip(self.problem.skus, self.end.tolist(), strict=True))

    def towards(
        self, target: Placement, max_steps: float = math.inf, avoid_parking: bool = False
    ) -> "WorkList":
        """Add steps towards `target`, until the list has `max_steps`."""
        if (copies := self.problem.warehouse.copies).of:
            target = copies.matched(target, self.placement)
        transition = Transition(self.problem, self.end, self.problem.as_array(target))
        if not transition.pending:
            return self
        estimator = SavingEstimator(self.problem, self.end, self.lengths)
        sequencer = Sequencer(transition, estimator, max_steps - self.steps, avoid_parking)
        return self._extended(sequencer.sequence())

    def greedily(self, max_steps: int, effort: float) -> "WorkList":
        """Add the best swaps and moves to free slots, until the list has `max_steps`."""
        if self.steps >= max_steps:
            return self
        greedy = GreedySteps(self.problem, self.end, self.lengths)
        return self._extended(greedy.sequence(max_steps - self.steps, effort))

    def trimmed(self) -> "WorkList":
        """Drop the last groups, as far as they save nothing together."""
        tolerance, kept, saving_since = self.tolerance, self.required, 0.0
        for number, group in enumerate(self.groups[self.required :], self.required + 1):
            saving_since += group.saving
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
        is_new = self.problem.is_new
        added = tuple(
            MoveGroup(moves, sum(not is_new[sku] for sku, _ in moves), saving, may_be_last)
            for (moves, may_be_last), saving in zip(parts, savings.tolist(), strict=True)
        )
        end = _after(self.end, added)
        return replace(self, end=end, lengths=lengths, groups=self.groups + added)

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


class BinOccupancy:
    """Tracks the address of each SKU, and so which bins of a section have room."""

    def __init__(self, warehouse: Warehouse, addresses: Mapping[str, Location]) -> None:
        self._warehouse, self.addresses = warehouse, dict(addresses)
        self._held = Counter(self.addresses.values())

    def move(self, sku: str, section: int) -> Step:
        source, target = self.addresses.get(sku), self._free_bin(sku, section)
        if source is not None:
            self._held[source] -= 1
        self._held[target] += 1
        self.addresses[sku] = target
        return Step(self._warehouse.copies.sku(sku), source, target)

    def rotate(self, skus: list[str]) -> tuple[Step, ...]:
        """Each SKU takes the bin of the next, and the last that of the first."""
        sources = [self.addresses[sku] for sku in skus]
        targets = sources[1:] + sources[:1]
        self.addresses.update(zip(skus, targets, strict=True))
        return tuple(map(Step, map(self._warehouse.copies.sku, skus), sources, targets))

    def _free_bin(self, sku: str, section: int) -> Location:
        if self._warehouse.bins is None:
            return self._warehouse.layout.name(section)
        taken = [self.addresses.get(other) for other in self._warehouse.copies.others(sku)]
        bins = self._warehouse.bins_of[section]
        free = (one.code for one in bins if self._held[one.code] < one.capacity)
        return min(free, key=taken.__contains__) if taken else next(free)


def addresses_of(
    warehouse: Warehouse, placement: Placement, today: Addresses, homes: Placement
) -> Addresses:
    """A SKU that stays in its section keeps its bin."""
    staying = {sku: today[sku] for sku in homes if placement[sku] == homes[sku]}
    occupancy = BinOccupancy(warehouse, staying)
    for sku, section in placement.items():
        if sku not in occupancy.addresses:
            occupancy.move(sku, section)
    return {sku: occupancy.addresses[sku] for sku in placement}


def crew_steps(
    work_list: WorkList, today: Addresses, held_out: Sequence[Sequence[str]]
) -> tuple[tuple[Group, ...], Addresses]:
    """The public groups of steps, and the address of each SKU after the last group.

    New SKUs are put away last, and until then they move on paper only. What a group saves that
    has only such moves is credited to putting away its first SKU.
    """
    problem, start = work_list.problem, work_list.start
    skus, occupancy = problem.skus, BinOccupancy(problem.warehouse, today)
    savings = np.array([(group.saving, 0.0) for group in work_list.groups])  # fitted and held out
    if held_out and work_list.groups:
        orders = problem.orders
        later = problem._replace(orders=Replay.of(orders.router, held_out, skus, orders.lists))
        moves = [group.moves for group in work_list.groups]
        savings[:, 1] = later.replay(moves, start, later.first_lengths(start))

    def public(steps: tuple[Step, ...], saving: Floats, required: bool = False) -> Group:
        return Group(steps, float(saving[0]), float(saving[1]) if held_out else None, required)

    groups, credit = [], {sku: np.zeros(2) for sku in np.flatnonzero(problem.is_new).tolist()}
    for number, (group, saving) in enumerate(zip(work_list.groups, savings, strict=True)):
        (sku, section), required = group.moves[0], number < work_list.required
        if group.steps == 0:
            credit[sku] += saving
        elif group.steps == 1:
            groups.append(public((occupancy.move(skus[sku], section),), saving, required))
        else:
            cycle = occupancy.rotate([skus[sku] for sku, _ in group.moves])
            groups.append(public(cycle, saving, required))
    for sku, saving in credit.items():
        groups.append(public((occupancy.move(skus[sku], int(work_list.end[sku])),), saving))
    return tuple(groups), {sku: occupancy.addresses[sku] for sku in skus}


def adding_up_to(groups: tuple[Group, ...], fitted: float, held_out: float) -> tuple[Group, ...]:
    """The groups, with savings that add up to these. Proofs make the tours of today and of the plan
    a little shorter than those that the steps were measured on. Each group gets its share."""
    savings = np.array([(group.saving, group.held_out_saving or 0.0) for group in groups])
    if not groups or np.allclose(totals := savings.sum(axis=0), (fitted, held_out), 1e-9, 1e-9):
        return groups
    weights = abs(savings) + 1e-12
    savings += weights / weights.sum(axis=0) * (np.array([fitted, held_out]) - totals)
    return tuple(
        group._replace(saving=one, held_out_saving=None if group.held_out_saving is None else other)
        for group, (one, other) in zip(groups, savings.tolist(), strict=True)
    )
