"""`slaprp batch`: read the files, batch each wave, and write the pick lists."""

import math
from argparse import ArgumentParser, Namespace
from collections import Counter
from collections.abc import Iterator, Sequence
from datetime import date
from itertools import groupby
from pathlib import Path

import slaprp
from slaprp import Batching, InputError, Instance, Orders, PlanError
from slaprp.batching import read_sizes
from slaprp.bins import Stock, addresses_in
from slaprp.core.clock import Clock
from slaprp.errors import counted, number, whole_number
from slaprp.formats.tables.warehouse.codes import compare_skus
from slaprp.layout import AnyLayout
from slaprp.planning.measuring import measure
from slaprp.routing import POLICIES, Router
from slaprp.routing.walks import unproved_notice

from ..exit_codes import INTERRUPTED
from ..planning import outputs
from ..planning.flags import add_cart_flags, add_input_flags
from ..planning.folder import open_folder
from ..planning.inputs import Inputs, naming_the_plan, order_sizes, pairs_of
from ..planning.progress import ElapsedTime, finishing_despite_ctrl_c
from ..planning.wording import length
from .pick_lists import NAMES, UNPLACED, Line, PickLists, Tour, lines_of, tour_of

UNPLACED_SHOWN = 10  # in the terminal


def batch(arguments: Namespace) -> None:
    """Turn orders and a plan, or today's stock, into pick lists for carts."""
    whole_number("--cart", arguments.cart)
    number("--time-limit", arguments.time_limit)
    folder = open_folder(arguments)
    arguments.policy = arguments.policy or folder.settings.policy or "optimal"
    inputs = Inputs(arguments, folder)
    Router(inputs.floor.layout, arguments.policy)
    outputs.prepare(arguments.out, NAMES, inputs.paths)
    with inputs.reading():
        inputs.read_orders()
        orders = inputs.orders
        waves = _waves(orders, arguments.day, arguments.wave)
        inputs.read_plan(is_stock=True)
        inputs.read_limits()
    if arguments.today:
        inputs.warn(f"The picks are from the bins of {arguments.plan}, and not of --today.")
    stock, chosen = inputs.plan, [n for wave in waves for n in wave]
    placed = {n: [sku for sku in orders[n] if sku in stock] for n in chosen}
    incomplete = (n for n in chosen if len(placed[n]) < len(orders[n]))
    unplaced = [line for n in incomplete for line in lines_of(orders, n) if line.sku not in stock]
    if unplaced:
        inputs.warn(compare_skus(stock, orders.skus, arguments.plan))
    waves = [kept for wave in waves if (kept := [n for n in wave if placed[n]])]
    if not waves:
        cause = "SKU {1!r} of order {0!r} has no location".format(*unplaced[0])
        raise PlanError(f"{cause}, and no other line has one", arguments.plan)
    with naming_the_plan(arguments.plan):
        layout, located = _locate(inputs, {sku for order in placed.values() for sku in order})

    batching_now = "Batching. The first run compiles for about half a minute"
    print(f"{batching_now}; Ctrl-C keeps the best tours.", flush=True)
    with finishing_despite_ctrl_c() as clock:
        tours, statuses, elapsed = list[Tour](), set(), ElapsedTime()
        results = _batch_waves(arguments, orders.ids, placed, waves, layout, located, clock)
        for done, (wave, batching) in enumerate(zip(waves, results, strict=True), 1):
            statuses.add(batching.status)
            for n, (members, route) in enumerate(
                zip(batching.batches, batching.routes, strict=True)
            ):
                cart, is_proved = [wave[member] for member in members], n not in batching.unproved
                tours.append(tour_of(orders, cart, route, inputs.floor, stock, is_proved))
            elapsed(done=f"{done:,} of {counted(len(waves), 'wave')}")
        alone = measure(list(filter(None, placed.values())), layout, located, arguments.policy)
        summary = _summary(tours, len(waves), alone.cost.walking, arguments)
        if inputs.rates.walking_speed:
            summary.append(_hours_sentence(tours, inputs))
        if statuses == {"optimal"}:
            summary.append("No other batches walk less.")
        elif "interrupted" in statuses or clock.interrupted:
            summary.append("The search was interrupted, so these are its best batches so far.")
        if unplaced:
            summary.append(_unplaced_sentence(unplaced))
        lists = PickLists(tours, unplaced, inputs.floor, inputs.descriptions)
        written = lists.write(arguments.out, summary, arguments.unit)
    print("", *summary, sep="\n")
    for line in unplaced[:UNPLACED_SHOWN]:
        print(f"    order {line.order!r}, SKU {line.sku!r}")
    print(f"Wrote {', '.join(written)} to {arguments.out}")
    if "interrupted" in statuses or clock.interrupted:
        raise SystemExit(INTERRUPTED)


