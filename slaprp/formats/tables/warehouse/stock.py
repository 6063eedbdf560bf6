"""Where SKUs are today: from a list of stock, or from the latest lines of an export of orders."""

from collections import Counter
from collections.abc import Mapping

from slaprp.core.files import FilePath
from slaprp.errors import InputError, PlanError
from slaprp.formats.tables import columns
from slaprp.formats.tables.orders import Orders
from slaprp.formats.tables.warehouse.assignments import Assignment, PlanReader, Spelling
from slaprp.formats.tables.warehouse.codes import lookalikes
from slaprp.formats.tables.warehouse.floor import Floor
from slaprp.formats.tables.warehouse.sheet import Sheet
from slaprp.layout import Location

VAGUE_RANK = len(columns.USUAL["order"]) - 1  # of headings that only at times mean an order
SKIP_UNKNOWN = "--skip-unknown-bins leaves out such lines, as for reserve storage"


def is_export(sheet: Sheet) -> bool:
    """Whether it has order lines. A list of stock may have a column such as `Origin` too."""
    if "location" not in sheet.at:
        return False
    ranks = [columns.rank(sheet.headings[column], "order") for column in sheet.candidates("order")]
    if not any(rank is None or rank < VAGUE_RANK for rank in ranks):
        return False
    seen = set()
    for _, cells in sheet.table.body():
        if (sku := cells[sheet.at["sku"]].strip()) and sku in seen:
            return True
        seen.add(sku)
    return False  # with one line for each SKU, both readings are the same


def from_export(
    orders: Orders, floor: Floor, skip_unknown: bool = False, spelling: Spelling = str
) -> Assignment:
    """Each SKU is where its latest line says. If that overfills a bin, those that were picked
    there last are in it, and the others have left."""
    found, held, latest = Assignment(), Counter[str](), orders.locations
    if not latest:
        cause = "has no column of bins to take today's assignment from"
        raise InputError(f"{cause}; name it with --location-column", orders.sources[0].file)
    displaced = []
    for sku in reversed(latest):  # which is sorted by time
        code = floor.find(latest[sku].code)
        if code is None:
            _refuse_unknown(latest[sku].code, floor, skip_unknown, *latest[sku][1:])
            found.left_out["SKUs in unknown bins left out"] += 1
        elif held[code] >= floor.capacity(code) > 0:
            displaced.append(sku)
        else:
            found[spelling(sku)], held[code] = code, held[code] + 1
    if not found:
        first = next(iter(latest.values()))
        raise PlanError(floor.unknown(first.code), first.file, first.line)
    if displaced:
        found.notices.append(
            f"SKUs whose last bin has since been filled with others ({len(displaced):,}, such as "
            f"{displaced[0]!r}) count as having none. If bins are shared, give their capacity."
        )
    found.notices.append(
        "An export shows only the SKUs that were ordered, so the bins of all others count as free. "
        "Give a list of the stock as --today before the steps are carried out."
    )
    return found


class StockReader(PlanReader):
    """What is there today may list empty bins, list a SKU once for each of its lots, and have SKUs
    in blocked bins. With `first_bin`, a SKU's further bins are its `overflow`."""

    def __init__(
        self,
        sheet: Sheet,
        floor: Floor,
        spelling: Spelling = str,
        skip_unknown: bool = False,
        first_bin: bool = False,
    ) -> None:
        super().__init__(sheet, floor, spelling, {})
        self._skip_unknown, self._first_bin = skip_unknown, first_bin
        self._further: set[tuple[str, str]] = set()  # SKUs with a bin of their overflow

    def _add(self, sku: str, cells: Mapping[str, str], line: int) -> None:
        code, left_out = cells["location"], self._found.left_out
        if code and not sku:
            left_out["lines of empty bins left out"] += 1
        elif sku and not (code or cells["aisle"] or cells["bay"]) and "location" in self._sheet.at:
            left_out["lines without a bin left out"] += 1
        elif code and self._floor.find(code) is None:
            _refuse_unknown(code, self._floor, self._skip_unknown, self._sheet.path, line)
            left_out["lines of unknown bins left out"] += 1
        elif sku not in self._found:
            super()._add(sku, cells, line)
        elif self._found[sku] in self._addresses(sku, cells):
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
        if (sku, code) not in self._further:
            if not self._has_room(code):
                raise InputError(self._overfull(sku, [code]))
            self._further.add((sku, code))
            self._held[code] += 1
            self._found.overflow[code] += 1

    def _compare(self, code: str, aisle: str, bay: str) -> None:
        """Another system's aisles need not be spelled like ours."""

    def _has_room(self, address: Location) -> bool:
        return super()._has_room(address) or not self._floor.capacity(address)

    def _overfull(self, sku: str, addresses: list[Location]) -> str:
        column = ", or a column 'capacity' in --locations," if self._floor.bins else ""
        return f"{super()._overfull(sku, addresses)}; --capacity{column} makes room for more"


def _refuse_unknown(code: str, floor: Floor, skip: bool, path: FilePath, line: int) -> None:
    if not skip:
        remedy = (
            "spell them alike in both files" if lookalikes([code], floor.bins) else SKIP_UNKNOWN
        )
        raise PlanError(f"{floor.unknown(code)}; {remedy}", path, line)
