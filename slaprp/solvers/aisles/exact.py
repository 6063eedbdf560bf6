"""Exact pricing: a dynamic program over the sets of orders that have started.

Which SKUs a step stores is hard for the processor to predict, and each store waits for the one
before. So a *block* holds the rows of four sets in alternating lanes, and one step serves all four.
They differ in the two *inner* orders: lane `4 * k + j` has `k` slots left, and the bits of `j` say
which of those two have started. The other live orders, the *outer* ones, number the blocks.
"""

from typing import NamedTuple

import numpy as np

from slaprp.kernels import inlined, out_of_time, subroutine
from slaprp.kernels.vectors import (
    Vector,
    Vectors,
    add,
    filled,
    first_bit,
    from_four_below,
    load,
    lower,
    prefetch,
    save,
    subsets,
    vectors,
    with_bit,
)
from slaprp.layout import Ints
from slaprp.solvers.aisles.aisle import Aisle, start_cost, store_before
from slaprp.solvers.aisles.model import RANGES, RETURNS
from slaprp.solvers.aisles.patterns import Visits, best_to_store, move_to_front

LANES = (12, 16, 24, 32, 48, 64, 128)  # of a row in a block; each is compiled apart
TABLE_BYTES = 1 << 30  # of all threads' tables; a table doubles with each order
AHEAD = 4  # blocks that are fetched before their turn, as a large table outgrows the caches
POLL_EVERY = 1 << 13  # blocks between two looks at the clock


class Table(NamedTuple):
    blocks: Vectors  # for each set, the least cost to come
    bits: Ints  # by live order: what it adds to a set's number, which is four times its block's
    starts: Vectors  # by order, as blocks
    duals: Vectors  # by order and lane: in each of a block's sets, or minus infinity if not ready


def lanes_for(slots: int) -> int:
    return next(lanes for lanes in LANES if lanes > slots)


def new_table(aisle: Aisle, slots: int) -> Table:
    orders, width = len(aisle.needs), 4 * lanes_for(slots)
    return Table(
        vectors(1 << max(0, orders - 2), width),
        np.zeros(orders, np.int64),
        vectors(orders, width),
        vectors(aisle.skus.size, 4),
    )


@subroutine(allocates=False)
def fill_table(aisle: Aisle, table: Table, live: int, before: int, may_range: int) -> bool:
    """For the `live` orders, which start after those `before`, and return unless they `may_range`.
    False if the clock ran out."""
    others = live & live - 1
    outer = others & others - 1
    one, two = live ^ others, others ^ outer
    blocks, nothing, started = table.blocks, filled(table.blocks, 0.0), live | before
    for block in range(_interleave(aisle, table, live, RETURNS, one, two) - 1, -1, -1):
        if block % POLL_EVERY == POLL_EVERY - 1 and out_of_time():
            return False
        prefetch(blocks, block - AHEAD)
        best, waiting = nothing, live & ~started
        while waiting:
            order = first_bit(waiting)
            source = block + (table.bits[np.uint64(order)] >> 2)
            prefetch(blocks, source - AHEAD)
            after = load(blocks, source)
            best = lower(best, _start(aisle, table, after, order, started | waiting & -waiting))
            waiting &= waiting - 1
        # The inner orders can start in either sequence, and these three steps contain both.
        if two:
            best = lower(best, _start(aisle, table, with_bit(best, 1), first_bit(one), started))
            best = lower(best, _start(aisle, table, with_bit(best, 2), first_bit(two), started))
        if one:
            best = lower(best, _start(aisle, table, with_bit(best, 1), first_bit(one), started))
        save(blocks, block, best)
        started = (started & outer) - 1 & outer | one | two | before
    if live & may_range:
        _interleave(aisle, table, live, RANGES, one, two)
        _range_first(aisle, table, outer & may_range, one | two | before)
        _range_inner(aisle, table, two & may_range, 2, one | two | before)
        _range_inner(aisle, table, one & may_range, 1, one | two | before)
    return True


