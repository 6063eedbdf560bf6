"""Files of baskets, which have one order on each line, and how they differ from a table."""

import re
from collections import Counter
from collections.abc import Mapping
from itertools import chain, dropwhile, islice

from slaprp.errors import InputError
from slaprp.formats.tables import delimited, headings
from slaprp.formats.tables.orders.orders import RawOrders
from slaprp.formats.tables.sources import SourceFile
from slaprp.formats.tables.table import HEADER_WITHIN, InputTable, listed

DATE = re.compile(r"(20\d\d-\d\d-\d\d|\d\d?[./]\d\d?[./]20\d\d)($|[ T])")


def read_baskets(table: InputTable) -> RawOrders:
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


def require_baskets(table: InputTable, given: Mapping[str, str | None]) -> None:
    """Refuse a file that may be a table with unknown headings, rather than baskets."""
    sample = list(islice(table.rows(), 1_000))
    if not sample:
        raise InputError("is empty", table.path)
    for line, cells in sample[:HEADER_WITHIN]:
        missing = [
            role
            for role, name in given.items()
            if not (headings.find(cells, role) if name is None else headings.called(cells, name))
        ]
        if len(missing) == 1 and len(cells) > 1:
            role, name = missing[0], given[missing[0]]
            cause = f"has no {role} column{f' {name!r}' if name else ''} among {listed(cells)}"
            remedy = f"name it with --{role}-column, or give --format baskets"
            raise InputError(f"{cause}; {remedy}", table.path, line)
    rows = [[cell.strip() for cell in cells] for _, cells in sample]
    if _look_like_a_table(rows):
        raise no_header_error(table, "; if each line is one basket, give --format baskets")
    if _start_with_order_numbers(rows):
        cause = "seems to start each line with an order's number, as no first cell repeats"
        remedy = "add a header such as order,sku1,sku2 or, if they are SKUs, give --format baskets"
        raise InputError(f"{cause}; {remedy}", table.path)


def no_header_error(table: InputTable, hint: str = "") -> InputError:
    if not (row := table.likeliest_header()):
        return InputError("is empty", table.path)
    cause = f"has no order and SKU columns among {listed(row[1])}"
    return table.error(f"{cause}; name them with --order-column and --sku-column{hint}", row[0])


def _look_like_a_table(rows: list[list[str]]) -> bool:
    """Baskets differ from a table in that their widths vary, or a SKU occurs in any position."""
    rows = list(dropwhile(lambda row: not any(row[1:]), rows))  # titles
    first_cells = {row[0] for row in rows if any(map(str.isalpha, row[0]))}
    if not rows:
        return False
    if 2 * sum(any(map(DATE.match, row)) for row in rows) > len(rows):
        return True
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