def _locate(inputs: Inputs, picked: set[str]) -> tuple[AnyLayout, Stock]:
    """The layout with room for the stock, and each SKU's locations. A blocked bin is picked from
    while it has stock."""
    floor, pairs = inputs.floor, pairs_of(inputs.plan)
    held = Counter(address for _, address in pairs)
    bins = [one._replace(capacity=one.capacity or held[one.code]) for one in floor.bins.values()]
    if blocked := [(sku, at) for sku, at in pairs if sku in picked and not floor.capacity(at)]:
        example = "{!r} in {!r}".format(*blocked[0])
        inputs.warn(f"SKUs in blocked bins ({len(blocked):,}, such as {example}) are picked there.")
    layout, located = slaprp.check_bins(inputs.plan, floor.layout, bins or None)
    return layout, {sku: list(dict.fromkeys(addresses_in(located[sku]))) for sku in picked}


def _batch_waves(
    arguments: Namespace,
    ids: Sequence[str],
    orders: dict[int, list[str]],
    waves: list[list[int]],
    layout: AnyLayout,
    located: Stock,
    clock: Clock,
) -> Iterator[Batching]:
    """The remaining time is shared among the waves by their orders. Ctrl-C leaves them no time."""
    cart, picked = arguments.cart, [n for wave in waves for n in wave]
    listed = order_sizes(arguments, (orders[n] for n in picked)) or [1] * len(picked)
    # An order that is too large is refused before the first wave takes its time.
    read_sizes(len(picked), cart, listed, [ids[n] for n in picked])
    sizes = dict(zip(picked, listed, strict=True))
    seconds, orders_left = arguments.time_limit, len(picked)
    for wave in waves:
        instance = Instance(layout, [orders[n] for n in wave])
        batching = slaprp.batch(
            instance,
            {sku: located[sku] for sku in instance.skus},
            cart,
            [sizes[n] for n in wave],
            arguments.policy,
            0 if clock.interrupted else seconds * len(wave) / orders_left,
            arguments.seed,
            names=[ids[n] for n in wave],
        )
        seconds = 0 if batching.status == "interrupted" else max(0, seconds - batching.seconds)
        orders_left -= len(wave)
        yield batching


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


def _unplaced_sentence(unplaced: list[Line]) -> str:
    lines, skus = counted(len(unplaced), "line"), counted(len({one.sku for one in unplaced}), "SKU")
    return f"The tours leave out {lines} of {skus} without a location, listed in {UNPLACED}."


def _summary(tours: list[Tour], wave_count: int, alone: float, arguments: Namespace) -> list[str]:
    """`alone` is the walking with one order a tour."""
    orders, unit = sum(len(tour.orders) for tour in tours), arguments.unit
    walking = math.fsum(tour.length for tour in tours)
    sentences = [
        f"{counted(orders, 'order')} in {counted(wave_count, 'wave')} make{'s' * (orders == 1)} "
        f"{counted(len(tours), 'tour')} of {length(walking)} {unit} in all, "
        f"under {arguments.policy} routing."
    ]
    if alone and len(tours) < orders:
        saving = f"{1 - walking / alone:.1%} less than the {length(alone)} {unit}"
        sentences.append(f"That is {saving} of one order a tour.")
    if unproved := sum(not tour.is_proved for tour in tours):
        sentences.append(unproved_notice(unproved, len(tours)))
    return sentences


def _hours_sentence(tours: list[Tour], inputs: Inputs) -> str:
    rates, bins = inputs.rates, inputs.floor.bins
    walking = rates.hours(math.fsum(tour.length for tour in tours)) or 0.0
    sentence, picking = f"The tours take {length(walking)} hours of walking", 0.0
    if seconds := rates.seconds_by_level(bins.values()):
        picks = (pick for tour in tours for pick in tour.picks)
        picked = (bins[str(pick.address)].level for pick in picks for _ in pick.lines)
        picking = math.fsum(seconds.get(level, 0.0) for level in picked) / 3600
        sentence += f" and {length(picking)} of reaching the levels"
    money = rates.money(walking + picking)
    return sentence + ("." if money is None else f", which cost {money:,.2f}.")


def _add_flags(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("orders", nargs="+", type=Path, help="exports of order lines")
    add("plan", type=Path, help="the stock, a table like plan.csv, or the folder of a plan")
    add("--day", type=date.fromisoformat, metavar="YYYY-MM-DD", help="only the orders of this day")
    add("--out", type=Path, default=Path("picks"), help="the folder for the results (picks)")
    add("--policy", choices=POLICIES, help="how pickers walk (as in the plan, or optimal)")
    add("--time-limit", type=float, default=10, metavar="SECONDS", help="for all waves (10)")
    add("--seed", type=int, default=0)
    add_cart_flags(parser, required=True, default_wave="all")
    add_input_flags(parser)


COMMANDS = {batch: _add_flags}
