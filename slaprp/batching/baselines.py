"""Two ways to batch without a search: in order of arrival, and by savings."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from slaprp.batching.neighbours import ranked_orders
from slaprp.batching.problem import Orders, Problem, batch_row, load_alone, spare_row
from slaprp.kernels import kernel, out_of_time, subroutine
from slaprp.layout import Floats, Ints
from slaprp.routing import order_unions

# Savings are compared within groups of orders. A larger group saves more, and takes longer.
SMALLEST_GROUP, LARGEST_GROUP = 100, 1_000
GROUP_NANOSECONDS = 500_000  # of work for each order, which sets the size between those two


class Savings(NamedTuple):
    """Of one group's batches, by position."""

    saved: Floats  # by each two together
    most: Floats  # what each saved with its partner when that was chosen; none saves more now
    partner: Ints
    loads: Ints  # above the capacity for a batch that is gone
    merged_into: Ints


def first_come(problem: Problem) -> Ints:
    """Each order joins the batch of the one before it, if it fits."""
    return _fill_in_turn(problem, np.arange(problem.count), np.full(problem.count, -1))


def savings(problem: Problem) -> Ints:
    """The method of Clarke and Wright: merge the two batches that save most, while any two fit and
    save. If the clock expires, the orders that are left fill carts as they are ranked."""
    affordable = GROUP_NANOSECONDS / problem.nanoseconds_to_add(problem.usual_orders / 2)
    size = int(min(max(affordable, SMALLEST_GROUP), LARGEST_GROUP, problem.largest_wave))
    group_start = [0]
    for first, end in pairwise(problem.wave_start.tolist()):
        groups = -(-(end - first) // size)
        group_start += [first + (end - first) * (n + 1) // groups for n in range(groups)]
    ranked, batch_of = ranked_orders(problem), np.full(problem.count, -1)
    room = Savings(np.empty((size, size)), np.empty(size), *np.empty((3, size), np.int64))
    _merge_groups(problem.orders, ranked, np.array(group_start), room, batch_of)
    return _fill_in_turn(problem, ranked, batch_of)


def _fill_in_turn(problem: Problem, sequence: Ints, batch_of: Ints) -> Ints:
    """Batch the orders that have no batch yet."""
    firsts, units = set(problem.wave_start.tolist()), problem.units.tolist()
    batch, load, stop_limit = -1, 0, problem.stop_limit
    stops: set[int] = set()
    for at in np.flatnonzero(batch_of[sequence] < 0).tolist():
        order = sequence[at]
        own = problem.stops[problem.start[order] : problem.start[order + 1]] if stop_limit else ()
        is_too_long = stop_limit and len(stops.union(own)) > stop_limit
        if batch < 0 or at in firsts or load + units[order] > problem.capacity or is_too_long:
            batch, load, stops = order, 0, set()
        batch_of[order], load = batch, load + units[order]
        stops.update(own)
    return batch_of


@kernel(allocates=False)
def _merge_groups(
    orders: Orders, ranked: Ints, group_start: Ints, savings: Savings, batch_of: Ints
) -> None:
    """A batch has the number of one of its orders, and that order's position in its group."""
    table, loads, union = orders.table, savings.loads, spare_row(orders, 0)
    for number in range(len(group_start) - 1):
        group = ranked[group_start[number] : group_start[number + 1]]
        for at in range(len(group)):
            if out_of_time():
                return
            load_alone(orders, group[at])
            savings.merged_into[at], loads[at] = at, orders.units[group[at]]
            _measure(orders, group[: at + 1], savings, at)
        kept = _best(savings, len(group))
        while savings.most[kept] > 0:
            if out_of_time():
                return
            gone, row = savings.partner[kept], batch_row(orders, group[kept])
            order_unions.join(table, row, batch_row(orders, group[gone]), union)
            order_unions.shorten(table, union)
            order_unions.copy(table, union, row)
            loads[kept], loads[gone] = loads[kept] + loads[gone], orders.capacity + 1
            savings.most[gone] = 0.0
            for at in range(len(group)):
                savings.saved[at, gone] = 0.0
                if savings.merged_into[at] == gone:
                    savings.merged_into[at] = kept
            _measure(orders, group, savings, kept)
            kept = _best(savings, len(group))
        for at in range(len(group)):
            batch_of[group[at]] = group[savings.merged_into[at]]


@subroutine(allocates=False)
def _measure(orders: Orders, group: Ints, savings: Savings, one: int) -> None:
    """What one batch saves with each other of the group."""
    lengths, row = orders.table.lengths, batch_row(orders, group[one])
    savings.most[one] = 0.0
    for other in range(len(group)):
        saved, other_row = 0.0, batch_row(orders, group[other])
        if other != one and savings.loads[one] + savings.loads[other] <= orders.capacity:
            both = order_unions.join(orders.table, row, other_row, spare_row(orders, 0))
            saved = lengths[row] + lengths[other_row] - both
        savings.saved[one, other] = savings.saved[other, one] = saved
        if saved > savings.most[one]:
            savings.most[one], savings.partner[one] = saved, other
        if saved > savings.most[other]:
            savings.most[other], savings.partner[other] = saved, one


@subroutine(allocates=False)
def _best(savings: Savings, count: int) -> int:
    """The batch that saves most with its partner. An outdated partner is replaced only when it
    comes out on top."""
    saved, most, partner = savings.saved, savings.most, savings.partner
    while True:
        one = 0
        for at in range(count):
            if most[at] > most[one]:
                one = at
        if most[one] <= 0 or saved[one, partner[one]] == most[one]:
            return one
        most[one] = 0.0
        for at in range(count):
            if saved[one, at] > most[one]:
                most[one], partner[one] = saved[one, at], at
