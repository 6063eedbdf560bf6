"""Simulated annealing of the batches. Each iteration is one move of ruin and recreate.

A move that shortens the routes is accepted. A move that lengthens them is accepted with a chance
that falls with the temperature. Carts may be overloaded on the way, at a penalty for each unit of
size. The penalty rises while some cart is overloaded and falls otherwise, so the search stays near
batches that fit. Only batches that fit can become the best.

*Effort* is a number of iterations for each order. Temperatures and penalties are relative to the
length of a route for a single order, so that they suit any layout.
"""

import math
from typing import NamedTuple

import numpy as np

from slaprp.batching import ruin_recreate as moves
from slaprp.batching.neighbours import find_neighbours
from slaprp.batching.problem import BatchingProblem, OrderData, batch_row, spare_row
from slaprp.batching.ruin_recreate import NONE, OVERLOADED, REMOVED, TOUCHED, UNUSED, Batches
from slaprp.batching.run import NO_POOL, BatchPool, remember
from slaprp.kernels import inlined, kernel, out_of_time, subroutine
from slaprp.kernels.random import draw
from slaprp.layout import Flags, Floats, Ints
from slaprp.routing import order_unions

# A higher first temperature forgets more of the starting batches, and needs more iterations.
FIRST_TEMPERATURE, LAST_TEMPERATURE = 0.055, 0.008
FULL_EFFORT = 300  # an annealing with less effort starts at a lower temperature
TYPICAL_WAVE = 100  # orders; a larger wave has more similar orders, and gets lower temperatures
FEASIBLE_SHARE = 0.2  # the penalty is steered so that all carts fit in this share of the iterations
PENALTY_PACE = 60  # how far the penalty's logarithm can move in one annealing; more makes it swing
PENALTY_RANGE = 100  # the penalty stays within this factor of its first value
TOUR_SLACK = 0.02  # of the routes' length: how much 2-opt may still save where tours are not exact
NEIGHBOURS_SHARE = 0.1  # of the time, for finding neighbours; more finds closer ones in large waves
JOINS_PER_ITERATION = 10  # about how often an iteration measures a batch with one more order
POLL_NANOSECONDS = 2_000_000  # between two readings of the clock


class AnnealingState(NamedTuple):
    """What an annealing keeps between calls, beside the current batches."""

    best_batch_of: Ints  # by order
    has_moved: Flags  # by order: whether it has moved since the best batches were recorded
    moved: Ints  # the same orders as a list, so that recording a new best copies only these
    best_lengths: Floats  # by wave; infinite until the wave's batches are loaded
    penalties: Floats  # by wave
    rng: Ints


class Schedule(NamedTuple):
    """The parameters of one call of the kernel."""

    effort: float
    hot: float  # the temperature at the start of the call
    cold: float  # and at its end
    penalty_pace: float  # this call's part of `PENALTY_PACE`
    slack: float  # `TOUR_SLACK`, or 0 where lengths are exact
    iterations_per_poll: int


class Annealing:
    """`nanoseconds` is about how much time the whole search will have for each order."""

    def __init__(self, problem: BatchingProblem, seed: int, nanoseconds: float) -> None:
        self._problem, count, waves = problem, problem.count, len(problem.wave_start) - 1
        self._neighbours = find_neighbours(problem, NEIGHBOURS_SHARE * nanoseconds)
        self._batches = moves.make_batches(count)
        rng = np.random.default_rng(seed).integers(1 << 62, size=1)
        moved = np.zeros(count, np.bool_), np.zeros(count, np.int64)
        self.state = AnnealingState(
            np.arange(count), *moved, np.full(waves, np.inf), np.ones(waves), rng
        )

    def start_from(self, batch_of: Ints) -> None:
        """Begin a new annealing from these batches, and forget the best ones so far."""
        self._batches.batch_of[: len(batch_of)] = self.state.best_batch_of[:] = batch_of
        self.state.best_lengths[:] = np.inf

    def anneal(
        self, effort: float, begin: float = 0, end: float = 1, pool: BatchPool = NO_POOL
    ) -> None:
        """Spend `effort` on the part of the cooling from `begin` to `end`, where 0 is the first
        temperature and 1 the last. The batches that fit are added to `pool`."""
        problem, whole_effort = self._problem, effort / max(end - begin, 1e-9)
        cold = LAST_TEMPERATURE * min(1, TYPICAL_WAVE / problem.largest_wave) ** 0.25
        damping = min(1, whole_effort / FULL_EFFORT) ** 0.5
        ratio = max(1, FIRST_TEMPERATURE / LAST_TEMPERATURE * damping)
        schedule = Schedule(
            float(effort),
            cold * ratio ** (1 - begin),
            cold * ratio ** (1 - end),
            PENALTY_PACE * float(end - begin),
            0.0 if order_unions.is_exact(problem.orders.table) else TOUR_SLACK,
            math.ceil(POLL_NANOSECONDS / nanoseconds_per_iteration(problem)),
        )
        _anneal(problem.orders, self._batches, self._neighbours, self.state, pool, schedule)


def nanoseconds_per_iteration(problem: BatchingProblem) -> float:
    return JOINS_PER_ITERATION * problem.nanoseconds_to_add(problem.typical_orders)


