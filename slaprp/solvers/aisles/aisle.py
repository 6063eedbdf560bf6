"""One aisle at given multipliers, and the steps from which its patterns are made.

Read from the back, orders start one after another. Each pays for the depth of the slots that are
left, and a SKU is stored for its dual when the last of its orders has started, or never. A *row*
holds a cost for each number of slots left. A sequence of orders, each with a mode, stands for the
best pattern in which some first few of them start, in that sequence.

Orders that range can start first. So if the last order of a SKU ranges, all its orders do. If it
returns, each untracked order adds the higher of its two prices to the dual.
"""

from typing import NamedTuple

import numpy as np

from slaprp.kernels import inlined, subroutine
from slaprp.kernels.vectors import (
    Singles,
    Vector,
    Vectors,
    add,
    filled,
    first_bit,
    from_above,
    from_below,
    least,
    load,
    lower,
    save,
    scaled,
    subsets,
    vectors,
)
from slaprp.layout import Ints
from slaprp.solvers.aisles.model import RANGES, RETURNS, Model

NEVER = -1  # as a set of orders, one that never has started


class Aisle(NamedTuple):
    """Work space for pricing any aisle. An order's lines are in the lanes of its vectors."""

    prices: Singles  # by link: what the aisle earns; minus infinity where it is barred
    starts: Vectors  # by mode and order: the cost of starting
    needs: Vectors  # by order: the orders that each of its SKUs waits for
    skus: Ints  # by order and lane
    sizes: Ints  # by order
    every_sku: Ints
    duals: Singles  # by the mode of the order that starts last, and by SKU
    rows: Vectors  # by position in a sequence


def new_aisle(model: Model) -> Aisle:
    orders, width = len(model.first_line) - 1, model.depth_costs["lanes"].shape[1]
    skus = np.zeros((orders, width), np.int64)
    skus[np.arange(width) < np.diff(model.first_line)[:, None]] = model.skus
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
def store_before(aisle: Aisle, row: Vector, order: int, mode: int, started: int) -> Vector:
    """The cost of all that is still to come just after `order` starts, given that cost (`row`)
    once the SKUs that waited for it are dealt with. `started` includes the order."""
    ready = subsets(load(aisle.needs, order), started)
    while ready:
        sku = aisle.skus[np.uint64(order), np.uint64(first_bit(ready))]
        row = lower(row, from_below(row, aisle.duals[np.uint64(mode), np.uint64(sku)]))
        ready &= ready - 1
    return row


@inlined
def store_after(aisle: Aisle, row: Vector, order: int, mode: int, started: int) -> Vector:
    """The same step forwards: `row` is the cost so far, just after `order` starts."""
    ready = subsets(load(aisle.needs, order), started)
    while ready:
        sku = aisle.skus[np.uint64(order), np.uint64(first_bit(ready))]
        row = lower(row, from_above(row, aisle.duals[np.uint64(mode), np.uint64(sku)]))
        ready &= ready - 1
    return row


@inlined
def start_cost(aisle: Aisle, order: int, mode: int) -> Vector:
    return load(aisle.starts, mode * len(aisle.needs) + order)


@subroutine(allocates=False)
def prepare(model: Model, aisle: Aisle, number: int, prices: Singles) -> int:
    """Set up the aisle with this number at these prices, with each SKU's dual at its highest over
    the modes. Returns the live orders: a best pattern needs no others."""
    orders, lines = len(aisle.needs), len(model.skus)
    for link in range(len(prices)):
        aisle.prices[link] = prices[link]
    for order in range(orders):
        reach = load(model.reaches, number * orders + order)
        earned = scaled(reach, -prices[model.modes * model.links + order])
        for mode in range(model.modes):
            row = load(model.depth_costs, (number * model.modes + mode) * orders + order)
            row = add(row, filled(aisle.starts, -prices[mode * model.links + lines + order]))
            save(aisle.starts, mode * orders + order, add(row, earned) if mode == RETURNS else row)
    aisle.duals[:] = 0
    for line in range(lines):
        highest = max(prices[line], prices[(model.modes - 1) * model.links + line])
        aisle.duals[RETURNS, model.skus[line]] += highest
    for order in range(orders):
        needs = aisle.needs[order]["lanes"]
        for lane in range(aisle.sizes[order]):
            sku = aisle.skus[order, lane]
            needs[lane] = model.orders_of[sku] if aisle.duals[RETURNS, sku] > 0 else NEVER
    everyone = (1 << orders) - 1
    return live_orders(aisle, everyone, 0, everyone if model.modes > 1 else 0)[0]


@subroutine(allocates=False)
def live_orders(aisle: Aisle, live: int, started: int, may_range: int) -> tuple[int, float]:
    """Those of the `live` orders that can gain by a start after the ones `started`, and a bound on
    what they gain together. The duals for a return must be the highest that a SKU can have.

    Without an order and its SKUs a pattern is still one, as no start gets dearer with fewer slots
    left. It is better if even all those SKUs cannot repay the order's start.
    """
    before, gain, nothing = 0, 0.0, filled(aisle.rows, 0.0)
    while live != before:
        before, waiting, gain = live, live, 0.0
        while waiting:
            order = first_bit(waiting)
            row = start_cost(aisle, order, RETURNS)
            row = lower(row, start_cost(aisle, order, may_range >> order & 1))
            cost = least(add(row, store_before(aisle, nothing, order, RETURNS, started | live)))
            if cost >= 0:
                live ^= 1 << order
            gain -= min(cost, 0)
            waiting &= waiting - 1
    return live, gain


@inlined
def mode_of_pick(
    model: Model, aisle: Aisle, tracked: int, modes: Ints, line: int, last_mode: int
) -> int:
    """The mode at whose price a line counts, if the last of its SKU's orders starts in this one."""
    order = model.owners[np.uint64(line)]
    if tracked >> order & 1:
        return modes[np.uint64(order)]
    return int(last_mode == RANGES or aisle.prices[model.links + line] > aisle.prices[line])


@subroutine(allocates=False)
def set_duals(model: Model, aisle: Aisle, tracked: int, modes: Ints, skus: Ints) -> None:
    """Give these SKUs the duals that they have when the orders visit in these modes."""
    for sku in skus:
        returning = ranging = np.float32(0)
        for own in range(model.first_of_sku[sku], model.first_of_sku[sku + 1]):
            line = model.lines_by_sku[np.uint64(own)]
            mode = mode_of_pick(model, aisle, tracked, modes, line, RETURNS)
            returning += aisle.prices[np.uint64(mode * model.links + line)]
            mode = mode_of_pick(model, aisle, tracked, modes, line, RANGES)
            ranging += aisle.prices[np.uint64(mode * model.links + line)]
        aisle.duals[RETURNS, sku], aisle.duals[RANGES, sku] = returning, ranging