@inlined
def _range_first(aisle: Aisle, table: Table, orders: int, others: int) -> None:
    """Let these outer orders range, after the `others` and before any order returns.

    The sequence among orders that range makes no difference, so only one is tried: the inner
    orders, and then these from the highest number down.
    """
    started = orders
    while started:
        block, last, bits = 0, first_bit(started), started
        while bits:
            block += table.bits[first_bit(bits)] >> 2
            bits &= bits - 1
        row = _start(aisle, table, load(table.blocks, block), last, started | others)
        block -= table.bits[last] >> 2
        save(table.blocks, block, lower(load(table.blocks, block), row))
        started = started - 1 & orders


@inlined
def _range_inner(aisle: Aisle, table: Table, order: int, bit: int, started: int) -> None:
    """The same for an inner order, which is given as a set and may be none."""
    if order:
        best = load(table.blocks, 0)
        row = _start(aisle, table, with_bit(best, bit), first_bit(order), started)
        save(table.blocks, 0, lower(best, row))


@inlined
def _start(aisle: Aisle, table: Table, block: Vector, order: int, started: int) -> Vector:
    """`store_before` and the cost of the start, for a block."""
    ready, first = subsets(load(aisle.needs, order), started), order * aisle.skus.shape[1]
    while ready:
        block = lower(block, from_four_below(block, load(table.duals, first + first_bit(ready))))
        ready &= ready - 1
    return add(block, load(table.starts, order))


@subroutine(allocates=False)
def _interleave(aisle: Aisle, table: Table, live: int, mode: int, one: int, two: int) -> int:
    """Lay out the aisle's costs and duals for blocks. Returns how many blocks there are."""
    sets, width = 1, aisle.skus.shape[1]
    for order in range(len(table.bits)):
        if not live >> order & 1:
            continue
        table.bits[order], sets = sets, 2 * sets
        starts = table.starts[order]["lanes"]
        row = aisle.starts[mode * len(table.bits) + order]["lanes"]
        for inner in range(4):
            waiting = (0 if inner & 1 else one) | (0 if inner & 2 else two)
            again = inner & table.bits[order]
            for left in range(len(starts) // 4):
                starts[4 * left + inner] = np.inf if again else row[left]
            for lane in range(aisle.sizes[order]):
                waits = aisle.needs[order]["lanes"][lane] & waiting & ~(1 << order)
                dual = -np.inf if waits else aisle.duals[mode, aisle.skus[order, lane]]
                table.duals[order * width + lane]["lanes"][inner] = dual
    return max(1, sets // 4)


@subroutine(allocates=False)
def copy_row(aisle: Aisle, table: Table, number: int) -> None:
    """Put the row of the set with this number in `aisle.rows[0]`."""
    block = table.blocks[number >> 2]["lanes"]
    save(aisle.rows, 0, filled(aisle.rows, 0.0))
    for left in range(len(block) // 4):
        aisle.rows[0]["lanes"][left] = block[4 * left + (number & 3)]


@subroutine(allocates=False)
def read_sequence(
    aisle: Aisle, table: Table, live: int, started: int, may_range: int, left: int, visits: Visits
) -> None:
    """The sequence of the table's best pattern, if `left` slots are left after those `started`."""
    sequence, lanes, number = visits.sequence, aisle.rows[0]["lanes"], 0
    for at in range(move_to_front(sequence, started), len(sequence)):
        best, best_mode, lowest = at, RETURNS, np.float32(0)
        for other in range(at, len(sequence)):
            order = sequence[other]
            for mode in range((live >> order & 1) + ((live & may_range) >> order & 1)):
                copy_row(aisle, table, number + table.bits[order])
                row = store_before(aisle, load(aisle.rows, 0), order, mode, started | 1 << order)
                save(aisle.rows, 0, add(row, start_cost(aisle, order, mode)))
                if lanes[left] < lowest:
                    best, best_mode, lowest = other, mode, lanes[left]
        if lowest == 0:
            return
        order = sequence[best]
        sequence[best], sequence[at], visits.modes[order] = sequence[at], order, best_mode
        started, number = started | 1 << order, number + table.bits[order]
        copy_row(aisle, table, number)
        left = best_to_store(aisle, order, best_mode, started, lanes, left)[1]
