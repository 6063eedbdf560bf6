"""Simulated annealing over the steps of ruin and recreate."""

import math
from typing import NamedTuple

import numpy as np

from slaprp.batching import steps
from slaprp.batching.neighbours import find_neighbours
from slaprp.batching.pool import NO_POOL, Pool, remember
from slaprp.batching.problem import Orders, Problem, batch_row, spare_row
from slaprp.batching.steps import NONE, OVERLOADED, REMOVED, TOUCHED, UNUSED, Batches, overload
from slaprp.kernels import inlined, kernel, out_of_time, subroutine
from slaprp.kernels.random import draw
from slaprp.layout import Flags, Floats, Ints
from slaprp.routing import order_unions

# The first and the last temperature, as shares of an order's own route. Hotter forgets more of
# the start, and needs more steps to settle.
HOT, COLD = 0.055, 0.008
FULL_EFFORT = 300  # steps for each order; a run with fewer starts cooler
USUAL_WAVE = 100  # orders; among more, each has closer neighbours, and both temperatures are lower
FITTING_SHARE = 0.2  # of the steps, after which no cart is overloaded; the penalty sees to that
PENALTY_PACE = 60  # e-folds by which the penalty can change in a run; more makes it swing
PENALTY_RANGE = 100  # around an order's own route for each of its units
TOUR_SLACK = 0.02  # of tours' length; a step that fails by less may pass once they are shortened
NEIGHBOURS_SHARE = 0.1  # of the time; more finds closer ones in a large wave
JOINS_PER_STEP = 10  # roughly
POLL_NANOSECONDS = 2_000_000  # between two looks at the clock


class Run(NamedTuple):
    """What lasts from one piece of a run to the next. The first three are about its best batches,
    for which only the orders that have moved since need copying."""

    batch_of: Ints
    has_moved: Flags
    moved: Ints
    lengths: Floats  # by wave, of those batches; infinite until the run has begun
    penalties: Floats  # by wave, as shares of an order's own route for each of its units
    rng: Ints


class Schedule(NamedTuple):
    effort: float  # steps for each order
    hot: float
    cold: float
    penalty_pace: float  # e-folds in these steps
    slack: float
    steps_per_poll: int


class Annealing:
    """`nanoseconds` is about the time that there will be for each order."""

    def __init__(self, problem: Problem, seed: int, nanoseconds: float) -> None:
        self._problem, count, waves = problem, problem.count, len(problem.wave_start) - 1
        self._neighbours = find_neighbours(problem, NEIGHBOURS_SHARE * nanoseconds)
        self._batches = steps.make_batches(count)
        rng = np.random.default_rng(seed).integers(1 << 62, size=1)
        moves = np.zeros(count, np.bool_), np.zeros(count, np.int64)
        self.best = Run(np.arange(count), *moves, np.full(waves, np.inf), np.ones(waves), rng)

    def start_from(self, batch_of: Ints) -> None:
        """Begin a new run."""
        self._batches.batch_of[: len(batch_of)] = self.best.batch_of[:] = batch_of
        self.best.lengths[:] = np.inf

    def run(self, effort: float, begin: float = 0, end: float = 1, pool: Pool = NO_POOL) -> None:
        """Make so many steps for each order, over this part of the way from hot to cold."""
        problem, whole_effort = self._problem, effort / max(end - begin, 1e-9)
        cold = COLD * min(1, USUAL_WAVE / problem.largest_wave) ** 0.25
        heat = max(1, HOT / COLD * min(1, whole_effort / FULL_EFFORT) ** 0.5)
        schedule = Schedule(
            float(effort),
            cold * heat ** (1 - begin),
            cold * heat ** (1 - end),
            PENALTY_PACE * float(end - begin),
            0.0 if order_unions.is_exact(problem.orders.table) else TOUR_SLACK,
            math.ceil(POLL_NANOSECONDS / nanoseconds_per_step(problem)),
        )
        _anneal(problem.orders, self._batches, self._neighbours, self.best, pool, schedule)


def nanoseconds_per_step(problem: Problem) -> float:
    return JOINS_PER_STEP * problem.nanoseconds_to_add(problem.usual_orders)


