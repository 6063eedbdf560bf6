"""Arranging each aisle: the best slots for the SKUs, once their aisles and the walks are given."""

import math
from functools import cache

import numpy as np

from slaprp.kernels import kernel, out_of_time
from slaprp.kernels.vectors import Singles, first_bit
from slaprp.layout import Floats, Ints
from slaprp.routing.policy import Service
from slaprp.solvers.aisles.model import as_bits, fixed_bays, free_slots, inside_lengths, layout_of
from slaprp.solvers.problem import Problem
from slaprp.solvers.run import SolverRun

FROM_THE_BACK = Service.BACK, Service.GAP, Service.HALVES
POLL_EVERY = 1 << 16  # sets between two looks at the clock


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


def arrange_exactly(run: SolverRun, aisle_of: Ints, services: Ints) -> Ints:
    """The shortest plan for these services, also where they enter an aisle from the back."""
    problem, bays = run.problem, layout_of(run.problem).bays
    plan = arrange(problem, aisle_of, services)
    run.tick()
    for aisle, in_aisle in enumerate(services.T):
        if np.isin(in_aisle, FROM_THE_BACK).any():
            skus = np.flatnonzero(aisle_of == aisle).tolist()
            plan[skus] = aisle * bays + np.array(_best_bays(run, aisle, skus, in_aisle), np.int64)
    return plan


def _best_bays(run: SolverRun, aisle: int, skus: list[int], services: Ints) -> list[int]:
    """The best bay for each SKU of one aisle, by enumeration. An added stop never shortens a
    service, so a partial plan is dropped once it is as long as the best complete one."""
    problem, lowest, best = run.problem, math.inf, [0] * len(skus)
    room = problem.room.reshape(layout_of(problem).aisles, -1)[aisle].tolist()

    @cache
    def inside(order: int, stops: frozenset[int]) -> float:
        lengths = inside_lengths(problem.router.data, list(stops))
        return problem.orders[order].weight * lengths[services[order]]

    def extend(bays: list[int], stops: list[frozenset[int]]) -> None:
        nonlocal lowest, best
        run.tick()
        length = sum(map(inside, range(len(stops)), stops))
        if length < lowest and len(bays) == len(skus):
            lowest, best = length, bays
        elif length < lowest:
            orders = problem.orders_of[skus[len(bays)]]
            for bay in (bay for bay, slots in enumerate(room) if bays.count(bay) < slots):
                extended = [old | {bay} if n in orders else old for n, old in enumerate(stops)]
                extend([*bays, bay], extended)

    extend([], [frozenset(fixed_bays(problem, order, aisle)) for order in range(len(services))])
    return best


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
