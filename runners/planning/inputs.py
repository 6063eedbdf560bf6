"""Reads the files that the flags name, and checks them against each other."""

from argparse import Namespace
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import slaprp
from slaprp import Bin, Floor, InputError, Layout, Orders, PlanError
from slaprp.formats.layouts import read_fields
from slaprp.formats.tables.table import SourceFile, listed
from slaprp.formats.tables.warehouse.assignments import (
    Assignment,
    StockReader,
    from_export,
    is_export,
    open_assignment,
)
from slaprp.formats.tables.warehouse.codes import compare_skus, lookalikes, spelling_advice
from slaprp.layout import Location

from . import reading
from .flags import FLOOR_FILES, LAYOUT
from .reading import InputSummary, given, of_floor

NO_LAYOUT = "give the layout with --locations, with --aisles and --bays, or with --layout"
FILES = (*FLOOR_FILES, "today", "zones", "fixed")  # the flags that name an input file
WORKBOOKS = (".xlsx", ".xls", ".ods")


@dataclass
class Stock:
    """Where SKUs are and may be, in the form that `slaprp.plan` takes."""

    floor: Floor  # without the room that SKUs take up in their second bins
    today: Mapping[str, Location] | None = None
    fixed: Mapping[str, Location] = field(default_factory=dict)
    zones: dict[str, list[str]] = field(default_factory=dict)
    summaries: list[InputSummary] = field(default_factory=list)
    notices: list[str] = field(default_factory=list)


def same_file(one: Path, other: Path) -> bool:
    try:
        return one.samefile(other)
    except OSError:
        return False


def read_floor(arguments: Namespace) -> Floor:
    """The floor that the flags of `add_floor_flags` describe. Prints what was read of its bins."""
    fields = given(arguments, LAYOUT)
    if not (arguments.locations or arguments.distances):
        return Floor(_layout(arguments, fields))
    if "aisles" in fields:
        raise InputError("--locations and --distances replace --aisles and --bays; leave those out")
    if arguments.layout:
        stated, _ = read_fields(arguments.layout)
        stated.pop("capacity", None)  # that of a bay, which its bins decide
        if "aisles" not in stated and stated.get("depot_aisle") is not None:
            stated["depot_aisle"] = str(stated["depot_aisle"])  # a label, as in the flag
        fields = stated | fields
    loaded = slaprp.read_floor(
        *(arguments.locations, arguments.distances),
        cross_aisle_after=[bay for bay in (arguments.cross_aisle_after or "").split(",") if bay],
        depot=arguments.depot,
        encoding=arguments.encoding,
        skip_incomplete=arguments.skip_incomplete,
        **fields,
    )
    of_floor(loaded, arguments.unit).print()
    warn(loaded.notices)
    return loaded


def read_assignment(
    path: Path,
    floor: Floor,
    orders: Orders | None,
    encoding: str | None,
    today: Mapping[str, Location] | None = None,
) -> Assignment:
    """A plan, or fixed SKUs. Their codes are spelled as in `orders`."""
    if not floor.bins and not floor.layout.has_aisles:
        raise InputError("a plan for a matrix layout must be a result.json", path)
    return slaprp.read_plan(path, floor, encoding=encoding, spelling=_spelling(orders), today=today)


def read_stock(arguments: Namespace, floor: Floor, orders: Orders | None) -> Stock:
    """Read `--today`, `--zones` and `--fixed`, and print what was read."""
    stock = Stock(floor)
    if arguments.today:
        stock.today = today = _today(arguments, floor, orders)
        stock.floor = floor = floor.without(today.overflow)
        counts = [*today.left_out.items(), ("SKUs with a location today", len(today))]
        sources = today.sources or [SourceFile(str(arguments.today), ())]
        stock.summaries.append(InputSummary(sources, counts))
        stock.notices += today.notices
        if orders:
            stock.notices += compare_skus(today, orders.skus, arguments.today)
    known = [*(orders.skus if orders else ()), *(stock.today or ())]
    _read_zones(stock, arguments, orders, known)
    if arguments.fixed:
        fixed = read_assignment(arguments.fixed, floor, orders, arguments.encoding, stock.today)
        _refuse_misspelled(fixed, known, arguments.fixed)
        stock.fixed = fixed
        stock.summaries.append(InputSummary(fixed.sources, [("SKUs fixed", len(fixed))]))
        stock.notices += fixed.notices
    for summary in stock.summaries:
        summary.print()
    return stock


