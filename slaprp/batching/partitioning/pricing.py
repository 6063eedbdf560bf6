"""The batches with the least reduced costs among all that fit, by a depth-first search.

A batch's reduced cost is its length, less its orders' duals, plus what the cuts charge. The search
adds orders to a batch one by one. Where an added stop never shortens a route, the length so far is
a bound on that of any larger batch; elsewhere only 0 is. What further orders' duals can take off is
bounded by a knapsack.
"""

from typing import NamedTuple

import numpy as np

from slaprp.batching.partitioning.columns import Columns
from slaprp.batching.partitioning.cuts import Cut
from slaprp.batching.problem import Orders, Problem, batch_row, spare_row
from slaprp.kernels import inlined, kernel, out_of_time, subroutine
from slaprp.layout import Floats, Ints
from slaprp.routing import order_unions

POLL_EVERY = 2_000  # routes of bits between two looks at the clock; others can be far slower


class Path(NamedTuple):
    """By depth, which is the number of orders in the batch. Its route is that batch row's."""

    candidates: Ints  # the orders that may still be added, by falling dual for each unit of size
    lengths: Floats  # of the batch with each of them
    overlaps: Ints  # how many of each cut's orders the batch has
    gained: Floats  # the sum of its orders' duals
    room: Ints
    listed: Ints  # how many candidates there are
    tried: Ints  # how many of them have been added in turn
    chosen: Ints  # the order that leads to the next depth


class Found(NamedTuple):
    """The best batches so far, as a heap with the worst on top. Row 0 is not used."""

    members: Ints  # by slot, ending in -1 if there is room
    lengths: Floats  # by slot
    slots: Ints  # by place in the heap, as is the next
    reduced_costs: Floats


class Charges(NamedTuple):
    """The cuts' duals, as what they add to a reduced cost. A cut that limits batches charges those
    that it counts, and one that asks for batches charges the others."""

    holds: Ints  # by order and cut, 1 or 0
    overlap: Ints  # by cut, as are the next two
    if_counted: Floats
    if_not: Floats


class Priced(NamedTuple):
    columns: Columns
    others: float  # no other batch has a lower reduced cost; minus infinity if that is not known
    lowest: float  # nor has any batch at all one below this


class Pricing:
    def __init__(self, problem: Problem) -> None:
        self._problem, self._orders = problem, problem.make_orders(exact=True)

    def run(
        self,
        duals: Floats,
        cuts: list[Cut],
        below: float,
        most: int,
        patience: float = np.inf,
        insists: bool = True,
    ) -> Priced:
        """The batches with a reduced cost under `below`, or the `most` best of them. `duals` are by
        the master's rows. The search gives up after `patience` routes, but if it `insists`, not
        before it has some."""
        problem, count, depths = self._problem, self._problem.count, self._problem.most_orders + 1
        charges = _charges(count, cuts, duals[count + 1 :])
        per_batch = duals[count] + charges.if_not.sum()
        path = Path(
            np.empty((depths, count), np.int64),
            np.empty((depths, count)),
            np.zeros((depths, len(charges.overlap)), np.int64),
            np.zeros(depths),
            *np.zeros((4, depths), np.int64),
        )
        worth = duals[:count] / np.maximum(problem.units, 1e-30)
        path.candidates[0] = np.argsort(-worth, kind="stable")
        members, costs = np.full((most + 1, depths), -1), np.full(most + 1, below + per_batch)
        found = Found(members, np.empty(most + 1), np.arange(most + 1), costs)
        prices = duals[:count], charges, problem.router.is_monotone
        is_complete = _search(self._orders, *prices, path, found, float(patience), insists)

        is_filled = members[:, 0] >= 0
        members = members[is_filled]
        start = np.append(0, (members >= 0).sum(axis=1).cumsum())
        columns = Columns.of(count, members[members >= 0], start, found.lengths[is_filled])
        if not is_complete:
            return Priced(columns, -np.inf, -np.inf)
        return Priced(columns, costs[1] - per_batch, costs[1:].min() - per_batch)


def _charges(orders: int, cuts: list[Cut], duals: Floats) -> Charges:
    binding = np.flatnonzero(duals)
    holds = np.zeros((orders, len(binding)), np.int64)
    for column, number in enumerate(binding):
        holds[cuts[number].orders, column] = 1
    overlaps = np.array([cuts[number].overlap for number in binding], np.int64)
    limits = np.array([cuts[number].sign > 0 for number in binding], np.bool_)
    return Charges(holds, overlaps, -duals[binding] * limits, -duals[binding] * ~limits)


