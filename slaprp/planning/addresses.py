"""From sections to *addresses*, which a crew can read: the codes of bins, or else locations."""

from collections import Counter
from collections.abc import Mapping, Sequence

import numpy as np

from slaprp.layout import Floats, Location
from slaprp.planning.proposal import Group, Step
from slaprp.planning.savings import OrderLines
from slaprp.planning.warehouse import Placement, Warehouse
from slaprp.planning.work_list import WorkList

Addresses = dict[str, Location]


class BinOccupancy:
    """Tracks the address of each SKU, and so which bins of a section have room."""

    def __init__(self, warehouse: Warehouse, addresses: Mapping[str, Location]) -> None:
        self._warehouse, self.addresses = warehouse, dict(addresses)
        self._held = Counter(self.addresses.values())

    def move(self, sku: str, section: int) -> Step:
        source, target = self.addresses.get(sku), self._free_bin(section)
        if source is not None:
            self._held[source] -= 1
        self._held[target] += 1
        self.addresses[sku] = target
        return Step(sku, source, target)

    def rotate(self, skus: list[str]) -> tuple[Step, ...]:
        """Each SKU takes the bin of the next, and the last that of the first."""
        sources = [self.addresses[sku] for sku in skus]
        steps = tuple(map(Step, skus, sources, sources[1:] + sources[:1]))
        self.addresses.update((step.sku, step.target) for step in steps)
        return steps

    def _free_bin(self, section: int) -> Location:
        if self._warehouse.bins is None:
            return self._warehouse.layout.name(section)
        bins = self._warehouse.bins_of[section]
        return next(one.code for one in bins if self._held[one.code] < one.capacity)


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
        later = problem._replace(lines=OrderLines.of(held_out, skus))
        moves = [group.moves for group in work_list.groups]
        savings[:, 1] = later.replay(moves, start, later.lengths(start))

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