def bins_of(floor: Floor) -> list[Bin] | None:
    return list(floor.bins.values()) or None


@contextmanager
def naming_the_plan(path: Path) -> Iterator[None]:
    """Add the plan's file to the message of a `PlanError`."""
    try:
        yield
    except PlanError as error:
        raise PlanError(error.cause, path) from None


def order_sizes(arguments: Namespace, orders: Orders) -> list[int] | None:
    """What each order takes up of a cart, unless each counts as one."""
    return list(map(len, orders)) if arguments.cart_counts == "lines" else None


def warn(notices: Iterable[str]) -> None:
    for notice in notices:
        print(f"warning: {notice}")


def _spelling(orders: Orders | None) -> Callable[[str], str]:
    return orders.spelling if orders else str


def _layout(arguments: Namespace, fields: dict[str, Any]) -> Layout:
    if arguments.cross_aisle_after:
        raise InputError("--cross-aisle-after needs --locations; without bins, give --blocks")
    if arguments.depot:
        raise InputError("--depot names a point of --distances; in aisles, give --depot-aisle")
    with suppress(KeyError, ValueError):  # `Layout` refuses what is no number
        fields["depot_aisle"] = int(fields["depot_aisle"])
    if arguments.layout:
        return slaprp.read_layout(arguments.layout, **fields)
    if not {"aisles", "bays"} <= fields.keys():
        raise InputError(NO_LAYOUT)
    return Layout(**fields)


def _today(arguments: Namespace, floor: Floor, orders: Orders | None) -> Assignment:
    """Today's assignment, from a table of stock or from an export that names each line's bin."""
    path, skip, spelling = arguments.today, arguments.skip_unknown_bins, _spelling(orders)
    is_orders_file = any(same_file(path, export) for export in arguments.orders)
    # A workbook may have the stock on a sheet beside the orders.
    if orders and is_orders_file and (orders.locations or path.suffix.lower() not in WORKBOOKS):
        if not floor.bins:
            cause = "is an export, so it needs --locations to say where its bins are"
            raise InputError(cause, path)
        return from_export(orders, floor, skip)
    named = {role: getattr(arguments, f"{role}_column") for role in ("order", "sku", "location")}
    table = open_assignment(path, floor, arguments.encoding, named=named)
    if is_export(table):
        export = slaprp.read_orders(path, **given(arguments, reading.READING))
        return from_export(export, floor, skip, spelling)
    return StockReader(table, floor, spelling, skip, arguments.first_bin).read()


def _read_zones(stock: Stock, arguments: Namespace, orders: Orders | None, skus: list[str]) -> None:
    floor, listed_skus = stock.floor, set[str]()
    if arguments.zones:
        limits = slaprp.read_zones(arguments.zones, floor, arguments.encoding, _spelling(orders))
        if limits and skus:
            _refuse_misspelled(limits, skus, arguments.zones)
            compare_skus(limits.listed, skus, arguments.zones)
        stock.zones, listed_skus = dict(limits), set(limits.listed)
        counts = [("SKUs limited to zones", len(limits))]
        stock.summaries.append(InputSummary(limits.sources, counts))
        stock.notices += limits.notices
    if arguments.keep_zones:
        if stock.today is None or not floor.zones:
            raise InputError("--keep-zones needs --today, and --locations with a column 'zone'")
        for sku, code in stock.today.items():
            if sku not in listed_skus and (zone := floor.bins[str(code)].zone):
                stock.zones[sku] = [zone]
    elif not arguments.zones and len({one.zone for one in floor.bins.values()}) > 1:
        stock.notices.append(
            f"The bins have zones ({listed(floor.zones, 4)}), but no SKU is limited to one, so any "
            "SKU may be stored anywhere. --keep-zones or --zones limits them."
        )


def _refuse_misspelled(skus: Iterable[str], known: list[str], path: Path) -> None:
    """A zone or a fixed bin for `711` would not hold for `00711`, and nobody would notice."""
    named, others = set(skus), set(known)
    for here, there in lookalikes(sorted(named - others), sorted(others - named))[:1]:
        cause = f"has the SKU {here!r}, where the other files have {there!r}"
        raise InputError(f"{cause}; {spelling_advice(here, there)}", path)
