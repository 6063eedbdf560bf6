"""The flags of `slaprp plan`, `check` and `example`, and those that `slaprp batch` shares."""

from argparse import ArgumentParser, Namespace
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from slaprp.planning.carts.waves import DEFAULT_WAVE
from slaprp.routing.router import POLICIES

from . import file_flags
from .rates import add_rate_flags

LAYOUT_VALUES = {
    "aisles": (int, "the number of aisles"),
    "bays": (int, "the number of bays along an aisle, in one block"),
    "aisle_pitch": (float, "the distance from one aisle to the next (1)"),
    "bay_pitch": (float, "the distance from one bay to the next (1)"),
    "capacity": (int, "the SKUs that a bay holds on both its sides (2), or that a bin holds (1)"),
    "blocks": (int, "of one length, one behind the other, with cross aisles between them (1)"),
    "end_gap": (float, "the distance from a cross aisle to the next bay (the bay pitch)"),
    "depot_aisle": (str, "the aisle at the depot; with --locations, its label (the first)"),
    "depot_cross_aisle": (int, "the cross aisle at the depot, from 1 in front to blocks + 1 (1)"),
    "depot_offset": (float, "the distance from that crossing to the depot (0)"),
    "end_aisle": (str, "the aisle at which tours end, as for --depot-aisle (the depot's)"),
    "end_cross_aisle": (int, "the cross aisle at which tours end (the depot's)"),
}
LAYOUT_FLAGS = (*LAYOUT_VALUES, "one_way")  # each is a field of `Layout`
UNITS = ("m", "ft")
FLOOR_FILES = ("layout", "locations", "distances")
FLOOR_FLAGS = (*FLOOR_FILES, "aisles", "bays")  # any of these says that the flags give the floor
METAVARS = {int: "N", float: "X", str: "AISLE"}


def given(arguments: Namespace, names: Iterable[str]) -> dict[str, Any]:
    """The values of the named flags, without the flags that are not set."""
    return {name: value for name in names if (value := getattr(arguments, name)) is not None}


def add_plan_flags(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("orders", nargs="*", type=Path, help="exports of order lines, such as CSV or xlsx files")
    add("--example", action="store_true", help="plan a generated warehouse, kept in OUT/example")
    add("--out", type=Path, default=Path("plan"), help="the folder for the results (plan)")
    add("--policy", choices=POLICIES, default="optimal", help="how pickers walk (optimal)")
    held_out = "of the latest orders, only to measure on (none: backtests give the saving)"
    add("--holdout", type=float, metavar="SHARE", help=held_out)
    add("--time-limit", type=float, metavar="SECONDS", help="of the search (by the file's size)")
    add("--threads", type=int, default=0, metavar="N", help="(0: one for each core)")
    add("--seed", type=int, default=0)
    add_cart_flags(parser, required=False, default_wave=str(DEFAULT_WAVE))
    add = parser.add_argument_group("the moves").add_argument
    add("--max-moves", type=int, metavar="N", help="take at most this many steps")
    add("--payback-days", type=float, metavar="N", help="only moves that repay their work so soon")
    add("--minutes-per-move", type=float, metavar="X", help="of handling one SKU, beside its walk")
    add("--orders-per-day", type=float, metavar="X", help="of work (by the dates of the orders)")
    add("--days-per-week", type=float, metavar="X", help="of work (by the dates, or else 7)")
    add("--crews", type=int, metavar="N", help="divide the steps among independent crews")
    add_input_flags(parser)
    parser.set_defaults(unit=UNITS[0])


def add_check_flags(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("orders", nargs="+", type=Path, help="exports, an instance file or a published name")
    add("plan", type=Path, help="a table like plan.csv, the folder with it, or a result.json")
    add("--policy", choices=POLICIES, help="measure this one only")
    add("--steps", type=Path, metavar="FILE", help="a work list, or none (the folder's steps.csv)")
    add("--json", type=Path, metavar="FILE", help="write the figures to this file")
    add("--seed", type=int, default=0, help="of the batching, with --cart (0)")
    add_cart_flags(parser, required=False, default_wave=str(DEFAULT_WAVE))
    add_input_flags(parser)


def add_example_flags(parser: ArgumentParser) -> None:
    parser.add_argument("folder", nargs="?", type=Path, default=Path("example"), help="(example)")


def add_cart_flags(parser: ArgumentParser, required: bool, default_wave: str) -> None:
    add = parser.add_argument_group("several orders a tour").add_argument
    add("--cart", type=int, metavar="N", required=required, help="the orders that a cart holds")
    add("--cart-counts", choices=("orders", "lines"), help="what N counts (orders)")
    wave = f"orders in a row that may share carts (those of a day; without dates {default_wave})"
    add("--wave", type=int, metavar="N", help=wave)


def add_input_flags(parser: ArgumentParser) -> None:
    """The flags that `Inputs` reads."""
    _add_floor_flags(parser)
    _add_stock_flags(parser)
    add_rate_flags(parser)
    file_flags.add_flags(parser)


def _add_floor_flags(parser: ArgumentParser) -> None:
    add = parser.add_argument_group("the floor").add_argument
    add("--locations", type=Path, metavar="BINS", help="location, aisle, bay, [zone, level, ...]")
    add("--layout", type=Path, metavar="YAML", help="the flags below override it")
    for name, (kind, text) in LAYOUT_VALUES.items():
        add(f"--{name.replace('_', '-')}", type=kind, metavar=METAVARS[kind], help=text)
    one_way = "aisles are walked in alternate directions, or as a column 'direction' says"
    add("--one-way", action="store_true", default=None, help=one_way)
    add("--cross-aisle-after", metavar="BAY,BAY", help="with --locations, instead of --blocks")
    add("--distances", type=Path, metavar="FILE", help="a matrix, for a floor that is no grid")
    add("--depot", metavar="NAME", help="the point of --distances where tours start (depot)")
    add("--end", metavar="NAME", help="the point of --distances where tours end (the depot)")
    add("--unit", choices=UNITS, help="of all distances (that of the plan's folder, or m)")


def _add_stock_flags(parser: ArgumentParser) -> None:
    add = parser.add_argument_group("where SKUs are, and may be").add_argument
    today = "sku and location, or aisle and bay; or an export"
    add("--today", type=Path, metavar="FILE", help=today)
    add("--skip-unknown-bins", action="store_true", help="in --today, such as reserve storage")
    add("--first-bin", action="store_true", help="pick a SKU in several bins only from its first")
    add("--zones", type=Path, metavar="FILE", help="sku and zone: where a SKU may be stored")
    add("--keep-zones", action="store_true", help="other SKUs stay in the zone that they are in")
    add("--fixed", type=Path, metavar="FILE", help="SKUs that must be where this or --today says")
    add("--articles", type=Path, metavar="FILE", help="sku, [description, volume, weight]")
