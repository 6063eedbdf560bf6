"""The orders that were read: each file's, and all of them merged into one list by their dates."""

import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from itertools import chain
from pathlib import Path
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

# The share of the order numbers in two files whose lines must agree for the files to overlap.
MIN_AGREEING = 0.8  # lower merges the orders of two shops; higher needs a flag for edited orders
REUSED_AFTER = timedelta(days=7)  # a number that comes back after this long was given out again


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


def merge(files: list[Readings], same_number: str | None) -> RawOrders:
    """Join the files. Ambiguous dates are an error only if they affect the orders' sequence."""
    samples = [next(iter(readings.values())) for readings in files]
    _check_alike(samples)
    errors = [raw.date_error for raw in samples if raw.date_error]  # the same in every reading
    # A file whose dates can be read in just one way shows how to read others with its headings.
    settled = {next(iter(readings)) for readings in files if len(readings) == 1} - {""}
    headers = {
        tuple(c.heading for c in raw.sources[0].columns if c.role not in ("unit", "description"))
        for raw in samples
        if raw.dates
    }
    date_orders = ["dmy", "mdy"] if errors else ["dmy"]
    if len(settled) == len(headers) == 1:
        date_orders = list(settled)
    results = []
    for date_order in date_orders:
        read = [file.get(date_order, sample) for file, sample in zip(files, samples, strict=True)]
        results.append(_sorted_by_date(_joined(read, same_number)))
    if (results[0].ids, results[0].orders) != (results[-1].ids, results[-1].orders):
        raise errors[0]
    # Twelve days in a row are likelier than the same day of twelve months.
    return min(results, key=lambda raw: raw.dates[-1] - raw.dates[0] if raw.dates else timedelta())


def _check_alike(files: list[RawOrders]) -> None:
    filled = [file for file in files if file.orders]
    tables = [file.sources[0].file for file in filled if file.sources[0].columns]
    dated = [file.sources[0].file for file in filled if file.dates]
    for file in filled:
        name, columns = file.sources[0]
        if tables and not columns:
            raise InputError(f"has no order and SKU columns, unlike {tables[0]}", name)
        if dated and not file.dates:
            remedy = "give --date-column none to take the files in the sequence given"
            raise InputError(f"has no dates, unlike {dated[0]}; {remedy}", name)


def _joined(files: list[RawOrders], same_number: str | None) -> RawOrders:
    if len(files) == 1:
        return files[0]
    joined = RawOrders()
    positions: dict[str, int] = {}  # in `joined`, of the latest order with each number
    for n, file in enumerate(files):
        joined.sources += file.sources
        joined.notices += file.notices
        joined.left_out += file.left_out
        joined.aliases |= file.aliases
        joined.descriptions |= file.descriptions
        joined.in_several_bins += file.in_several_bins
        joined.location_error = joined.location_error or file.location_error
        for sku, (time, location) in file.locations.items():
            if sku not in joined.locations or time >= joined.locations[sku][0]:
                joined.locations[sku] = time, location
        if file.sources[0].columns:
            _add_orders(joined, file, positions, same_number)
        elif same_number != "separate" and file.orders in (other.orders for other in files[:n]):
            joined.left_out[OVERLAP] += sum(map(len, file.orders))  # the same baskets again
        else:
            joined.orders += file.orders
            joined.quantities += [[]] * len(file.orders)
            joined.ids += [f"{n + 1}:{line}" for line in file.ids]
    return joined


def _add_orders(
    joined: RawOrders, file: RawOrders, positions: dict[str, int], same_number: str | None
) -> None:
    name = Path(file.sources[0].file).name
    shared = {n: positions[number] for n, number in enumerate(file.ids) if number in positions}
    if shared:
        same = _are_same_orders(joined, file, shared, same_number)
        outcome = "mean the same orders" if same else "mean other orders"
        joined.notices.append(
            f"{name}: order numbers that an earlier file has too ({len(shared):,}) were taken to "
            f"{outcome}; see --same-number."
        )
        shared = shared if same else {}
    for order, number in enumerate(file.ids):
        quantities = file.quantities[order] if file.quantities else []
        if order in shared:
            skus, position = file.orders[order], shared[order]
            new = _new_lines(skus, joined.orders[position])
            joined.left_out[OVERLAP] += len(skus) - len(new)
            joined.orders[position] = joined.orders[position] + [skus[line] for line in new]
            if new:
                earlier = joined.quantities[position]
                known = earlier and quantities
                joined.quantities[position] = known and earlier + [quantities[n] for n in new]
            if file.dates:
                joined.dates[position] = min(joined.dates[position], file.dates[order])
        else:
            positions[number] = len(joined.orders)
            joined.orders.append(file.orders[order])
            joined.quantities.append(quantities)
            joined.ids.append(number)
            joined.dates += file.dates[order : order + 1]


def _new_lines(skus: list[str], earlier: list[str]) -> list[int]:
    """The lines of an order that an earlier file lacks, which has the lines `earlier`."""
    unmatched, new = Counter(earlier), []
    for line, sku in enumerate(skus):
        unmatched[sku] -= 1
        if unmatched[sku] < 0:
            new.append(line)
    return new


def _are_same_orders(
    joined: RawOrders, file: RawOrders, shared: dict[int, int], stated: str | None
) -> bool:
    """Whether numbers that an earlier file has too mean the same orders, as when exports overlap.

    They do not if the files come from two shops, or if the numbers start again each year.
    """
    if stated:
        return stated == "merge"
    time_apart = {
        order: abs(file.dates[order] - joined.dates[position]) if file.dates else timedelta()
        for order, position in shared.items()
    }
    if min(time_apart.values()) > REUSED_AFTER:
        return False
    differing = []
    for order, position in shared.items():
        new, old = set(file.orders[order]), set(joined.orders[position])
        # An export that is split into files at some line or hour divides the order there.
        at_boundary = order in (0, len(file.ids) - 1) and len(shared) <= 2 < len(file.ids)
        if time_apart[order] > REUSED_AFTER or not (new <= old or old <= new or at_boundary):
            differing.append(order)
    if len(differing) <= (1 - MIN_AGREEING) * len(shared):
        return True
    cause = f"order {file.ids[differing[0]]!r} is in an earlier file too, with other SKUs or dates"
    remedy = "give --same-number merge if it is one order, or --same-number separate if it is two"
    raise InputError(f"{cause}; {remedy}", file.sources[0].file)


def _sorted_by_date(raw: RawOrders) -> RawOrders:
    """Orders with equal dates keep the sequence of the files."""
    if raw.dates:
        sequence = sorted(range(len(raw.dates)), key=raw.dates.__getitem__)
        raw.orders = [raw.orders[n] for n in sequence]
        raw.quantities = raw.quantities and [raw.quantities[n] for n in sequence]
        raw.ids = [raw.ids[n] for n in sequence]
        raw.dates = [raw.dates[n] for n in sequence]
    return raw
