"""Steps from today's assignment to a plan, with what each saves."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from slaprp.core.rounding import NOISE
from slaprp.layout import Floats, Ints
from slaprp.planning.greedy import Greedy
from slaprp.planning.savings import Estimator, Move, Picks, exact_savings
from slaprp.planning.sequencing import Sequencer
from slaprp.planning.shifts import Skus, Transition
from slaprp.planning.warehouse import Placed, Warehouse
from slaprp.routing import Router


class Site(NamedTuple):
    """What stays the same while SKUs move. They are numbered as in `codes`."""

    warehouse: Warehouse
    router: Router
    codes: Sequence[str]
    skus: Skus
    picks: Picks  # of the fitted orders

    def numbered(self, placed: Placed) -> Ints:
        return np.array([placed[sku] for sku in self.codes], np.int64)

    def savings(self, picks: Picks, at: Ints, lengths: Floats, groups: list[list[Move]]) -> Floats:
        """As `exact_savings`, for moves between places."""
        location = self.warehouse.location
        moves = [[(sku, location[place]) for sku, place in group] for group in groups]
        return exact_savings(self.router, picks, location[at], lengths, moves)


class Entry(NamedTuple):
    """A group of steps, and the moves that new SKUs make on paper at the same time."""

    moves: list[Move]
    steps: int
    saving: float
    may_stop: bool  # after it, every new SKU has a slot that is free


@dataclass(frozen=True)
class WorkList:
    """The `entries` lead from the places `start` to `at`, where the orders have the `lengths`."""

    site: Site
    start: Ints
    at: Ints
    lengths: Floats
    entries: tuple[Entry, ...] = ()
    required: int = 0  # how many of the first entries are

    @classmethod
    def empty(cls, site: Site, today: Placed) -> "WorkList":
        at = site.numbered(today)
        return cls(site, at, at, site.picks.lengths(site.router, site.warehouse.location[at]))

    @property
    def steps(self) -> int:
        return sum(entry.steps for entry in self.entries)

    @property
    def saving(self) -> float:
        return math.fsum(entry.saving for entry in self.entries)

    @property
    def noise(self) -> float:
        """A saving up to this may be a rounding error."""
        return NOISE * float(self.lengths.sum())

    @property
    def placed(self) -> Placed:
        return dict(zip(self.site.codes, self.at.tolist(), strict=True))

    def repaired(self, valid: Placed) -> "WorkList":
        """With the steps that are required, as they lead to a `valid` assignment."""
        extended = self.towards(valid, thrifty=True)
        return replace(extended, required=len(extended.entries))

    def towards(self, plan: Placed, most: float = math.inf, thrifty: bool = False) -> "WorkList":
        """With further steps towards `plan`, up to `most` in all."""
        site, location = self.site, self.site.warehouse.location
        transition = Transition(site.warehouse, site.skus, self.at, site.numbered(plan))
        if not transition.pending:
            return self
        sequencer = Sequencer(transition, self._estimator(), location, thrifty)
        return self._extended(sequencer.run(most - self.steps))

    def greedily(self, most: int, effort: float) -> "WorkList":
        """With the best further swaps and moves to free slots, up to `most` steps in all."""
        if self.steps >= most:
            return self
        greedy = Greedy(self.site.warehouse, self.site.skus, self.at.copy(), self._estimator())
        return self._extended(greedy.run(most - self.steps, effort))

    def trimmed(self) -> "WorkList":
        """Without the last entries, as far as they save nothing together."""
        noise, count, gain = self.noise, self.required, 0.0
        for number, entry in enumerate(self.entries[self.required :], self.required + 1):
            gain += entry.saving
            if gain > noise and entry.may_stop:
                count, gain = number, 0.0
        site, entries, lengths = self.site, self.entries[:count], self.lengths.copy()
        at = _after(self.start, entries)
        undone = [(sku, at[sku]) for sku in np.flatnonzero(at != self.at).tolist()]
        site.savings(site.picks, self.at, lengths, [undone])
        return replace(self, at=at, lengths=lengths, entries=entries)

    def _estimator(self) -> Estimator:
        site = self.site
        return Estimator(site.router, site.picks, site.warehouse.location[self.at], self.lengths)

    def _extended(self, shifts: list[list[Move]]) -> "WorkList":
        site, groups, lengths = self.site, list(self._groups(shifts)), self.lengths.copy()
        savings = site.savings(site.picks, self.at, lengths, [moves for moves, _ in groups])
        entries = tuple(
            Entry(moves, sum(not site.skus.is_new[sku] for sku, _ in moves), saving, may_stop)
            for (moves, may_stop), saving in zip(groups, savings.tolist(), strict=True)
        )
        at = _after(self.at, entries)
        return replace(self, at=at, lengths=lengths, entries=self.entries + entries)

    def _groups(self, shifts: list[list[Move]]) -> Iterator[tuple[list[Move], bool]]:
        """A cycle is one group. Any other shift is done from its end, one SKU at a time, as is a
        cycle through the slot of a new SKU, which is in fact empty."""
        at, is_new = self.at.copy(), self.site.skus.is_new
        for moves in shifts:
            on_paper = [move for move in moves if is_new[move[0]]]
            is_cycle = moves[-1][1] == at[moves[0][0]]
            if len(on_paper) == len(moves) or (is_cycle and not on_paper):
                yield moves, True
            else:
                cut = moves.index(on_paper[0]) if is_cycle else 0
                *early, last = (m for m in (moves[cut:] + moves[:cut])[::-1] if m not in on_paper)
                yield from (([move], not on_paper) for move in early)
                yield [last, *on_paper], True
            for sku, place in moves:
                at[sku] = place


def _after(start: Ints, entries: Sequence[Entry]) -> Ints:
    at = start.copy()
    for entry in entries:
        for sku, place in entry.moves:
            at[sku] = place
    return at
