"""Tables of SKUs and their locations."""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence

from slaprp.core.files import FilePath
from slaprp.errors import InputError, PlanError
from slaprp.formats.tables.found import Source
from slaprp.formats.tables.table import Roles, listed
from slaprp.formats.tables.warehouse.floor import Floor
from slaprp.formats.tables.warehouse.sheet import Sheet, open_sheet
from slaprp.layout import Layout, Location

Spelling = Callable[[str], str]


class Assignment(dict[str, Location]):
    """Each SKU's location or the code of its bin, with `notices` on how the file was read."""

    def __init__(self) -> None:
        self.notices: list[str] = []
        self.sources: list[Source] = []
        self.left_out: Counter[str] = Counter()  # lines, by the reason in words
        self.overflow: Counter[str] = Counter()  # by bin, the SKUs that are not picked from it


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
    sheet = open_assignment(path, floor, encoding, located=not today)
    return PlanReader(sheet, floor, spelling, today or {}).read()


def open_assignment(
    path: FilePath,
    floor: Floor,
    encoding: str | None,
    located: bool = True,
    named: Roles | None = None,
) -> Sheet:
    """Without `located`, a column of SKUs is enough."""
    by_bay, by_code = ("sku", "aisle", "bay"), ("sku", "location")
    headers = [by_code, by_bay] if floor.bins else [by_bay]
    wanted = f"the columns sku{' and location, or sku' * bool(floor.bins)}, aisle and bay"
    try:
        sheet = open_sheet(path, encoding, wanted, *headers, ("sku",), named=named)
        sheet.require("sku")
        coded = sheet.candidates("location")
        if floor.bins:
            matching = [n for n in coded if any(map(floor.find, sheet.sample(n)))]
            sheet.use("location", matching or coded[:1])
        has_bays = all([sheet.use("aisle"), sheet.use("bay")])
        if located and coded and not has_bays and not floor.bins:
            raise sheet.error("has the codes of bins; say where those are with --locations")
        if located and not has_bays and "location" not in sheet.at:
            raise sheet.error(f"has no header with {wanted}, only {listed(sheet.headings)}")
    except InputError as error:
        raise PlanError(error.cause, error.file, error.line) from None
    return sheet


def plan_rows(assignment: Mapping[str, Location], floor: Floor) -> list[Sequence[str | float]]:
    """A header, and a row for each SKU."""
    width = 4 if floor.bins else 3
    rows = [(sku, *floor.aisle_and_bay(at), str(at)) for sku, at in floor.by_location(assignment)]
    return [row[:width] for row in [("sku", "aisle", "bay", "location"), *rows]]


class PlanReader:
    """Each row gives a SKU a location that has room for it."""

    def __init__(
        self, sheet: Sheet, floor: Floor, spelling: Spelling, today: Mapping[str, Location]
    ) -> None:
        self._sheet, self._floor, self._spelling, self._today = sheet, floor, spelling, today
        self._found, self._lines, self._held = Assignment(), dict[str, int](), Counter[Location]()
        self._chosen = 0  # SKUs that were given one of several bins of their bay

    def read(self) -> Assignment:
        for line, cells in self._sheet.rows():
            try:
                self._add(self._spelling(cells["sku"]), cells, line)
            except InputError as error:
                raise PlanError(error.cause, self._sheet.path, line) from None
        found = self._found
        found.notices, found.sources = list(self._sheet.notices), [self._sheet.source]
        if self._chosen:
            found.notices.append(
                f"{self._sheet.path} gives the bay of {self._chosen:,} SKUs, but not which of its "
                "bins. They are taken to fill those in turn; a column 'location' would settle it."
            )
        return found

    def _add(self, sku: str, cells: Mapping[str, str], line: int) -> None:
        if not sku:
            raise InputError("has no SKU")
        if sku in self._lines:
            raise InputError(f"SKU {sku!r} is on line {self._lines[sku]} already")
        addresses = self._addresses(sku, cells)
        self._chosen += len(addresses) > 1
        address = next((at for at in addresses if self._has_room(at)), None)
        if address is None:
            raise InputError(self._overfull(sku, addresses))
        self._found[sku], self._lines[sku] = address, line
        self._held[address] += 1

    def _addresses(self, sku: str, cells: Mapping[str, str]) -> list[Location]:
        """Those that the row could mean."""
        floor, aisle, bay = self._floor, cells["aisle"], cells["bay"]
        if cells["location"]:
            if (code := floor.find(cells["location"])) is None:
                raise InputError(floor.unknown(cells["location"]))
            self._compare(code, aisle, bay)
            return [code]
        if not aisle and not bay:
            if sku not in self._today:
                raise InputError(f"SKU {sku!r} has no location")
            home = self._today[sku]
            return [home if floor.bins else floor.layout.name(floor.layout.index(home))]
        try:
            return floor.at(aisle, bay)
        except InputError as error:
            raise InputError(f"SKU {sku!r} is outside the layout: {error}") from None

    def _compare(self, code: str, aisle: str, bay: str) -> None:
        """Somebody may have edited a plan's aisle and bay, and not its location."""
        if aisle and bay and code not in self._floor.at(aisle, bay):
            raise InputError(f"bin {code!r} is not in aisle {aisle!r}, bay {bay!r}")

    def _has_room(self, address: Location) -> bool:
        return self._held[address] < self._floor.capacity(address)

    def _overfull(self, sku: str, addresses: list[Location]) -> str:
        capacity, first = sum(map(self._floor.capacity, addresses)), addresses[0]
        where = "aisle {}, bay {}".format(*self._floor.aisle_and_bay(first))
        if isinstance(first, str) and len(addresses) == 1:
            where = f"bin {first!r}"
        if not capacity:
            return f"SKU {sku!r} is at {where}, which is blocked"
        cause = f"SKU {sku!r} is over the capacity of {capacity} at {where}"
        for other in (other for other, at in self._found.items() if at in addresses):
            return f"{cause}, which has {other!r} from line {self._lines[other]}"
        return cause
