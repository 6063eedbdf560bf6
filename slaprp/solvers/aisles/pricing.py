"""Exact pricing: the cheapest pattern of each aisle, on which every bound rests."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from slaprp.core.threads import Threads
from slaprp.kernels import inlined, kernel, out_of_time
from slaprp.kernels import vectors as simd
from slaprp.kernels.vectors import Singles, Vector, count_bits, first_bit
from slaprp.solvers.aisles.aisle import Aisle, prepare, set_duals, start_forwards, useful_orders
from slaprp.solvers.aisles.ascent import Scratch
from slaprp.solvers.aisles.model import FULL, TABLE_BYTES, Model, aisle_capacity, layout_of
from slaprp.solvers.aisles.patterns import argmin, cheapest, remember
from slaprp.solvers.aisles.screening import Screen, bound_cost_to_come, may_beat, new_screen
from slaprp.solvers.aisles.table import CostTable, copy_row, fill_table, new_table, read_sequence
from slaprp.solvers.run import SolverRun

POLL_EVERY = 1 << 18  # rows of tables between two looks at the clock
SETUP_ROWS = 30  # setting up a table takes as long as filling this many rows
SCREENING_MEMORY = 3  # a table with its screen takes at most this many times the table's memory


class ExactPricing:
    """Prices all aisles. Each thread has its own table and screen, as far as memory allows."""

    def __init__(self, run: SolverRun, threads: Threads, model: Model, aisle: Aisle) -> None:
        self._run, self._threads, slots = run, threads, aisle_capacity(run.problem)
        table = new_table(aisle, slots)
        self.can_screen = model.modes > 1 and SCREENING_MEMORY * table.blocks.nbytes <= TABLE_BYTES
        screen_orders = len(aisle.needs) if self.can_screen else 0
        self._tables = [(table, new_screen(aisle, screen_orders))]
        size = sum(array.nbytes for arrays in self._tables[0] for array in arrays)
        for _ in range(1, min(threads.count, layout_of(run.problem).aisles, TABLE_BYTES // size)):
            self._tables.append((new_table(aisle, slots), new_screen(aisle, screen_orders)))

    def price(
        self, model: Model, scratches: Sequence[Scratch], prices: Singles
    ) -> tuple[float, float]:
        """The aisles' part of the bound, and the seconds that another such pricing would take.

        At most one thread works for each of the `scratches`. The threads can share the first pool
        of patterns, because no two of them take the same aisle.
        """
        run, clock, start = self._run, self._run.clock, self._run.clock.seconds
        waiting, values = iter(range(len(prices))), np.full(len(prices), -np.inf)
        seconds = np.full(len(prices), 1e-9)

        def price_waiting_aisles(thread: int) -> None:
            scratch = scratches[thread]._replace(pool=scratches[0].pool)
            arguments = model, scratch, *self._tables[thread]
            for index in waiting:
                if not clock.expired:
                    began = clock.seconds
                    values[index] = price_exactly(*arguments, index, prices[index])
                    seconds[index] += clock.seconds - began

        with run.timed("pricing"):
            self._threads.map(price_waiting_aisles, range(min(len(scratches), len(self._tables))))
        if not np.isfinite(values).all():
            run.tick()
        # The first aisle may also have waited for the system to hand out the tables' memory.
        waited = max(0, seconds[0] - seconds[1:].max(initial=0)) * (len(seconds) > 1)
        return float(values.sum()), (clock.seconds - start) * (1 - waited / seconds.sum())


class PatternSet(NamedTuple):
    """The patterns of one aisle in which given orders make full visits. Orders are bit sets."""

    aisle: int
    full: int  # the orders that make a full visit, and so start first
    others: int  # the orders that may start after them
    any_mode: int  # the orders whose mode is still open; the rest of the others return
    pool_cost: float  # the reduced cost of the best pattern that the pool had before this pricing


@kernel
def price_exactly(
    model: Model, scratch: Scratch, table: CostTable, screen: Screen, index: int, prices: Singles
) -> float:
    """The least reduced cost of the patterns of aisle `index`, too low by `model.tolerance` at
    most, or minus infinity if the clock runs out. The best pattern joins the pool.

    Each choice of modes for the tracked orders needs a table. This function goes through the modes
    of the orders that are not screened, and `_price_screened_modes` through those of the rest.
    """
    aisle, useful = scratch.aisle, prepare(model, scratch.aisle, index, prices)
    pool_cost, full_allowed = cheapest(scratch.pool, index, prices)[1], _full_allowed(model, aisle)
    # Many patterns tie with the pool's best, and screening need not find any of them.
    lowest = pool_cost - model.tolerance if model.screened else 0.0
    unscreened, rows = model.tracked ^ model.screened, 0
    choices = full = useful & full_allowed & unscreened
    any_mode = full_allowed & ~unscreened
    for _ in range(1 << count_bits(choices)):
        so_far = _start_full_visits(model, scratch, unscreened, full)
        others, gain = useful_orders(aisle, useful ^ full, full, any_mode)
        if simd.min_value(so_far) - gain < lowest:
            part = PatternSet(index, full, others, any_mode, pool_cost)
            lowest, rows = _price_screened_modes(model, scratch, table, screen, part, lowest, rows)
            if lowest == -np.inf:
                break
        full = full - 1 & choices  # the next subset
    return lowest


@inlined
def _price_screened_modes(
    model: Model,
    scratch: Scratch,
    table: CostTable,
    screen: Screen,
    part: PatternSet,
    lowest: float,
    rows: int,
) -> tuple[float, int]:
    """Try each choice of modes for the screened orders, filling a table only if it may beat
    `lowest`. Returns the new `lowest`, and the new count of `rows` since the clock was polled."""
    aisle, untracked = scratch.aisle, part.any_mode & ~model.tracked
    screened = chosen = part.others & part.any_mode & model.screened
    if screened and not bound_cost_to_come(aisle, table, screen, part.others, part.full):
        return -np.inf, rows
    for _ in range(1 << count_bits(screened)):
        full, others = part.full | chosen, part.others ^ chosen
        so_far = _start_full_visits(model, scratch, model.tracked, full)
        simd.save(aisle.rows, 0, so_far)
        if not screened or may_beat(aisle, screen, others, full, untracked, lowest):
            decided = PatternSet(part.aisle, full, others, untracked, part.pool_cost)
            lowest = min(lowest, _price_table(model, scratch, table, decided, so_far))
        rows += (1 << count_bits(others)) + SETUP_ROWS
        if lowest == -np.inf or (rows > POLL_EVERY and out_of_time()):
            return -np.inf, rows
        rows = 0 if rows > POLL_EVERY else rows
        chosen = chosen - 1 & screened  # the next subset
    return lowest, rows


@inlined
def _price_table(
    model: Model, scratch: Scratch, table: CostTable, part: PatternSet, so_far: Vector
) -> float:
    """The reduced cost of the best pattern of a set, given the cost of its full visits. The
    pattern joins the pool if it beats the pool's best."""
    aisle, visits = scratch.aisle, scratch.visits
    if not fill_table(aisle, table, part.others, part.full, part.any_mode):
        return -np.inf
    copy_row(aisle, table, 0)
    simd.save(aisle.rows, 0, simd.add(so_far, simd.load(aisle.rows, 0)))
    left = argmin(aisle.rows[0]["lanes"])
    cost = aisle.rows[0]["lanes"][left]
    if cost < part.pool_cost - model.tolerance:
        read_sequence(aisle, table, part.others, part.full, part.any_mode, left, visits)
        remember(model, aisle, scratch.pool, part.aisle, visits, part.others | part.full)
    return cost


@inlined
def _full_allowed(model: Model, aisle: Aisle) -> int:
    """The orders that the policy and the node allow to make a full visit."""
    orders = 0
    for order in range(len(aisle.needs) if model.modes > 1 else 0):
        orders |= int(aisle.prices[model.links + len(model.line_sku) + order] > -np.inf) << order
    return orders


@inlined
def _start_full_visits(model: Model, scratch: Scratch, tracked: int, full: int) -> Vector:
    """Set the duals for the case that, of the `tracked` orders, exactly those in `full` make a
    full visit. Returns the cost so far once these orders have started."""
    aisle, modes = scratch.aisle, scratch.visits.modes
    for order in range(len(modes)):
        modes[order] = full >> order & 1
    set_duals(model, aisle, tracked, modes, aisle.every_sku)
    row, started = simd.filled(aisle.rows, 0.0), 0
    while started != full:
        order = first_bit(full ^ started)
        started |= 1 << order
        row = start_forwards(aisle, row, order, FULL, started)
    return row
