"""Which SKUs may be stored in which bins: by their zones, their volumes and their weights.

Bins of one zone and size are one *type*. SKUs that may use the same types are one *kind*.
"""

import math
from collections.abc import Collection, Iterable, Mapping
from typing import Any, NamedTuple

import numpy as np

from slaprp.bins import Article, Bin
from slaprp.errors import InputError, did_you_mean, number
from slaprp.solvers.heuristics.bin_costs import TOLERANCE

Zones = Mapping[str, str | Iterable[str]]
ANY_BIN = 0  # the kind of the SKUs that may be stored anywhere
MAX_SIZES = 1_000  # types of bin that differ in size; placing a SKU takes time for each
MEASURES = ("volume", "weight")


class BinType(NamedTuple):
    """The volume and the weight are those for each SKU of a bin, and infinite without a limit."""

    zone: str | None
    volume: float
    weight: float


class BinTypes:
    """Checks the SKUs' zones and sizes against the bins.

    Attributes:
        listed: The types. A bin's volume or load counts only if some article has that measure.
        sizes: By type, its volume and its weight.
        allowed: By kind and type, whether such a SKU may be stored in such a bin.
        of_kind: The same, as a list of the types for each kind.
    """

    def __init__(
        self,
        bins: Mapping[str, Bin] | None,
        zones: Zones | None,
        articles: Mapping[str, Article] | None,
    ) -> None:
        self._size = _read_sizes({} if articles is None else articles)
        self._is_measured = [any(size[n] for size in self._size.values()) for n in range(2)]
        found = dict.fromkeys(map(self._type_of, (bins or {}).values()))
        self.listed = list(found) or [BinType(None, math.inf, math.inf)]
        self._number = {bin_type: n for n, bin_type in enumerate(self.listed)}
        self.sizes = np.array([bin_type[1:] for bin_type in self.listed])
        self.has_sizes = bool(np.isfinite(self.sizes).any())
        if self.has_sizes and len(self.listed) > MAX_SIZES:
            raise InputError(
                f"the bins have {len(self.listed):,} different combinations of zone, volume and "
                f"load, and the limit is {MAX_SIZES:,}; round their volumes and loads down"
            )
        if zones and bins is None:
            raise InputError("limiting SKUs to zones needs bins that have zones")
        self._zones = _read_zones({} if zones is None else zones, self.listed)
        self._make_kinds()

    def of(self, one: Bin) -> int:
        return self._number[self._type_of(one)]

    def kind(self, sku: str) -> int:
        return self._kind.get(sku, ANY_BIN)

    def size_of(self, sku: str) -> tuple[float, float]:
        """The volume and the weight of one unit. What is not known is 0."""
        return self._size.get(sku, (0.0, 0.0))

    def is_in_zone(self, sku: str, one: Bin) -> bool:
        return sku not in self._zones or one.zone in self._zones[sku]

    def misfit(self, sku: str, one: Bin) -> str:
        """Why a SKU may not be stored in a bin, or nothing if it may."""
        if not self.is_in_zone(sku, one):
            zone = "no zone" if one.zone is None else f"zone {one.zone!r}"
            limit = " or ".join(map(repr, self._zones[sku]))
            return f"SKU {sku!r} is limited to zone {limit}, but bin {one.code!r} is in {zone}"
        shared = f" for each of its {one.capacity} SKUs" * (one.capacity > 1)
        for name, size, room in zip(
            MEASURES, self.size_of(sku), self._type_of(one)[1:], strict=True
        ):
            if size > room * (1 + TOLERANCE):
                limit = f"bin {one.code!r} takes {room:g}{shared}"
                return f"SKU {sku!r} has a {name} of {size:g}, but {limit}"
        return ""

    def without_a_bin(self, sku: str) -> str:
        """The message for a SKU that fits no bin at all."""
        zones = self._zones.get(sku)
        rooms = self.sizes[[not zones or one.zone in zones for one in self.listed]].max(axis=0)
        size = " and ".join(
            f"a {name} of {size:g}{f', against {room:g} at most' * bool(size > room)}"
            for name, size, room in zip(MEASURES, self.size_of(sku), rooms, strict=True)
            if size
        )
        return (
            f"SKU {sku!r} fits no bin{' in its zones' * bool(zones)}: one unit has {size}. "
            "Articles and bins must have their sizes in the same units"
        )

    def limited_to(self, types: Collection[int]) -> str:
        """Names some types, in the middle of a sentence about SKUs and the room for them."""
        zones = {self.listed[n].zone for n in types}
        names = " or ".join(sorted(map(repr, zones)))
        if all(n in types for n, one in enumerate(self.listed) if one.zone in zones):
            return f"are limited to zone {names}, whose bins"
        where = f" of zone {names}" * (None not in zones)
        return f"fit only the largest or strongest bins{where}, which"

    def _type_of(self, one: Bin) -> BinType:
        volume, weight = (
            size / max(1, one.capacity) if size and is_measured else math.inf
            for size, is_measured in zip(
                (one.volume, one.max_weight), self._is_measured, strict=True
            )
        )
        return BinType(one.zone, volume, weight)

    def _make_kinds(self) -> None:
        rows = {np.ones(len(self.listed), np.bool_).tobytes(): ANY_BIN}
        in_zones = {
            zones: np.array([not zones or one.zone in zones for one in self.listed])
            for zones in {(), *self._zones.values()}
        }
        self._kind: dict[str, int] = {}
        for sku in dict.fromkeys([*self._zones, *(self._size if self.has_sizes else ())]):
            row = in_zones[self._zones.get(sku, ())]
            if self.has_sizes:
                row = row & (self.size_of(sku) <= self.sizes * (1 + TOLERANCE)).all(axis=1)
            self._kind[sku] = rows.setdefault(row.tobytes(), len(rows))
        self.allowed = np.array([np.frombuffer(row, np.bool_) for row in rows])
        self.of_kind: list[list[int]] = [np.flatnonzero(row).tolist() for row in self.allowed]


def _read_sizes(articles: Mapping[str, Article]) -> dict[str, tuple[float, float]]:
    if not isinstance(articles, Mapping) or not all(
        isinstance(one, Article) for one in articles.values()
    ):
        raise InputError("articles must map SKUs to slaprp.Article")
    return {
        sku: (
            number(f"the volume of SKU {sku!r}", one.volume or 0.0),
            number(f"the weight of SKU {sku!r}", one.weight or 0.0),
        )
        for sku, one in articles.items()
        if one.volume or one.weight
    }


def _read_zones(zones: Zones, types: list[BinType]) -> dict[str, tuple[str, ...]]:
    if not isinstance(zones, Mapping):
        raise InputError("zones must map SKUs to the zones that they may be stored in")
    known, read = dict.fromkeys(one.zone for one in types if one.zone is not None), {}
    for sku, given in zones.items():
        is_one = isinstance(given, str) or not isinstance(given, Iterable)
        names: list[Any] = [given] if is_one else list(given)
        if not names or not all(isinstance(name, str) for name in names):
            raise InputError(f"the zones of SKU {sku!r} must be one name or more, not {given!r}")
        read[sku] = tuple(sorted(set(names)))
        if unknown := [name for name in read[sku] if name not in known]:
            raise InputError(
                f"SKU {sku!r} is limited to zone {unknown[0]!r}, which no bin has"
                f"{did_you_mean(unknown[0], known)}"
            )
    return read
