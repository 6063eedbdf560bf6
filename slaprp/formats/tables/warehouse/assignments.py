"""Reading where SKUs are: from a plan, a list of stock, or the latest lines of an export."""

from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

from slaprp.core.files import FilePath
from slaprp.errors import InputError, PlanError, reported_at
from slaprp.formats.tables import headings
from slaprp.formats.tables.orders import Orders
from slaprp.formats.tables.table import SourceFile, listed
from slaprp.formats.tables.warehouse.codes import lookalikes
from slaprp.formats.tables.warehouse.file import GivenHeadings, WarehouseFile, open_file
from slaprp.formats.tables.warehouse.floor import Floor
from slaprp.layout import Layout, Location

Spelling = Callable[[str], str]  # from a code in a file to the SKU that it means

VAGUE_RANK = len(headings.USUAL["order"]) - 1  # headings that only sometimes mean an order
SKIP_UNKNOWN = "--skip-unknown-bins leaves out such lines, as for reserve storage"


class Assignment(dict[str, Location]):
    """Each SKU's location or the code of its bin, with `notices` on how the file was read."""

    def __init__(self) -> None:
        self.notices: list[str] = []
        self.sources: list[SourceFile] = []
        self.left_out: Counter[str] = Counter()  # lines, by the reason in words
        self.overflow: Counter[str] = Counter()  # by bin, SKUs stored there but picked elsewhere


def read_plan(
    path: FilePath,
    layout: Layout | Floor,
    *,
    encoding: str | None = None,
    spelling: Spelling = str,
    today: Mapping[str, Location] | None = None,
) -> Assignment:
    """Read each SKU's location, and check it against the layout's size and capacity.

    Args:
        path: A table with the columns `sku`, `aisle` and `bay`, or `sku` and `location`.
        layout: The warehouse that the plan is for. With a `Floor`, the plan has the codes of bins.
        encoding: The code page of a text file; by default UTF-8, UTF-16 or else Windows-1252.
        spelling: Gives the SKU that a code in the file means, as `Orders.spelling` does.
        today: Locations for the SKUs that the file lists without one.
    """
    floor = layout if isinstance(layout, Floor) else Floor(layout)
    file = open_assignment(path, floor, encoding, needs_location=not today)
    return PlanReader(file, floor, spelling, today=today or {}).read()


def open_assignment(
    path: FilePath,
    floor: Floor,
    encoding: str | None,
    needs_location: bool = True,
    named: GivenHeadings | None = None,
) -> WarehouseFile:
    """Open a table of SKUs and choose its columns. `named` has the headings that the user gave."""
    by_bay, by_code = ("sku", "aisle", "bay"), ("sku", "location")
    role_sets = [by_code, by_bay] if floor.bins else [by_bay]
    expected = f"the columns sku{' and location, or sku' * bool(floor.bins)}, aisle and bay"
    try:
        file = open_file(path, encoding, expected, *role_sets, ("sku",), given=named)
        file.require("sku")
        code_columns = file.candidates("location")
        if floor.bins:
            matching = [n for n in code_columns if any(map(floor.find, file.sample(n)))]
            file.use("location", matching or code_columns[:1])
        has_bays = all([file.use("aisle"), file.use("bay")])
        if needs_location and code_columns and not has_bays and not floor.bins:
            raise file.table.error("has the codes of bins; say where those are with --locations")
        if needs_location and not has_bays and "location" not in file.chosen:
            raise file.table.error(f"has no header with {expected}, only {listed(file.header)}")
    except InputError as error:
        raise PlanError(error.cause, error.file, error.line) from None
    return file


