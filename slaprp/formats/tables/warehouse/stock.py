"""Reading today's stock: from a list of it, or from the latest lines of an export."""

from collections import Counter, defaultdict
from collections.abc import Container
from dataclasses import dataclass

from slaprp.core.files import FilePath
from slaprp.errors import InputError, PlanError
from slaprp.formats.tables import headings
from slaprp.formats.tables.numbers import (
    EMPTY,
    NO_NUMBER,
    UNKNOWN,
    Quantity,
    is_number,
    sign,
    total,
)
from slaprp.formats.tables.options import TableFile
from slaprp.formats.tables.orders import Orders
from slaprp.formats.tables.orders.details import variant_notice
from slaprp.formats.tables.warehouse.assignments import (
    Assignment,
    PlanReader,
    SkuRow,
    open_assignment,
)
from slaprp.formats.tables.warehouse.codes import Spelling, lookalikes
from slaprp.formats.tables.warehouse.file import WarehouseFile
from slaprp.formats.tables.warehouse.floor import Floor
from slaprp.layout import Layout, Location

VAGUE_RANK = len(headings.USUAL["order"]) - 1  # headings that only sometimes mean an order
AVAILABLE_RANK = 2  # headings of the stock that is not reserved, which may be 0 in a full bin
SKIP_UNKNOWN = "--skip-unknown-bins leaves out such lines, as for reserve storage"
NO_STOCK = "lines without stock left out (quantity zero or less)"


def read_stock(
    path: FilePath | TableFile,
    layout: Layout | Floor,
    *,
    encoding: str | None = None,
    spelling: Spelling = str,
    skus: Container[str] | None = None,
    skip_unknown_bins: bool = False,
) -> Assignment:
    """Read where SKUs are stored, as the argument `today` of `plan` takes it.

    Unlike a plan, a list of stock may have empty bins, a row for each lot, rows whose quantity is
    zero, and SKUs in blocked bins.

    Args:
        path: A table with the columns `sku` and `location`, or `sku`, `aisle` and `bay`.
        layout: The warehouse. With a `Floor`, the result has the codes of bins.
        encoding: The code page of a text file; by default UTF-8, UTF-16 or else Windows-1252.
        spelling: Gives the SKU that a code in the file means, as `Orders.spelling` does.
        skus: The SKUs of the orders. They tell which of several columns has the codes.
        skip_unknown_bins: Whether to leave out the rows of bins that the floor lacks.
    """
    floor = layout if isinstance(layout, Floor) else Floor(layout)
    reader = open_assignment(TableFile.of(path, encoding, "today"), floor, spelling, skus)
    return StockReader(reader, floor, skip_unknown_bins, is_plan=False).read()


