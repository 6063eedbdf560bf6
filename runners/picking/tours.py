"""Orders as tours, each with its bins in walking order."""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from datetime import date
from itertools import groupby
from typing import NamedTuple

import slaprp
from slaprp import Floor, InputError, Instance, Orders, Route
from slaprp.batching import read_sizes
from slaprp.errors import whole_number
from slaprp.layout import Location
from slaprp.routing import Router

from ..planning.inputs import bins_of


class Pick(NamedTuple):
    stop: int  # from 1; bins at one location share it
    address: Location  # the bin's code, or else the location
    sku: str
    totes: list[int]  # the cart's totes, from 1, whose orders ask for the SKU


class Tour(NamedTuple):
    day: date | None
    orders: list[str]  # the number of the order in each tote
    picks: list[Pick]
    length: float


class PickLists(NamedTuple):
    tours: list[Tour]
    waves: int  # their number
    alone: float  # the walking with one order a tour
    is_optimal: bool  # the batches of every wave are proved optimal
    interrupted: bool


def waves_of(orders: Orders, day: date | None, size: int | None) -> list[list[int]]:
    """The indices of the orders that may share a cart: those of a day, or `size` in a row."""
    days = [moment and moment.date() for moment in orders.dates]
    chosen = [n for n, order_day in enumerate(days) if day in (None, order_day)]
    if not chosen:
        known = f"they are from {days[0]} to {days[-1]}" if days[0] else "they have no dates"
        raise InputError(f"no order is of {day}; {known}")
    if size is None:
        return [list(wave) for _, wave in groupby(chosen, days.__getitem__)]
    return [chosen[n : n + size] for n in range(0, len(chosen), whole_number("--wave", size))]


def pick_lists(
    orders: Orders,
    waves: list[list[int]],
    floor: Floor,
    plan: Mapping[str, Location],
    cart: int,
    sizes: Sequence[int] | None,
    policy: str,
    seconds: float,
    seed: int,
) -> PickLists:
    """The remaining time is shared among the waves by their orders. Ctrl-C leaves them no time."""
    sizes, picked = sizes or [1] * len(orders), [n for wave in waves for n in wave]
    # An order that is too large is refused before the first wave takes its time.
    read_sizes(len(picked), cart, [sizes[n] for n in picked], [orders.ids[n] for n in picked])
    layout, located = slaprp.check_bins(plan, floor.layout, bins_of(floor))
    stops = [[layout.index(located[sku]) for sku in orders[n]] for n in picked]
    alone = math.fsum(Router(layout, policy).lengths(stops))
    tours, statuses, orders_left = [], set(), len(picked)
    for wave in waves:
        instance = Instance(layout, [orders[n] for n in wave])
        batching = slaprp.batch(
            instance,
            {sku: located[sku] for sku in instance.skus},
            cart,
            [sizes[n] for n in wave],
            policy,
            seconds * len(wave) / orders_left,
            seed,
            names=[orders.ids[n] for n in wave],
        )
        statuses.add(batching.status)
        seconds = 0 if "interrupted" in statuses else max(0, seconds - batching.seconds)
        orders_left -= len(wave)
        for members, route in zip(batching.batches, batching.routes, strict=True):
            tours.append(_tour(orders, [wave[n] for n in members], route, floor, plan))
    return PickLists(tours, len(waves), alone, statuses == {"optimal"}, "interrupted" in statuses)


def _tour(
    orders: Orders, members: list[int], route: Route, floor: Floor, plan: Mapping[str, Location]
) -> Tour:
    stop_at = {location: stop for stop, location in enumerate(route.stops, 1)}
    totes = defaultdict(list)
    for tote, order in enumerate(members, 1):
        for sku in orders[order]:
            totes[sku].append(tote)
    picks = [Pick(stop_at[floor.location(plan[s])], plan[s], s, totes[s]) for s in totes]
    latest = orders.dates[members[-1]]
    ids = [orders.ids[order] for order in members]
    return Tour(latest and latest.date(), ids, sorted(picks), route.length)
