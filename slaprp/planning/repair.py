"""Today's assignment with its new SKUs added, and with its misplaced SKUs put right."""

from contextlib import suppress

from slaprp.errors import InputError
from slaprp.planning.filling import Filling
from slaprp.planning.fitting import Fitting
from slaprp.planning.warehouse import ANY_ZONE, Placement, Warehouse


def with_new_skus(fitting: Fitting) -> Placement:
    """Today's assignment, with the SKUs that it lacks in the best free slots. These slots are in
    the SKUs' zones, unless the zones have too few."""
    warehouse, skus = fitting.warehouse, fitting.skus
    with suppress(InputError):
        return Filling(warehouse, skus, fitting.homes).fill(skus, fitting.preferred).placement
    anywhere = Filling(warehouse, skus, fitting.homes, lambda _: ANY_ZONE)
    return anywhere.fill(skus, fitting.preferred).placement


def repaired(fitting: Fitting, today: Placement, target: Placement | None = None) -> Placement:
    """A valid assignment in which few SKUs leave their sections of `today`. A SKU that must leave
    goes straight to its section in `target`, if that has a free slot."""
    warehouse, targets = fitting.warehouse, target or {}

    def priority(sku: str) -> tuple[bool, bool]:
        """Where a zone is too full, new SKUs give way first, and then SKUs that leave anyway."""
        zone, planned = warehouse.zone[[today[sku], targets.get(sku, today[sku])]]
        return sku not in fitting.homes, zone != planned

    skus = sorted(fitting.skus, key=priority)
    filling = Filling(warehouse, skus, warehouse.fixed_sections)
    settled = set(filling.keep(skus, today).keep(skus, targets).placement)
    valid = filling.fill(skus, fitting.preferred).placement
    _prefer_swaps(warehouse, today, valid, [sku for sku in skus if sku not in settled])
    return valid


def _prefer_swaps(
    warehouse: Warehouse, today: Placement, valid: Placement, displaced: list[str]
) -> None:
    """Exchange the sections of `displaced` SKUs in `valid`, so that each swaps with the SKU that
    takes its slot. Swaps take fewer steps than a long cycle does."""
    bound_for: dict[int, list[str]] = {}
    for sku in valid:
        if valid[sku] != today[sku]:
            bound_for.setdefault(valid[sku], []).append(sku)
    unpaired = set(displaced)
    for sku in displaced:
        if sku not in unpaired:
            continue
        pairs = (
            (partner, other)
            for partner in bound_for.get(today[sku], ())
            if warehouse.fits(sku, today[partner])
            for other in bound_for.get(today[partner], ())
            if other in unpaired and other != partner and warehouse.fits(other, valid[sku])
        )
        if pair := next(pairs, None):
            partner, other = pair
            for one, section in ((sku, valid[other]), (other, valid[sku])):
                bound_for[valid[one]].remove(one)
                bound_for[section].append(one)
                valid[one] = section
            unpaired -= {sku, partner}
