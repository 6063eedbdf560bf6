"""The warehouse as it is: its bins, what each costs to use, and where each SKU may be stored.

Bins of one location, type and level are interchangeable, for a picker and for every SKU. Together
they are one *section*, and planning assigns SKUs to sections, which it knows by their indices.
Without bins, each location is a section. Of a SKU in several bins, each copy counts as a SKU.
"""

import copy
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np

from slaprp.bins import Article, Bin, Stock, is_several
from slaprp.errors import InputError, PlanError, number, reported_at, whole_number
from slaprp.instance import locate
from slaprp.layout import MAX_CAPACITY, AnyLayout, Floats, Ints, Layout, Location
from slaprp.layout.points import aisle_distance, floor_distances
from slaprp.planning.bin_types import BinTypes, Zones
from slaprp.planning.copies import Copies
from slaprp.planning.rates import Rates
from slaprp.routing.data import round_trips
from slaprp.solvers.heuristics.bin_costs import COLUMNS, PICKS, REFILLS, VOLUME, WEIGHT, BinCosts

Placement = dict[str, int]  # the section of each SKU
LocationIndices = dict[str, int]  # the index of each SKU's location


class Warehouse:
    """Checks a layout, its bins, the SKUs' zones and the fixed SKUs against each other.

    Attributes:
        layout: The given layout, with room for what the bins hold.
        location, bin_type, capacity, bins_of: Those of each section.
        pick_cost: For each section, the distance that takes as long to walk as a pick takes there.
        types: The types of bin, and which SKUs may use them.
        copies: Those of the SKUs in several bins, and the addresses of the fixed SKUs.
        fixed_sections: The section of each fixed SKU, whose bin is a section of its own.
    """

    def __init__(
        self,
        layout: AnyLayout,
        bins: Iterable[Bin] | None = None,
        zones: Zones | None = None,
        copies: Copies | None = None,
        articles: Mapping[str, Article] | None = None,
        rates: Rates | None = None,
    ) -> None:
        if not isinstance(layout, AnyLayout):
            raise InputError(f"layout must be a Layout or a MatrixLayout, not {layout!r}")
        self.layout, self.copies = layout, copies or Copies()
        self.fixed = self.copies.fixed
        self.bins = None if bins is None else _read_bins(layout, bins)
        self.rates = Rates() if rates is None else rates
        if not isinstance(self.rates, Rates):
            raise InputError(f"rates must be a slaprp.Rates, not {rates!r}")
        if self.rates.level_seconds and self.bins is None:
            raise InputError("the seconds of a pick on each level need bins that have levels")
        self.types = BinTypes(self.bins, zones, articles)
        self.bins_of: list[list[Bin]] = []
        self._section_of: dict[str, int] = {}  # by code
        if self.bins is None:
            self.location, self.capacity = np.arange(layout.size), layout.capacities
            self.bin_type, self.pick_cost = np.zeros(layout.size, np.int64), np.zeros(layout.size)
        else:
            self._make_sections(self.bins.values())
        with reported_at(prefix="fixed "):
            self.fixed_sections = self.check(self.fixed)

    def kind(self, sku: str) -> int:
        return self.types.kind(self.copies.sku(sku))

    @cached_property
    def by_single_pick(self) -> Ints:
        """All sections, from the one that is the quickest to pick from alone to the slowest."""
        return self._single_picks.round(9).argsort(kind="stable")

    @cached_property
    def counts_refills(self) -> bool:
        """Whether refills can be counted, and can be weighed against walking."""
        return bool(self.rates.walking_speed) and self.types.has_sizes

    @property
    def has_bin_costs(self) -> bool:
        """Whether there is more to the cost than walking."""
        return self.counts_refills or bool(self.pick_cost.any())

    def bin_costs(self, skus: Sequence[str], lines: Floats, units: Floats) -> BinCosts:
        """The costs of SKUs that have these numbers of order lines, and of units sold.

        A refill is a trip to the bin alone, with the time of a pick and the handling on top.
        """
        by_sku, by_section = (np.zeros((len(one), len(COLUMNS))) for one in (skus, self.location))
        by_sku[:, PICKS], by_section[:, PICKS] = lines, self.pick_cost
        if self.counts_refills:
            sizes = [self.types.size_of(self.copies.sku(sku)) for sku in skus]
            by_sku[:, REFILLS], by_sku[:, [VOLUME, WEIGHT]] = units, np.reshape(sizes, (-1, 2))
            handling = self.rates.distance(60 * self.rates.minutes_per_refill)
            by_section[:, REFILLS] = self._single_picks + handling
            by_section[:, [VOLUME, WEIGHT]] = self.types.sizes[self.bin_type]
        return BinCosts(by_sku, by_section)

    def walks(self, sources: Ints, targets: Ints) -> Floats:
        """The distance from each of some sections to each of some others."""
        rows, columns = self.location[sources] + 1, self.location[targets] + 1
        if not isinstance(self.layout, Layout):
            return self.layout.distances[np.ix_(rows, columns)]
        if not self.layout.is_plain:
            return floor_distances(self._points, rows, columns)
        length = self.layout.block_length
        return aisle_distance(self._points, length, rows[:, None], columns, np.minimum, np.where)

    def may_share_a_bin(self, section: int) -> bool:
        """Whether two SKUs in a section may be at one address."""
        return self.bins is None or any(one.capacity > 1 for one in self.bins_of[section])

    def sections(self, assignment: Mapping[str, Location]) -> Placement:
        """The section of each SKU. As in today's assignment, a SKU may be outside its zones or in
        a blocked bin. But no open bin may hold more than its capacity."""
        if self.bins is None:
            return locate(self.layout, assignment)
        placement = {}
        for sku, code in assignment.items():
            if not isinstance(code, str) or code not in self.bins:
                cause = f"is in {code!r}, which is the code of no bin"
                raise InputError(f"SKU {self.copies.sku(sku)!r} {cause}")
            placement[sku] = self._section_of[code]
        for code, held in Counter(map(str, assignment.values())).items():
            if held > (capacity := self.bins[code].capacity) > 0:
                raise InputError(f"bin {code!r} is given {held} SKUs, but holds {capacity}")
        return placement

    def check(self, assignment: Mapping[str, Location]) -> Placement:
        """As `sections`, but each SKU must be in an open bin that it fits, in one of its zones."""
        placement = self.sections(assignment)
        for sku, section in placement.items():
            name = self.copies.sku(sku)
            if not self.capacity[section]:
                raise InputError(f"SKU {name!r} is in bin {assignment[sku]!r}, which is blocked")
            if not self.fits(sku, section):
                raise InputError(self.types.misfit(name, self.bin_of(assignment[sku])))
        return placement

    def check_plan(self, assignment: Mapping[str, Location]) -> Placement:
        """As `check`, and each fixed SKU must be where it is fixed."""
        with reported_at(kind=PlanError):
            placement = self.check(assignment)
        for sku, section in self.fixed_sections.items():
            if placement.get(sku) != section:
                fault = f"not at {assignment[sku]!r}" if sku in placement else "but has no location"
                name = self.copies.sku(sku)
                raise PlanError(f"SKU {name!r} is fixed at {self.fixed[sku]!r}, {fault}")
        return placement

    def free_slots(self, placement: Placement) -> Ints:
        """The slots of each section that `placement` leaves free."""
        held = np.bincount(list(placement.values()), minlength=len(self.capacity))
        return np.maximum(0, self.capacity - held)

    def fits(self, sku: str, section: int) -> bool:
        is_allowed = self.types.allowed[self.kind(sku), self.bin_type[section]]
        return bool(self.capacity[section] and is_allowed)

    def section_at(self, address: Location) -> int:
        return self.layout.index(address) if self.bins is None else self._section_of[str(address)]

    def capacity_at(self, address: Location) -> int:
        if self.bins is None:
            return int(self.capacity[self.layout.index(address)])
        return self.bin_of(address).capacity

    def bin_of(self, code: Location) -> Bin:
        assert self.bins is not None
        return self.bins[str(code)]

    def location_indices(self, placement: Placement) -> LocationIndices:
        return dict(zip(placement, self.location[list(placement.values())].tolist(), strict=True))

    def locations(self, placement: Placement) -> dict[str, Location]:
        return {sku: self.layout.name(at) for sku, at in self.location_indices(placement).items()}

    @cached_property
    def _single_picks(self) -> Floats:
        return round_trips(self.layout)[self.location] + self.pick_cost

    @cached_property
    def _points(self) -> Floats:
        return self.layout.require_grid("walking between bins").points()

    def _make_sections(self, bins: Iterable[Bin]) -> None:
        fixed_codes = {code for code in self.fixed.values() if isinstance(code, str)}
        seconds = self.rates.seconds_by_level(bins)
        sections: dict[tuple[int, int, float, bool, str], list[Bin]] = {}
        for one in bins:
            place = self.layout.index(one.location), self.types.of(one), seconds.get(one.level, 0)
            is_blocked, fixed_code = not one.capacity, one.code if one.code in fixed_codes else ""
            sections.setdefault((*place, is_blocked, fixed_code), []).append(one)
        keys = sorted(sections)
        self.bins_of = [sections[key] for key in keys]
        self.location, self.bin_type = (np.array([k[n] for k in keys], np.int64) for n in (0, 1))
        self.pick_cost = np.array([self.rates.distance(key[2]) for key in keys])
        self.capacity = np.array([sum(b.capacity for b in row) for row in self.bins_of], np.int64)
        self._section_of = {b.code: n for n, row in enumerate(self.bins_of) for b in row}
        held = np.bincount(self.location, self.capacity, self.layout.size).astype(np.int64)
        if isinstance(self.layout, Layout):
            self.layout = replace(self.layout, capacity=int(np.clip(held.max(), 1, MAX_CAPACITY)))
        else:
            self.layout = copy.copy(self.layout)
            self.layout.capacities = held


