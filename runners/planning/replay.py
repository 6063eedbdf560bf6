"""Carries out a work list on paper, to see that its steps can be done and lead to the plan."""

from collections import Counter
from collections.abc import Iterable, Sequence
from pathlib import Path

from slaprp import Floor, PlanError
from slaprp.formats.tables.warehouse.floor import address_text
from slaprp.formats.tables.warehouse.steps import StepRow
from slaprp.layout import Location
from slaprp.planning.bin_types import BinTypes

Stored = tuple[str, Location]  # a SKU at an address
Groups = Sequence[Sequence[StepRow]]


def start_of(groups: Groups, plan: Iterable[Stored], path: Path) -> set[Stored]:
    """The stock from which the steps lead to the plan, found by undoing them."""
    stored = set(plan)
    for group in reversed(groups):
        for line, sku, _, target in group:
            if (sku, target) not in stored:
                cause = f"puts SKU {sku!r} into {_place(target)}"
                raise PlanError(
                    f"{cause}, where neither a later step nor the plan has it", path, line
                )
            stored.remove((sku, target))
        stored.update((step.sku, step.source) for step in group if step.source)
    return stored


def replay(
    groups: Groups,
    start: Iterable[Stored],
    plan: Iterable[Stored],
    floor: Floor,
    types: BinTypes,
    path: Path,
) -> None:
    """Raise `PlanError` unless each group can be done, and the last one ends at the plan."""
    stored = set(start)
    held = Counter(address for _, address in stored)
    for group in groups:
        # The crew takes all the SKUs of a group out of their bins first.
        for line, sku, source, _ in group:
            if source is None:
                continue
            if (sku, source) not in stored:
                cause = f"takes SKU {sku!r} from {_place(source)}, where it is not"
                raise PlanError(cause, path, line)
            stored.remove((sku, source))
            held[source] -= 1
        for line, sku, _, target in group:
            fault = None
            if not floor.capacity(target):
                fault = "which is blocked"
            elif held[target] >= floor.capacity(target) or (sku, target) in stored:
                fault = f"which still holds {min(one for one, at in stored if at == target)!r}"
            elif floor.bins and not types.is_in_zone(sku, floor.bins[str(target)]):
                fault = "which is outside its zones"
            elif floor.bins and (misfit := types.misfit(sku, floor.bins[str(target)])):
                fault = f"which it does not fit: {misfit}"
            if fault:
                raise PlanError(f"puts SKU {sku!r} into {_place(target)}, {fault}", path, line)
            stored.add((sku, target))
            held[target] += 1
    for sku, _ in sorted(stored.symmetric_difference(plan))[:1]:
        left, planned = (
            " and ".join(sorted(_place(at) for one, at in pairs if one == sku)) or "no bin"
            for pairs in (stored, plan)
        )
        raise PlanError(f"leaves SKU {sku!r} in {left}, and the plan has it in {planned}", path)


def _place(address: Location) -> str:
    return f"bin {address!r}" if isinstance(address, str) else address_text(address)
