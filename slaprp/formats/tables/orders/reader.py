"""`read_orders`: open the files, tell order lines from baskets, read each file, and merge them.

A file of baskets has no header, and one order on each line.
"""

import os
import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from itertools import chain, dropwhile, islice

from slaprp.core.files import FilePath
from slaprp.errors import InputError, choice, flag
from slaprp.formats.tables import delimited, headings
from slaprp.formats.tables.dates import DATE_ORDERS
from slaprp.formats.tables.matching import IsKnown
from slaprp.formats.tables.options import SharedHeadings, conditions, with_joined_columns
from slaprp.formats.tables.orders.export import ROLES, ReadOptions
from slaprp.formats.tables.orders.lines import is_wide, read_lines
from slaprp.formats.tables.orders.merging import merge
from slaprp.formats.tables.orders.orders import Orders, RawOrders, Readings
from slaprp.formats.tables.table import HEADER_WITHIN, InputTable, SourceFile, listed, read_tables

FORMATS = ("auto", "lines", "baskets")
SIGNS = ("positive", "negative")
SAME_NUMBER = ("merge", "separate")
MAX_SKUS = 200_000
DATE = re.compile(r"(20\d\d-\d\d-\d\d|\d\d?[./]\d\d?[./]20\d\d)($|[ T])")


def read_orders(
    path: FilePath | Sequence[FilePath],
    *,
    order_column: str | None = None,
    sku_column: str | None = None,
    quantity_column: str | None = None,
    date_column: str | None = None,
    location_column: str | None = None,
    format: str = "auto",
    encoding: str | None = None,
    delimiter: str | None = None,
    sheet: str | None = None,
    date_order: str | None = None,
    merge_case: bool = False,
    skip_incomplete: bool = False,
    fill_down: bool = False,
    where: Sequence[str] = (),
    picks: str | None = None,
    same_number: str | None = None,
    time_column: str | None = None,
    unit_column: str | None = None,
    description_column: str | None = None,
    is_bin: IsKnown | None = None,
    shared: SharedHeadings | None = None,
) -> Orders:
    """Read order lines, or one basket a line. An ambiguous file is refused, with the remedy.

    Args:
        path: A file, or a list of them: text, xlsx, xls, ods, Parquet, or an archive of these.
        order_column: The heading of the order numbers, if it is not a usual one.
        sku_column: The heading of the SKUs, if it is not a usual one. Headings with commas between
            them, as in `"model,size"`, join their columns; so they do for any other column.
        quantity_column: The heading of the quantities, or `"none"` to ignore them.
        date_column: The heading of the dates, or `"none"` to keep the file's sequence.
        location_column: The heading of the bins' codes, or `"none"` to ignore them.
        format: `"lines"` for a row for each SKU in each order, `"baskets"` for a row for each
            order, or `"auto"` to tell from the file.
        encoding: The code page of a text file; by default UTF-8, UTF-16 or else Windows-1252.
        delimiter: What separates a text file's cells; by default it is told from the file.
        sheet: The name of the sheet in a workbook.
        date_order: `"dmy"`, `"mdy"` or `"ymd"`, for dates that can be read in several ways.
        merge_case: Whether codes that differ only in case are one SKU.
        skip_incomplete: Whether to leave out lines with an empty cell, instead of refusing them.
        fill_down: Whether every line without an order's number belongs to the order above it.
        where: Conditions on the lines to keep, such as `"Type=Pick"` or `"Site!=North*"`.
        picks: The sign of a pick's quantity: `"positive"`, or `"negative"` in a stock ledger.
        same_number: Whether to `"merge"` orders with one number in two files, or keep them
            `"separate"`. By default their lines and dates tell.
        time_column: The heading of the times of day, or `"none"` to ignore them.
        unit_column: The heading of the quantities' units, or `"none"` to ignore them.
        description_column: The heading of the SKUs' descriptions, or `"none"` to ignore them.
        is_bin: Says whether a text is the code of a bin, as `Floor.find` does. With it, the column
            of bins is told by its values.
        shared: For the command line, whose flags may name the columns of several files.
    """
    paths = [path] if isinstance(path, str | bytes | os.PathLike) else list(path)
    if not paths:
        raise InputError("give at least one file of orders")
    choice("format", format, FORMATS)
    same_number = same_number and choice("fate of a number in two files", same_number, SAME_NUMBER)
    named = {
        "order": order_column,
        "sku": sku_column,
        "quantity": quantity_column,
        "date": date_column,
        "location": location_column,
        "time": time_column,
        "unit": unit_column,
        "description": description_column,
    }
    options = ReadOptions(
        named={role: heading for role, heading in named.items() if heading is not None},
        where=conditions(where),
        date_order=date_order and choice("date order", date_order, DATE_ORDERS),
        picks=picks and choice("sign of picks", picks, SIGNS),
        fill_down=flag("fill_down", fill_down),
        skip_incomplete=flag("skip_incomplete", skip_incomplete),
        is_bin=is_bin,
    )
    shared = shared or SharedHeadings()
    is_header = None if format == "baskets" else partial(_is_header, options, shared)
    files: list[Readings] = []
    headers: list[list[str]] = []
    line_count = 0
    for file in paths:
        for table in read_tables(file, is_header, encoding, delimiter, sheet):
            if table.header:
                headers.append(table.header)
                # A misspelled heading is reported before any doubt that it was meant to settle.
                if len(paths) == 1 and table.path == file:
                    _check_headings(options, headers, file)
            files.append(_read(table, options, shared, format))
            line_count += sum(map(len, next(iter(files[-1].values())).orders))
            if line_count > delimited.MAX_LINES:
                cause = f"takes the order lines past the limit of {delimited.MAX_LINES:,}"
                raise InputError(cause, table.path)
    if headers or options.where:
        _check_headings(options, headers, paths[0])
    orders = Orders(merge(files, same_number), flag("merge_case", merge_case))
    if not orders:
        reasons = "".join(f"; {count:,} {reason}" for reason, count in orders.left_out.items())
        raise InputError(f"has no order lines{reasons}", paths[0])
    if len(orders.skus) > MAX_SKUS:
        raise InputError(f"has {len(orders.skus):,} SKUs, past the limit of {MAX_SKUS:,}", paths[0])
    return orders