@dataclass
class StockReader(PlanReader):
    """Reads a list of stock, or a plan in the shape of one.

    Attributes:
        skip_unknown: Whether to leave out the rows of bins that the floor lacks.
        first_bin: Whether a SKU is picked from its first bin alone. The others are `overflow`.
        has_overflow_room: False if the floor's capacities already lack the room of the overflow.
    """

    skip_unknown: bool = False
    first_bin: bool = False
    has_overflow_room: bool = True

    def _rows(self) -> list[SkuRow]:
        """One row for each SKU in each bin. Its `quantity` is that of all its lots."""
        file, left_out = self.file, self._assignment.left_out
        if file.use("quantity", self._quantity_columns()):
            units = [n for n in file.ranks("unit") if not any(map(is_number, file.sample(n)))]
            file.use("unit", units[:1])
        file.use_first("description")
        lots: dict[tuple[str, ...], list[SkuRow]] = defaultdict(list)
        for row in super()._rows():
            code, labels = row.cells["location"], (row.cells["aisle"], row.cells["bay"])
            if not row.sku and (code or (any(labels) and not self.is_plan)):
                left_out["lines of empty bins left out"] += 1
            elif row.sku and not code and not any(labels) and "location" in file.chosen:
                left_out["lines without a bin left out"] += 1
            else:
                lots[row.sku, *([self.floor.find(code) or code] if code else labels)].append(row)
        kept = [own for own in lots.values() if self._has_stock(own)]
        if without := sum(map(len, lots.values())) - sum(map(len, kept)):
            left_out[NO_STOCK] = without
            self._warn_of_zeros(any(kept))
        self._warn_of_variants([row for own in kept for row in own])
        self._lots = {own[0].line: len(own) for own in kept}
        return [own[0] for own in kept]

    def _quantity_columns(self) -> list[int]:
        """The likeliest of those with numbers. "Available" may also be yes or no."""
        file, ranks = self.file, self.file.ranks("quantity")

        def has_numbers(column: int) -> bool:
            texts = file.sample(column)
            return 2 * sum(sign(text) == NO_NUMBER for text in texts) < len(texts)

        tied = headings.best(
            {n: ranks[n] for n in ranks if file.is_named("quantity") or has_numbers(n)}
        )
        return tied[:1] if all(file.sample(n) == file.sample(tied[0]) for n in tied) else tied

    def _has_stock(self, lots: list[SkuRow]) -> bool:
        """Whether the lots of a SKU in one bin add up to anything. The first gets their sum."""
        texts = [row.cells["quantity"] for row in lots]
        signs = [EMPTY if UNKNOWN.fullmatch(text) else sign(text) for text in texts]
        if NO_NUMBER in signs:
            line, _, cells = lots[signs.index(NO_NUMBER)]
            cause = f"the quantity {cells['quantity'][:40]!r} is not a number"
            raise PlanError(f"{cause}; see {self.file.flag('quantity')}", self.file.path, line)
        cells = lots[0].cells
        if EMPTY in signs:  # an unknown amount
            cells["quantity"] = ""
            return True
        held = total(
            [Quantity(row.cells["quantity"], row.cells["unit"]) for row in lots], signed=True
        )
        cells["quantity"], cells["unit"] = held or ("", "")
        return held is not None

    def _warn_of_zeros(self, has_any_stock: bool) -> None:
        file = self.file
        heading, remedy = file.heading("quantity"), file.flag("quantity", "none")
        if not has_any_stock:
            cause = f"has no stock, as nothing under {heading!r} is above zero"
            raise PlanError(f"{cause}; {remedy} ignores the column", file.path)
        if headings.rank(heading, "stock") == AVAILABLE_RANK and not file.is_named("quantity"):
            file.notices.append(
                f"Bins with nothing under {heading!r} in {file.path} count as empty. If they may "
                f"hold reserved stock, export the quantity on hand, or give {remedy}."
            )

    def _warn_of_variants(self, rows: list[SkuRow]) -> None:
        file, sku_on = self.file, {row.line: row.sku for row in rows}
        for column in set(file.unread).intersection(headings.ranked(file.header, "variant")):
            pairs = {(sku_on.get(line), cells[column].strip()) for line, cells in file.table.body()}
            counts = Counter(sku for sku, variant in pairs if sku and variant)
            if split := sorted(sku for sku, count in counts.items() if count > 1):
                notice = variant_notice(split, file.heading("sku"), file.header[column])
                file.notices.append(f"{file.path}: {notice}")

    def _add(self, row: SkuRow) -> None:
        (line, sku, cells), assignment = row, self._assignment
        code, lines = cells["location"], self._lots[line]
        if not sku:
            raise InputError("has no SKU")
        if not (code or cells["aisle"] or cells["bay"]):
            raise InputError(f"SKU {sku!r} has no location")
        if code and self.floor.find(code) is None:
            _refuse_unknown(code, self.floor, self.skip_unknown, self.file.path, line)
            assignment.left_out["lines of unknown bins left out"] += lines
            return
        addresses = self._addresses(sku, cells)
        if self.first_bin and sku in assignment and assignment[sku] not in addresses:
            if not self.floor.bins:
                raise InputError(
                    f"SKU {sku!r} has a second location; --first-bin needs --locations"
                )
            if self.has_overflow_room:
                assignment.overflow[str(self._take(sku, addresses, line))] += 1
            assignment.left_out["lines of further bins, which stay as they are"] += lines
            return
        if not any(sku in self._held[at] for at in addresses):
            assignment.add(sku, address := self._take(sku, addresses, line))
            lines -= 1
            if cells["quantity"]:
                assignment.quantities[sku, address] = Quantity(cells["quantity"], cells["unit"])
        if lines:
            assignment.left_out["repeated lines merged"] += lines

    def _overfull_message(self, sku: str, addresses: list[Location]) -> str:
        cause = super()._overfull_message(sku, addresses)
        column = ", or a column 'capacity' in --locations," if self.floor.bins else ""
        return cause if self.is_plan else f"{cause}; --capacity{column} makes room for more"


def is_export(file: WarehouseFile) -> bool:
    """Whether the file has order lines, rather than stock with a column such as `Origin`."""
    if "location" not in file.chosen:
        return False
    ranks = [headings.rank(file.header[column], "order") for column in file.candidates("order")]
    if not any(rank is None or rank < VAGUE_RANK for rank in ranks):
        return False
    # A list of stock may name the order that a few of its lots are reserved for.
    rows = len(file.sample(file.chosen["sku"]))
    if all(10 * len(file.sample(column)) < rows for column in file.candidates("order")):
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
    if several := orders.in_several_bins:
        assignment.notices.append(
            f"SKUs that were picked from several bins ({len(several):,}, such as {several[0]!r}) "
            "count as being in the latest alone. A list of the stock can give them all. If another "
            "column tells such articles apart, name both, as in --sku-column model,size."
        )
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


def _refuse_unknown(code: str, floor: Floor, skip: bool, path: FilePath, line: int) -> None:
    if not skip:
        misspelled = lookalikes([code], floor.bins)
        remedy = "spell them alike in both files" if misspelled else SKIP_UNKNOWN
        raise PlanError(f"{floor.unknown(code)}; {remedy}", path, line)