@dataclass
class PlanReader:
    """Reads a table in which each row gives a SKU a location that has room for it."""

    file: WarehouseFile
    floor: Floor
    spelling: Spelling = str
    today: Mapping[str, Location] = field(default_factory=dict, kw_only=True)
    checks_labels = True  # somebody may have edited a plan's aisle and bay, and not its location

    def __post_init__(self) -> None:
        self._assignment, self._occupancy = Assignment(), Counter[Location]()
        self._lines: dict[str, int] = {}  # the line of each SKU
        self._guessed = 0  # SKUs that were given one of several bins of their bay

    def read(self) -> Assignment:
        for line, cells in self.file.rows():
            with reported_at(self.file.path, line, kind=PlanError):
                self._add(self.spelling(cells["sku"]), cells, line)
        assignment = self._assignment
        assignment.notices, assignment.sources = list(self.file.notices), [self.file.source]
        if self._guessed:
            assignment.notices.append(
                f"{self.file.path} gives the bay of {self._guessed:,} SKUs, but not which of its "
                "bins. They are taken to fill those in turn; a column 'location' would settle it."
            )
        return assignment

    def _add(self, sku: str, cells: Mapping[str, str], line: int) -> None:
        if not sku:
            raise InputError("has no SKU")
        if sku in self._lines:
            raise InputError(f"SKU {sku!r} is on line {self._lines[sku]} already")
        addresses = self._addresses(sku, cells)
        self._guessed += len(addresses) > 1
        address = next((at for at in addresses if self._has_room(at)), None)
        if address is None:
            raise InputError(self._overfull_message(sku, addresses))
        self._assignment[sku], self._lines[sku] = address, line
        self._occupancy[address] += 1

    def _addresses(self, sku: str, cells: Mapping[str, str]) -> list[Location]:
        """The addresses that the row could mean: several if it names a bay with several bins."""
        floor, aisle, bay = self.floor, cells["aisle"], cells["bay"]
        if cells["location"]:
            if (code := floor.find(cells["location"])) is None:
                raise InputError(floor.unknown(cells["location"]))
            if self.checks_labels and aisle and bay and code not in floor.at(aisle, bay):
                raise InputError(f"bin {code!r} is not in aisle {aisle!r}, bay {bay!r}")
            return [code]
        if not aisle and not bay:
            if sku not in self.today:
                raise InputError(f"SKU {sku!r} has no location")
            current = self.today[sku]
            return [current if floor.bins else floor.layout.name(floor.layout.index(current))]
        with reported_at(prefix=f"SKU {sku!r} is outside the layout: "):
            return floor.at(aisle, bay)

    def _has_room(self, address: Location) -> bool:
        return self._occupancy[address] < self.floor.capacity(address)

    def _overfull_message(self, sku: str, addresses: list[Location]) -> str:
        capacity, first = sum(map(self.floor.capacity, addresses)), addresses[0]
        where = "aisle {}, bay {}".format(*self.floor.aisle_and_bay(first))
        if isinstance(first, str) and len(addresses) == 1:
            where = f"bin {first!r}"
        if not capacity:
            return f"SKU {sku!r} is at {where}, which is blocked"
        cause = f"SKU {sku!r} is over the capacity of {capacity} at {where}"
        for other in (other for other, at in self._assignment.items() if at in addresses):
            return f"{cause}, which has {other!r} from line {self._lines[other]}"
        return cause


def is_export(file: WarehouseFile) -> bool:
    """Whether the file has order lines, rather than stock with a column such as `Origin`."""
    if "location" not in file.chosen:
        return False
    ranks = [headings.rank(file.header[column], "order") for column in file.candidates("order")]
    if not any(rank is None or rank < VAGUE_RANK for rank in ranks):
        return False
    seen = set()
    for _, cells in file.table.body():
        if (sku := cells[file.chosen["sku"]].strip()) and sku in seen:
            return True
        seen.add(sku)
    return False  # with one line for each SKU, both readings are the same


