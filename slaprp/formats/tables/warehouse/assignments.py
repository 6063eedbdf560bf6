"""Reading where SKUs are: from a plan, a list of stock, or the latest lines of an export."""

import math
from collections import Counter, defaultdict
from collections.abc import Container, Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from slaprp.bins import addresses_in
from slaprp.core.files import FilePath
from slaprp.errors import InputError, PlanError, reported_at
from slaprp.formats.tables.cells import one_line
from slaprp.formats.tables.matching import may_have_bins, with_known_codes
from slaprp.formats.tables.numbers import Quantity
from slaprp.formats.tables.options import TableFile
from slaprp.formats.tables.table import SourceFile, listed
from slaprp.formats.tables.warehouse.codes import SkuReader, Spelling
from slaprp.formats.tables.warehouse.file import Cells, WarehouseFile, open_file
from slaprp.formats.tables.warehouse.floor import Floor
from slaprp.layout import Layout, Location


class Assignment(dict[str, Any]):
    """Each SKU's location or the code of its bin. A SKU in several bins has a list of them.

    Attributes:
        notices: What a user should know about how the file was read, in sentences.
        left_out: How many lines were left out for each reason, which is given in words.
        overflow: By bin, the number of SKUs that are stored there and picked elsewhere.
        quantities: By SKU and address, the stock, where the file gives it.
        descriptions: The description of each SKU that the file describes.
    """

    def __init__(self) -> None:
        self.notices: list[str] = []
        self.sources: list[SourceFile] = []
        self.left_out: Counter[str] = Counter()
        self.overflow: Counter[str] = Counter()
        self.quantities: dict[tuple[str, Location], Quantity] = {}
        self.descriptions: dict[str, str] = {}

    def add(self, sku: str, address: Location) -> None:
        self[sku] = [*addresses_in(self[sku]), address] if sku in self else address


class SkuRow(NamedTuple):
    line: int
    sku: str
    cells: Cells


def read_plan(
    path: FilePath | TableFile,
    layout: Layout | Floor,
    *,
    encoding: str | None = None,
    spelling: Spelling = str,
    today: Mapping[str, Location | list[Location]] | None = None,
    skus: Container[str] | None = None,
) -> Assignment:
    """Read each SKU's location, and check it against the layout's size and capacity.

    Args:
        path: A table with the columns `sku`, `aisle` and `bay`, or `sku` and `location`. A SKU in
            several bins has a row for each, and gets a list of them.
        layout: The warehouse that the plan is for. With a `Floor`, the plan has the codes of bins.
        encoding: The code page of a text file; by default UTF-8, UTF-16 or else Windows-1252.
        spelling: Gives the SKU that a code in the file means, as `Orders.spelling` does.
        today: Locations for the SKUs that the file lists without one.
        skus: The SKUs of the orders. They tell which of several columns has the codes.
    """
    floor = layout if isinstance(layout, Floor) else Floor(layout)
    given = TableFile.of(path, encoding, "plan")
    reader = open_assignment(given, floor, spelling, skus, needs_location=not today)
    return PlanReader(reader, floor, today=today or {}).read()


def open_assignment(
    given: TableFile,
    floor: Floor,
    spelling: Spelling = str,
    skus: Container[str] | None = None,
    needs_location: bool = True,
) -> SkuReader:
    """Open a table of SKUs and their bins, and choose its columns."""
    by_bay, by_code = ("sku", "aisle", "bay"), ("sku", "location")
    role_sets = [by_code, by_bay] if floor.bins else [by_bay]
    expected = f"the columns sku{' and location, or sku' * bool(floor.bins)}, aisle and bay"
    try:
        file = open_file(given, expected, *role_sets, ("sku",))
        reader = SkuReader(file, spelling, skus)
        if floor.bins:
            _use_bins(file, floor)
        # Beside a bin's code, a "Row" or a "Rack" need not be our aisle or bay.
        is_sure = all(0 in file.ranks(role).values() for role in ("aisle", "bay"))
        has_bays = (is_sure or "location" not in file.chosen) and all(map(file.use, by_bay[1:]))
        if needs_location and not has_bays and "location" not in file.chosen:
            if not floor.bins and file.candidates("location"):
                raise file.table.error(
                    "has the codes of bins; say where those are with --locations"
                )
            flags = file.flag("location") if floor.bins else "--aisle-column and --bay-column"
            cause = f"has no header with {expected}, only {listed(file.header)}"
            raise file.table.error(f"{cause}; see {flags}")
    except InputError as error:
        raise PlanError(error.cause, error.file, error.line) from None
    return reader


