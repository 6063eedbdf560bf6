"""The orders that were read: as a file has them, and as `read_orders` returns them."""

import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import datetime
from itertools import chain
from typing import NamedTuple

from slaprp.errors import InputError
from slaprp.formats.tables.numbers import Quantity, total
from slaprp.formats.tables.table import SourceFile, listed

INVISIBLE = str.maketrans("\xa0\u202f", "  ", "\xad\u200b\u200e\u200f\u2060\ufeff")

# The reasons for leaving out a line, as `Orders.left_out` gives them.
RETURNS = "returns left out (quantity zero or less)"
INCOMPLETE = "incomplete lines left out"
RECEIPTS = "receipts left out (quantity zero or more)"
TITLES = "titles, totals and rows without an order or a SKU left out"
UNWANTED = "lines left out by --where"
CANCELLED = "cancelled lines left out"
NOT_SHIPPED = "lines that need no shipping left out"
OVERLAP = "lines that an earlier file has too left out"


class BinReference(NamedTuple):
    """A bin's code, and the line of an export that gives it."""

    code: str
    file: str
    line: int


@dataclass
class RawOrders:
    """The orders of one or more files, before repeated lines and spellings are merged."""

    orders: list[list[str]] = field(default_factory=list)
    ids: list[str] = field(default_factory=list)
    # The cell of each line of `orders`, or nothing for an order whose file has no quantities.
    quantities: list[list[Quantity]] = field(default_factory=list)
    descriptions: dict[str, str] = field(default_factory=dict)  # by SKU
    in_several_bins: list[str] = field(default_factory=list)  # SKUs, if there is a column of bins
    dates: list[datetime] = field(default_factory=list)  # in UTC unless a zone is named; or empty
    # For each SKU, the time in seconds of its latest line, and that line's bin.
    locations: dict[str, tuple[float, BinReference]] = field(default_factory=dict)
    location_error: InputError | None = None  # raised only if someone asks for the locations
    date_error: InputError | None = None  # raised only if it affects the sequence of the orders
    aliases: dict[str, str] = field(default_factory=dict)  # from "[A-1] Mug" to "A-1"
    left_out: Counter[str] = field(default_factory=Counter)
    sources: list[SourceFile] = field(default_factory=list)
    notices: list[str] = field(default_factory=list)


# A file's orders under each date order, such as "dmy", that fits. Without dates the key is "".
Readings = dict[str, RawOrders]


class Orders(list[list[str]]):
    """A list of each order's SKUs, from the earliest order to the latest. `read_orders` makes it.

    Attributes:
        skus: Every SKU, in the sequence in which the orders first ask for them.
        ids: Each order's number. A basket has its line, as `12` or, in the second file, `2:12`.
        dates: Each order's `datetime` by its export's clock, or `None` if there are no dates.
        descriptions: The description of each SKU that the files describe.
        in_several_bins: The SKUs whose lines in one file name different bins.
        lines: How many order lines the files have.
        returns: The lines left out for a quantity of zero or less.
        incomplete: The lines left out for an empty cell.
        repeats: The lines merged into an earlier one of the same order and SKU.
        left_out: How many lines were left out for each reason, which is given in words.
        columns: The heading of each column that was used, in the first file.
        sources: Each `file` with its `columns`, which have a `role`, a `heading` and a `sample`.
        notices: What a user should know about how the file was read, in sentences.
    """

    def __init__(self, found: RawOrders, merge_case: bool = False) -> None:
        self.ids, self._aliases = found.ids, found.aliases
        self.dates: list[datetime | None] = [date.replace(tzinfo=None) for date in found.dates]
        self.dates = self.dates or [None] * len(found.orders)
        self.sources, self.notices = found.sources, found.notices
        self.columns = {column.role: column.heading for column in found.sources[0].columns}
        self.left_out = dict(+found.left_out)
        self._locations, self._location_error = found.locations, found.location_error
        self._merge_case, self._spelling = merge_case, dict[str, str]()
        codes = list(dict.fromkeys(chain.from_iterable(found.orders)))
        for code in codes:
            self._spelling.setdefault(self._key(code), code)
        orders: Iterable[Iterable[str]] = found.orders
        if len(self._spelling) < len(codes):
            spelled = {code: self._spelling[self._key(code)] for code in codes}
            orders = (map(spelled.__getitem__, order) for order in orders)
        super().__init__(list(dict.fromkeys(order)) for order in orders)
        self.skus = list(dict.fromkeys(chain.from_iterable(self)))
        self._quantities, self._lines = found.quantities, found.orders if found.quantities else []
        self.descriptions = {self.spelling(sku): text for sku, text in found.descriptions.items()}
        self.in_several_bins = list(dict.fromkeys(map(self.spelling, found.in_several_bins)))
        kept = sum(map(len, found.orders))
        self.lines, self.repeats = kept + found.left_out.total(), kept - sum(map(len, self))
        self.returns, self.incomplete = found.left_out[RETURNS], found.left_out[INCOMPLETE]
        self.notices += _notices_on_codes(codes, merge_case)

    @property
    def locations(self) -> dict[str, BinReference]:
        """The bin on each SKU's latest line, as `code`, `file` and `line`.

        Without a column of bins the result is empty. If several columns could be the one, this
        raises an `InputError`.
        """
        if self._location_error:
            raise self._location_error
        by_time = sorted(self._locations.items(), key=lambda item: item[1][0])
        return {self.spelling(sku): latest for sku, (_, latest) in by_time}

    def quantities(self, order: int) -> dict[str, Quantity]:
        """How much the order with this index asks for of each SKU, if its file says so.

        A quantity has a `number` and a `unit`, both as text. Repeated lines are added up.
        """
        cells = defaultdict(list)
        if self._quantities and self._quantities[order]:
            for code, cell in zip(self._lines[order], self._quantities[order], strict=True):
                cells[self.spelling(code)].append(cell)
        return {sku: quantity for sku, own in cells.items() if (quantity := total(own))}

    def spelling(self, code: str) -> str:
        """The SKU that a code in another file means, after the same merging of spellings."""
        code = self._aliases.get(code, code)
        return self._spelling.get(self._key(code), code)

    def _key(self, code: str) -> str:
        """A form of the code that is equal for all codes that look the same."""
        code = unicodedata.normalize("NFC", code.translate(INVISIBLE))
        return code.lower() if self._merge_case else code


def _notices_on_codes(codes: list[str], merged: bool) -> list[str]:
    spellings = defaultdict(list)
    for code in codes:
        spellings[code.lower()].append(code)
    notices, groups = [], list(spellings.values())
    if case_variants := [group for group in groups if len(group) > 1]:
        outcome = "were merged" if merged else "are kept apart; --merge-case merges them"
        example = " and ".join(map(repr, case_variants[0][:2]))
        notices.append(
            f"Codes that differ only in case ({len(case_variants):,}, such as {example}) {outcome}."
        )
    if rounded := [group[0] for group in groups if re.fullmatch(r"\d[.,]\d+E\+\d\d", group[0])]:
        notices.append(f"A spreadsheet seems to have rounded some codes: {listed(rounded, 3)}.")
    numbers = {group[0] for group in groups if group[0].isdigit()}
    if padded := sorted(code for code in numbers if code[0] == "0" and code.lstrip("0") in numbers):
        example = f"{padded[0]!r} and {padded[0].lstrip('0')!r}"
        notices.append(
            f"Codes that differ only in leading zeros ({len(padded):,}, such as {example}) are "
            "kept apart. A spreadsheet may have dropped the zeros."
        )
    return notices
