"""Orders from a table with a header, which has a row for each SKU in each order.

A *wide* table has one row for a whole order, as WooCommerce's plugins write it. Such a table is
first given a row for each line.
"""

import json
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import TypeVar

import numpy as np

from slaprp.errors import InputError
from slaprp.formats.tables import delimited, headings
from slaprp.formats.tables.cells import CODE_AND_NAME
from slaprp.formats.tables.delimited import Row
from slaprp.formats.tables.orders import bin_column, date_column, details, filters, key_columns
from slaprp.formats.tables.orders.export import Export, ReadOptions
from slaprp.formats.tables.orders.orders import INCOMPLETE, TITLES, RawOrders
from slaprp.formats.tables.table import InputTable, SourceColumn, SourceFile

COLUMN_TESTS = (
    filters.may_rule_out_rows,
    filters.may_be_quantity,
    date_column.may_be_date,
    details.may_be_variant,
)
PLACEHOLDER = re.compile(r"#(N/A|NV|REF!|VALUE!|WERT!)|NULL|\\N|None|False")
NUMBER = re.compile(r"\d{1,3}")
PACKED = re.compile(r"(lineitems?|orderitems?)\d*")  # the heading of cells with several fields
FIELD = r"(?:^|\|)\s*{}\s*[:=]([^|]*)"  # name:Mug|sku:AX-1|quantity:2

Item = tuple[str, str]  # a SKU and its quantity
Value = TypeVar("Value")


def read_lines(table: InputTable, options: ReadOptions) -> dict[str, RawOrders]:
    """Read a table of order lines, under each date order that fits. The orders are not sorted."""
    if not headings.find(table.header, "sku", options.named.get("sku")):
        table = _wide_as_lines(table)
    export = Export(table, options, [*COLUMN_TESTS, bin_column.column_test(options)])
    filters.leave_out_titles(export)
    order = export.chosen["order"] = key_columns.order_column(export)
    sku = export.chosen["sku"] = key_columns.sku_column(export)
    filters.leave_out_unwanted(export)
    if (quantity := filters.quantity_column(export)) is not None:
        export.chosen["quantity"] = quantity
        filters.keep_picks(export)
    filters.check_kinds(export)
    _leave_out_incomplete(export)
    raw = RawOrders(left_out=export.left_out, aliases=_strip_product_names(export, sku))
    export.check_codes(order)
    export.check_codes(sku)

    skus = export.values("sku")
    raw.ids, raw.orders = export.values("order").distinct, _by_order(export, skus.texts, skus.index)
    raw.descriptions = details.descriptions(export, raw.aliases)
    if quantity is not None:
        raw.quantities = _by_order(export, *details.quantities(export))
    details.warn_of_variants(export)
    dated = date_column.read_dates(export)
    export.chosen |= dated.columns if dated else {}
    try:
        bin_column.choose(export)
        raw.in_several_bins = bin_column.skus_in_several_bins(export)
    except InputError as error:
        raw.location_error = error
    _add_notices(export)
    raw.notices = table.notices + export.notices
    used = [(role, export.values(role)) for role in export.chosen]
    columns = tuple(SourceColumn(role, values.heading, values.sample) for role, values in used)
    raw.sources = [SourceFile(str(table.path), columns)]
    if not dated:
        return {"": replace(raw, locations=bin_column.latest(export, np.zeros(len(export.lines))))}
    raw.date_error = dated.ambiguity
    return {
        date_order: replace(raw, dates=dates, locations=bin_column.latest(export, line_seconds))
        for date_order, (dates, _, line_seconds) in dated.readings.items()
    }


def _leave_out_incomplete(export: Export) -> None:
    order, sku = export.chosen["order"], export.chosen["sku"]
    # An order's number may stand on a row of its own, above its lines.
    first_rows, lacks_sku = export.columns[order].changes, ~export.columns[sku].filled
    if export.continues and lacks_sku[first_rows].all() and not lacks_sku.all():
        export.leave_out(first_rows, TITLES)

    empty = {column: ~export.columns[column].filled for column in export.chosen.values()}
    incomplete = np.any(list(empty.values()), axis=0)
    if incomplete.any() and not export.options.skip_incomplete:
        row = int(np.argmax(incomplete))
        column = next(column for column, rows in empty.items() if rows[row])
        cause = f"has nothing under {export.header[column]!r}"
        remedy = f"--skip-incomplete leaves out such lines ({incomplete.sum():,})"
        if column == order:
            remedy += ", and --fill-down gives them the order above"
        raise export.error(f"{cause}; {remedy}", row)
    if empty[order].sum() > max(1, len(incomplete) / 10):
        export.notice("many lines have no order; if they continue the one above, give --fill-down.")
    export.leave_out(incomplete, INCOMPLETE)


def _strip_product_names(export: Export, sku: int) -> dict[str, str]:
    values = export.columns[sku]
    if not values.mostly(CODE_AND_NAME.match):
        return {}
    aliases = {text: code[1] for text in values.distinct if (code := CODE_AND_NAME.match(text))}
    export.columns[sku] = values.rewritten(lambda text: aliases.get(text, text))
    return aliases


