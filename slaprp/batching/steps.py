"""One step of ruin and recreate: take some orders out of related batches, and put each back where
it adds least. A cart may be overloaded, at a penalty for each unit."""

from typing import NamedTuple

import numpy as np

from slaprp.batching.problem import MOST_TOUCHED, Orders, batch_row, spare_row
from slaprp.kernels import inlined, subroutine
from slaprp.kernels.random import draw
from slaprp.layout import Floats, Ints
from slaprp.routing import order_unions

# With larger values a step changes more, takes longer and is accepted less often.
MOST_RUINED = 3  # batches
MOST_REMOVED = 3  # orders from each of them
OTHER_BATCHES = 3  # those of its neighbours that an order tries, beside the ruined ones
# One in so many. With smaller values the steps are more varied, and less often good.
ANY_ORDER = 5  # ruined batches is any order's, and not a neighbour's
WHOLE_BATCH = 16  # steps empties its first batch, which is how tours become fewer
OVERLOOKED = 20  # ruined batches is not offered to an order

NONE = -1
TOUCHED, REMOVED, PLACED, UNUSED, OVERLOADED = range(5)
BY_LENGTH, BY_SIZE = 1, 2  # of four draws, the last for each order of going back; else at random


class Batches(NamedTuple):
    """The batches as they are, and what the step under way has done to them."""

    batch_of: Ints
    first: Ints  # by batch, one of its orders, or `NONE`
    following: Ints  # by order, the next in its batch, or `NONE`
    loads: Ints
    counts: Ints  # of the lists below, of the removed orders that are back, and of overloaded carts
    unused: Ints  # the wave's batches without an order
    touched: Ints  # batches; the spare row with the same number has each one's old route
    old_loads: Ints  # of those
    removed: Ints  # orders, by falling priority
    priorities: Floats
    origin: Ints  # by order, the batch that it was removed from
    members: Ints  # room for the orders of one batch


def make_batches(orders: int) -> Batches:
    """Each array is long enough for any use."""
    size = max(orders, MOST_TOUCHED, OVERLOADED + 1)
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
def ruin(orders: Orders, batches: Batches, neighbours: Ints, rng: Ints, wave: int) -> None:
    """Take orders out of the batch of a random order, and of neighbours of those taken out."""
    counts, first = batches.counts, orders.wave_start[wave]
    counts[TOUCHED] = counts[REMOVED] = counts[PLACED] = 0
    ruined, most = 2 + draw(rng, MOST_RUINED - 1), 1 + draw(rng, MOST_REMOVED)
    sorting = draw(rng, 4)
    for attempt in range(2 * ruined):
        if attempt == 0 or draw(rng, ANY_ORDER) == 0:
            chosen = first + draw(rng, orders.wave_start[wave + 1] - first)
        else:
            near = batches.removed[draw(rng, counts[REMOVED])]
            chosen = neighbours[near, draw(rng, 1 + draw(rng, neighbours.shape[1]))]
        batch = batches.batch_of[chosen]
        if counts[TOUCHED] == ruined or not _touch(orders, batches, batch):
            continue
        count, kept = list_members(batches, batch), 0
        others, wanted = count - 1, draw(rng, most)  # beside the chosen one
        if attempt == 0 and draw(rng, max(WHOLE_BATCH, count)) == 0:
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
    orders: Orders, batches: Batches, neighbours: Ints, rng: Ints, penalty: float, allowed: float
) -> bool:
    """Put the removed orders back, unless that adds more length and penalty than is `allowed`."""
    counts, table, capacity = batches.counts, orders.table, orders.capacity
    trial, best_row = spare_row(orders, MOST_TOUCHED), spare_row(orders, MOST_TOUCHED + 1)
    for order in batches.removed[: counts[REMOVED]]:
        touched, units, least, best = counts[TOUCHED], orders.units[order], np.inf, NONE
        further = OTHER_BATCHES + 1 if touched < MOST_TOUCHED else 0
        for candidate in range(touched + further):
            if candidate < touched:
                batch = batches.touched[candidate]
                is_offered = draw(rng, OVERLOOKED) > 0
            elif candidate < touched + OTHER_BATCHES:
                batch = batches.batch_of[neighbours[order, draw(rng, neighbours.shape[1])]]
                is_offered = not _is_touched(batches, batch)
            else:
                batch = batches.unused[max(0, counts[UNUSED] - 1)]
                is_offered = counts[UNUSED] > 0 and table.lengths[order] < min(least, allowed)
            load, row = batches.loads[batch], batch_row(orders, batch)
            added = penalty * (overload(load + units, capacity) - overload(load, capacity))
            if is_offered and load + units <= orders.most_load and added <= min(least, allowed):
                added += order_unions.join(table, row, order, trial) - table.lengths[row]
                if added < least:
                    least, best, trial, best_row = added, batch, best_row, trial
        if least > allowed:
            return False
        if _touch(orders, batches, best) and batches.first[best] == NONE:
            counts[UNUSED] -= 1
        order_unions.copy(table, best_row, batch_row(orders, best))
        put(batches, order, units, best)
        counts[PLACED], allowed = counts[PLACED] + 1, allowed - least
    return True


@inlined
def undo(orders: Orders, batches: Batches) -> None:
    counts = batches.counts
    for n in range(counts[PLACED] - 1, -1, -1):  # each is then the first of its batch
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
    found = False
    for n in range(batches.counts[TOUCHED]):
        found |= batches.touched[n] == batch
    return found


@inlined
def _touch(orders: Orders, batches: Batches, batch: int) -> bool:
    """Keep a batch's route and load before its first change. Returns whether this is the first."""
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
