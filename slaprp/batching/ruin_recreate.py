"""The annealing's move, ruin and recreate: take a few orders out of batches that go the same way,
and put each back where it adds the least length and penalty. A move can be undone."""

from typing import NamedTuple

import numpy as np

from slaprp.batching.problem import MAX_TOUCHED, OrderData, batch_row, spare_row
from slaprp.kernels import inlined, subroutine
from slaprp.kernels.random import draw
from slaprp.layout import Floats, Ints
from slaprp.routing import order_unions

# With larger values a move changes more, takes longer and is accepted less often.
MAX_RUINED = 3  # batches
MAX_REMOVED = 3  # orders from each ruined batch
OTHER_BATCHES = 3  # batches of its neighbours that an order tries, beside the ruined ones
# Each of these happens one time in n. A smaller n makes moves more varied, and less often good.
RANDOM_BATCH_ODDS = 5  # a random order's batch is ruined, instead of a neighbour's
WHOLE_BATCH_ODDS = 16  # the first ruined batch is emptied, which is how tours become fewer
SKIP_ODDS = 20  # a ruined batch is not offered to an order

NONE = -1
# `Batches.counts` holds the lengths of the lists `touched`, `removed` and `unused`, the number of
# removed orders that are placed again, and the number of overloaded batches.
TOUCHED, REMOVED, PLACED, UNUSED, OVERLOADED = range(5)
# A draw from 0 to 3 says which orders go back first: the long (0, 1), the large (2), or any (3).
BY_LENGTH, BY_SIZE = 1, 2


class Batches(NamedTuple):
    """The current batches, each a linked list of orders, and what is needed to undo a move."""

    batch_of: Ints  # by order
    first: Ints  # by batch: its first order, or `NONE`
    following: Ints  # by order: the next order of its batch, or `NONE`
    loads: Ints  # by batch
    counts: Ints
    unused: Ints  # the wave's empty batches
    touched: Ints  # the batches that the move changed; spare row `n` has the old route of the nth
    old_loads: Ints  # of the touched batches
    removed: Ints  # the orders that the move took out, by falling priority
    priorities: Floats  # of the removed orders
    origin: Ints  # by order: the batch that it was removed from
    members: Ints  # a buffer for the orders of one batch


def make_batches(orders: int) -> Batches:
    """Allocate the arrays, all with one length that suffices for each."""
    size = max(orders, MAX_TOUCHED, OVERLOADED + 1)
    whole_numbers = Batches(*np.zeros((len(Batches._fields), size), np.int64))
    return whole_numbers._replace(priorities=np.zeros(size))


@inlined
def put(batches: Batches, order: int, units: int, batch: int) -> None:
    batches.following[order], batches.first[batch] = batches.first[batch], order
    batches.batch_of[order] = batch
    batches.loads[batch] += units


@inlined
def list_members(batches: Batches, batch: int) -> int:
    """Write a batch's orders to `batches.members`, and return their number."""
    order, count = batches.first[batch], 0
    while order != NONE:
        batches.members[count], order, count = order, batches.following[order], count + 1
    return count


@inlined
def overload(load: int, capacity: int) -> int:
    return max(0, load - capacity)


@subroutine(allocates=False)
def ruin(orders: OrderData, batches: Batches, neighbours: Ints, rng: Ints, wave: int) -> None:
    """Take orders out of a random order's batch, and then out of their neighbours' batches."""
    counts, first = batches.counts, orders.wave_start[wave]
    counts[TOUCHED] = counts[REMOVED] = counts[PLACED] = 0
    ruined, max_removed = 2 + draw(rng, MAX_RUINED - 1), 1 + draw(rng, MAX_REMOVED)
    sorting = draw(rng, 4)
    for attempt in range(2 * ruined):
        if attempt == 0 or draw(rng, RANDOM_BATCH_ODDS) == 0:
            chosen = first + draw(rng, orders.wave_start[wave + 1] - first)
        else:
            near = batches.removed[draw(rng, counts[REMOVED])]
            chosen = neighbours[near, draw(rng, 1 + draw(rng, neighbours.shape[1]))]
        batch = batches.batch_of[chosen]
        if counts[TOUCHED] == ruined or not _touch(orders, batches, batch):
            continue
        count, kept = list_members(batches, batch), 0
        others, wanted = count - 1, draw(rng, max_removed)  # beside the chosen one
        if attempt == 0 and draw(rng, max(WHOLE_BATCH_ODDS, count)) == 0:
            wanted = others
        batches.first[batch], batches.loads[batch] = NONE, 0
        for order in batches.members[:count]:
            if order != chosen:
                others -= 1
                if draw(rng, others + 1) >= wanted:
                    put(batches, order, orders.units[order], batch)
                    batches.members[kept], kept = order, kept + 1
                    continue
                wanted -= 1
            priority = 1 + draw(rng, 1024) / 1024
            if sorting <= BY_LENGTH:
                priority *= orders.table.lengths[order]
            elif sorting <= BY_SIZE:
                priority *= orders.units[order]
            _queue(batches, order, priority)
        order_unions.keep_only(orders.table, batch_row(orders, batch), batches.members[:kept])


