"""Where SKUs are today: from a list of stock, or from the latest lines of an export of orders."""

from collections import Counter
from collections.abc import Mapping

from slaprp.core.files import FilePath
from slaprp.errors import InputError, PlanError
from slaprp.formats.tables import headings
from slaprp.formats.tables.orders import Orders
from slaprp.formats.tables.warehouse.assignments import Assignment, PlanReader, Spelling
from slaprp.formats.tables.warehouse.codes import lookalikes
from slaprp.formats.tables.warehouse.file import WarehouseFile
from slaprp.formats.tables.warehouse.floor import Floor
from slaprp.layout import Location

VAGUE_RANK = len(headings.USUAL["order"]) - 1  # headings that only sometimes mean an order
SKIP_UNKNOWN = "--skip-unknown-bins leaves out such lines, as for reserve storage"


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
    """Give each SKU the bin on its latest line. An overfull bin keeps the SKUs last picked
    there."""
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


class StockReader(PlanReader):
    """Reads today's stock. Unlike a plan, it may list empty bins, repeat a SKU for each lot, and
    have SKUs in blocked bins. With `first_bin`, a SKU's further bins count as `overflow`."""

    def __init__(
        self,
        file: WarehouseFile,
        floor: Floor,
        spelling: Spelling = str,
        skip_unknown: bool = False,
        first_bin: bool = False,
    ) -> None:
        super().__init__(file, floor, spelling, {})
        self._skip_unknown, self._first_bin = skip_unknown, first_bin
        self._overflow_pairs: set[tuple[str, str]] = set()  # (SKU, bin), counted once each

    def _add(self, sku: str, cells: Mapping[str, str], line: int) -> None:
        code, left_out = cells["location"], self._assignment.left_out
        has_address = code or cells["aisle"] or cells["bay"]
        if code and not sku:
            left_out["lines of empty bins left out"] += 1
        elif sku and not has_address and "location" in self._file.chosen:
            left_out["lines without a bin left out"] += 1
        elif code and self._floor.find(code) is None:
            _refuse_unknown(code, self._floor, self._skip_unknown, self._file.path, line)
            left_out["lines of unknown bins left out"] += 1
        elif sku not in self._assignment:
            super()._add(sku, cells, line)
        elif self._assignment[sku] in self._addresses(sku, cells):
            left_out["repeated lines merged"] += 1
        elif code and self._first_bin:
            self._add_overflow(sku, str(self._floor.find(code)))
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

    def _check_aisle_and_bay(self, code: str, aisle: str, bay: str) -> None:
        """Check nothing: another system's aisles need not be spelled like ours."""

    def _has_room(self, address: Location) -> bool:
        return super()._has_room(address) or not self._floor.capacity(address)

    def _overfull_message(self, sku: str, addresses: list[Location]) -> str:
        column = ", or a column 'capacity' in --locations," if self._floor.bins else ""
        cause = super()._overfull_message(sku, addresses)
        return f"{cause}; --capacity{column} makes room for more"


def _refuse_unknown(code: str, floor: Floor, skip: bool, path: FilePath, line: int) -> None:
    if not skip:
        misspelled = lookalikes([code], floor.bins)
        remedy = "spell them alike in both files" if misspelled else SKIP_UNKNOWN
        raise PlanError(f"{floor.unknown(code)}; {remedy}", path, line)