def check_bins(
    assignment: Stock,
    layout: AnyLayout,
    bins: Iterable[Bin] | None = None,
    zones: Zones | None = None,
    fixed: Stock | None = None,
    articles: Mapping[str, Article] | None = None,
) -> tuple[AnyLayout, dict[str, Any]]:
    """Check an assignment against a warehouse's bins, zones and fixed SKUs.

    Args:
        assignment: The code of each SKU's bin, or its location if there are no `bins`. A SKU in
            several bins has a list of them.
        layout: Where the bins stand.
        bins: As for `plan`.
        zones: As for `plan`.
        fixed: As for `plan`.
        articles: As for `plan`.

    Returns:
        The layout with room for what the bins hold, and each SKU's location, for `evaluate` or
        `batch`. A SKU that was given a list gets a list.

    Raises:
        PlanError: If a bin is unknown, blocked or holds too many, or if a SKU is outside its
            zones, too large or heavy for its bin, or away from where it is fixed.
    """
    with reported_at(kind=PlanError):
        Copies(assignment)  # tells its faults from those of `fixed`
    copies = Copies(assignment, fixed)
    warehouse = Warehouse(layout, bins, zones, copies, articles)
    located = copies.by_sku(warehouse.locations(warehouse.check_plan(copies.stock)))
    return warehouse.layout, {
        sku: list(at) if is_several(assignment[sku]) else at[0] for sku, at in located.items()
    }


def _read_bins(layout: AnyLayout, bins: Iterable[Bin]) -> dict[str, Bin]:
    if isinstance(bins, str | Mapping) or not isinstance(bins, Iterable):
        raise InputError("bins must be a list of slaprp.Bin")
    read: dict[str, Bin] = {}
    for one in bins:
        if not isinstance(one, Bin) or not isinstance(one.code, str) or not one.code:
            raise InputError(f"a bin is a slaprp.Bin whose code is text, unlike {one!r}")
        if one.code in read:
            raise InputError(f"two bins have the code {one.code!r}")
        with reported_at(prefix=f"bin {one.code!r}: "):
            layout.index(one.location)
            whole_number("its capacity", one.capacity, 0, MAX_CAPACITY)
            if not isinstance(one.zone, str | None):
                raise InputError(f"its zone must be a name, not {one.zone!r}")
            if not isinstance(one.level, int | str | None):
                raise InputError(f"its level must be a whole number or a name, not {one.level!r}")
            for name in ("volume", "max_weight"):
                if (size := getattr(one, name)) is not None and not number(f"its {name}", size):
                    raise InputError(f"its {name} must be above 0, or None for no limit")
        read[one.code] = one
    if not read:
        raise InputError("the list of bins is empty")
    return read
