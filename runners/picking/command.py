"""`slaprp batch`: read the files, batch each wave, and write the pick lists."""

import math
from argparse import ArgumentParser, Namespace
from collections.abc import Mapping
from datetime import date
from pathlib import Path

import slaprp
from slaprp import Floor, Orders, PlanError
from slaprp.errors import counted, number, whole_number
from slaprp.formats.tables.warehouse.codes import compare_skus
from slaprp.layout import Location
from slaprp.routing import POLICIES, Router

from ..exit_codes import INTERRUPTED
from ..planning import inputs, outputs, reading
from ..planning.flags import FLOOR_FILES, FLOOR_FLAGS, add_cart_flags, add_floor_flags
from ..planning.reading import given
from ..planning.wording import length
from . import files
from .tours import PickLists, pick_lists, waves_of


def batch(arguments: Namespace) -> None:
    """Turn orders and a plan into pick lists for carts."""
    whole_number("--cart", arguments.cart)
    number("--time-limit", arguments.time_limit)
    if arguments.plan.is_dir():
        arguments.plan /= outputs.PLAN
    if not given(arguments, FLOOR_FLAGS):
        outputs.use_folder(arguments, arguments.plan.parent)
    floor = inputs.read_floor(arguments)
    Router(floor.layout, arguments.policy)
    sources = [*arguments.orders, arguments.plan, *given(arguments, FLOOR_FILES).values()]
    outputs.prepare(arguments.out, files.NAMES, sources)
    orders = reading.orders(arguments.orders, arguments)
    waves = waves_of(orders, arguments.day, arguments.wave)
    plan = _read_plan(arguments, floor, orders, [n for wave in waves for n in wave])

    print("Batching. The first run compiles for about half a minute; Ctrl-C keeps the best tours.")
    lists = pick_lists(
        *(orders, waves, floor, plan, arguments.cart, inputs.order_sizes(arguments, orders)),
        *(arguments.policy, arguments.time_limit, arguments.seed),
    )
    summary = _summary(lists, arguments.unit)
    files.write(arguments.out, lists.tours, floor, summary, arguments.unit)
    print("", *summary, f"Wrote {', '.join(files.NAMES)} to {arguments.out}", sep="\n")
    if lists.interrupted:
        raise SystemExit(INTERRUPTED)


def _read_plan(
    arguments: Namespace, floor: Floor, orders: Orders, picked: list[int]
) -> Mapping[str, Location]:
    plan = inputs.read_assignment(arguments.plan, floor, orders, arguments.encoding)
    inputs.warn([*orders.notices, *plan.notices])
    if missing := [(sku, orders.ids[n]) for n in picked for sku in orders[n] if sku not in plan]:
        compare_skus(plan, orders.skus, arguments.plan)
        count = len({sku for sku, _ in missing})
        others = f" ({count:,} SKUs have none)" * (count > 1)
        cause = "SKU {!r} of order {!r} has no location".format(*missing[0])
        raise PlanError(cause + others, arguments.plan)
    with inputs.naming_the_plan(arguments.plan):
        slaprp.check_bins(plan, floor.layout, inputs.bins_of(floor))
    return plan


def _summary(lists: PickLists, unit: str) -> list[str]:
    orders = sum(len(tour.orders) for tour in lists.tours)
    walking = math.fsum(tour.length for tour in lists.tours)
    sentences = [
        f"{counted(orders, 'order')} in {counted(lists.waves, 'wave')} make "
        f"{counted(len(lists.tours), 'tour')} of {length(walking)} {unit} in all."
    ]
    if lists.alone and len(lists.tours) < orders:
        sentences.append(
            f"That is {1 - walking / lists.alone:.1%} less than the {length(lists.alone)} {unit} "
            "of one order a tour."
        )
    return sentences + ["No other batches walk less."] * lists.is_optimal


def _add_flags(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("orders", nargs="+", type=Path, help="exports of order lines")
    add("plan", type=Path, help="a table like plan.csv, or the folder that `slaprp plan` wrote")
    add("--day", type=date.fromisoformat, metavar="YYYY-MM-DD", help="only the orders of this day")
    add("--out", type=Path, default=Path("picks"), help="the folder for the results (picks)")
    add("--policy", choices=POLICIES, default="optimal", help="how pickers walk (optimal)")
    add("--time-limit", type=float, default=10, metavar="SECONDS", help="for all waves (10)")
    add("--seed", type=int, default=0)
    add_cart_flags(parser, required=True, default_wave="all")
    add_floor_flags(parser)
    reading.add_flags(parser)


COMMANDS = {batch: _add_flags}
