"""Wide exports, which have one row for a whole order, as WooCommerce's plugins write them."""

import json
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial

from slaprp.formats.tables import delimited, headings
from slaprp.formats.tables.delimited import Row
from slaprp.formats.tables.table import InputTable

NUMBER = re.compile(r"\d{1,3}")
PACKED = re.compile(r"(lineitems?|orderitems?)\d*")  # the heading of cells with several fields
FIELD = r"(?:^|\|)\s*{}\s*[:=]([^|]*)"  # name:Mug|sku:AX-1|quantity:2

Item = tuple[str, str]  # a SKU and its quantity


def is_wide(header: Sequence[str]) -> bool:
    return not headings.find(header, "sku") and bool(_numbered(header) or _packed(header))


def as_lines(table: InputTable) -> InputTable:
    """The same table with a row for each order line. The last columns are its SKU and quantity."""
    header = table.header
    items: Callable[[list[str]], Iterator[Item]]
    if numbered := _numbered(header):
        items, first = partial(_from_columns, numbered), numbered[0][0]
    else:
        items, first = partial(_from_cells, _packed(header)), _packed(header)[0]
    # A quantity beside the order's own columns is its total.
    kept = [n for n, cell in enumerate(header) if not _is_quantity(cell)]
    names = [f"{role} (from {header[first].strip()} on)" for role in ("SKU", "Quantity")]

    def rows() -> Iterator[Row]:
        count = 0
        for line, cells in table.body():
            shared = [cells[n] for n in kept]
            for item in list(items(cells)) or [("", "")]:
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
    return headings.rank(_unnumbered(heading), "quantity") is not None or bool(
        re.search(r"(qty|quantity)\d*$", headings.plain(heading))
    )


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
