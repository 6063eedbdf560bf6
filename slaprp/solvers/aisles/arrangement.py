"""Arranging each aisle: the best slots for the SKUs, once their aisles and the walks are given."""

from typing import NamedTuple

import numpy as np

from slaprp.kernels import inlined, kernel, out_of_time
from slaprp.kernels.vectors import Singles, first_bit
from slaprp.layout import Floats, Ints
from slaprp.routing.data import RoutingData
from slaprp.routing.lengths.services import SERVICES, service_lengths
from slaprp.routing.policy import Service
from slaprp.solvers.aisles.model import as_bits, fixed_bays, free_slots, layout_of
from slaprp.solvers.problem import Problem

FROM_THE_BACK = Service.BACK, Service.GAP, Service.HALVES
POLL_EVERY = 1 << 16  # sets, or partial plans, between two looks at the clock


class Visits(NamedTuple):
    """The orders in one aisle."""

    services: Ints
    weights: Floats
    stops: Ints  # by order and bay: above 0 if the order has a SKU there


def round_to_aisles(shares: Singles, room: Ints) -> Ints:
    """Give the SKUs their aisles, the largest shares first."""
    aisle_of, left = [-1] * len(shares), room.tolist()
    for at in np.argsort(-shares, axis=None, kind="stable").tolist():
        sku, aisle = divmod(at, len(left))
        if aisle_of[sku] < 0 and left[aisle]:
            aisle_of[sku] = aisle
            left[aisle] -= 1
    return np.array(aisle_of, np.int64)


def arrange(problem: Problem, aisle_of: Ints, services: Ints) -> Ints:
    """The plan with the shortest returns, given each SKU's aisle and the services by order and
    aisle. If the clock runs out, the plan is valid but may be longer."""
    layout, plan = layout_of(problem), np.empty(len(aisle_of), np.int64)
    for aisle, slots in enumerate(free_slots(problem)):
        skus, returns = np.flatnonzero(aisle_of == aisle), services[:, aisle] == Service.FRONT
        orders_of = [[order for order in problem.orders_of[sku] if returns[order]] for sku in skus]
        orders = sorted(set().union(*orders_of))
        needs = [as_bits(map(orders.index, sku_orders)) for sku_orders in orders_of]
        fixed = np.array([max(fixed_bays(problem, o, aisle), default=0) for o in orders], np.int64)
        depths = layout.depths[np.maximum(slots[: len(skus)], fixed[:, None])]
        ranks = _ranks(np.array(needs, np.int64), problem.demand.weights[orders, None] * depths)
        plan[skus] = aisle * layout.bays + slots[ranks]
    return plan


def arrange_exactly(problem: Problem, aisle_of: Ints, services: Ints) -> Ints:
    """The shortest plan for these services, also where they enter an aisle from the back. If the
    clock runs out, the plan is valid but may be longer."""
    layout, plan = layout_of(problem), arrange(problem, aisle_of, services)
    for aisle in np.flatnonzero(np.isin(services, FROM_THE_BACK).any(axis=0)).tolist():
        in_aisle = services[:, aisle].astype(np.int64)
        # An order that walks through the aisle does not care where its SKUs are.
        cares = as_bits(np.flatnonzero(in_aisle < Service.PASS).tolist())
        needs = {
            sku: as_bits(problem.orders_of[sku]) & cares
            for sku in np.flatnonzero(aisle_of == aisle).tolist()
        }
        # Popular SKUs come first, as they soonest make a partial plan too long.
        skus = sorted(needs, key=lambda sku: (-needs[sku].bit_count(), needs[sku]))
        stops = np.zeros((len(services), layout.bays), np.int64)
        for order, row in enumerate(stops):
            row[fixed_bays(problem, order, aisle)] = 1
        room = problem.room.reshape(layout.aisles, -1)[aisle].astype(np.int64)
        visits = Visits(in_aisle, problem.demand.weights, stops)
        bays, sorted_needs = plan[skus] % layout.bays, np.array([needs[s] for s in skus], np.int64)
        _enumerate_bays(problem.router.data, visits, sorted_needs, room, bays)
        plan[skus] = aisle * layout.bays + bays
    return plan


