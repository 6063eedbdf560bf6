"""Kernels that improve a plan by exchanging the contents of two slots."""

from typing import NamedTuple

import numpy as np
from numba import njit
from numpy.typing import NDArray

from slaprp.heuristics.rules import nearest_slots
from slaprp.layout import Floats, Ints
from slaprp.problem import Demand, Problem
from slaprp.routing.length import Metric, route_length, sort_stops

EMPTY = -1
MEMO_SIZE = 1 << 16


class Storage(NamedTuple):
    """A plan under change.

    A route's key is the sum of a random number for each stop, so a move updates it at once, and
    a table of recent keys saves most measuring. A clash of keys could mislead the search but not
    the result, for `Search.offer` measures every plan afresh.
    """

    slot_location: Ints
    holder: Ints  # by slot
    slot: Ints  # by SKU
    plan: Ints
    lengths: Floats  # by order
    keys: NDArray[np.int64]  # by order
    location_key: NDArray[np.int64]
    memo_key: NDArray[np.int64]
    memo_length: Floats


def store(problem: Problem, plan: Ints) -> Storage:
    count = len(plan)
    # Slots far beyond the nearest few for each SKU would only slow the search down.
    offered = np.bincount(nearest_slots(problem, 3 * count + 64), minlength=len(problem.room))
    for order in problem.orders:
        offered[list(order.fixed_stops)] = problem.room[list(order.fixed_stops)]
    offered = np.maximum(offered, np.bincount(plan, minlength=len(offered)))
    slot_location = np.repeat(np.arange(len(offered), dtype=np.int64), offered)
    by_location = np.argsort(plan, kind="stable")
    ordered = plan[by_location]
    slot = np.empty(count, np.int64)
    rank = np.arange(count) - np.searchsorted(ordered, ordered)
    slot[by_location] = np.searchsorted(slot_location, ordered) + rank
    holder = np.full(len(slot_location), EMPTY, np.int64)
    holder[slot] = np.arange(count)

    demand = problem.demand
    location_key = np.random.default_rng(0).integers(1, 1 << 62, len(offered))
    keys = np.add.reduceat(location_key[plan[demand.skus]], demand.sku_start[:-1])
    owners = np.repeat(np.arange(len(keys)), np.diff(demand.fixed_start))
    np.add.at(keys, owners, location_key[demand.fixed_stops])
    lengths = problem.router.lengths(problem.stops(plan))
    memo = np.zeros(MEMO_SIZE, np.int64), np.zeros(MEMO_SIZE)
    return Storage(slot_location, holder, slot, plan.copy(), lengths, keys, location_key, *memo)


@njit(cache=True)
def exchange(
    metric: Metric,
    demand: Demand,
    storage: Storage,
    skus: Ints,
    slots: Ints,
    allowances: Floats,
    excess: float,
    best: Ints,
) -> float:
    """Move each of `skus` to its one of `slots` in turn, if that adds less than its allowance.

    `excess` is how much longer the plan is than `best`, before and, as returned, after.
    """
    slot_location, holder, slot, plan, lengths, keys, location_key, memo_key, memo_length = storage
    orders, order_start, weights = demand.orders, demand.order_start, demand.weights
    changed, changed_key = np.empty(len(keys), np.int64), np.empty(len(keys), np.int64)
    changed_length = np.empty(len(keys))
    for move in range(len(skus)):
        sku, target = skus[move], slots[move]
        other, source, destination = holder[target], plan[sku], slot_location[target]
        if source == destination:
            continue
        own, own_end = order_start[sku], order_start[sku + 1]
        theirs = their_end = 0
        plan[sku] = destination
        if other != EMPTY:
            plan[other], theirs, their_end = source, order_start[other], order_start[other + 1]
        shift = location_key[destination] - location_key[source]
        count, added = 0, 0.0
        while own < own_end or theirs < their_end:
            own_order = orders[own] if own < own_end else len(keys)
            their_order = orders[theirs] if theirs < their_end else len(keys)
            own += own_order <= their_order
            theirs += their_order <= own_order
            if own_order == their_order:  # an order with both SKUs keeps its stops
                continue
            order = min(own_order, their_order)
            key = keys[order] + (shift if order == own_order else -shift)
            cell = key & (MEMO_SIZE - 1)
            if memo_key[cell] != key:
                memo_key[cell], memo_length[cell] = key, _measure(metric, demand, plan, order)
            changed[count], changed_key[count], changed_length[count] = (
                order,
                key,
                memo_length[cell],
            )
            added += weights[order] * (memo_length[cell] - lengths[order])
            count += 1
        if added >= allowances[move]:
            plan[sku] = source
            if other != EMPTY:
                plan[other] = destination
            continue
        for n in range(count):
            keys[changed[n]], lengths[changed[n]] = changed_key[n], changed_length[n]
        holder[slot[sku]], holder[target] = other, sku
        if other != EMPTY:
            slot[other] = slot[sku]
        slot[sku] = target
        excess += added
        if excess < 0:
            excess = 0.0
            for n in range(len(plan)):
                best[n] = plan[n]
    return excess


@njit(cache=True)
def _measure(metric: Metric, demand: Demand, plan: Ints, order: int) -> float:
    first, fixed = demand.sku_start[order], demand.fixed_start[order]
    picks = demand.sku_start[order + 1] - first
    stops = np.empty(picks + demand.fixed_start[order + 1] - fixed, np.int64)
    for n in range(len(stops)):
        stops[n] = (
            plan[demand.skus[first + n]] if n < picks else demand.fixed_stops[fixed + n - picks]
        )
    sort_stops(stops)
    return route_length(metric, stops)