@kernel(allocates=False)
def _anneal(
    orders: Orders, batches: Batches, neighbours: Ints, run: Run, pool: Pool, schedule: Schedule
) -> None:
    counts = batches.counts
    for wave in range(len(run.lengths)):
        first, end = orders.wave_start[wave], orders.wave_start[wave + 1]
        if run.lengths[wave] == np.inf and not _load(orders, batches, first, end):
            return
        length, alone, units, moved = _take_stock(orders, batches, run, first, end)
        if run.lengths[wave] == np.inf:
            run.lengths[wave] = length
        if end - first < 2 or schedule.effort == 0:
            continue
        most_unused = end - first - (units + orders.capacity - 1) // orders.capacity
        count = math.ceil(schedule.effort * (end - first))
        temperature = schedule.hot * alone / (end - first)
        cooling = (schedule.cold / schedule.hot) ** (1 / count)
        rise = math.exp(schedule.penalty_pace * FITTING_SHARE / count)
        fall = math.exp(schedule.penalty_pace * (FITTING_SHARE - 1) / count)
        for step in range(count):
            if step % schedule.steps_per_poll == 0 and out_of_time():
                return
            temperature *= cooling
            allowed = -temperature * math.log((1 + draw(run.rng, 1 << 30)) / (1 << 30))
            share = run.penalties[wave] * (rise if counts[OVERLOADED] else fall)
            run.penalties[wave] = min(max(share, 1 / PENALTY_RANGE), PENALTY_RANGE)
            penalty, unused = run.penalties[wave] * alone / max(1, units), counts[UNUSED]

            steps.ruin(orders, batches, neighbours, run.rng, wave)
            walk, excess, before = _changes(orders, batches)
            limit = allowed - walk - penalty * excess + schedule.slack * before
            is_kept = steps.recreate(orders, batches, neighbours, run.rng, penalty, limit)
            if is_kept:
                overloaded, emptied = _finish(orders, batches, pool)
                walk, excess, _ = _changes(orders, batches)
                # With too few carts the penalty would rise until a new one broke up good batches.
                is_kept = (
                    walk + penalty * excess <= allowed and emptied + counts[UNUSED] <= most_unused
                )
            if not is_kept:
                steps.undo(orders, batches)
                counts[UNUSED] = unused
                continue

            length, counts[OVERLOADED] = length + walk, counts[OVERLOADED] + overloaded
            moved = _note_moves(batches, run, moved)
            if not counts[OVERLOADED] and length < run.lengths[wave] * (1 - 1e-12):
                for order in run.moved[:moved]:
                    run.batch_of[order], run.has_moved[order] = batches.batch_of[order], False
                run.lengths[wave], moved = length, 0


@subroutine(allocates=False)
def _load(orders: Orders, batches: Batches, first: int, end: int) -> bool:
    """Build a wave's lists and routes from `batch_of`. Returns whether there was time."""
    table, union = orders.table, spare_row(orders, 0)
    for batch in range(first, end):
        batches.first[batch], batches.loads[batch] = NONE, 0
        order_unions.clear(table, batch_row(orders, batch))
    for order in range(first, end):
        if out_of_time():
            return False
        batch = batches.batch_of[order]
        order_unions.join(table, batch_row(orders, batch), order, union)
        order_unions.shorten(table, union)
        order_unions.copy(table, union, batch_row(orders, batch))
        steps.put(batches, order, orders.units[order], batch)
    return True


@inlined
def _take_stock(
    orders: Orders, batches: Batches, run: Run, first: int, end: int
) -> tuple[float, float, int, int]:
    """Count and list anew what the waves take turns to keep. Returns the length of the wave's
    batches and of its orders alone, their units, and how many are not in their best batch."""
    counts, lengths, length, alone, units, moved = (
        batches.counts,
        orders.table.lengths,
        0.0,
        0.0,
        0,
        0,
    )
    counts[UNUSED] = counts[OVERLOADED] = 0
    for n in range(first, end):  # as a batch, and as an order
        length += lengths[batch_row(orders, n)]
        counts[OVERLOADED] += batches.loads[n] > orders.capacity
        if batches.first[n] == NONE:
            batches.unused[counts[UNUSED]], counts[UNUSED] = n, counts[UNUSED] + 1
        alone, units = alone + lengths[n], units + orders.units[n]
        run.has_moved[n] = batches.batch_of[n] != run.batch_of[n]
        if run.has_moved[n]:
            run.moved[moved], moved = n, moved + 1
    return length, alone, units, moved


@inlined
def _changes(orders: Orders, batches: Batches) -> tuple[float, int, float]:
    """What the step has added to the length and the overload, and its batches' old length."""
    lengths, walk, excess, before = orders.table.lengths, 0.0, 0, 0.0
    for n in range(batches.counts[TOUCHED]):
        batch, old = batches.touched[n], lengths[spare_row(orders, n)]
        walk, before = walk + (lengths[batch_row(orders, batch)] - old), before + old
        excess += overload(batches.loads[batch], orders.capacity)
        excess -= overload(batches.old_loads[n], orders.capacity)
    return walk, excess, before


@inlined
def _finish(orders: Orders, batches: Batches, pool: Pool) -> tuple[int, int]:
    """Shorten and remember the step's batches. Returns how many more are overloaded, and empty."""
    overloaded = emptied = 0
    for n in range(batches.counts[TOUCHED]):
        batch = batches.touched[n]
        length = order_unions.shorten(orders.table, batch_row(orders, batch))
        overloaded -= batches.old_loads[n] > orders.capacity
        if batches.loads[batch] > orders.capacity:
            overloaded += 1
        elif batches.first[batch] == NONE:
            emptied += 1
        elif len(pool.keys):
            remember(pool, batches.members[: steps.list_members(batches, batch)], length)
    return overloaded, emptied


@inlined
def _note_moves(batches: Batches, run: Run, moved: int) -> int:
    """List the batches that an accepted step has emptied, and the orders that it has moved."""
    counts = batches.counts
    for batch in batches.touched[: counts[TOUCHED]]:
        if batches.first[batch] == NONE:
            batches.unused[counts[UNUSED]], counts[UNUSED] = batch, counts[UNUSED] + 1
    for order in batches.removed[: counts[REMOVED]]:
        if not run.has_moved[order]:
            run.has_moved[order], run.moved[moved], moved = True, order, moved + 1
    return moved
