"""Two ways to batch without a search: in order of arrival, and by savings."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from slaprp.batching.neighbours import ranked_orders
from slaprp.batching.problem import BatchingProblem, OrderData, batch_row, load_alone, spare_row
from slaprp.kernels import kernel, out_of_time, subroutine
from slaprp.layout import Floats, Ints
from slaprp.routing import order_unions

# Savings are compared within groups of orders. A larger group saves more, and takes longer.
SMALLEST_GROUP, LARGEST_GROUP = 100, 1_000
GROUP_NANOSECONDS = 500_000  # of computing for each order, which sets the size within these limits


class SavingsTable(NamedTuple):
    """The savings within one group. Batches are indexed by their position in the group."""

    saved: Floats  # by two batches: the length that merging them saves
    best_saving: Floats  # with `partner`, when that was chosen; no other batch saves more now
    partner: Ints
    loads: Ints  # above the capacity for a batch that has been merged into another
    merged_into: Ints


def first_come(problem: BatchingProblem) -> Ints:
    """Each order joins the batch of the one before it, if it fits."""
    return _fill_in_turn(problem, np.arange(problem.count), np.full(problem.count, -1))


def savings(problem: BatchingProblem, largest_group: int = LARGEST_GROUP) -> Ints:
    """The method of Clarke and Wright: merge the two batches that save most, while any two fit and
    save. If the clock expires, the orders that are left fill carts as they are ranked."""
    affordable = GROUP_NANOSECONDS / problem.nanoseconds_to_add(problem.typical_orders / 2)
    size = int(min(max(affordable, SMALLEST_GROUP), largest_group, problem.largest_wave))
    group_start = [0]
    for first, end in pairwise(problem.wave_start.tolist()):
        groups = -(-(end - first) // size)
        group_start += [first + (end - first) * (n + 1) // groups for n in range(groups)]
    ranked, batch_of = ranked_orders(problem), np.full(problem.count, -1)
    table = SavingsTable(np.empty((size, size)), np.empty(size), *np.empty((3, size), np.int64))
    _merge_groups(problem.orders, ranked, np.array(group_start), table, batch_of)
    batch_of = _fill_in_turn(problem, ranked, batch_of)
    # No batch outgrows its group, so a cart that holds much of a group would stay half empty.
    is_too_small = size < min(problem.largest_wave, 2 * problem.typical_orders)
    return _merge_in_turn(problem, ranked, batch_of) if is_too_small else batch_of


def _fill_in_turn(problem: BatchingProblem, sequence: Ints, batch_of: Ints) -> Ints:
    """Fill one cart after another with the orders of `sequence` that have no batch yet."""
    firsts, units = set(problem.wave_start.tolist()), problem.units.tolist()
    batch, load = -1, 0
    for at in np.flatnonzero(batch_of[sequence] < 0).tolist():
        order = sequence[at]
        if batch < 0 or at in firsts or load + units[order] > problem.capacity:
            batch, load = order, 0
        batch_of[order], load = batch, load + units[order]
    return batch_of


def _merge_in_turn(problem: BatchingProblem, sequence: Ints, batch_of: Ints) -> Ints:
    """Merge each batch, as `sequence` meets them, into the one before if that has room."""
    loads = np.bincount(batch_of, problem.units, problem.count)
    wave = problem.wave_start.searchsorted(np.arange(problem.count), "right")
    merged_into, last = np.arange(problem.count), -1
    for batch in dict.fromkeys(batch_of[sequence].tolist()):
        if (
            last >= 0
            and wave[last] == wave[batch]
            and loads[last] + loads[batch] <= problem.capacity
        ):
            merged_into[batch], loads[last] = last, loads[last] + loads[batch]
        else:
            last = batch
    return merged_into[batch_of]


@kernel(allocates=False)
def _merge_groups(
    orders: OrderData, ranked: Ints, group_start: Ints, savings: SavingsTable, batch_of: Ints
) -> None:
    """Apply the savings method to each group. A batch takes the number of one of its orders."""
    table, loads, union = orders.table, savings.loads, spare_row(orders, 0)
    for number in range(len(group_start) - 1):
        group = ranked[group_start[number] : group_start[number + 1]]
        for at in range(len(group)):
            if out_of_time():
                return
            load_alone(orders, group[at])
            savings.merged_into[at], loads[at] = at, orders.units[group[at]]
            _measure_savings(orders, group[: at + 1], savings, at)
        kept = _best_pair(savings, len(group))
        while savings.best_saving[kept] > 0:
            if out_of_time():
                return
            gone, row = savings.partner[kept], batch_row(orders, group[kept])
            order_unions.join(table, row, batch_row(orders, group[gone]), union)
            order_unions.shorten(table, union)
            order_unions.copy(table, union, row)
            loads[kept], loads[gone] = loads[kept] + loads[gone], orders.capacity + 1
            savings.best_saving[gone] = 0.0
            for at in range(len(group)):
                savings.saved[at, gone] = 0.0
                if savings.merged_into[at] == gone:
                    savings.merged_into[at] = kept
            _measure_savings(orders, group, savings, kept)
            kept = _best_pair(savings, len(group))
        for at in range(len(group)):
            batch_of[group[at]] = group[savings.merged_into[at]]


@subroutine(allocates=False)
def _measure_savings(orders: OrderData, group: Ints, savings: SavingsTable, one: int) -> None:
    """Compute what batch `one` saves with each other batch of the group."""
    lengths, row = orders.table.lengths, batch_row(orders, group[one])
    savings.best_saving[one] = 0.0
    for other in range(len(group)):
        saved, other_row = 0.0, batch_row(orders, group[other])
        if other != one and savings.loads[one] + savings.loads[other] <= orders.capacity:
            both = order_unions.join(orders.table, row, other_row, spare_row(orders, 0))
            saved = lengths[row] + lengths[other_row] - both
        savings.saved[one, other] = savings.saved[other, one] = saved
        if saved > savings.best_saving[one]:
            savings.best_saving[one], savings.partner[one] = saved, other
        if saved > savings.best_saving[other]:
            savings.best_saving[other], savings.partner[other] = saved, one


@subroutine(allocates=False)
def _best_pair(savings: SavingsTable, count: int) -> int:
    """The batch that saves most with its partner. An outdated partner is replaced only when it
    comes out on top."""
    saved, best_saving, partner = savings.saved, savings.best_saving, savings.partner
    while True:
        one = 0
        for at in range(count):
            if best_saving[at] > best_saving[one]:
                one = at
        if best_saving[one] <= 0 or saved[one, partner[one]] == best_saving[one]:
            return one
        best_saving[one] = 0.0
        for at in range(count):
            if saved[one, at] > best_saving[one]:
                best_saving[one], partner[one] = saved[one, at], at
