"""One aisle at given multipliers, and the operations from which its patterns are built.

A *pattern* says which SKUs the aisle stores in which slots, and which orders enter. It is built
from the back to the front. An order *starts* at its deepest stop, and pays for the depth of the
slots that are left. When the last of a SKU's orders has started, the SKU is stored, which earns its
dual, or left out for good. A *row* is a vector with a cost for each number of slots left.

Full visits pay for no depth, so they start first. If the last order of a SKU makes a full visit,
all its orders therefore do. If it returns, an untracked order adds its higher price to the dual.
"""

from typing import NamedTuple

import numpy as np

from slaprp.kernels import inlined, subroutine
from slaprp.kernels import vectors as simd
from slaprp.kernels.vectors import Singles, Vector, Vectors, first_bit, vectors
from slaprp.layout import Ints
from slaprp.solvers.aisles.model import FULL, RETURN, Model

NEVER = -1  # a set of orders that is never complete, for a SKU that is not worth storing


class Aisle(NamedTuple):
    """The arrays for pricing one aisle at a time. Each line of an order has a lane."""

    prices: Singles  # by link: what the aisle earns; minus infinity where it is barred
    starts: Vectors  # by mode and order: the row of costs of starting
    needs: Vectors  # by order and lane: the orders that must start before the SKU is stored
    skus: Ints  # by order and lane
    sizes: Ints  # by order: its number of lines
    every_sku: Ints  # 0, 1, 2, ..., for kernels that may not make arrays
    duals: Singles  # by the mode of the order that starts last, and by SKU
    rows: Vectors  # work space, with a row for each position in a sequence of orders


def new_aisle(model: Model) -> Aisle:
    orders, width = len(model.first_line) - 1, model.depth_costs["lanes"].shape[1]
    skus = np.zeros((orders, width), np.int64)
    skus[np.arange(width) < np.diff(model.first_line)[:, None]] = model.line_sku
    needs = vectors(orders, width, np.int32)
    needs["lanes"] = NEVER
    return Aisle(
        np.zeros(model.modes * model.links + orders, np.float32),
        vectors(model.modes * orders, width),
        needs,
        skus,
        np.diff(model.first_line),
        np.arange(len(model.orders_of), dtype=np.int64),
        np.zeros((2, len(model.orders_of)), np.float32),
        vectors(orders + 1, width),
    )


@inlined
def store_backwards(aisle: Aisle, row: Vector, order: int, mode: int, started: int) -> Vector:
    """Store any of the SKUs whose last order is `order`. Turns the cost to come after these SKUs
    (`row`) into the cost to come before them. `started` includes the order."""
    ready = simd.subsets(simd.load(aisle.needs, order), started)
    while ready:
        sku = aisle.skus[np.uint64(order), np.uint64(first_bit(ready))]
        row = simd.minimum(row, simd.from_below(row, aisle.duals[np.uint64(mode), np.uint64(sku)]))
        ready &= ready - 1
    return row


@inlined
def start_backwards(aisle: Aisle, row: Vector, order: int, mode: int, started: int) -> Vector:
    """`store_backwards`, with the cost of starting the order."""
    row = store_backwards(aisle, row, order, mode, started)
    return simd.add(row, start_cost(aisle, order, mode))


@inlined
def start_forwards(aisle: Aisle, row: Vector, order: int, mode: int, started: int) -> Vector:
    """Extend the cost so far (`row`) by starting `order` and storing any SKUs that it completes."""
    row = simd.add(row, start_cost(aisle, order, mode))
    ready = simd.subsets(simd.load(aisle.needs, order), started)
    while ready:
        sku = aisle.skus[np.uint64(order), np.uint64(first_bit(ready))]
        row = simd.minimum(row, simd.from_above(row, aisle.duals[np.uint64(mode), np.uint64(sku)]))
        ready &= ready - 1
    return row


@inlined
def start_cost(aisle: Aisle, order: int, mode: int) -> Vector:
    return simd.load(aisle.starts, mode * len(aisle.needs) + order)


