"""The valid assignment that is nearest to today's: blocked bins are empty, and each SKU is in a
bin that it fits, in its zones and where it is fixed."""

from collections import defaultdict

import numpy as np

from slaprp.planning.filling import Filling
from slaprp.planning.fitting import Fitting
from slaprp.planning.warehouse import Placement, Warehouse


def repaired(fitting: Fitting, today: Placement, target: Placement) -> Placement:
    """A valid assignment in which few SKUs leave their sections of `today`. A SKU that must leave
    goes straight to its section in `target`, if that has a free slot."""
    warehouse = fitting.warehouse

    def priority(sku: str) -> tuple[bool, bool]:
        """Where bins are too few, new SKUs give way first, and then SKUs that leave anyway."""
        bin_type, planned = warehouse.bin_type[[today[sku], target.get(sku, today[sku])]]
        return sku not in fitting.homes, bin_type != planned

    skus = sorted(fitting.skus, key=priority)
    valid = _filled(fitting, skus, today, target)
    moved = (sku for sku, home in fitting.homes.items() if valid[sku] != home)
    # Keeping SKUs one by one can force out more others than need be.
    if not target and any(
        sku not in warehouse.fixed and warehouse.fits(sku, today[sku]) for sku in moved
    ):
        staying = _most_that_can_stay(fitting, today)
        valid = _filled(fitting, sorted(skus, key=lambda sku: sku not in staying), today, target)
    return fitting.apart(valid, today)


def _filled(fitting: Fitting, skus: list[str], today: Placement, target: Placement) -> Placement:
    """Each SKU in turn stays if it can, or else goes to its target, or else to a free slot."""
    warehouse = fitting.warehouse
    filling = Filling(warehouse, skus, warehouse.fixed_sections)
    settled = set(filling.keep(skus, today).keep(skus, target).placement)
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


def _most_that_can_stay(fitting: Fitting, today: Placement) -> set[str]:
    """A largest set of SKUs that can keep their sections in a valid assignment.

    This is a transportation problem, whose LP has a whole solution. Each class of alike SKUs sends
    its members to bin types, either by a move or by staying. A section needs a limit of its own
    only if a fixed SKU leaves it too little room for those that are there.
    """
    from scipy.optimize import linprog
    from scipy.sparse import coo_array

    warehouse, types = fitting.warehouse, len(fitting.warehouse.types.listed)
    room = warehouse.free_slots(warehouse.fixed_sections)
    free = [sku for sku in fitting.skus if sku not in warehouse.fixed]
    stocked = {sku for sku in free if sku in fitting.homes and warehouse.fits(sku, today[sku])}
    held = np.bincount([today[sku] for sku in stocked], minlength=len(room))
    crowded = {section: types + n for n, section in enumerate(np.flatnonzero(held > room).tolist())}
    classes: dict[tuple[int, tuple[int, ...]], list[str]] = defaultdict(list)
    for sku in free:  # by kind, and by the limits that staying counts against
        limits = int(warehouse.bin_type[today[sku]]), crowded.get(today[sku])
        staying = tuple(row for row in limits if row is not None and sku in stocked)
        classes[warehouse.kind(sku), staying].append(sku)
    columns = [  # a class, whether its SKUs stay, and the limits
        (number, rows is staying, rows)
        for number, (kind, staying) in enumerate(classes)
        for rows in (staying, *((one,) for one in np.flatnonzero(warehouse.types.allowed[kind])))
        if rows
    ]
    cells = np.array([(row, n) for n, (_, _, rows) in enumerate(columns) for row in rows]).T
    limit = np.append(np.bincount(warehouse.bin_type, room, types), room[list(crowded)])
    usage = coo_array((np.ones(cells.shape[1]), tuple(cells)), (len(limit), len(columns)))
    owners, stays = (np.array([column[n] for column in columns]) for n in (0, 1))
    supply = coo_array((np.ones(len(columns)), (owners, np.arange(len(columns)))))
    members = list(classes.values())
    sent = linprog(-1.0 * stays, usage, limit, supply, list(map(len, members)), method="highs-ds").x
    counts = zip(owners[stays], sent[stays].round().astype(int), strict=True)
    return {sku for number, count in counts for sku in members[number][:count]}
