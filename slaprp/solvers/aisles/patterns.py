"""The patterns that pricing has found, kept because the ascent soon needs each of them again."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from slaprp.kernels import inlined, subroutine
from slaprp.kernels.vectors import (
    Singles,
    add,
    filled,
    first_bit,
    load,
    lower,
    save,
    subsets,
)
from slaprp.layout import Floats, Ints
from slaprp.solvers.aisles.aisle import Aisle, mode_of_pick, set_duals, start_cost, store_before
from slaprp.solvers.aisles.model import RETURNS, Model

POOL_SIZE = 512  # patterns for each aisle; every iteration prices all of them


class Visits(NamedTuple):
    """How the orders would visit an aisle."""

    sequence: Ints  # from the deepest to the shallowest, and then those that stay out
    modes: Ints  # by order


class Pool(NamedTuple):
    """By aisle and place. Place 0 always holds the empty pattern."""

    sequences: NDArray[np.int8]
    modes: NDArray[np.int8]
    links: NDArray[np.uint16]  # those that the pattern uses, each as often as it does
    counts: Ints  # of links
    costs: Floats  # of the returns' depths
    last_used: Ints
    sizes: Ints  # by aisle: the places taken
    time: Ints  # one counter


def new_visits(orders: int) -> Visits:
    return Visits(np.arange(orders, dtype=np.int64), np.zeros(orders, np.int64))


def new_pool(model: Model) -> Pool:
    places, orders = (model.services.shape[1], POOL_SIZE), len(model.first_line) - 1
    return Pool(
        np.tile(np.arange(orders, dtype=np.int8), (*places, 1)),
        np.zeros((*places, orders), np.int8),
        np.zeros((*places, model.links + len(model.skus)), np.uint16),
        np.zeros(places, np.int64),
        np.zeros(places),
        np.zeros(places, np.int64),
        np.ones(places[0], np.int64),
        np.zeros(1, np.int64),
    )


@inlined
def move_to_front(sequence: Ints, orders: int) -> int:
    """Put these orders first, in the sequence that they have. Returns how many they are."""
    count = 0
    for at in range(len(sequence)):
        if orders >> sequence[at] & 1:
            sequence[count], sequence[at] = sequence[at], sequence[count]
            count += 1
    return count


@inlined
def reduced_cost(pool: Pool, number: int, place: int, prices: Singles) -> float:
    links, one, other = pool.links[number, place], np.float32(0), np.float32(0)
    count = pool.counts[number, place]
    for at in range(0, count - 1, 2):  # two sums, as each addition waits for the one before
        one += prices[links[np.uint64(at)]]
        other += prices[links[np.uint64(at + 1)]]
    if count & 1:
        one += prices[links[count - 1]]
    return pool.costs[number, place] - one - other


@inlined
def cheapest(pool: Pool, number: int, prices: Singles) -> tuple[int, float]:
    best, lowest = 0, 0.0
    for place in range(1, pool.sizes[number]):
        cost = reduced_cost(pool, number, place, prices)
        if cost < lowest:
            best, lowest = place, cost
    return best, lowest


@inlined
def recall(pool: Pool, number: int, place: int, visits: Visits) -> None:
    for at in range(len(visits.sequence)):
        visits.sequence[at] = pool.sequences[number, place, at]
        visits.modes[at] = pool.modes[number, place, at]


@subroutine(allocates=False)
def remember(model: Model, aisle: Aisle, pool: Pool, number: int, visits: Visits, live: int) -> int:
    """Put the best pattern of a sequence in a free place, or that of the one longest unused."""
    place = pool.sizes[number]
    if place < pool.counts.shape[1]:
        pool.sizes[number] += 1
    else:
        place = 1
        for other in range(2, pool.counts.shape[1]):
            if pool.last_used[number, other] < pool.last_used[number, place]:
                place = other
    pool.last_used[number, place] = pool.time[0]
    for at in range(len(visits.sequence)):
        pool.sequences[number, place, at] = visits.sequence[at]
        pool.modes[number, place, at] = visits.modes[at]
    set_duals(model, aisle, model.tracked, visits.modes, aisle.every_sku)
    _cost_to_come(aisle, visits, live)
    count, cost = _trace(model, aisle, number, visits, live, pool.links[number, place])
    pool.counts[number, place], pool.costs[number, place] = count, cost
    return place


@inlined
def _cost_to_come(aisle: Aisle, visits: Visits, live: int) -> None:
    """Fill `aisle.rows` with the least cost from each position of the sequence on."""
    row = nothing = filled(aisle.rows, 0.0)
    started = live
    save(aisle.rows, len(visits.sequence), row)
    for at in range(len(visits.sequence) - 1, -1, -1):
        order = visits.sequence[at]
        if live >> order & 1:
            row = store_before(aisle, row, order, visits.modes[order], started)
            row = lower(add(row, start_cost(aisle, order, visits.modes[order])), nothing)
            started ^= 1 << order
        save(aisle.rows, at, row)


@inlined
def _trace(
    model: Model, aisle: Aisle, number: int, visits: Visits, live: int, links: NDArray[np.uint16]
) -> tuple[int, float]:
    """Follow the rows from the back of the aisle, and write down the links on the way."""
    orders, lines = len(visits.sequence), len(model.skus)
    left, started, count, cost = lowest_lane(aisle.rows[0]["lanes"]), 0, 0, 0.0
    for at in range(orders):
        order = visits.sequence[at]
        if aisle.rows[at]["lanes"][left] >= 0:
            break
        if not live >> order & 1:
            continue
        started, mode = started | 1 << order, visits.modes[order]
        cost += model.depth_costs[(number * model.modes + mode) * orders + order]["lanes"][left]
        links[count] = mode * model.links + lines + order
        count += 1
        if mode == RETURNS and not model.tracked >> order & 1:
            for _ in range(int(model.reaches[number * orders + order]["lanes"][left])):
                links[count] = model.modes * model.links + order
                count += 1
        to_come = aisle.rows[at + 1]["lanes"]
        stored, left = best_to_store(aisle, order, mode, started, to_come, left)
        while stored:
            sku = aisle.skus[order, first_bit(stored)]
            for own in range(model.first_of_sku[sku], model.first_of_sku[sku + 1]):
                line = model.lines_by_sku[own]
                links[count] = (
                    mode_of_pick(model, aisle, model.tracked, visits.modes, line, mode)
                    * model.links
                    + line
                )
                count += 1
            stored &= stored - 1
    return count, cost


@inlined
def lowest_lane(lanes: Singles) -> int:
    lowest = 0
    for lane in range(1, len(lanes)):
        if lanes[lane] < lanes[lowest]:
            lowest = lane
    return lowest


@subroutine(allocates=False)
def best_to_store(
    aisle: Aisle, order: int, mode: int, started: int, to_come: Singles, left: int
) -> tuple[int, int]:
    """Which of the SKUs that waited for `order` to store, as lanes, and the slots then left."""
    ready, skus = subsets(load(aisle.needs, order), started), aisle.skus[order]
    duals = aisle.duals[mode]
    stored, gain, best, lowest = 0, 0.0, (0, left), float(to_come[left])
    while ready and left:
        richest, others = first_bit(ready), ready
        while others:
            if duals[skus[first_bit(others)]] > duals[skus[richest]]:
                richest = first_bit(others)
            others &= others - 1
        ready, stored, left = ready ^ 1 << richest, stored | 1 << richest, left - 1
        gain += duals[skus[richest]]
        if to_come[left] - gain < lowest:
            best, lowest = (stored, left), to_come[left] - gain
    return best
