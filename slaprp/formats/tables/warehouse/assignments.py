"""Reading a plan: a table of SKUs with their locations or bins."""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence

from slaprp.core.files import FilePath
from slaprp.errors import InputError, PlanError, reported_at
from slaprp.formats.tables.sources import SourceFile
from slaprp.formats.tables.table import listed
from slaprp.formats.tables.warehouse.file import GivenHeadings, WarehouseFile, open_file
from slaprp.formats.tables.warehouse.floor import Floor
from slaprp.layout import Layout, Location

Spelling = Callable[[str], str]  # from a code in a file to the SKU that it means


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
    return PlanReader(file, floor, spelling, today or {}).read()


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


def plan_rows(assignment: Mapping[str, Location], floor: Floor) -> list[Sequence[str | float]]:
    """A header, and a row for each SKU."""
    width = 4 if floor.bins else 3
    rows = [(sku, *floor.aisle_and_bay(at), str(at)) for sku, at in floor.by_location(assignment)]
    return [row[:width] for row in [("sku", "aisle", "bay", "location"), *rows]]


class PlanReader:
    """Reads a table in which each row gives a SKU a location that has room for it."""

    def __init__(
        self, file: WarehouseFile, floor: Floor, spelling: Spelling, today: Mapping[str, Location]
    ) -> None:
        self._file, self._floor, self._spelling, self._today = file, floor, spelling, today
        self._assignment, self._occupancy = Assignment(), Counter[Location]()
        self._lines: dict[str, int] = {}  # the line of each SKU
        self._guessed = 0  # SKUs that were given one of several bins of their bay

    def read(self) -> Assignment:
        for line, cells in self._file.rows():
            with reported_at(self._file.path, line, kind=PlanError):
                self._add(self._spelling(cells["sku"]), cells, line)
        assignment = self._assignment
        assignment.notices, assignment.sources = list(self._file.notices), [self._file.source]
        if self._guessed:
            assignment.notices.append(
                f"{self._file.path} gives the bay of {self._guessed:,} SKUs, but not which of its "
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
        floor, aisle, bay = self._floor, cells["aisle"], cells["bay"]
        if cells["location"]:
            if (code := floor.find(cells["location"])) is None:
                raise InputError(floor.unknown(cells["location"]))
            self._check_aisle_and_bay(code, aisle, bay)
            return [code]
        if not aisle and not bay:
            if sku not in self._today:
                raise InputError(f"SKU {sku!r} has no location")
            current = self._today[sku]
            return [current if floor.bins else floor.layout.name(floor.layout.index(current))]
        with reported_at(prefix=f"SKU {sku!r} is outside the layout: "):
            return floor.at(aisle, bay)

    def _check_aisle_and_bay(self, code: str, aisle: str, bay: str) -> None:
        """Somebody may have edited a plan's aisle and bay, and not its location."""
        if aisle and bay and code not in self._floor.at(aisle, bay):
            raise InputError(f"bin {code!r} is not in aisle {aisle!r}, bay {bay!r}")

    def _has_room(self, address: Location) -> bool:
        return self._occupancy[address] < self._floor.capacity(address)

    def _overfull_message(self, sku: str, addresses: list[Location]) -> str:
        capacity, first = sum(map(self._floor.capacity, addresses)), addresses[0]
        where = "aisle {}, bay {}".format(*self._floor.aisle_and_bay(first))
        if isinstance(first, str) and len(addresses) == 1:
            where = f"bin {first!r}"
        if not capacity:
            return f"SKU {sku!r} is at {where}, which is blocked"
        cause = f"SKU {sku!r} is over the capacity of {capacity} at {where}"
        for other in (other for other, at in self._assignment.items() if at in addresses):
            return f"{cause}, which has {other!r} from line {self._lines[other]}"
        return cause
