"""Ejection chains: the ways to bring a SKU to its target while the warehouse is nearly full.

A SKU goes to its target and ejects a SKU there, which goes to its own target, and so on. The last
SKU takes a free slot or the slot that the first has left. If that slot is not its target, the last
SKU is *parked*, and must move again later. A SKU that is not at its target is *pending*.
"""

from collections import defaultdict
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

import numpy as np

from slaprp.layout import Ints
from slaprp.planning.savings import SkuMove, StepProblem

MAX_CHAIN_LENGTH = 4  # SKUs that a crew has off the shelves at once
MAX_BRANCHES = 2  # SKUs that the first SKU of a chain may eject; more cost time, and gain little
MAX_SCANNED = 8  # of the SKUs that are bound for one section; more cost time in large sections


class EjectionChain(NamedTuple):
    """Each of the `skus` takes the slot of the next, and the last goes to the section `end`. If
    the first SKU was in `end`, the chain is a cycle. Otherwise `end` has a free slot."""

    skus: tuple[int, ...]
    end: int


class Transition:
    """A warehouse on its way from the sections `start` to the sections `target`, a valid plan."""

    def __init__(self, problem: StepProblem, start: Ints, target: Ints) -> None:
        self._problem, warehouse = problem, problem.warehouse
        self._allowed, self._zone = warehouse.allowed.tolist(), warehouse.zone.tolist()
        self._capacity = warehouse.capacity.tolist()
        self._section, self._target = start.tolist(), target.tolist()
        self._free, self._free_at_end = (  # the free slots of each section
            (warehouse.capacity - np.bincount(sections, minlength=len(self._zone))).tolist()
            for sections in (start, target)
        )
        # The pending SKUs: all, by section, by target, and by both. A dict is a set with an order.
        self.pending: dict[int, None] = {}
        self._leaving: dict[int, dict[int, None]] = defaultdict(dict)
        self._arriving: dict[int, dict[int, None]] = defaultdict(dict)
        self._between: dict[tuple[int, int], dict[int, None]] = defaultdict(dict)
        for sku in range(len(start)):
            self._index(sku)

    def chains(self, sku: int) -> Iterator[EjectionChain]:
        """The chains that begin with a pending SKU."""
        return self._chains_from((sku,))

    def break_deadlock(self) -> EjectionChain | None:
        """Park a SKU of a cycle that is too long for one chain, and that its zones keep whole. The
        SKU goes to any free slot or, if it is misplaced already, to another wrong one."""
        free = [section for section, count in enumerate(self._free) if count > 0]
        for sku in self.pending:
            for section in free:
                if self._fits(sku, section):
                    return EjectionChain((sku,), section)
        for sku in self.pending:
            if self._problem.is_fixed[sku] or not self._fits(sku, self._section[sku]):
                for other in self._arriving[self._section[sku]]:
                    return EjectionChain((other, sku), self._section[other])
        return None

    def steps(self, chain: EjectionChain) -> int:
        return sum(not self._problem.is_new[sku] for sku in chain.skus)

    def parks_a_sku(self, chain: EjectionChain) -> bool:
        last = chain.skus[-1]
        return chain.end != self._target[last] and not self._may_stay(last, chain.end)

    def carry_out(self, chain: EjectionChain) -> tuple[list[SkuMove], list[int]]:
        """Returns the moves of the chain, and the SKUs whose chains have changed by it."""
        skus, vacated, last = chain.skus, self._section[chain.skus[0]], chain.skus[-1]
        moves = list(zip(skus, [*(self._section[sku] for sku in skus[1:]), chain.end], strict=True))
        changed = [last]
        if chain.end != self._target[last] and self._may_stay(last, chain.end):
            partner = self._exchange_partner(last, chain.end)
            if partner is not None and not self._free_at_end[chain.end]:
                changed.append(partner)
                self._retarget(partner, self._target[last])
            self._retarget(last, chain.end)
        for sku, section in moves:
            self._unindex(sku)
            self._section[sku] = section
            self._index(sku)
        self._free[vacated] += 1
        self._free[chain.end] -= 1
        changed += islice(self._arriving[vacated], MAX_SCANNED)
        return moves, changed

    def _chains_from(self, skus: tuple[int, ...]) -> Iterator[EjectionChain]:
        last, origin = skus[-1], self._section[skus[0]]
        section = self._target[last]
        if section == origin or self._free[section] > 0:
            yield EjectionChain(skus, section)
            return
        if len(skus) > 1 and self._fits(last, origin):
            yield EjectionChain(skus, origin)
        if len(skus) < MAX_CHAIN_LENGTH and all(self._section[sku] != section for sku in skus):
            closing = self._between.get((section, origin))  # these close a cycle without parking
            branches = MAX_BRANCHES if len(skus) == 1 else 1
            for other in islice(closing or self._leaving[section], branches):
                yield from self._chains_from((*skus, other))

    def _fits(self, sku: int, section: int) -> bool:
        kind = self._problem.kind[sku]
        return self._capacity[section] > 0 and self._allowed[kind][self._zone[section]]

    def _may_go_anywhere(self, sku: int) -> bool:
        return self._problem.is_idle[sku] and not self._problem.is_fixed[sku]

    def _may_stay(self, sku: int, section: int) -> bool:
        """Whether `section` can become the target of a SKU at no cost, because the SKU is idle."""
        if not (self._may_go_anywhere(sku) and self._fits(sku, section)):
            return False
        return self._free_at_end[section] > 0 or self._exchange_partner(sku, section) is not None

    def _exchange_partner(self, sku: int, section: int) -> int | None:
        """An idle SKU that is bound for `section`, and could go to the target of `sku` instead."""
        for other in islice(self._arriving[section], MAX_SCANNED):
            if self._may_go_anywhere(other) and self._fits(other, self._target[sku]):
                return other
        return None

    def _retarget(self, sku: int, section: int) -> None:
        self._unindex(sku)
        self._free_at_end[self._target[sku]] += 1
        self._free_at_end[section] -= 1
        self._target[sku] = section
        self._index(sku)

    def _indexes(self, sku: int) -> tuple[dict[int, None], ...]:
        source, target = self._section[sku], self._target[sku]
        if source == target:
            return ()
        between = self._between[source, target]
        return self.pending, self._leaving[source], self._arriving[target], between

    def _index(self, sku: int) -> None:
        for skus in self._indexes(sku):
            skus[sku] = None

    def _unindex(self, sku: int) -> None:
        for skus in self._indexes(sku):
            del skus[sku]
