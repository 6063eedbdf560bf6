"""The `Floor`: a layout with its bins, and the warehouse's own labels for aisles and bays."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from slaprp.bins import Bin, addresses_in
from slaprp.errors import InputError
from slaprp.formats.tables.cells import LabelKey, folded, label_key, parse_whole
from slaprp.formats.tables.table import SourceFile
from slaprp.formats.tables.warehouse.codes import lookalikes
from slaprp.layout import AnyLayout, Location


@dataclass(frozen=True)
class Floor:
    """Where SKUs can be stored. `read_floor` makes it from files.

    An *address* is the code of a bin or, on a floor without bins, a location of the layout.

    Attributes:
        layout: The locations, and the distances between them.
        bins: Each `Bin`, by its code.
        labels: The aisle and the bay of each bin, as its file has them.
        sources: Each `file` with the `columns` that were read.
        notices: What a user should know about how the files were read, in sentences.
        end: On a floor of distances, the name of the point at which tours end, if not the depot.
    """

    layout: AnyLayout
    bins: Mapping[str, Bin] = field(default_factory=dict, repr=False)
    labels: Mapping[str, tuple[str, str]] = field(default_factory=dict, repr=False)
    sources: tuple[SourceFile, ...] = field(default=(), repr=False, compare=False)
    notices: tuple[str, ...] = field(default=(), repr=False, compare=False)
    end: str | None = field(default=None, repr=False, compare=False)

    @cached_property
    def zones(self) -> list[str]:
        return sorted({bin_.zone for bin_ in self.bins.values() if bin_.zone})

    @cached_property
    def axes(self) -> tuple[dict[int, str], dict[int, str]]:
        """The label of each aisle and of each bay that has bins, by its number in the layout."""
        layout = self.layout.require_grid("labelling aisles and bays")
        aisles = {n: str(n) for n in range(1, 1 if self.bins else layout.aisles + 1)}
        bays = {n: str(n) for n in range(1, 1 if self.bins else layout.aisle_size + 1)}
        for code, bin_ in self.bins.items():
            aisle, bay = map(int, bin_.location)
            aisles[aisle], bays[bay] = self.labels.get(code, (str(aisle), str(bay)))
        return dict(sorted(aisles.items())), dict(sorted(bays.items()))

    def without(self, taken: Mapping[str, int]) -> "Floor":
        """The floor with each bin's capacity reduced by the count in `taken`."""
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
        return self.layout.require_grid("a floor without bins").capacity

    def aisle_and_bay(self, address: Location) -> tuple[str | int, str | int]:
        return self.labels.get(address, ("", "")) if isinstance(address, str) else address

    def find(self, code: str) -> str | None:
        """The bin that a code in another file means. Case matters only if it tells bins apart."""
        if code in self.bins:
            return code
        alike = self._by_folded_code.get(folded(code), [])
        return alike[0] if len(alike) == 1 else None

    def unknown(self, code: str) -> str:
        """The message for a code that `find` does not know, with an example of a known code."""
        if pairs := lookalikes([code], self.bins):
            return f"there is no bin {code!r}, but there is {pairs[0][1]!r}"
        return f"there is no bin {code!r}; the bins have codes such as {next(iter(self.bins))!r}"

    def at(self, aisle: str, bay: str) -> list[Location]:
        """The addresses that have this aisle and bay, as a file spells them."""
        if self.bins:
            if addresses := self._by_labels.get((label_key(aisle), label_key(bay))):
                return addresses
            raise InputError(f"no bin is in aisle {aisle!r}, bay {bay!r}")
        numbers = [cell if (n := parse_whole(cell)) is None else n for cell in (aisle, bay)]
        return [self.layout.name(self.layout.index(numbers))]

    def by_location(self, assignment: Mapping[str, Any]) -> Iterator[tuple[str, Location]]:
        """The SKUs with each of their addresses, sorted aisle by aisle from the front."""

        def sort_key(item: tuple[str, Location]) -> tuple[int, Location, str]:
            return self.layout.index(self.location(item[1])), item[1], item[0]

        pairs = ((sku, at) for sku, held in assignment.items() for at in addresses_in(held))
        return iter(sorted(pairs, key=sort_key))

    @cached_property
    def _by_folded_code(self) -> dict[str, list[str]]:
        groups = defaultdict(list)
        for code in self.bins:
            groups[folded(code)].append(code)
        return groups

    @cached_property
    def _by_labels(self) -> dict[tuple[LabelKey, ...], list[Location]]:
        groups: dict[tuple[LabelKey, ...], list[Location]] = defaultdict(list)
        for code, (aisle, bay) in self.labels.items():
            groups[label_key(aisle), label_key(bay)].append(code)
        return groups


def address_text(address: Location | None) -> str:
    """An address as the text of one cell. A spreadsheet would turn `3-7` into a date."""
    return "aisle {} bay {}".format(*address) if isinstance(address, tuple) else address or ""
