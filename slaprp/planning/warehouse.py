"""The warehouse as it is: its bins, their zones, and where each SKU may be stored.

Bins that share a location and a zone are interchangeable, for a picker and for every SKU. Together
they are one *section*, and planning assigns SKUs to sections, which it knows by their indices.
Without bins, each location is a section. Of a SKU in several bins, each copy counts as a SKU.
"""

import copy
from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np

from slaprp.bins import Bin, Stock, is_several
from slaprp.errors import InputError, PlanError, did_you_mean, reported_at, whole_number
from slaprp.instance import locate
from slaprp.layout import MAX_CAPACITY, AnyLayout, Ints, Layout, Location
from slaprp.planning.copies import Copies
from slaprp.routing.data import round_trips

Zones = Mapping[str, str | Iterable[str]]
Placement = dict[str, int]  # the section of each SKU
LocationIndices = dict[str, int]  # the index of each SKU's location
ANY_ZONE = 0  # the kind of the SKUs that may be stored anywhere


class Warehouse:
    """Checks a layout, its bins, the SKUs' zones and the fixed SKUs against each other.

    Attributes:
        layout: The given layout, with room for what the bins hold.
        location, zone, capacity, bins_of: Those of each section.
        zones_of: The names of the zones for each *kind* of SKU. SKUs of a kind have the same zones.
        allowed: By kind and zone, whether such a SKU may be stored there.
        copies: Those of the SKUs in several bins, and the addresses of the fixed SKUs.
        fixed_sections: The section of each fixed SKU, whose bin is a section of its own.
    """

    def __init__(
        self,
        layout: AnyLayout,
        bins: Iterable[Bin] | None = None,
        zones: Zones | None = None,
        copies: Copies | None = None,
    ) -> None:
        if not isinstance(layout, AnyLayout):
            raise InputError(f"layout must be a Layout or a MatrixLayout, not {layout!r}")
        self.layout, self.copies = layout, copies or Copies()
        self.fixed = self.copies.fixed
        self.bins = None if bins is None else _read_bins(layout, bins)
        self.zone_names = list(dict.fromkeys(b.zone for b in (self.bins or {}).values())) or [None]
        self.bins_of: list[list[Bin]] = []
        self._section_of: dict[str, int] = {}  # by code
        if self.bins is None:
            self.location, self.capacity = np.arange(layout.size), layout.capacities
            self.zone = np.zeros(layout.size, np.int64)
        else:
            self._make_sections(self.bins.values())
        self._read_zones({} if zones is None else zones)
        with reported_at(prefix="fixed "):
            self.fixed_sections = self.check(self.fixed)

    def kind(self, sku: str) -> int:
        return self._kind.get(self.copies.sku(sku), ANY_ZONE)

    @cached_property
    def by_single_pick(self) -> Ints:
        """All sections, from the one that is the quickest to pick from alone to the slowest."""
        return round_trips(self.layout).round(9)[self.location].argsort(kind="stable")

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
        """As `sections`, but each SKU must be in an open bin in one of its zones."""
        placement = self.sections(assignment)
        for sku, section in placement.items():
            name = self.copies.sku(sku)
            if not self.capacity[section]:
                raise InputError(f"SKU {name!r} is in bin {assignment[sku]!r}, which is blocked")
            if not self.fits(sku, section):
                zone = self.zone_names[self.zone[section]]
                limit = " or ".join(map(repr, self.zones_of[self.kind(sku)]))
                raise InputError(
                    f"SKU {name!r} is limited to zone {limit}, but bin {assignment[sku]!r} is in "
                    + ("no zone" if zone is None else f"zone {zone!r}")
                )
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
        return bool(self.capacity[section] and self.allowed[self.kind(sku), self.zone[section]])

    def location_indices(self, placement: Placement) -> LocationIndices:
        return dict(zip(placement, self.location[list(placement.values())].tolist(), strict=True))

    def locations(self, placement: Placement) -> dict[str, Location]:
        return {sku: self.layout.name(at) for sku, at in self.location_indices(placement).items()}

    def _make_sections(self, bins: Iterable[Bin]) -> None:
        fixed_codes = {code for code in self.fixed.values() if isinstance(code, str)}
        zone_number = {zone: number for number, zone in enumerate(self.zone_names)}
        sections: dict[tuple[int, int, bool, str], list[Bin]] = {}
        for one in bins:
            is_blocked, fixed_code = not one.capacity, one.code if one.code in fixed_codes else ""
            key = self.layout.index(one.location), zone_number[one.zone], is_blocked, fixed_code
            sections.setdefault(key, []).append(one)
        keys = sorted(sections)
        self.bins_of = [sections[key] for key in keys]
        self.location, self.zone = (np.array([key[n] for key in keys], np.int64) for n in (0, 1))
        self.capacity = np.array([sum(b.capacity for b in row) for row in self.bins_of], np.int64)
        self._section_of = {b.code: number for number, row in enumerate(self.bins_of) for b in row}
        held = np.bincount(self.location, self.capacity, self.layout.size).astype(np.int64)
        if isinstance(self.layout, Layout):
            self.layout = replace(self.layout, capacity=int(np.clip(held.max(), 1, MAX_CAPACITY)))
        else:
            self.layout = copy.copy(self.layout)
            self.layout.capacities = held

    def _read_zones(self, zones: Zones) -> None:
        if not isinstance(zones, Mapping):
            raise InputError("zones must map SKUs to the zones that they may be stored in")
        if zones and self.bins is None:
            raise InputError("limiting SKUs to zones needs bins that have zones")
        kinds: dict[tuple[str, ...], int] = {(): ANY_ZONE}
        known, self._kind = [zone for zone in self.zone_names if zone is not None], {}
        for sku, given in zones.items():
            is_one = isinstance(given, str) or not isinstance(given, Iterable)
            names: list[Any] = [given] if is_one else list(given)
            if not names or not all(isinstance(name, str) for name in names):
                raise InputError(
                    f"the zones of SKU {sku!r} must be one name or more, not {given!r}"
                )
            key = tuple(sorted(set(names)))
            if key not in kinds and (unknown := [name for name in key if name not in known]):
                raise InputError(
                    f"SKU {sku!r} is limited to zone {unknown[0]!r}, which no bin has"
                    f"{did_you_mean(unknown[0], known)}"
                )
            self._kind[sku] = kinds.setdefault(key, len(kinds))
        self.zones_of = [list(key) for key in kinds]
        self.allowed = np.array([[not key or z in key for z in self.zone_names] for key in kinds])


def check_bins(
    assignment: Stock,
    layout: AnyLayout,
    bins: Iterable[Bin] | None = None,
    zones: Zones | None = None,
    fixed: Stock | None = None,
) -> tuple[AnyLayout, dict[str, Any]]:
    """Check an assignment against a warehouse's bins, zones and fixed SKUs.

    Args:
        assignment: The code of each SKU's bin, or its location if there are no `bins`. A SKU in
            several bins has a list of them.
        layout: Where the bins stand.
        bins: As for `plan`.
        zones: As for `plan`.
        fixed: As for `plan`.

    Returns:
        The layout with room for what the bins hold, and each SKU's location, for `evaluate` or
        `batch`. A SKU that was given a list gets a list.

    Raises:
        PlanError: If a bin is unknown, blocked or holds too many, or if a SKU is outside its zones
            or away from where it is fixed.
    """
    with reported_at(kind=PlanError):
        Copies(assignment)  # tells its faults from those of `fixed`
    copies = Copies(assignment, fixed)
    warehouse = Warehouse(layout, bins, zones, copies)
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
        read[one.code] = one
    if not read:
        raise InputError("the list of bins is empty")
    return read
