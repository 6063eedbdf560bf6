"""Places SKUs one at a time, such that all the later SKUs still find bins that suit them."""

from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress

import numpy as np

from slaprp.errors import InputError, counted
from slaprp.layout import Floats, Ints
from slaprp.planning.bin_types import ANY_BIN
from slaprp.planning.quotas import Quotas
from slaprp.planning.warehouse import Placement, Warehouse
from slaprp.solvers.heuristics.rules import first_slots, random_slots

SKUS_NAMED = 5  # in an error message

Cost = Callable[[str, Ints], Floats]  # of a SKU in each of some sections


class Filling:
    """Extends `placement` to all of `skus`. Each method skips the SKUs that are placed already.

    Raises:
        InputError: If the SKUs do not all fit. It names SKUs that are too many for their bins.
    """

    def __init__(
        self,
        warehouse: Warehouse,
        skus: Sequence[str],
        placement: Placement,
        kind: Callable[[str], int] | None = None,
    ) -> None:
        self._warehouse, self._kind = warehouse, kind or warehouse.kind
        self.placement = dict(placement)
        self._free = warehouse.free_slots(placement)
        self._types_of, types = warehouse.types.of_kind, len(warehouse.types.listed)
        self._room = np.bincount(warehouse.bin_type, self._free, types).astype(int)
        self._quotas = Quotas(self._types_of, self._room.tolist())
        unplaced = self._unplaced(skus)
        if len(unplaced) > self._room.sum():
            slots = int(warehouse.capacity.sum())
            raise InputError(
                f"more SKUs than slots: {counted(len(skus), 'SKU')} "
                f"{'does' if len(skus) == 1 else 'do'} not fit in {counted(slots, 'slot')}"
            )
        # Limited SKUs come first, so that a failure names only bins that they overfill.
        for sku in sorted(unplaced, key=lambda sku: self._kind(sku) == ANY_BIN):
            if not self._quotas.promise(self._kind(sku)):
                raise self._overfull_error(unplaced)

    def keep(self, skus: Iterable[str], sections: Placement) -> "Filling":
        """Give each SKU the section that it has in `sections`, where that is possible."""
        for sku in self._unplaced(skus):
            if sku in sections and self._free[sections[sku]]:
                self._try_to_place(sku, sections[sku])
        return self

    def fill(self, skus: Iterable[str], preferred: Ints, cost: Cost | None = None) -> "Filling":
        """Give each SKU the first possible section of `preferred`, which ranks all sections. With
        `cost`, a SKU takes the cheapest among the first sections of each bin type."""
        unplaced, bin_type = self._unplaced(skus), self._warehouse.bin_type[preferred]
        slots = [
            first_slots(preferred[bin_type == number], self._free, len(unplaced))
            for number in range(len(self._room) if unplaced else 0)
        ]
        rank = np.argsort(preferred)
        return self._assign(unplaced, slots, [rank[of_type] for of_type in slots], cost)

    def fill_at_random(self, skus: Iterable[str], rng: np.random.Generator) -> "Filling":
        """Give each SKU a random slot."""
        unplaced, slots, ranks = self._unplaced(skus), [], []
        for number in range(len(self._room)):
            room = self._free * (self._warehouse.bin_type == number)
            slots.append(random_slots(room, min(len(unplaced), int(room.sum())), rng))
            ranks.append(np.cumsum(rng.random(len(slots[-1]))) / max(1, room.sum()))
        return self._assign([unplaced[n] for n in rng.permutation(len(unplaced))], slots, ranks)

    def _assign(
        self,
        skus: list[str],
        slots: Sequence[Ints],
        ranks: Sequence[Ints | Floats],
        cost: Cost | None = None,
    ) -> "Filling":
        """Each bin type offers its next free slot, and a SKU takes the offer of the lowest rank."""
        offers = [
            list(zip(rank.tolist(), of_type.tolist(), strict=True))[::-1]
            for rank, of_type in zip(ranks, slots, strict=True)
        ]
        for sku in skus:
            ranked = sorted(
                (*offers[n][-1], n) for n in self._types_of[self._kind(sku)] if offers[n]
            )
            if cost and ranked[1:]:
                costs = cost(sku, np.array([section for _, section, _ in ranked]))
                ranked = [ranked[n] for n in costs.argsort(kind="stable")]
            for _, section, bin_type in ranked:
                if self._try_to_place(sku, section):
                    offers[bin_type].pop()
                    break
        return self

    def _try_to_place(self, sku: str, section: int) -> bool:
        if not self._quotas.take(self._kind(sku), int(self._warehouse.bin_type[section])):
            return False
        self.placement[sku] = section
        self._free[section] -= 1
        return True

    def _unplaced(self, skus: Iterable[str]) -> list[str]:
        return [sku for sku in skus if sku not in self.placement]

    def _overfull_error(self, unplaced: list[str]) -> InputError:
        warehouse, types = self._warehouse, set(self._quotas.reached)
        skus = sorted(
            sku
            for sku in unplaced
            if self._kind(sku) != ANY_BIN and types.issuperset(self._types_of[self._kind(sku)])
        )
        if too_large := next((sku for sku in skus if not self._types_of[self._kind(sku)]), None):
            return InputError(warehouse.types.without_a_bin(warehouse.copies.sku(too_large)))
        named = ", ".join(map(repr, skus[:SKUS_NAMED]))
        if len(skus) > SKUS_NAMED:
            named += f" and {len(skus) - SKUS_NAMED:,} more"
        fixed = sum(warehouse.bin_type[section] in types for section in self.placement.values())
        return InputError(
            f"too many SKUs {warehouse.types.limited_to(types)} have room for "
            f"{self._room[list(types)].sum():,}{f' beside {fixed:,} fixed' * bool(fixed)}: "
            f"{named} ({len(skus):,} in all)"
        )