def from_export(
    orders: Orders, floor: Floor, skip_unknown: bool = False, spelling: Spelling = str
) -> Assignment:
    """Give each SKU the bin on its latest line. An overfull bin keeps its last picked SKUs."""
    assignment, occupancy, latest = Assignment(), Counter[str](), orders.locations
    if not latest:
        cause = "has no column of bins to take today's assignment from"
        raise InputError(f"{cause}; name it with --location-column", orders.sources[0].file)
    displaced = []
    for sku in reversed(latest):  # which is sorted by time
        code = floor.find(latest[sku].code)
        if code is None:
            _refuse_unknown(latest[sku].code, floor, skip_unknown, *latest[sku][1:])
            assignment.left_out["SKUs in unknown bins left out"] += 1
        elif occupancy[code] >= floor.capacity(code) > 0:
            displaced.append(sku)
        else:
            assignment[spelling(sku)], occupancy[code] = code, occupancy[code] + 1
    if not assignment:
        first = next(iter(latest.values()))
        raise PlanError(floor.unknown(first.code), first.file, first.line)
    if displaced:
        assignment.notices.append(
            f"SKUs whose last bin has since been filled with others ({len(displaced):,}, such as "
            f"{displaced[0]!r}) count as having none. If bins are shared, give their capacity."
        )
    assignment.notices.append(
        "An export shows only the SKUs that were ordered, so the bins of all others count as free. "
        "Give a list of the stock as --today before the steps are carried out."
    )
    return assignment


@dataclass
class StockReader(PlanReader):
    """Reads today's stock. Unlike a plan, it may list empty bins, repeat a SKU for each lot, and
    have SKUs in blocked bins. With `first_bin`, a SKU's further bins count as `overflow`."""

    skip_unknown: bool = False
    first_bin: bool = False
    _overflow_pairs: set[tuple[str, str]] = field(default_factory=set, init=False)  # (SKU, bin)
    checks_labels = False  # another system's aisles need not be spelled like ours

    def _add(self, sku: str, cells: Mapping[str, str], line: int) -> None:
        code, left_out = cells["location"], self._assignment.left_out
        has_address = code or cells["aisle"] or cells["bay"]
        if code and not sku:
            left_out["lines of empty bins left out"] += 1
        elif sku and not has_address and "location" in self.file.chosen:
            left_out["lines without a bin left out"] += 1
        elif code and self.floor.find(code) is None:
            _refuse_unknown(code, self.floor, self.skip_unknown, self.file.path, line)
            left_out["lines of unknown bins left out"] += 1
        elif sku not in self._assignment:
            super()._add(sku, cells, line)
        elif self._assignment[sku] in self._addresses(sku, cells):
            left_out["repeated lines merged"] += 1
        elif code and self.first_bin:
            self._add_overflow(sku, str(self.floor.find(code)))
            left_out["lines of further bins, which stay as they are"] += 1
        else:
            flag = ", or list that one first and give --first-bin" if code else ""
            raise InputError(
                f"SKU {sku!r} is on line {self._lines[sku]} already, at another location; "
                f"keep only the one that it is picked from{flag}"
            )

    def _add_overflow(self, sku: str, code: str) -> None:
        if (sku, code) not in self._overflow_pairs:
            if not self._has_room(code):
                raise InputError(self._overfull_message(sku, [code]))
            self._overflow_pairs.add((sku, code))
            self._occupancy[code] += 1
            self._assignment.overflow[code] += 1

    def _has_room(self, address: Location) -> bool:
        return super()._has_room(address) or not self.floor.capacity(address)

    def _overfull_message(self, sku: str, addresses: list[Location]) -> str:
        column = ", or a column 'capacity' in --locations," if self.floor.bins else ""
        cause = super()._overfull_message(sku, addresses)
        return f"{cause}; --capacity{column} makes room for more"


def _refuse_unknown(code: str, floor: Floor, skip: bool, path: FilePath, line: int) -> None:
    if not skip:
        misspelled = lookalikes([code], floor.bins)
        remedy = "spell them alike in both files" if misspelled else SKIP_UNKNOWN
        raise PlanError(f"{floor.unknown(code)}; {remedy}", path, line)
