"""The dynamic program of exact pricing: a row of costs to come for each set of started orders.

Which SKUs an order completes is hard for the processor to predict, and storing each SKU must wait
for the one before. To spread that cost, a *block* holds the rows of four sets in alternating lanes,
and each operation serves all four. The four sets differ in two *inner* orders: lane `4 * k + j` has
`k` slots left, and the bits of `j` say which inner orders have started. The other useful orders are
the *outer* orders, and their subsets number the blocks.
"""

from typing import NamedTuple

import numpy as np

from slaprp.kernels import inlined, out_of_time, subroutine
from slaprp.kernels import vectors as simd
from slaprp.kernels.vectors import Vector, Vectors, first_bit, vectors
from slaprp.layout import Ints
from slaprp.solvers.aisles.aisle import Aisle, start_backwards
from slaprp.solvers.aisles.model import FULL, RETURN, lanes_for
from slaprp.solvers.aisles.patterns import AisleVisits, best_to_store, move_to_front

AHEAD = 4  # blocks that are fetched before their turn, as a large table outgrows the caches
POLL_EVERY = 1 << 13  # blocks between two looks at the clock


class CostTable(NamedTuple):
    blocks: Vectors  # the least cost to come of each set, four sets to a block
    bits: Ints  # by useful order: its bit in a set's number; set `n` is in block `n // 4`
    starts: Vectors  # by order: the cost of starting, as a block
    duals: Vectors  # by order and line: the dual in each of four sets; -inf if not storable


def new_table(aisle: Aisle, slots: int) -> CostTable:
    orders, width = len(aisle.needs), 4 * lanes_for(slots)
    return CostTable(
        vectors(1 << max(0, orders - 2), width),
        np.zeros(orders, np.int64),
        vectors(orders, width),
        vectors(aisle.skus.size, 4),
    )


@subroutine(allocates=False)
def fill_table(aisle: Aisle, table: CostTable, useful: int, before: int, any_mode: int) -> bool:
    """Fill the table for the `useful` orders, which start after the orders `before`. They return,
    unless they are in `any_mode`. False if the clock ran out."""
    others = useful & useful - 1
    outer = others & others - 1
    one, two = useful ^ others, others ^ outer
    blocks, zeros, started = table.blocks, simd.filled(table.blocks, 0.0), useful | before
    for block in range(_interleave(aisle, table, useful, RETURN, one, two) - 1, -1, -1):
        if block % POLL_EVERY == POLL_EVERY - 1 and out_of_time():
            return False
        simd.prefetch(blocks, block - AHEAD)
        best, waiting = zeros, useful & ~started
        while waiting:
            order = first_bit(waiting)
            source = block + (table.bits[np.uint64(order)] >> 2)
            simd.prefetch(blocks, source - AHEAD)
            after = simd.load(blocks, source)
            best = _try_start(aisle, table, best, after, order, started | waiting & -waiting)
            waiting &= waiting - 1
        # The inner orders can start in either sequence, and these three starts contain both.
        if two:
            best = _try_start(aisle, table, best, simd.with_bit(best, 1), first_bit(one), started)
            best = _try_start(aisle, table, best, simd.with_bit(best, 2), first_bit(two), started)
        if one:
            best = _try_start(aisle, table, best, simd.with_bit(best, 1), first_bit(one), started)
        simd.save(blocks, block, best)
        started = (started & outer) - 1 & outer | one | two | before
    if useful & any_mode:
        _interleave(aisle, table, useful, FULL, one, two)
        _full_outer(aisle, table, outer & any_mode, one | two | before)
        _full_inner(aisle, table, two & any_mode, 2, one | two | before)
        _full_inner(aisle, table, one & any_mode, 1, one | two | before)
    return True


@inlined
def _full_outer(aisle: Aisle, table: CostTable, orders: int, others: int) -> None:
    """Let these outer orders make full visits, after the `others` and before any order returns.

    The sequence of full visits makes no difference, so only one is tried: the inner orders, and
    then the outer orders from the highest number down.
    """
    started = orders
    while started:
        block, last, bits = 0, first_bit(started), started
        while bits:
            block += table.bits[first_bit(bits)] >> 2
            bits &= bits - 1
        after, block = simd.load(table.blocks, block), block - (table.bits[last] >> 2)
        best = simd.load(table.blocks, block)
        best = _try_start(aisle, table, best, after, last, started | others)
        simd.save(table.blocks, block, best)
        started = started - 1 & orders


@inlined
def _full_inner(aisle: Aisle, table: CostTable, order: int, bit: int, started: int) -> None:
    """Let an inner order make a full visit. `order` is a bit set, which may be empty."""
    if order:
        best = simd.load(table.blocks, 0)
        best = _try_start(aisle, table, best, simd.with_bit(best, bit), first_bit(order), started)
        simd.save(table.blocks, 0, best)


@inlined
def _try_start(
    aisle: Aisle, table: CostTable, best: Vector, after: Vector, order: int, started: int
) -> Vector:
    """Lower the block `best` by starting `order` next, given the costs to come `after` it. This is
    `start_backwards` for four rows at once."""
    ready, first = simd.subsets(simd.load(aisle.needs, order), started), order * aisle.skus.shape[1]
    while ready:
        duals = simd.load(table.duals, first + first_bit(ready))
        after = simd.minimum(after, simd.from_four_below(after, duals))
        ready &= ready - 1
    return simd.minimum(best, simd.add(after, simd.load(table.starts, order)))


@subroutine(allocates=False)
def _interleave(aisle: Aisle, table: CostTable, useful: int, mode: int, one: int, two: int) -> int:
    """Lay out the aisle's costs and duals for blocks. Returns how many blocks there are."""
    sets, width = 1, aisle.skus.shape[1]
    for order in range(len(table.bits)):
        if not useful >> order & 1:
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
def copy_row(aisle: Aisle, table: CostTable, number: int) -> None:
    """Put the row of the set with this number in `aisle.rows[0]`."""
    block = table.blocks[number >> 2]["lanes"]
    simd.save(aisle.rows, 0, simd.filled(aisle.rows, 0.0))
    for left in range(len(block) // 4):
        aisle.rows[0]["lanes"][left] = block[4 * left + (number & 3)]


@subroutine(allocates=False)
def read_sequence(
    aisle: Aisle,
    table: CostTable,
    useful: int,
    started: int,
    any_mode: int,
    left: int,
    visits: AisleVisits,
) -> None:
    """Write the table's best pattern into `visits`, given the slots `left` after `started`."""
    sequence, lanes, number = visits.sequence, aisle.rows[0]["lanes"], 0
    for at in range(move_to_front(sequence, started), len(sequence)):
        best, best_mode, lowest = at, RETURN, np.float32(0)
        for other in range(at, len(sequence)):
            order = sequence[other]
            for mode in range((useful >> order & 1) + ((useful & any_mode) >> order & 1)):
                copy_row(aisle, table, number + table.bits[order])
                after = simd.load(aisle.rows, 0)
                row = start_backwards(aisle, after, order, mode, started | 1 << order)
                simd.save(aisle.rows, 0, row)
                if lanes[left] < lowest:
                    best, best_mode, lowest = other, mode, lanes[left]
        if lowest == 0:
            return
        order = sequence[best]
        sequence[best], sequence[at], visits.modes[order] = sequence[at], order, best_mode
        started, number = started | 1 << order, number + table.bits[order]
        copy_row(aisle, table, number)
        left = best_to_store(aisle, order, best_mode, started, lanes, left)[1]
