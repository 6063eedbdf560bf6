"""A layout with its bins, and the warehouse's own words for each."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from slaprp.bins import Bin
from slaprp.errors import InputError
from slaprp.formats.tables.found import Source
from slaprp.formats.tables.warehouse.codes import folded, lookalikes
from slaprp.formats.tables.warehouse.labels import Key, key, whole
from slaprp.layout import AnyLayout, Location

Label = str | int


@dataclass(frozen=True)
class Floor:
    """Where SKUs can be stored. `read_floor` makes it from files.

    An *address* is the code of a bin or, on a floor without bins, a location of the layout.

    Attributes:
        layout: What distances are measured in.
        bins: Each `Bin`, by its code.
        labels: The aisle and the bay of each bin, as its file has them.
        sources: Each `file` with the `columns` that were read.
        notices: What a user should know about how they were read, in sentences.
    """

    layout: AnyLayout
    bins: Mapping[str, Bin] = field(default_factory=dict, repr=False)
    labels: Mapping[str, tuple[str, str]] = field(default_factory=dict, repr=False)
    sources: tuple[Source, ...] = field(default=(), repr=False, compare=False)
    notices: tuple[str, ...] = field(default=(), repr=False, compare=False)

    @cached_property
    def zones(self) -> list[str]:
        return sorted({one.zone for one in self.bins.values() if one.zone})

    @cached_property
    def axes(self) -> tuple[dict[int, str], dict[int, str]]:
        """The label of each aisle and of each bay that has bins, by its number in the layout."""
        layout = self.layout.require_aisles("labelling aisles and bays")
        aisles = {n: str(n) for n in range(1, 1 if self.bins else layout.aisles + 1)}
        bays = {n: str(n) for n in range(1, 1 if self.bins else layout.aisle_size + 1)}
        for code, one in self.bins.items():
            aisle, bay = map(int, one.location)
            aisles[aisle], bays[bay] = self.labels.get(code, (str(aisle), str(bay)))
        return dict(sorted(aisles.items())), dict(sorted(bays.items()))

    def without(self, taken: Mapping[str, int]) -> "Floor":
        """With so much less room in each of these bins."""
        smaller = {
            code: self.bins[code]._replace(capacity=max(0, self.bins[code].capacity - count))
            for code, count in taken.items()
        }
        return replace(self, bins={**self.bins, **smaller}) if smaller else self

    def location(self, address: Location) -> Location:
        return self.bins[str(address)].location if self.bins else address

    def capacity(self, address: Location) -> int:
        if self.bins:
            return self.bins[str(address)].capacity
        return self.layout.require_aisles("a floor without bins").capacity

    def aisle_and_bay(self, address: Location) -> tuple[Label, Label]:
        return self.labels.get(address, ("", "")) if isinstance(address, str) else address

    def find(self, code: str) -> str | None:
        """The bin that a code in another file means. Case matters only if it tells bins apart."""
        if code in self.bins:
            return code
        alike = self._by_case.get(folded(code), [])
        return alike[0] if len(alike) == 1 else None

    def unknown(self, code: str) -> str:
        """Why `find` fails, with one of the codes that it knows."""
        if pairs := lookalikes([code], self.bins):
            return f"there is no bin {code!r}, but there is {pairs[0][1]!r}"
        return f"there is no bin {code!r}; the bins have codes such as {next(iter(self.bins))!r}"

    def at(self, aisle: str, bay: str) -> list[Location]:
        """The addresses that have this aisle and bay, as a file spells them."""
        if self.bins:
            if found := self._by_labels.get((key(aisle), key(bay))):
                return found
            raise InputError(f"no bin is in aisle {aisle!r}, bay {bay!r}")
        numbers = [cell if (n := whole(cell)) is None else n for cell in (aisle, bay)]
        return [self.layout.name(self.layout.index(numbers))]

    def by_location(self, assignment: Mapping[str, Location]) -> Iterator[tuple[str, Location]]:
        """Aisle by aisle from the front."""

        def place(item: tuple[str, Location]) -> tuple[int, Location, str]:
            return self.layout.index(self.location(item[1])), item[1], item[0]

        return iter(sorted(assignment.items(), key=place))

    @cached_property
    def _by_case(self) -> dict[str, list[str]]:
        return _grouped((folded(code), code) for code in self.bins)

    @cached_property
    def _by_labels(self) -> dict[tuple[Key, ...], list[Location]]:
        return _grouped((tuple(map(key, own)), code) for code, own in self.labels.items())


def written(address: Location | None) -> str:
    """As one cell. A spreadsheet would turn `3-7` into a date."""
    return "aisle {} bay {}".format(*address) if isinstance(address, tuple) else address or ""


def _grouped(pairs: Iterable[tuple[Any, str]]) -> dict[Any, list[Any]]:
    groups = defaultdict(list)
    for shared, code in pairs:
        groups[shared].append(code)
    return dict(groups)
