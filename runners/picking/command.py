"""`slaprp batch`: read the files, batch each wave, and write the pick lists."""

import math
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from datetime import date
from itertools import groupby
from pathlib import Path

import slaprp
from slaprp import Batching, Floor, InputError, Instance, Orders, PlanError
from slaprp.batching import read_sizes
from slaprp.errors import counted, number, whole_number
from slaprp.formats.tables.warehouse.codes import compare_skus
from slaprp.layout import AnyLayout
from slaprp.routing import POLICIES, Router

from ..exit_codes import INTERRUPTED
from ..planning import inputs, outputs, reading
from ..planning.flags import FLOOR_FILES, FLOOR_FLAGS, add_cart_flags, add_floor_flags
from ..planning.reading import given
from ..planning.wording import length
from . import pick_lists
from .pick_lists import Plan, Tour, tour_of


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
    outputs.prepare(arguments.out, pick_lists.NAMES, sources)
    orders = reading.orders(arguments.orders, arguments)
    waves = _waves(orders, arguments.day, arguments.wave)
    picked = [n for wave in waves for n in wave]
    plan = _read_plan(arguments, floor, orders, picked)
    with inputs.naming_the_plan(arguments.plan):
        layout, located = slaprp.check_bins(plan, floor.layout, inputs.bins_of(floor))

    print("Batching. The first run compiles for about half a minute; Ctrl-C keeps the best tours.")
    stops = [[layout.index(located[sku]) for sku in orders[n]] for n in picked]
    alone = math.fsum(Router(layout, arguments.policy).lengths(stops))
    tours, statuses = [], set()
    for wave, batching in _batch_waves(arguments, orders, waves, layout, located):
        statuses.add(batching.status)
        for members, route in zip(batching.batches, batching.routes, strict=True):
            tours.append(tour_of(orders, [wave[n] for n in members], route, floor, plan))
    summary = _summary(tours, len(waves), alone, arguments.unit)
    if statuses == {"optimal"}:
        summary.append("No other batches walk less.")
    pick_lists.write(arguments.out, tours, floor, summary, arguments.unit)
    print("", *summary, f"Wrote {', '.join(pick_lists.NAMES)} to {arguments.out}", sep="\n")
    if "interrupted" in statuses:
        raise SystemExit(INTERRUPTED)


def _batch_waves(
    arguments: Namespace, orders: Orders, waves: list[list[int]], layout: AnyLayout, plan: Plan
) -> Iterator[tuple[list[int], Batching]]:
    """The remaining time is shared among the waves by their orders. Ctrl-C leaves them no time."""
    cart, picked = arguments.cart, [n for wave in waves for n in wave]
    sizes = inputs.order_sizes(arguments, orders) or [1] * len(orders)
    # An order that is too large is refused before the first wave takes its time.
    read_sizes(len(picked), cart, [sizes[n] for n in picked], [orders.ids[n] for n in picked])
    seconds, orders_left = arguments.time_limit, len(picked)
    for wave in waves:
        instance = Instance(layout, [orders[n] for n in wave])
        batching = slaprp.batch(
            instance,
            {sku: plan[sku] for sku in instance.skus},
            cart,
            [sizes[n] for n in wave],
            arguments.policy,
            seconds * len(wave) / orders_left,
            arguments.seed,
            names=[orders.ids[n] for n in wave],
        )
        seconds = 0 if batching.status == "interrupted" else max(0, seconds - batching.seconds)
        orders_left -= len(wave)
        yield wave, batching


def _waves(orders: Orders, day: date | None, size: int | None) -> list[list[int]]:
    """The indices of the orders that may share a cart: those of a day, or `size` in a row."""
    days = [moment and moment.date() for moment in orders.dates]
    chosen = [n for n, order_day in enumerate(days) if day in (None, order_day)]
    if not chosen:
        known = f"they are from {days[0]} to {days[-1]}" if days[0] else "they have no dates"
        raise InputError(f"no order is of {day}; {known}")
    if size is None:
        return [list(wave) for _, wave in groupby(chosen, days.__getitem__)]
    return [chosen[n : n + size] for n in range(0, len(chosen), whole_number("--wave", size))]


def _read_plan(arguments: Namespace, floor: Floor, orders: Orders, picked: list[int]) -> Plan:
    plan = inputs.read_assignment(arguments.plan, floor, orders, arguments.encoding)
    inputs.warn([*orders.notices, *plan.notices])
    if missing := [(sku, orders.ids[n]) for n in picked for sku in orders[n] if sku not in plan]:
        compare_skus(plan, orders.skus, arguments.plan)
        count = len({sku for sku, _ in missing})
        others = f" ({count:,} SKUs have none)" * (count > 1)
        cause = "SKU {!r} of order {!r} has no location".format(*missing[0])
        raise PlanError(cause + others, arguments.plan)
    return plan


def _summary(tours: list[Tour], wave_count: int, alone: float, unit: str) -> list[str]:
    """`alone` is the walking with one order a tour."""
    orders = sum(len(tour.orders) for tour in tours)
    walking = math.fsum(tour.length for tour in tours)
    sentences = [
        f"{counted(orders, 'order')} in {counted(wave_count, 'wave')} make "
        f"{counted(len(tours), 'tour')} of {length(walking)} {unit} in all."
    ]
    if alone and len(tours) < orders:
        saving = f"{1 - walking / alone:.1%} less than the {length(alone)} {unit}"
        sentences.append(f"That is {saving} of one order a tour.")
    return sentences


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
