"""Choosing the order and SKU columns. Headings suggest them, and their values must agree.

A *fault* is a reason why a column's values cannot have the role that its heading suggests. A
*rival* is a second column that fits so well that the user has to choose.
"""

import re
from itertools import permutations

import numpy as np

from slaprp.formats.tables import dates, headings
from slaprp.formats.tables.orders.export import Export
from slaprp.formats.tables.orders.values import Values
from slaprp.formats.tables.table import listed

NAME_RANK = 4  # the rank of SKU headings that stand for a barcode or a product's name
MIN_ROWS_TO_JUDGE = 8  # in fewer rows, it is no surprise if nothing repeats
MAX_NAMES_PER_SKU = 1.2  # higher lets line numbers pass for SKUs; lower asks the user more often
ROUNDED = re.compile(r"\d([.,]\d+)?E\+\d\d")
LIST = re.compile(r"\S\s*[,;|\n]\s*\S")


def order_column(export: Export) -> int:
    """Choose the order column, and fill it down if each number stands only on its first row."""
    with_sku = export.has_value("sku")
    ranks = export.ranks["order"]
    for n in ranks:
        if any(text.endswith(".0") for text in export.columns[n].texts):
            export.columns[n] = export.columns[n].rewritten(_without_point)
    filled_down = {n: _with_continued_rows(export, n) for n in ranks}
    on_sku_rows = {n: values[with_sku] for n, values in filled_down.items()}
    faults = {n: _order_fault(export, n, on_sku_rows) for n in ranks}
    best, *others = _without_faults(export, "order", faults)
    for other in others if with_sku.any() else []:
        same_rank = ranks[best] == ranks[other]
        if _rivals_as_order(export, on_sku_rows[best], on_sku_rows[other], same_rank):
            raise export.ambiguous_columns("order", best, other)
        heading = export.header[other]
        if "pick" in heading.lower() and not on_sku_rows[best].groups_like(on_sku_rows[other]):
            export.notice(f"{heading!r} groups the lines otherwise; --order-column can choose it.")
    if continued := int((on_sku_rows[best].filled & ~export.columns[best].filled[with_sku]).sum()):
        export.continues = True
        lines = f"{continued:,} lines with nothing under {export.header[best]!r}"
        export.notice(f"{lines} continue the order above.")
    export.columns[best] = filled_down[best]
    return best


def sku_column(export: Export) -> int:
    ranks, orders = export.ranks["sku"], export.values("order")
    faults = {n: _sku_fault(export, export.columns[n], orders) for n in ranks}
    best, *others = _without_faults(export, "sku", faults)
    tied = [n for n in others if ranks[n] == ranks[best]]
    if len(tied) == 1:  # SAP gives a code and its name one heading
        for name, code in permutations([best, tied[0]]):
            if _are_names(export.columns[name], export.columns[code]):
                best, others = code, others[1:]
    likeliest = next(iter(ranks))
    if best != likeliest and ranks[best] >= NAME_RANK:
        cause = f"{export.columns[likeliest]} {faults[likeliest] or 'is no SKU'}"
        remedy = f"if {export.columns[best]} names the SKUs, say so with --sku-column"
        raise export.error(f"{cause}; {remedy}")
    for other in others:
        if _rivals_as_sku(export.columns[best], export.columns[other], ranks[best], ranks[other]):
            raise export.ambiguous_columns("sku", best, other)
    heading = export.header[best]
    numbered = [f"{headings.plain(heading)}{n}" for n in (1, 2)]
    for further in export.header:
        if headings.plain(further) in numbered and not export.named("sku"):
            remedy = f"name them {heading + ' 1'!r} and so on to read all, or give --sku-column"
            raise export.error(f"{heading!r} and {further!r} could both have SKUs; {remedy}")
    return best


def _without_faults(export: Export, role: str, faults: dict[int, str | None]) -> list[int]:
    if faultless := [column for column, fault in faults.items() if not fault]:
        return faultless
    causes = [f"{export.columns[column]} {fault}" for column, fault in faults.items()]
    cause = causes[0] if causes else f"has no {role} column"
    raise export.error(f"{cause}; name one of {listed(export.header)} with --{role}-column")


def _with_continued_rows(export: Export, column: int) -> Values:
    """The column filled down if its empty cells continue the order above, and else as it is.

    Odoo, ERPNext, pivot tables and merged cells give the number only on an order's first row. Such
    rows must be told from lines whose number is lost.
    """
    values = export.columns[column]
    empty = ~values.filled & export.has_value("sku")
    if export.options.fill_down or not empty.any():
        return values.filled_down() if empty.any() else values
    stated = values.index[values.filled]
    if empty[0] or headings.is_marked(values.heading) or (stated[1:] == stated[:-1]).any():
        return values
    # Where another number or the date changes, another order starts.
    days = export.candidates("date")
    for other in [*export.candidates("order"), *days[:1]]:
        changes = np.diff(other.filled_down().index, prepend=0) != 0
        if not headings.is_marked(other.heading) and changes[empty].any():
            return values
    marked = any(headings.is_marked(skus.heading) for skus in export.candidates("sku"))
    undated = any(np.array_equal(day.filled, values.filled) for day in days)
    many = empty.sum() >= max(2, len(empty) / 10) and not export.options.skip_incomplete
    return values.filled_down() if marked or undated or many else values


