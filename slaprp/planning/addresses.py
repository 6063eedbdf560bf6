"""From sections to *addresses*, which the crew gets: the codes of bins, or else locations."""

from collections import Counter
from collections.abc import Collection, Mapping
from typing import NamedTuple

import numpy as np

from slaprp.layout import Floats, Location
from slaprp.planning.proposal import Step
from slaprp.planning.warehouse import Placement, Warehouse
from slaprp.planning.work_list import WorkList
from slaprp.solvers.heuristics.rules import first_slots

Addresses = dict[str, Location]


class BinOccupancy:
    """Tracks the address of each SKU, and so which bins of a section have room."""

    def __init__(self, warehouse: Warehouse, addresses: Mapping[str, Location]) -> None:
        self._warehouse, self.addresses = warehouse, dict(addresses)
        self._held = Counter(self.addresses.values())

    def move(self, sku: str, section: int, is_new: bool = False) -> Step:
        source, target = None if is_new else self.addresses.get(sku), self._free_bin(sku, section)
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


def free_addresses(warehouse: Warehouse, addresses: Addresses, count: int) -> list[Location]:
    """The first `count` free slots, in the sequence in which new SKUs are put away."""
    occupancy = BinOccupancy(warehouse, addresses)
    free = warehouse.free_slots(warehouse.sections(addresses))
    sections = first_slots(warehouse.by_single_pick, free, count).tolist()
    return [occupancy.move("", section, is_new=True).target for section in sections]


class CrewSteps(NamedTuple):
    """A work list as the crew gets it."""

    groups: list[tuple[Step, ...]]
    figures: Floats  # a row for each group
    required: int  # the number of first groups that make the warehouse valid
    addresses: Addresses  # after the last group


def crew_steps(
    work_list: WorkList, today: Addresses, figures: Floats, reserved: Collection[str]
) -> CrewSteps:
    """The steps of a work list, whose groups each have a row of `figures`, such as their savings.

    New SKUs are put away last, and until then they move on paper only. The figures of a group that
    has only such moves are credited to putting away its first SKU. The SKUs that `reserved` names
    stand for future ones, and are not put away, so their figures go to the group before.
    """
    problem = work_list.problem
    skus, occupancy = problem.skus, BinOccupancy(problem.warehouse, today)
    new = [sku for sku in np.flatnonzero(problem.is_new).tolist() if skus[sku] not in reserved]
    groups, rows, required = list[tuple[Step, ...]](), list[Floats](), 0
    credit = {sku: np.zeros(figures.shape[1]) for sku in new}
    for number, (group, row) in enumerate(zip(work_list.groups, figures.copy(), strict=True)):
        sku, section = group.moves[0]
        if group.steps == 0:
            credited = credit.get(sku, rows[-1] if rows else row)
            credited += row
            continue
        if group.steps == 1:
            groups.append((occupancy.move(skus[sku], section),))
        else:
            groups.append(occupancy.rotate([skus[sku] for sku, _ in group.moves]))
        rows.append(row)
        required += number < work_list.required
    groups += [(occupancy.move(skus[sku], int(work_list.end[sku])),) for sku in new]
    addresses = {sku: occupancy.addresses[sku] for sku in skus if sku not in reserved}
    table = np.array([*rows, *credit.values()]).reshape(len(groups), figures.shape[1])
    return CrewSteps(groups, table, required, addresses)


def adding_up_to(savings: Floats, total: float) -> Floats:
    """The savings of groups, each with its share of what their sum lacks of `total`. Proofs
    make the tours of today and the plan a little shorter than those that steps are measured on."""
    if not len(savings) or np.isclose(savings.sum(), total, 1e-9, 1e-9):
        return savings
    weights = abs(savings) + 1e-12
    return savings + weights / weights.sum() * (total - savings.sum())