def _by_order(export: Export, distinct: Sequence[Value], index: np.ndarray) -> list[list[Value]]:
    """The values on each order's lines. Row `n` of the export has `distinct[index[n]]`."""
    order_of_row = export.values("order").distinct_index
    by_order = index[np.argsort(order_of_row, kind="stable")]
    values = np.fromiter(distinct, object)[by_order].tolist()
    ends = np.bincount(order_of_row).cumsum().tolist()
    return [values[start:end] for start, end in pairwise([0, *ends])]


def _add_notices(export: Export) -> None:
    for role in ("order", "sku"):
        values = export.values(role)
        if placeholder := next(filter(PLACEHOLDER.fullmatch, values.distinct), None):
            condition = f"{values.heading}!={placeholder}"
            remedy = f"if it marks an empty cell, give --where {condition!r}"
            export.notice(f"{placeholder!r} under {values.heading!r} was read as a code; {remedy}.")
    orders = export.values("order")
    if len(orders.distinct) == len(orders.index) >= 50:
        export.notice(f"no value under {orders.heading!r} repeats, so every order has one line.")
    if len(orders.distinct) == 1 and len(orders.index) >= 50:
        export.notice(f"all lines have the same {orders.heading!r}, so they are one order.")
    falling = [(len(a), a) > (len(b), b) for a, b in pairwise(orders.distinct[:1_000])]
    if "date" not in export.chosen and len(falling) >= 4 and np.mean(falling) > 0.9:
        export.notice(
            "its order numbers fall, but without dates its last orders count as the latest."
        )


def is_wide(header: Sequence[str]) -> bool:
    """Whether a header without a SKU column has columns for several order lines."""
    return bool(_numbered(header) or _packed(header))


def _wide_as_lines(table: InputTable) -> InputTable:
    """The same table with a row for each order line. The last columns are its SKU and quantity."""
    header = table.header
    numbered, packed = _numbered(header), _packed(header)
    first = numbered[0][0] if numbered else packed[0]
    # A quantity beside the order's own columns is its total.
    kept = [n for n, cell in enumerate(header) if not _is_quantity(cell)]
    names = [f"{role} (from {header[first].strip()} on)" for role in ("SKU", "Quantity")]

    def rows() -> Iterator[Row]:
        count = 0
        for line, cells in table.body():
            shared = [cells[n] for n in kept]
            items = _from_columns(numbered, cells) if numbered else _from_cells(packed, cells)
            for item in list(items) or [("", "")]:
                delimited.check_line_count(count := count + 1, table.path, "order lines")
                yield line, [*shared, *item]

    return replace(table, rows=rows, header=[header[n] for n in kept] + names, is_header=None)


def _numbered(header: Sequence[str]) -> list[tuple[int, int | None]]:
    """The columns of each line's SKU and quantity, from headings such as "Product Item 2 SKU"."""
    groups: dict[int, dict[int, str]] = {}
    for column, heading in enumerate(header):
        if number := NUMBER.search(heading):
            name = re.sub("^(product|order|line)item(?=.)", "", _unnumbered(heading))
            groups.setdefault(int(number[0]), {})[column] = name
    by_line: dict[int, tuple[int, int | None]] = {}
    for line, group in sorted(groups.items()):
        positions, names = list(group), list(group.values())
        if skus := headings.find(names, "sku"):
            quantities = headings.find(names, "quantity")
            by_line[line] = positions[skus[0]], positions[quantities[0]] if quantities else None
    return list(by_line.values()) if 1 in by_line else []


def _packed(header: Sequence[str]) -> list[int]:
    """The columns whose cells hold a whole line, or several, as text or JSON."""
    return [n for n, heading in enumerate(header) if PACKED.fullmatch(headings.plain(heading))]


def _is_quantity(heading: str) -> bool:
    ends_like_one = re.search(r"(qty|quantity)\d*$", headings.plain(heading))
    return bool(ends_like_one) or headings.rank(_unnumbered(heading), "quantity") is not None


def _unnumbered(heading: str) -> str:
    return NUMBER.sub("", headings.plain(heading))


def _from_columns(line_columns: list[tuple[int, int | None]], cells: list[str]) -> Iterator[Item]:
    for sku, quantity in line_columns:
        item = cells[sku], "1" if quantity is None else cells[quantity]
        if item[0].strip() or (quantity is not None and item[1].strip()):
            yield item


def _from_cells(packed_columns: list[int], cells: list[str]) -> Iterator[Item]:
    """A line that does not state a SKU gets an empty one, and so is reported as incomplete."""
    for cell in filter(None, (cells[column].strip() for column in packed_columns)):
        if cell.startswith(("[", "{")):
            yield from _from_json(cell)
            continue
        # A semicolon ends a line only where the next starts as the first did.
        start = re.escape(re.split("[:=]", cell[:40])[0])
        for text in re.split(f";(?={start}[:=])", cell):
            sku, quantity = (re.search(FIELD.format(key), text) for key in ("sku", "quantity"))
            yield sku[1] if sku else "", quantity[1] if quantity else "1"


def _from_json(cell: str) -> Iterator[Item]:
    try:
        parsed = json.loads(cell)
    except (ValueError, RecursionError):
        parsed = {}
    for item in parsed if isinstance(parsed, list) else [parsed]:
        fields = item if isinstance(item, dict) else {}
        yield str(fields.get("sku") or ""), str(fields.get("quantity", 1))
