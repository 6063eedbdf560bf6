"""`read_orders`: open the files, read each as order lines or baskets, and merge them."""

import os
from collections.abc import Sequence
from functools import partial

from slaprp.core.files import FilePath
from slaprp.errors import InputError, choice, flag
from slaprp.formats.tables import delimited, headings
from slaprp.formats.tables.dates import DATE_ORDERS
from slaprp.formats.tables.orders import wide
from slaprp.formats.tables.orders.baskets import no_header_error, read_baskets, require_baskets
from slaprp.formats.tables.orders.lines import read_lines
from slaprp.formats.tables.orders.merging import merge
from slaprp.formats.tables.orders.options import FORMATS, SAME_NUMBER, SIGNS, Condition, ReadOptions
from slaprp.formats.tables.orders.orders import Orders, Readings
from slaprp.formats.tables.table import InputTable, listed, read_tables

MAX_SKUS = 200_000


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
) -> Orders:
    """Read order lines, or one basket a line. An ambiguous file is refused, with the remedy.

    Args:
        path: A file, or a list of them: text, xlsx, xls, ods, Parquet, or an archive of these.
        order_column: The heading of the order numbers, if it is not a usual one.
        sku_column: The heading of the SKUs, if it is not a usual one.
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
    }
    options = ReadOptions(
        named={role: heading for role, heading in named.items() if heading is not None},
        where=[Condition.parse(text) for text in ([where] if isinstance(where, str) else where)],
        date_order=date_order and choice("date order", date_order, DATE_ORDERS),
        picks=picks and choice("sign of picks", picks, SIGNS),
        fill_down=flag("fill_down", fill_down),
        skip_incomplete=flag("skip_incomplete", skip_incomplete),
    )
    is_header = None if format == "baskets" else partial(_is_header, options)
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
            files.append(_read(table, options, format))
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
        cause = f"has {len(orders.skus):,} SKUs, past the limit of {MAX_SKUS:,}"
        raise InputError(cause, paths[0])
    return orders


def _is_header(options: ReadOptions, cells: Sequence[str]) -> bool:
    """A heading that the user gave may be meant for another file, so usual ones count too."""
    order, sku = (headings.find(cells, role, options.named.get(role)) for role in ("order", "sku"))
    return bool(order and (sku or wide.is_wide(cells)))


def _read(table: InputTable, options: ReadOptions, format: str) -> Readings:
    if table.header:
        if wide.is_wide(table.header) and not options.named_columns(table.header, "sku"):
            table = wide.as_lines(table)
        return read_lines(table, options)
    required = {role: options.named.get(role) for role in ("order", "sku")}
    if format != "baskets":
        require_baskets(table, required)
    if format == "lines" or any(required.values()):
        raise no_header_error(table)
    return {"": read_baskets(table)}


def _check_headings(options: ReadOptions, headers: list[list[str]], path: FilePath) -> None:
    for heading in options.given_headings():
        if not any(headings.called(header, heading) for header in headers):
            only = f", only {listed(headers[0])}" if headers else ""
            raise InputError(f"has no column {heading!r}{only}", path)
