"""Quick pricing: a pool of the patterns found so far, and a local search for better ones.

The ascent soon needs most patterns again. Quick pricing may miss the best, so it proves nothing.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from slaprp.kernels import inlined, subroutine
from slaprp.kernels import vectors as simd
from slaprp.kernels.vectors import Singles, first_bit
from slaprp.layout import Floats, Ints
from slaprp.solvers.aisles.aisle import (
    Aisle,
    mode_of_pick,
    set_duals,
    start_backwards,
    start_cost,
    start_forwards,
    store_backwards,
)
from slaprp.solvers.aisles.model import RETURN, Model

# Patterns for each aisle. Every iteration prices all of them, so few orders get a smaller pool.
POOL_SIZE, SMALL_POOL_SIZE, FEW_ORDERS = 512, 192, 10


class AisleVisits(NamedTuple):
    """A sequence of orders with their modes. It stands for the best pattern in which the first few
    of these orders start, in this sequence."""

    sequence: Ints  # from the deepest to the shallowest, and then those that stay out
    modes: Ints  # by order


class Patterns(NamedTuple):
    """The arrays are indexed by aisle and entry. Entry 0 always holds the empty pattern."""

    sequences: NDArray[np.int8]  # as in `AisleVisits`
    modes: NDArray[np.int8]  # as in `AisleVisits`
    links: NDArray[np.uint16]  # the links that the pattern uses, each as often as it is used
    counts: Ints  # the number of these links
    costs: Floats  # what the pattern's returns pay for their depth
    last_used: Ints  # the `time` at which the ascent last chose the pattern
    sizes: Ints  # by aisle only: the number of entries in use
    time: Ints  # a single counter of the ascent's iterations


def new_pool(model: Model) -> Patterns:
    orders = len(model.walk_costs)
    shape = model.services.shape[1], SMALL_POOL_SIZE if orders <= FEW_ORDERS else POOL_SIZE
    return Patterns(
        np.tile(np.arange(orders, dtype=np.int8), (*shape, 1)),
        np.zeros((*shape, orders), np.int8),
        np.zeros((*shape, model.links + len(model.line_sku)), np.uint16),
        np.zeros(shape, np.int64),
        np.zeros(shape),
        np.zeros(shape, np.int64),
        np.ones(shape[0], np.int64),
        np.zeros(1, np.int64),
    )


@inlined
def move_to_front(sequence: Ints, orders: int) -> int:
    """Put a bit set of orders first in the sequence, keeping their order. Returns their number."""
    count = 0
    for at in range(len(sequence)):
        if orders >> sequence[at] & 1:
            sequence[count], sequence[at] = sequence[at], sequence[count]
            count += 1
    return count


@inlined
def reduced_cost(pool: Patterns, index: int, entry: int, prices: Singles) -> float:
    links, one, other = pool.links[index, entry], np.float32(0), np.float32(0)
    count = pool.counts[index, entry]
    for at in range(0, count - 1, 2):  # two sums, as each addition waits for the one before
        one += prices[links[np.uint64(at)]]
        other += prices[links[np.uint64(at + 1)]]
    if count & 1:
        one += prices[links[count - 1]]
    return pool.costs[index, entry] - one - other


@inlined
def cheapest(pool: Patterns, index: int, prices: Singles) -> tuple[int, float]:
    best, lowest = 0, 0.0
    for entry in range(1, pool.sizes[index]):
        cost = reduced_cost(pool, index, entry, prices)
        if cost < lowest:
            best, lowest = entry, cost
    return best, lowest


@subroutine(allocates=False)
def remember(
    model: Model, aisle: Aisle, pool: Patterns, index: int, visits: AisleVisits, useful: int
) -> int:
    """Put the best pattern of a sequence into the pool, and return its entry. In a full pool it
    replaces the pattern that has been unused for longest."""
    entry = pool.sizes[index]
    if entry < pool.counts.shape[1]:
        pool.sizes[index] += 1
    else:
        entry = 1
        for other in range(2, pool.counts.shape[1]):
            if pool.last_used[index, other] < pool.last_used[index, entry]:
                entry = other
    pool.last_used[index, entry] = pool.time[0]
    for at in range(len(visits.sequence)):
        pool.sequences[index, entry, at] = visits.sequence[at]
        pool.modes[index, entry, at] = visits.modes[at]
    set_duals(model, aisle, model.tracked, visits.modes, aisle.every_sku)
    _cost_to_come(aisle, visits, useful)
    count, cost = _trace(model, aisle, index, visits, useful, pool.links[index, entry])
    pool.counts[index, entry], pool.costs[index, entry] = count, cost
    return entry


@inlined
def _cost_to_come(aisle: Aisle, visits: AisleVisits, useful: int) -> None:
    """Fill `aisle.rows` with the least cost from each position of the sequence on."""
    row = zeros = simd.filled(aisle.rows, 0.0)
    started = useful
    simd.save(aisle.rows, len(visits.sequence), row)
    for at in range(len(visits.sequence) - 1, -1, -1):
        order = visits.sequence[at]
        if useful >> order & 1:
            row = start_backwards(aisle, row, order, visits.modes[order], started)
            row = simd.minimum(row, zeros)
            started ^= 1 << order
        simd.save(aisle.rows, at, row)


@inlined
def _trace(
    model: Model,
    aisle: Aisle,
    index: int,
    visits: AisleVisits,
    useful: int,
    links: NDArray[np.uint16],
) -> tuple[int, float]:
    """Read the best pattern off `aisle.rows`. Fills `links`; returns their number and its cost."""
    orders, lines = len(visits.sequence), len(model.line_sku)
    left, started, count, cost = argmin(aisle.rows[0]["lanes"]), 0, 0, 0.0
    for at in range(orders):
        order = visits.sequence[at]
        if aisle.rows[at]["lanes"][left] >= 0:
            break
        if not useful >> order & 1:
            continue
        started, mode = started | 1 << order, visits.modes[order]
        cost += model.depth_costs[(index * model.modes + mode) * orders + order]["lanes"][left]
        links[count] = mode * model.links + lines + order
        count += 1
        if mode == RETURN and not model.tracked >> order & 1:
            for _ in range(int(model.reaches[index * orders + order]["lanes"][left])):
                links[count] = model.modes * model.links + order
                count += 1
        to_come = aisle.rows[at + 1]["lanes"]
        stored, left = best_to_store(aisle, order, mode, started, to_come, left)
        while stored:
            sku = aisle.skus[order, first_bit(stored)]
            for line in model.lines_by_sku[model.first_of_sku[sku] : model.first_of_sku[sku + 1]]:
                pick_mode = mode_of_pick(model, aisle, model.tracked, visits.modes, line, mode)
                links[count] = pick_mode * model.links + line
                count += 1
            stored &= stored - 1
    return count, cost


@inlined
def argmin(lanes: Singles) -> int:
    lowest = 0
    for lane in range(1, len(lanes)):
        if lanes[lane] < lanes[lowest]:
            lowest = lane
    return lowest


@subroutine(allocates=False)
def best_to_store(
    aisle: Aisle, order: int, mode: int, started: int, to_come: Singles, left: int
) -> tuple[int, int]:
    """Which of the SKUs that `order` completes to store, as lanes, and the slots then left."""
    ready, skus = simd.subsets(simd.load(aisle.needs, order), started), aisle.skus[order]
    duals = aisle.duals[mode]
    stored, gain, best, lowest = 0, 0.0, (0, left), float(to_come[left])
    while ready and left:
        highest, others = first_bit(ready), ready
        while others:
            if duals[skus[first_bit(others)]] > duals[skus[highest]]:
                highest = first_bit(others)
            others &= others - 1
        ready, stored, left = ready ^ 1 << highest, stored | 1 << highest, left - 1
        gain += duals[skus[highest]]
        if to_come[left] - gain < lowest:
            best, lowest = (stored, left), to_come[left] - gain
    return best


@subroutine(allocates=False)
def improve(
    model: Model,
    aisle: Aisle,
    visits: AisleVisits,
    useful: int,
    moves: int,
    temperature: float,
    rng: np.random.Generator,
) -> float:
    """Move one useful order after another to its best position and mode. Returns the reduced cost.

    With a `temperature`, the search begins with `moves` extra moves that misjudge the cost of a
    visit by a random error, which falls from `temperature` to 0. The error lets in orders that gain
    only together.
    """
    sequence, count = visits.sequence, move_to_front(visits.sequence, useful)
    if model.modes > 1:
        set_duals(model, aisle, model.tracked, visits.modes, aisle.every_sku)
    order, cost, unimproved = int(rng.random() * len(sequence)), 0.0, 0
    for move in range(-moves if temperature else 0, moves):
        if unimproved == count:
            break
        order = (order + 1) % len(sequence)
        while not useful >> order & 1:
            order = (order + 1) % len(sequence)
        error = temperature * max(0, -move) / moves
        before, cost = cost, _move(model, aisle, visits, count, order, error, rng)
        unimproved = 0 if move < 0 or cost < before - model.tolerance else unimproved + 1
    return cost


@inlined
def _move(
    model: Model,
    aisle: Aisle,
    visits: AisleVisits,
    count: int,
    order: int,
    error: float,
    rng: np.random.Generator,
) -> float:
    """Reinsert one order where it costs least. The costs so far come from a pass forwards and the
    costs to come from a pass backwards, so a few passes price all positions."""
    sequence, modes, zeros = visits.sequence, visits.modes, simd.filled(aisle.rows, 0.0)
    row, started, without, entered = zeros, 0, 0.0, 0
    for at in range(count - 1):
        if sequence[at] == order:
            sequence[at], sequence[at + 1] = sequence[at + 1], order
        other = sequence[at]
        simd.save(aisle.rows, at, row)
        started |= 1 << other
        row = start_forwards(aisle, row, other, modes[other], started)
        if simd.min_value(row) < without:
            without, entered = simd.min_value(row), at + 1
    simd.save(aisle.rows, count - 1, row)

    # An order that stays out gets a random position, where it may later enter with others.
    lowest, position, mode = without, entered + int(rng.random() * (count - entered)), modes[order]
    for _ in range(model.modes):
        _switch_mode(model, aisle, visits, order, (modes[order] + 1) % model.modes)
        row, before, starting = zeros, started | 1 << order, start_cost(aisle, order, modes[order])
        bias = error * (2 * rng.random() - 1) if error else 0.0
        for at in range(count - 1, -1, -1):
            to_come = store_backwards(aisle, row, order, modes[order], before)
            so_far = simd.add(simd.load(aisle.rows, at), starting)
            cost = bias + simd.min_value(simd.add(so_far, to_come))
            if cost < lowest:
                lowest, position, mode = cost, at, modes[order]
            if at:
                other = sequence[at - 1]
                row = simd.minimum(start_backwards(aisle, row, other, modes[other], before), zeros)
                before ^= 1 << other
    _switch_mode(model, aisle, visits, order, mode)
    for at in range(count - 1, position, -1):
        sequence[at] = sequence[at - 1]
    sequence[position] = order
    return lowest


@inlined
def _switch_mode(model: Model, aisle: Aisle, visits: AisleVisits, order: int, mode: int) -> None:
    old, visits.modes[order] = visits.modes[order], mode
    if mode != old and model.tracked >> order & 1:
        skus = model.line_sku[model.first_line[order] : model.first_line[order + 1]]
        set_duals(model, aisle, model.tracked, visits.modes, skus)