@kernel(allocates=False)
def _search(
    orders: Orders,
    duals: Floats,
    charges: Charges,
    is_monotone: bool,
    path: Path,
    found: Found,
    patience: float,
    insists: bool,
) -> bool:
    """Returns whether it came to its end."""
    table, units, below = orders.table, orders.units, found.reduced_costs[1]
    order_unions.clear(table, batch_row(orders, 0))
    path.listed[0], path.room[0] = len(units), orders.capacity
    depth, routes, poll_at, is_new, may_give_up = 0, 0, 0, True, not insists
    while depth >= 0:
        candidates, lengths, row = (
            path.candidates[depth],
            path.lengths[depth],
            batch_row(orders, depth),
        )
        for n in range(path.listed[depth] if is_new else 0):
            if routes >= poll_at:
                if out_of_time() or (may_give_up and routes > patience):
                    return False
                poll_at = routes + (POLL_EVERY if table.kind == order_unions.BITS else 2)
            order, routes = candidates[n], routes + 1
            lengths[n] = order_unions.join(table, row, order, spare_row(orders, 0))
            reduced_cost = lengths[n] - path.gained[depth] - duals[order]
            if reduced_cost < below:
                lasting, passing = _charge(charges, path.overlaps, depth, order)
                if reduced_cost + lasting + passing < below:
                    path.chosen[depth], may_give_up = order, True
                    batch = path.chosen[: depth + 1]
                    below = _keep(found, batch, lengths[n], reduced_cost + lasting + passing)
        added, is_new = 0 if is_new else path.tried[depth], False
        if added == path.listed[depth] or depth + 2 == len(path.listed):
            depth -= 1
            continue
        path.tried[depth], order = added + 1, candidates[added]
        floor = _charge(charges, path.overlaps, depth, order)[0] + (
            lengths[added] if is_monotone else 0.0
        )
        if _descend(units, duals, path, depth, added, below - floor):
            order_unions.join(table, row, order, batch_row(orders, depth + 1))
            path.chosen[depth], depth, is_new = order, depth + 1, True
    return True


@subroutine(allocates=False, fastmath=True)
def _charge(charges: Charges, overlaps: Ints, depth: int, order: int) -> tuple[float, float]:
    """Note the overlaps of the batch with one more order. Returns its charges: those that any
    larger batch has too, and the others."""
    lasting = passing = 0.0
    for cut in range(len(charges.overlap)):
        overlaps[depth + 1, cut] = shared = overlaps[depth, cut] + charges.holds[order, cut]
        lasting += charges.if_counted[cut] * (shared >= charges.overlap[cut])
        passing += charges.if_not[cut] * (shared < charges.overlap[cut])
    return lasting, passing


@subroutine(allocates=False)
def _descend(units: Ints, duals: Floats, path: Path, depth: int, added: int, below: float) -> bool:
    """List the orders that may follow a candidate, and return whether there are any. They must
    be able to bring the batch's negated duals under `below`.

    Each batch is reached once: by adding first the order that makes the longest route. So the
    length grows early, where it prunes most.
    """
    candidates, lengths, following = (
        path.candidates[depth],
        path.lengths[depth],
        path.candidates[depth + 1],
    )
    room, gained = (
        path.room[depth] - units[candidates[added]],
        path.gained[depth] + duals[candidates[added]],
    )
    count, left, margin, price = 0, room, below + gained, 0.0
    for n in range(path.listed[depth]):
        order = candidates[n]
        is_later = (lengths[n] < lengths[added]) | ((lengths[n] == lengths[added]) & (n > added))
        if not (is_later & (units[order] <= room)):
            continue
        if left >= 0 and duals[order] > 0:  # the fractional knapsack takes it, or a part
            if units[order] > left:
                price = duals[order] / units[order]
                margin += price * left
            else:
                margin += duals[order]
            left -= units[order]
        # Forcing a later order in costs the knapsack the price of its room, less its dual.
        elif margin <= 0:
            return False
        elif margin + duals[order] - price * units[order] <= 0:
            continue
        following[count], count = order, count + 1
    path.listed[depth + 1], path.room[depth + 1], path.gained[depth + 1] = count, room, gained
    return count > 0 and margin > 0


@inlined
def _keep(found: Found, members: Ints, length: float, reduced_cost: float) -> float:
    """Put a batch in the place of the worst, and return the reduced cost of the new worst."""
    costs, slot, at = found.reduced_costs, found.slots[1], 1
    for n in range(found.members.shape[1]):
        found.members[slot, n] = members[n] if n < len(members) else -1
    found.lengths[slot] = length
    while 2 * at < len(costs):
        child = 2 * at + (2 * at + 1 < len(costs) and costs[2 * at + 1] > costs[2 * at])
        if costs[child] <= reduced_cost:
            break
        costs[at], found.slots[at], at = costs[child], found.slots[child], child
    costs[at], found.slots[at] = reduced_cost, slot
    return costs[1]