@subroutine(allocates=False)
def prepare(model: Model, aisle: Aisle, index: int, prices: Singles) -> int:
    """Set up aisle `index` at these prices, giving each SKU its highest dual over the modes.
    Returns the useful orders, outside which a best pattern needs none."""
    orders, lines = len(aisle.needs), len(model.line_sku)
    for link in range(len(prices)):
        aisle.prices[link] = prices[link]
    for order in range(orders):
        reach = simd.load(model.reaches, index * orders + order)
        earned = simd.scaled(reach, -prices[model.modes * model.links + order])
        for mode in range(model.modes):
            row = simd.load(model.depth_costs, (index * model.modes + mode) * orders + order)
            price = prices[mode * model.links + lines + order]
            row = simd.add(row, simd.filled(aisle.starts, -price))
            row = simd.add(row, earned) if mode == RETURN else row
            simd.save(aisle.starts, mode * orders + order, row)
    aisle.duals[:] = 0
    for line in range(lines):
        highest = max(prices[line], prices[(model.modes - 1) * model.links + line])
        aisle.duals[RETURN, model.line_sku[line]] += highest
    for order in range(orders):
        needs = aisle.needs[order]["lanes"]
        for lane in range(aisle.sizes[order]):
            sku = aisle.skus[order, lane]
            needs[lane] = model.orders_of[sku] if aisle.duals[RETURN, sku] > 0 else NEVER
    everyone = (1 << orders) - 1
    return useful_orders(aisle, everyone, 0, everyone if model.modes > 1 else 0)[0]


@subroutine(allocates=False)
def useful_orders(aisle: Aisle, useful: int, started: int, any_mode: int) -> tuple[int, float]:
    """Narrow `useful` to the orders that can gain by starting after those `started`. Also returns a
    bound on their total gain. The duals for a return must be the highest that a SKU can have.

    An order is of no use if even all its SKUs cannot repay its start. Taking it and its SKUs out of
    a pattern then improves the pattern, because no start costs more with fewer slots left.
    """
    before, gain, zeros = 0, 0.0, simd.filled(aisle.rows, 0.0)
    while useful != before:
        before, waiting, gain = useful, useful, 0.0
        while waiting:
            order = first_bit(waiting)
            row = start_cost(aisle, order, RETURN)
            row = simd.minimum(row, start_cost(aisle, order, any_mode >> order & 1))
            to_come = store_backwards(aisle, zeros, order, RETURN, started | useful)
            cost = simd.min_value(simd.add(row, to_come))
            if cost >= 0:
                useful ^= 1 << order
            gain -= min(cost, 0)
            waiting &= waiting - 1
    return useful, gain


@inlined
def mode_of_pick(
    model: Model, aisle: Aisle, tracked: int, modes: Ints, line: int, last_mode: int
) -> int:
    """The mode whose price an order line earns, if its SKU's last order starts in `last_mode`."""
    order = model.line_order[np.uint64(line)]
    if tracked >> order & 1 or model.modes == 1:  # with one mode, a full visit has no price
        return modes[np.uint64(order)]
    return int(last_mode == FULL or aisle.prices[model.links + line] > aisle.prices[line])


@subroutine(allocates=False)
def set_duals(model: Model, aisle: Aisle, tracked: int, modes: Ints, skus: Ints) -> None:
    """Give these SKUs the duals that they have when the orders visit in these modes."""
    for sku in skus:
        if_return = if_full = np.float32(0)
        for at in range(model.first_of_sku[sku], model.first_of_sku[sku + 1]):
            line = model.lines_by_sku[np.uint64(at)]
            mode = mode_of_pick(model, aisle, tracked, modes, line, RETURN)
            if_return += aisle.prices[np.uint64(mode * model.links + line)]
            mode = mode_of_pick(model, aisle, tracked, modes, line, FULL)
            if_full += aisle.prices[np.uint64(mode * model.links + line)]
        aisle.duals[RETURN, sku], aisle.duals[FULL, sku] = if_return, if_full