def _order_fault(export: Export, column: int, on_sku_rows: dict[int, Values]) -> str | None:
    values = on_sku_rows[column]
    others = [other for n, other in on_sku_rows.items() if n != column and len(other.distinct) > 1]
    if export.named("order"):
        return None
    if others and len(values.distinct) < 2:
        return "does not tell orders apart"
    if any(map(ROUNDED.fullmatch, values.distinct[:500])):
        return "was rounded by a spreadsheet, which joins different orders"
    if any(_are_line_numbers(values, other) for other in others):
        return "seems to number lines"
    if values.mostly(_is_day):
        return "has dates"
    # "Delivery" may be "express", "Origin" a country, and "Name" a customer.
    vague = export.ranks["order"][column] > 0 and len(values.index) >= MIN_ROWS_TO_JUDGE
    if vague and values.mostly(lambda text: not re.search(r"\d", text)):
        return "has words, and no numbers"
    return None


def _rivals_as_order(export: Export, best: Values, other: Values, same_rank: bool) -> bool:
    if len(best.distinct) > 1 and best.groups_like(other):
        return False
    if same_rank:
        return True
    if not other.filled.all():
        return False
    if not best.filled.all():
        return not export.options.skip_incomplete
    return _never_repeats(best)  # perhaps it numbers the rows, and the other the orders


def _sku_fault(export: Export, values: Values, orders: Values) -> str | None:
    if export.named("sku"):
        return None
    others = export.candidates("sku")
    if not values.distinct and any(other.distinct for other in others):
        return "is empty"
    # In SAP and WooCommerce an "item" is a line of an order.
    if re.fullmatch(r"item(id|key|no|nr|num|number)?", headings.spellings(values.heading)[2]):
        if _are_line_numbers(values, orders):
            return "seems to number the lines of each order"
        repeating = any(1 < len(other.distinct) < 0.9 * other.filled.sum() for other in others)
        if _never_repeats(values) and repeating:
            return "seems to number the lines, as no value repeats"
    if len(orders.distinct) == len(orders.index) > 1 and _lists_several_skus(values):
        return "seems to list several SKUs in a cell, where each needs a row"
    return None


def _rivals_as_sku(best: Values, other: Values, best_rank: float, other_rank: float) -> bool:
    if best_rank == other_rank:
        return best.distinct != other.distinct or not best.groups_like(other)
    if best_rank < 1 or (other_rank >= NAME_RANK and not best.mostly(_is_small_number)):
        return False
    return not _follows_from(other, best) or _are_names(best, other)


def _follows_from(values: Values, skus: Values) -> bool:
    """Whether the SKU decides the value, as it does a name or a family, but for a few renamed."""
    both = skus.filled & values.filled
    return skus[both].count_pairs(values[both]) <= MAX_NAMES_PER_SKU * len(skus.distinct)


def _are_names(values: Values, codes: Values) -> bool:
    """Whether `values` seem to be the names of the products that `codes` identify."""
    named = values.mostly(lambda text: re.search(r"[^\W\d]{3}.* |^\D+$", text[:80]))
    coded = codes.mostly(lambda text: re.fullmatch(r"\S*\d\S*", text[:80]))
    short = codes.mostly(lambda text: len(text) < 3)
    return named and coded and not short and _follows_from(values, codes)


def _are_line_numbers(values: Values, orders: Values) -> bool:
    """Whether the values count 1, 2, 3 or 10, 20, 30 in most orders."""
    if not values.distinct or not all(map(_is_small_number, values.distinct)):
        return False
    rows = values.filled & orders.filled
    numbers = values[rows].per_row(lambda text: int(_without_point(text) or 0), int)
    _, order, sizes = np.unique(orders.index[rows], return_inverse=True, return_counts=True)
    if len(sizes) < 2:
        return False
    first_number = int(numbers.min())
    share_with_first = len(np.unique(order[numbers == first_number])) / len(sizes)
    if first_number in (10, 100, 1_000, 10_000):  # added or filtered lines break the count
        return share_with_first >= 0.6 and (numbers % first_number == 0).mean() >= 0.8
    complete = np.bincount(order, numbers - first_number) == sizes * (sizes - 1) // 2
    return first_number in (0, 1) and complete.mean() >= 0.8


def _lists_several_skus(values: Values) -> bool:
    """Whether cells have parts that are whole cells elsewhere, or that start with a quantity."""
    cells = set(values.distinct)
    lists = [text for text in values.distinct[:500] if LIST.search(text)]
    split_cells = [[part.strip() for part in re.split(r"[,;|\n]", text)] for text in lists]
    counted = [all(re.match(r"\d+ ?[x\u00d7] ", part) for part in parts) for parts in split_cells]
    known = [not cells.isdisjoint(parts) for parts in split_cells]
    return any(counted) or 4 * sum(known) > len(lists)


def _never_repeats(values: Values) -> bool:
    return len(values.distinct) == values.filled.sum() >= MIN_ROWS_TO_JUDGE


def _is_small_number(text: str) -> bool:
    return len(number := _without_point(text)) <= 6 and number.isdecimal()


def _without_point(text: str) -> str:
    """pandas writes whole numbers as 12.0 once a cell of their column is empty."""
    return text[:-2] if text.endswith(".0") and text[:-2].isdecimal() else text


def _is_day(text: str) -> bool:
    parts = dates.NUMERIC.fullmatch(text.partition(" ")[0])
    if not parts or not any(re.fullmatch(r"20\d\d", part) for part in parts.group(1, 4)):
        return False
    return sorted(map(len, parts.group(1, 3, 4))) == [2, 2, 4] and int(parts[3]) <= 31