def _is_header(options: ReadOptions, shared: SharedHeadings, cells: Sequence[str]) -> bool:
    """A heading that the user gave may be meant for another file, so usual ones count too."""
    order, sku = (
        headings.find(cells, role, options.named.get(role) or shared.heading(cells, role))
        for role in ("order", "sku")
    )
    return bool(order and (sku or is_wide(cells)))


def _read(table: InputTable, options: ReadOptions, shared: SharedHeadings, format: str) -> Readings:
    if table.header:
        named = dict(options.named)
        for role in ROLES:
            shared.record(table, role)
            if heading := shared.heading(table.header, role):
                named.setdefault(role, heading)
        return read_lines(with_joined_columns(table, named.values()), replace(options, named=named))
    required = {role: options.named.get(role) or shared.latest(role) for role in ("order", "sku")}
    if format != "baskets":
        _require_baskets(table, required)
    if format == "lines" or any(required.values()):
        raise _no_header_error(table)
    return {"": _read_baskets(table)}


def _check_headings(options: ReadOptions, headers: list[list[str]], path: FilePath) -> None:
    """Each heading that the user gave must occur in at least one of the files."""
    named = [heading for role, heading in options.named.items() if not options.ignores(role)]
    for heading in named + [condition.heading for condition in options.where]:
        if not any(headings.parts(header, heading) for header in headers):
            only = f", only {listed(headers[0])}" if headers else ""
            raise InputError(f"has no column {heading!r}{only}", path)


def _read_baskets(table: InputTable) -> RawOrders:
    raw, count = RawOrders(sources=[SourceFile(str(table.path), ())]), 0
    for line, cells in table.rows():
        count += len(cells) - cells.count("")
        delimited.check_line_count(count, table.path, "order lines")
        if basket := [code for cell in cells if (code := table.code(cell, line))]:
            raw.orders.append(basket)
            raw.ids.append(str(line))
    orders, raw.notices = raw.orders, list(table.notices)
    if len(orders) > 4 and set(orders[0]).isdisjoint(chain.from_iterable(orders[1:])):
        raw.notices.append(
            f"The first line, {listed(orders[0], 3)}, was read as a basket, but its SKUs are in no "
            "other. Delete it if it is a title or a header."
        )
    return raw


def _require_baskets(table: InputTable, given: Mapping[str, str | None]) -> None:
    """Refuse a file that may be a table with unknown headings, rather than baskets."""
    sample = list(islice(table.rows(), 1_000))
    if not sample:
        raise InputError("is empty", table.path)
    for line, cells in sample[:HEADER_WITHIN]:
        missing = [
            role
            for role, name in given.items()
            if not (headings.find(cells, role) if name is None else headings.parts(cells, name))
        ]
        if len(missing) == 1 and len(cells) > 1:
            role, name = missing[0], given[missing[0]]
            cause = f"has no {role} column{f' {name!r}' if name else ''} among {listed(cells)}"
            remedy = f"name it with --{role}-column, or give --format baskets"
            raise InputError(f"{cause}; {remedy}", table.path, line)
    rows = [[cell.strip() for cell in cells] for _, cells in sample]
    if _look_like_a_table(rows):
        raise _no_header_error(table, "; if each line is one basket, give --format baskets")
    if _start_with_order_numbers(rows):
        cause = "seems to start each line with an order's number, as no first cell repeats"
        remedy = "add a header such as order,sku1,sku2 or, if they are SKUs, give --format baskets"
        raise InputError(f"{cause}; {remedy}", table.path)


def _no_header_error(table: InputTable, hint: str = "") -> InputError:
    if not (row := table.likeliest_header()):
        return InputError("is empty", table.path)
    cause = f"has no order and SKU columns among {listed(row[1])}"
    return table.error(f"{cause}; name them with --order-column and --sku-column{hint}", row[0])


def _look_like_a_table(rows: list[list[str]]) -> bool:
    """Baskets differ from a table in that their widths vary, or a SKU occurs in any position."""
    rows = list(dropwhile(lambda row: not any(row[1:]), rows))  # titles
    if not rows:
        return False
    if 2 * sum(any(map(DATE.match, row)) for row in rows) > len(rows):
        return True
    first_cells = {row[0] for row in rows if any(map(str.isalpha, row[0]))}
    if any(cell in first_cells and cell != row[0] for row in rows for cell in row[1:]):
        return False
    widths = [max(n for n, cell in enumerate(row, 1) if cell) for row in rows]
    rows_with_holes = sum("" in row[:width] for row, width in zip(rows, widths, strict=True))
    ((usual_width, count),) = Counter(widths).most_common(1)
    return (usual_width > 1 and count >= 0.8 * len(rows)) or rows_with_holes > 0.2 * len(rows)


def _start_with_order_numbers(rows: list[list[str]]) -> bool:
    """Whether the first cells are all new, though the others mostly repeat."""
    first, others = {row[0] for row in rows}, [cell for row in rows for cell in row[1:] if cell]
    repeating = 2 * len(set(others)) < len(others)
    return len(first) == len(rows) >= 20 and repeating and first.isdisjoint(others)