@kernel
def _enumerate_bays(
    routing: RoutingData, visits: Visits, needs: Ints, room: Ints, best: Ints
) -> None:
    """Write the best bay for each SKU of one aisle into `best`. `needs` has each SKU's orders as a
    bit set. An added stop never shortens a service, so a partial plan is dropped once it is as
    long as the best complete one. SKUs with the same orders take their bays from front to back."""
    if not len(needs):
        return
    scratch = np.empty(len(room), np.int64), np.empty(SERVICES)
    inside = np.empty((len(needs) + 1, len(visits.services)))  # by SKUs placed, and order
    for order in range(len(visits.services)):
        inside[0, order] = _inside(routing, visits, order, scratch)
    bays, lowest, tried = np.full(len(needs), -1), np.inf, 0
    sku = 0  # the SKU whose next bay is tried; those before it are stored, and a bay of -1 is none
    while sku >= 0:
        tried += 1
        if tried % POLL_EVERY == 0 and out_of_time():
            return
        bay = bays[sku] + 1
        if bay > 0:
            _add_stops(visits, room, needs[sku], bays[sku], -1)
        elif sku > 0 and needs[sku] == needs[sku - 1]:
            bay = bays[sku - 1]
        while bay < len(room) and not room[bay]:
            bay += 1
        if bay == len(room):
            bays[sku], sku = -1, sku - 1
            continue
        bays[sku], length = bay, 0.0
        _add_stops(visits, room, needs[sku], bay, 1)
        for order in range(len(visits.services)):
            inside[sku + 1, order] = inside[sku, order]
            if needs[sku] >> order & 1:
                inside[sku + 1, order] = _inside(routing, visits, order, scratch)
            length += inside[sku + 1, order]
        if length < lowest and sku == len(needs) - 1:
            lowest = length
            for placed in range(len(bays)):
                best[placed] = bays[placed]
        elif length < lowest:
            sku += 1


@inlined
def _add_stops(visits: Visits, room: Ints, orders: int, bay: int, count: int) -> None:
    """Store a SKU of these orders in the bay, or with a `count` of -1 take it out."""
    room[bay] -= count
    while orders:
        visits.stops[first_bit(orders), bay] += count
        orders &= orders - 1


@inlined
def _inside(
    routing: RoutingData, visits: Visits, order: int, scratch: tuple[Ints, Floats]
) -> float:
    """What the order walks inside the aisle, times its weight."""
    (stops, lengths), count = scratch, 0
    for bay in range(len(stops)):
        stops[count] = bay
        count += visits.stops[order, bay] > 0
    service_lengths(routing, stops[:count], 0, lengths)
    return visits.weights[order] * lengths[visits.services[order]]


@kernel
def _ranks(needs: Ints, costs: Floats) -> Ints:
    """The best slot for each SKU, counted from the front. `needs` has each SKU's returning orders
    as a bit set, and `costs` what each of these orders pays by slot.

    This is the dynamic program of pricing, in double precision. As the SKUs are given, the set of
    started orders determines how many slots are left.
    """
    everyone, ranks = (1 << len(costs)) - 1, np.arange(len(needs))
    to_come, choice = np.zeros(everyone + 1), np.zeros(everyone + 1, np.int8)
    for started in range(everyone - 1, -1, -1):
        if started % POLL_EVERY == POLL_EVERY - 1 and out_of_time():
            return ranks
        left, lowest, waiting = 0, np.inf, everyone ^ started
        for orders in needs:
            left += orders & waiting != 0
        while waiting:
            order = first_bit(waiting)
            cost = costs[order, left - 1] + to_come[started | 1 << order]
            if cost < lowest:
                lowest, choice[started] = cost, order
            waiting &= waiting - 1
        to_come[started] = lowest
    started, left = 0, len(needs)
    for sku, orders in enumerate(needs):
        if not orders:
            left -= 1
            ranks[sku] = left
    while left:
        before, started = started, started | 1 << choice[started]
        for sku, orders in enumerate(needs):
            if orders & ~before and not orders & ~started:
                left -= 1
                ranks[sku] = left
    return ranks
