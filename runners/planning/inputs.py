"""The files that the flags name, read and checked against each other."""

from argparse import Namespace
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import slaprp
from slaprp import Floor, InputError, Layout, Orders
from slaprp.formats.layouts import read_fields
from slaprp.formats.tables.table import listed
from slaprp.formats.tables.warehouse.assignments import Assignment, open_assignment
from slaprp.formats.tables.warehouse.codes import compare_skus, difference, lookalikes
from slaprp.formats.tables.warehouse.stock import StockReader, from_export, is_export
from slaprp.layout import Location

from . import reading
from .facts import Facts, of_floor
from .flags import LAYOUT

NO_LAYOUT = "give the layout with --locations, with --aisles and --bays, or with --layout"
FILES = ("layout", "locations", "distances", "today", "zones", "fixed")  # flags that name one
WORKBOOKS = (".xlsx", ".xls", ".ods")


@dataclass
class Stock:
    """Where SKUs are and may be, as `slaprp.plan` takes it, and what was read to learn it."""

    floor: Floor  # without the room that overflow takes up
    today: Mapping[str, Location] | None = None
    fixed: Mapping[str, Location] = field(default_factory=dict)
    zones: dict[str, list[str]] = field(default_factory=dict)
    facts: list[Facts] = field(default_factory=list)
    notices: list[str] = field(default_factory=list)


def given(arguments: Namespace, names: Iterable[str]) -> dict[str, Any]:
    return {name: value for name in names if (value := getattr(arguments, name)) is not None}


def same_file(one: Path, other: Path) -> bool:
    try:
        return one.samefile(other)
    except OSError:
        return False


def floor(arguments: Namespace) -> Floor:
    """What the flags of `add_floor_flags` describe. With bins, it prints what was read."""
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
    found = slaprp.read_floor(
        *(arguments.locations, arguments.distances),
        cross_aisle_after=[bay for bay in (arguments.cross_aisle_after or "").split(",") if bay],
        depot=arguments.depot,
        encoding=arguments.encoding,
        skip_incomplete=bool(arguments.skip_incomplete),
        **fields,
    )
    of_floor(found, arguments.unit).print()
    warn(found.notices)
    return found


def assignment(
    path: Path,
    floor: Floor,
    orders: Orders | None,
    encoding: str | None,
    today: Mapping[str, Location] | None = None,
) -> Assignment:
    """A plan, or fixed SKUs. Their codes are spelled as in `orders`."""
    if not floor.bins and not floor.layout.has_aisles:
        raise InputError("a plan for a matrix layout must be a result.json", path)
    spelling = orders.spelling if orders else str
    return slaprp.read_plan(path, floor, encoding=encoding, spelling=spelling, today=today)


def stock(arguments: Namespace, floor: Floor, orders: Orders | None) -> Stock:
    """Read `--today`, `--zones` and `--fixed`, and print what was read."""
    found = Stock(floor)
    if arguments.today:
        found.today = today = _today(arguments, floor, orders)
        found.floor = floor = floor.without(today.overflow)
        counts = [*today.left_out.items(), ("SKUs with a location today", len(today))]
        found.facts.append(Facts.of(today.sources or arguments.today, counts))
        found.notices += today.notices
        if orders:
            found.notices += compare_skus(today, orders.skus, arguments.today)
    known = [*(orders.skus if orders else ()), *(found.today or ())]
    _limit_zones(found, arguments, floor, orders, known)
    if arguments.fixed:
        fixed = assignment(arguments.fixed, floor, orders, arguments.encoding, found.today)
        _refuse_misspelled(fixed, known, arguments.fixed)
        found.fixed = fixed
        found.facts.append(Facts.of(fixed.sources, [("SKUs fixed", len(fixed))]))
        found.notices += fixed.notices
    for facts in found.facts:
        facts.print()
    return found


def order_sizes(arguments: Namespace, orders: Orders) -> list[int] | None:
    """What each order takes up of a cart, unless each counts as one."""
    return list(map(len, orders)) if arguments.cart_counts == "lines" else None


def warn(notices: Iterable[str]) -> None:
    for notice in notices:
        print(f"warning: {notice}")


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
    path, skip = arguments.today, arguments.skip_unknown_bins
    spelling = orders.spelling if orders else str
    is_planned = any(same_file(path, export) for export in arguments.orders)
    # A workbook may have the stock on a sheet beside the orders.
    if orders and is_planned and (orders.locations or path.suffix.lower() not in WORKBOOKS):
        if not floor.bins:
            raise InputError(
                "is an export, so it needs --locations to say where its bins are", path
            )
        return from_export(orders, floor, skip)
    named = {role: getattr(arguments, f"{role}_column") for role in ("order", "sku", "location")}
    sheet = open_assignment(path, floor, arguments.encoding, named=named)
    if is_export(sheet):
        export = slaprp.read_orders(path, **given(arguments, reading.READING))
        return from_export(export, floor, skip, spelling)
    return StockReader(sheet, floor, spelling, skip, arguments.first_bin).read()


def _limit_zones(
    found: Stock, arguments: Namespace, floor: Floor, orders: Orders | None, known: list[str]
) -> None:
    listed_skus: set[str] = set()
    if arguments.zones:
        spelling = orders.spelling if orders else str
        limits = slaprp.read_zones(arguments.zones, floor, arguments.encoding, spelling)
        if limits and known:
            _refuse_misspelled(limits, known, arguments.zones)
            compare_skus(limits.listed, known, arguments.zones)
        found.zones, listed_skus = dict(limits), set(limits.listed)
        found.facts.append(Facts.of(limits.sources, [("SKUs limited to zones", len(limits))]))
        found.notices += limits.notices
    if arguments.keep_zones:
        if found.today is None or not floor.zones:
            raise InputError("--keep-zones needs --today, and --locations with a column 'zone'")
        for sku, code in found.today.items():
            if sku not in listed_skus and (zone := floor.bins[str(code)].zone):
                found.zones[sku] = [zone]
    elif not arguments.zones and len({one.zone for one in floor.bins.values()}) > 1:
        found.notices.append(
            f"The bins have zones ({listed(floor.zones, 4)}), but no SKU is limited to one, so any "
            "SKU may be stored anywhere. --keep-zones or --zones limits them."
        )


def _refuse_misspelled(skus: Iterable[str], known: list[str], path: Path) -> None:
    """A limit or a pin on `711` would not hold for `00711`, and nobody would notice."""
    own, others = set(skus), set(known)
    for here, there in lookalikes(sorted(own - others), sorted(others - own))[:1]:
        cause = f"has the SKU {here!r}, where the other files have {there!r}"
        raise InputError(f"{cause}; {difference(here, there)}", path)