def with_new_skus(warehouse: Warehouse, skus: Sequence[str], homes: Placement) -> Placement:
    """`homes` with the `skus` that it lacks. Each in turn takes the free slot that suits it and is
    the quickest to pick from alone. If they do not all fit, some are left out."""
    sections = warehouse.by_single_pick
    with suppress(InputError):  # this way a SKU leaves a slot to a later one that has no other
        return Filling(warehouse, skus, homes).fill(skus, sections).placement
    placement, free = dict(homes), warehouse.free_slots(homes)
    for sku in (sku for sku in skus if sku not in homes):
        sections = sections[free[sections] > 0]
        if len(
            allowed := sections[
                warehouse.types.allowed[warehouse.kind(sku), warehouse.bin_type[sections]]
            ]
        ):
            placement[sku] = int(allowed[0])
            free[allowed[0]] -= 1
    return placement


def with_all_skus(warehouse: Warehouse, skus: Sequence[str], homes: Placement) -> Placement:
    """As `with_new_skus`. But a SKU that finds no slot that suits it takes any other."""
    suited = with_new_skus(warehouse, skus, homes)
    filling = Filling(warehouse, skus, suited, lambda _: ANY_BIN)
    return filling.fill(skus, warehouse.by_single_pick).placement


def with_copies_apart(
    warehouse: Warehouse, placement: Placement, current: Placement, skus: Sequence[str]
) -> Placement:
    """The placement with as many copies as possible left as in `current`, and with no two copies of
    a SKU where they might share a bin. One of two such copies serves no line, so it goes home or to
    any free slot. If there is none, it changes places with the last of `skus` that can."""
    copies = warehouse.copies
    placement = copies.matched(placement, current)

    def meets_a_copy(copy: str, section: int) -> bool:
        is_there = any(placement[other] == section for other in copies.others(copy))
        return is_there and warehouse.may_share_a_bin(section)

    def may_go(copy: str, section: int) -> bool:
        is_free_to_move = copy not in warehouse.fixed and section != placement[copy]
        return is_free_to_move and warehouse.fits(copy, section) and not meets_a_copy(copy, section)

    for copy in (copy for names in copies.of.values() for copy in names):
        here = placement[copy]
        if copy in warehouse.fixed or here == current.get(copy) or not meets_a_copy(copy, here):
            continue
        free, sections = warehouse.free_slots(placement), warehouse.by_single_pick
        offers = [current.get(copy, here), *sections[free[sections] > 0].tolist()]
        if (slot := next((s for s in offers if free[s] and may_go(copy, s)), None)) is not None:
            placement[copy] = slot
            continue
        partners = (s for s in reversed(skus) if may_go(copy, placement[s]) and may_go(s, here))
        if (partner := next(partners, None)) is not None:
            placement[copy], placement[partner] = placement[partner], here
        elif warehouse.bins is None or len(warehouse.bins_of[here]) < 2:
            raise InputError(f"the zones leave SKU {copies.sku(copy)!r} too few different bins")
    return copies.matched(placement, current)