def _use_bins(file: WarehouseFile, floor: Floor) -> None:
    """Choose the column whose values are bins, whatever the headings say."""
    ranks = file.ranks("location")
    if not file.is_named("location"):
        for n in file.unread:
            if n not in ranks and may_have_bins(file.header[n], file.sample(n), floor.find):
                ranks[n] = math.inf
    matching = with_known_codes(ranks, lambda n: list(set(file.sample(n))), floor.find)
    if matching and all(file.sample(n) == file.sample(matching[0]) for n in matching):
        matching = matching[:1]
    file.use("location", matching or file.candidates("location")[:1])


@dataclass
class PlanReader:
    """Reads a table in which each row gives a SKU a location that has room for it."""

    skus: SkuReader
    floor: Floor
    today: Mapping[str, Location | list[Location]] = field(default_factory=dict, kw_only=True)
    # Whether an aisle and a bay must be those of the row's bin, and blocked bins be empty. Somebody
    # may have edited a plan's aisle and bay, and not its location.
    is_plan: bool = field(default=True, kw_only=True)

    def __post_init__(self) -> None:
        self.file, self._assignment = self.skus.file, Assignment()
        self._held: dict[Location, dict[str, int]] = defaultdict(dict)  # each SKU, with its line
        self._guessed = 0  # SKUs that were given one of several bins of their bay

    def read(self) -> Assignment:
        for row in self._rows():
            with reported_at(self.file.path, row.line, kind=PlanError):
                self._add(row)
        assignment = self._assignment
        assignment.notices, assignment.sources = list(self.file.notices), [self.file.source]
        if self._guessed:
            assignment.notices.append(
                f"{self.file.path} gives the bay of {self._guessed:,} SKUs, but not which of its "
                "bins. They are taken to fill those in turn; a column 'location' would settle it."
            )
        return assignment

    def _rows(self) -> list[SkuRow]:
        rows = []
        for line, cells in self.file.rows():
            sku, description = self.skus.read(cells)
            if sku and description and sku not in self._assignment.descriptions:
                self._assignment.descriptions[sku] = one_line(description)
            rows.append(SkuRow(line, sku, cells))
        return rows

    def _add(self, row: SkuRow) -> None:
        line, sku, cells = row
        if not sku:
            raise InputError("has no SKU")
        if cells["location"] or cells["aisle"] or cells["bay"]:
            choices = [self._addresses(sku, cells)]
        elif sku in self.today:
            layout, current = self.floor.layout, addresses_in(self.today[sku])
            choices = [[at if self.floor.bins else layout.name(layout.index(at))] for at in current]
        else:
            raise InputError(f"SKU {sku!r} has no location")
        for addresses in choices:
            self._assignment.add(sku, self._take(sku, addresses, line))

    def _take(self, sku: str, addresses: list[Location], line: int) -> Location:
        """Put the SKU into the first of the addresses that has room for it."""
        others = [at for at in addresses if sku not in self._held[at]]
        if not others:
            raise InputError(f"SKU {sku!r} is on line {self._held[addresses[0]][sku]} already")
        self._guessed += len(addresses) > 1
        if (address := next(filter(self._has_room, others), None)) is None:
            raise InputError(self._overfull_message(sku, addresses))
        self._held[address][sku] = line
        return address

    def _addresses(self, sku: str, cells: Cells) -> list[Location]:
        """The addresses that the row could mean: several if it names a bay with several bins."""
        floor, aisle, bay = self.floor, cells["aisle"], cells["bay"]
        if cells["location"]:
            if (code := floor.find(cells["location"])) is None:
                raise InputError(floor.unknown(cells["location"]))
            if self.is_plan and aisle and bay and code not in floor.at(aisle, bay):
                raise InputError(f"bin {code!r} is not in aisle {aisle!r}, bay {bay!r}")
            return [code]
        with reported_at(prefix=f"SKU {sku!r} is outside the layout: "):
            return floor.at(aisle, bay)

    def _has_room(self, address: Location) -> bool:
        capacity = self.floor.capacity(address)
        return len(self._held[address]) < capacity or not (capacity or self.is_plan)

    def _overfull_message(self, sku: str, addresses: list[Location]) -> str:
        capacity, first = sum(map(self.floor.capacity, addresses)), addresses[0]
        where = "aisle {}, bay {}".format(*self.floor.aisle_and_bay(first))
        if isinstance(first, str) and len(addresses) == 1:
            where = f"bin {first!r}"
        if not capacity:
            return f"SKU {sku!r} is at {where}, which is blocked"
        cause = f"SKU {sku!r} is over the capacity of {capacity} at {where}"
        for other, line in (held for at in addresses for held in self._held[at].items()):
            return f"{cause}, which has {other!r} from line {line}"
        return cause