@kernel(allocates=False)
def _anneal(
    orders: OrderData,
    batches: Batches,
    neighbours: Ints,
    state: AnnealingState,
    pool: BatchPool,
    schedule: Schedule,
) -> None:
    counts = batches.counts
    for wave in range(len(state.best_lengths)):
        first, end = orders.wave_start[wave], orders.wave_start[wave + 1]
        if state.best_lengths[wave] == np.inf and not _load(orders, batches, first, end):
            return
        length, length_alone, units, moved = _begin_wave(orders, batches, state, first, end)
        if state.best_lengths[wave] == np.inf:
            state.best_lengths[wave] = length
        if end - first < 2 or schedule.effort == 0:
            continue
        max_unused = end - first - (units + orders.capacity - 1) // orders.capacity
        count = math.ceil(schedule.effort * (end - first))
        temperature = schedule.hot * length_alone / (end - first)
        cooling = (schedule.cold / schedule.hot) ** (1 / count)
        rise = math.exp(schedule.penalty_pace * FEASIBLE_SHARE / count)
        fall = math.exp(schedule.penalty_pace * (FEASIBLE_SHARE - 1) / count)
        for iteration in range(count):
            if iteration % schedule.iterations_per_poll == 0 and out_of_time():
                return
            temperature *= cooling
            # The Metropolis test, drawn first so that a hopeless move can be given up early.
            threshold = -temperature * math.log((1 + draw(state.rng, 1 << 30)) / (1 << 30))
            share = state.penalties[wave] * (rise if counts[OVERLOADED] else fall)
            state.penalties[wave] = min(max(share, 1 / PENALTY_RANGE), PENALTY_RANGE)
            penalty, unused = state.penalties[wave] * length_alone / max(1, units), counts[UNUSED]

            moves.ruin(orders, batches, neighbours, state.rng, wave)
            added_length, added_overload, old_length = _iteration_changes(orders, batches)
            slack = schedule.slack * old_length
            limit = threshold - added_length - penalty * added_overload + slack
            is_kept = moves.recreate(orders, batches, neighbours, state.rng, penalty, limit)
            if is_kept:
                overloaded, emptied = _shorten_touched(orders, batches, pool)
                added_length, added_overload, _ = _iteration_changes(orders, batches)
                # Enough batches must stay in use to hold all orders. Otherwise the penalty would
                # rise until it forced a new batch, which breaks up good ones.
                has_enough_carts = emptied + counts[UNUSED] <= max_unused
                is_kept = added_length + penalty * added_overload <= threshold and has_enough_carts
            if not is_kept:
                moves.undo(orders, batches)
                counts[UNUSED] = unused
                continue

            length += added_length
            counts[OVERLOADED] += overloaded
            moved = _record_accepted(batches, state, moved)
            if not counts[OVERLOADED] and length < state.best_lengths[wave] * (1 - 1e-12):
                for order in state.moved[:moved]:
                    state.best_batch_of[order] = batches.batch_of[order]
                    state.has_moved[order] = False
                state.best_lengths[wave], moved = length, 0


@subroutine(allocates=False)
def _load(orders: OrderData, batches: Batches, first: int, end: int) -> bool:
    """Build a wave's batches and routes from `batch_of`. Returns False if the clock expires."""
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
        moves.put(batches, order, orders.units[order], batch)
    return True


@inlined
def _begin_wave(
    orders: OrderData, batches: Batches, state: AnnealingState, first: int, end: int
) -> tuple[float, float, int, int]:
    """Rebuild the counts and lists that all waves share, for the wave from `first` to `end`.

    Returns the length of its batches, the length if each order had its own route, the orders' total
    size, and the number of orders that are not in their best batch.
    """
    counts, lengths = batches.counts, orders.table.lengths
    length, length_alone, units, moved = 0.0, 0.0, 0, 0
    counts[UNUSED] = counts[OVERLOADED] = 0
    for n in range(first, end):  # `n` is the number of a batch, and also of an order
        length += lengths[batch_row(orders, n)]
        counts[OVERLOADED] += batches.loads[n] > orders.capacity
        if batches.first[n] == NONE:
            batches.unused[counts[UNUSED]], counts[UNUSED] = n, counts[UNUSED] + 1
        length_alone, units = length_alone + lengths[n], units + orders.units[n]
        state.has_moved[n] = batches.batch_of[n] != state.best_batch_of[n]
        if state.has_moved[n]:
            state.moved[moved], moved = n, moved + 1
    return length, length_alone, units, moved


@inlined
def _iteration_changes(orders: OrderData, batches: Batches) -> tuple[float, int, float]:
    """The length and the overload that the move has added, and the touched batches' old length."""
    lengths, added_length, added_overload, old_length = orders.table.lengths, 0.0, 0, 0.0
    for n in range(batches.counts[TOUCHED]):
        batch, old = batches.touched[n], lengths[spare_row(orders, n)]
        added_length += lengths[batch_row(orders, batch)] - old
        old_length += old
        added_overload += moves.overload(batches.loads[batch], orders.capacity)
        added_overload -= moves.overload(batches.old_loads[n], orders.capacity)
    return added_length, added_overload, old_length


@inlined
def _shorten_touched(orders: OrderData, batches: Batches, pool: BatchPool) -> tuple[int, int]:
    """Improve the routes of the batches that the move touched, and add those that fit to the pool.
    Returns the change in the number of overloaded batches, and the number of emptied ones."""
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
            remember(pool, batches.members[: moves.list_members(batches, batch)], length)
    return overloaded, emptied


@inlined
def _record_accepted(batches: Batches, state: AnnealingState, moved: int) -> int:
    """List the batches that an accepted move has emptied and the orders that it has moved. Returns
    the new length of the list of moved orders."""
    counts = batches.counts
    for batch in batches.touched[: counts[TOUCHED]]:
        if batches.first[batch] == NONE:
            batches.unused[counts[UNUSED]], counts[UNUSED] = batch, counts[UNUSED] + 1
    for order in batches.removed[: counts[REMOVED]]:
        if not state.has_moved[order]:
            state.has_moved[order], state.moved[moved], moved = True, order, moved + 1
    return moved