@subroutine(allocates=False)
def recreate(
    orders: OrderData,
    batches: Batches,
    neighbours: Ints,
    rng: Ints,
    penalty: float,
    max_added: float,
) -> bool:
    """Put each removed order into the cheapest of the touched batches, a few neighbours' batches
    and an empty one. Returns False as soon as the added length and penalty exceed `max_added`."""
    counts, table, capacity = batches.counts, orders.table, orders.capacity
    trial, best_row = spare_row(orders, MAX_TOUCHED), spare_row(orders, MAX_TOUCHED + 1)
    for order in batches.removed[: counts[REMOVED]]:
        touched, units, best_cost, best = counts[TOUCHED], orders.units[order], np.inf, NONE
        untouched = OTHER_BATCHES + 1 if touched < MAX_TOUCHED else 0
        for candidate in range(touched + untouched):
            if candidate < touched:
                batch = batches.touched[candidate]
                is_offered = draw(rng, SKIP_ODDS) > 0
            elif candidate < touched + OTHER_BATCHES:
                batch = batches.batch_of[neighbours[order, draw(rng, neighbours.shape[1])]]
                is_offered = not _is_touched(batches, batch)
            else:
                batch = batches.unused[max(0, counts[UNUSED] - 1)]
                is_offered = counts[UNUSED] > 0 and table.lengths[order] < min(best_cost, max_added)
            load, row = batches.loads[batch], batch_row(orders, batch)
            added = penalty * (overload(load + units, capacity) - overload(load, capacity))
            if (
                is_offered
                and load + units <= orders.max_load
                and added <= min(best_cost, max_added)
            ):
                added += order_unions.join(table, row, order, trial) - table.lengths[row]
                if added < best_cost:
                    best_cost, best, trial, best_row = added, batch, best_row, trial
        if best_cost > max_added:
            return False
        if _touch(orders, batches, best) and batches.first[best] == NONE:
            counts[UNUSED] -= 1
        order_unions.copy(table, best_row, batch_row(orders, best))
        put(batches, order, units, best)
        counts[PLACED], max_added = counts[PLACED] + 1, max_added - best_cost
    return True


@inlined
def undo(orders: OrderData, batches: Batches) -> None:
    counts = batches.counts
    for n in range(counts[PLACED] - 1, -1, -1):  # in reverse, each is the first of its batch
        order = batches.removed[n]
        batches.first[batches.batch_of[order]] = batches.following[order]
    for order in batches.removed[: counts[REMOVED]]:
        put(batches, order, 0, batches.origin[order])
    for n in range(counts[TOUCHED]):
        batches.loads[batches.touched[n]] = batches.old_loads[n]
        order_unions.copy(orders.table, spare_row(orders, n), batch_row(orders, batches.touched[n]))
    counts[REMOVED] = 0


@inlined
def _is_touched(batches: Batches, batch: int) -> bool:
    is_touched = False
    for n in range(batches.counts[TOUCHED]):
        is_touched |= batches.touched[n] == batch
    return is_touched


@inlined
def _touch(orders: OrderData, batches: Batches, batch: int) -> bool:
    """Save a batch's route and load before the move's first change to it; else return False."""
    if _is_touched(batches, batch):
        return False
    number = batches.counts[TOUCHED]
    order_unions.copy(orders.table, batch_row(orders, batch), spare_row(orders, number))
    batches.touched[number], batches.old_loads[number] = batch, batches.loads[batch]
    batches.counts[TOUCHED] += 1
    return True


@inlined
def _queue(batches: Batches, order: int, priority: float) -> None:
    removed, priorities, at = batches.removed, batches.priorities, batches.counts[REMOVED]
    while at and priorities[at - 1] < priority:
        removed[at], priorities[at], at = removed[at - 1], priorities[at - 1], at - 1
    removed[at], priorities[at], batches.origin[order] = order, priority, batches.batch_of[order]
    batches.counts[REMOVED] += 1
