"""The batches with the least reduced costs among all that fit, by a depth-first search.

A batch's reduced cost is its length, less its orders' duals, plus what the cuts charge. The search
adds orders to a batch one by one. Where an added stop never shortens a route, the length so far is
a bound on that of any larger batch; elsewhere only 0 is. What further orders' duals can take off is
bounded by a knapsack.
"""

from typing import NamedTuple

import numpy as np

from slaprp.batching.partitioning.cuts import BatchCut
from slaprp.batching.partitioning.master import Columns
from slaprp.batching.problem import BatchingProblem, OrderData, batch_row, spare_row
from slaprp.kernels import inlined, kernel, out_of_time, subroutine
from slaprp.layout import Floats, Ints
from slaprp.routing import order_unions

POLL_EVERY = 2_000  # routes between two readings of the clock, where routes are quick bit sets


class SearchStack(NamedTuple):
    """The state of the search, by depth. The depth is the number of orders in the current batch,
    and also the number of the batch row that holds its route."""

    candidates: Ints  # the orders that may still be added, by falling dual for each unit of size
    lengths: Floats  # of the batch with each of them
    overlaps: Ints  # how many of each cut's orders the batch has
    dual_sum: Floats  # the sum of its orders' duals
    room: Ints  # the capacity that is left
    listed: Ints  # how many candidates there are
    tried: Ints  # how many of them have been added in turn
    chosen: Ints  # the order that leads to the next depth


class BestBatches(NamedTuple):
    """The best batches so far, as a heap with the worst on top. Row 0 is not used."""

    members: Ints  # by slot, ending in -1 if there is room
    lengths: Floats  # by slot
    slots: Ints  # by position in the heap
    reduced_costs: Floats  # by position in the heap


class Charges(NamedTuple):
    """The cuts' duals, as what they add to a reduced cost. A cut that limits batches charges those
    that it counts, and one that asks for batches charges the others."""

    holds: Ints  # by order and cut, 1 or 0
    overlap: Ints  # by cut: it counts a batch with at least this many of its orders
    if_counted: Floats  # by cut
    if_not: Floats  # by cut


class PricingResult(NamedTuple):
    columns: Columns
    # Lower bounds on reduced costs, or minus infinity if the search was stopped.
    bound_on_others: float  # for the batches that are not in `columns`
    bound_on_all: float


class Pricer:
    def __init__(self, problem: BatchingProblem) -> None:
        self._problem, self._orders = problem, problem.make_orders(exact=True)

    def price(
        self,
        duals: Floats,
        cuts: list[BatchCut],
        below: float,
        max_columns: int,
        max_routes: float = np.inf,
        until_found: bool = True,
    ) -> PricingResult:
        """The batches with a reduced cost under `below`, or the `max_columns` best of them. `duals`
        are by the master's rows. The search stops after measuring `max_routes` routes; with
        `until_found`, not before it has found a batch."""
        problem, count, depths = self._problem, self._problem.count, self._problem.max_orders + 1
        charges = _charges(count, cuts, duals[count + 1 :])
        per_batch = duals[count] + charges.if_not.sum()
        stack = SearchStack(
            np.empty((depths, count), np.int64),
            np.empty((depths, count)),
            np.zeros((depths, len(charges.overlap)), np.int64),
            np.zeros(depths),
            *np.zeros((4, depths), np.int64),
        )
        dual_per_unit = duals[:count] / np.maximum(problem.units, 1e-30)
        stack.candidates[0] = np.argsort(-dual_per_unit, kind="stable")
        members = np.full((max_columns + 1, depths), -1)
        costs = np.full(max_columns + 1, below + per_batch)
        best = BestBatches(members, np.empty(max_columns + 1), np.arange(max_columns + 1), costs)
        prices = duals[:count], charges, problem.router.is_monotone
        is_complete = _depth_first(
            self._orders, *prices, stack, best, float(max_routes), until_found
        )

        is_filled = members[:, 0] >= 0
        members = members[is_filled]
        start = np.append(0, (members >= 0).sum(axis=1).cumsum())
        columns = Columns.of(count, members[members >= 0], start, best.lengths[is_filled])
        if not is_complete:
            return PricingResult(columns, -np.inf, -np.inf)
        return PricingResult(columns, costs[1] - per_batch, costs[1:].min() - per_batch)


def _charges(orders: int, cuts: list[BatchCut], duals: Floats) -> Charges:
    binding = np.flatnonzero(duals)
    holds = np.zeros((orders, len(binding)), np.int64)
    for column, number in enumerate(binding):
        holds[cuts[number].orders, column] = 1
    overlaps = np.array([cuts[number].overlap for number in binding], np.int64)
    limits = np.array([cuts[number].sign > 0 for number in binding], np.bool_)
    return Charges(holds, overlaps, -duals[binding] * limits, -duals[binding] * ~limits)


@kernel(allocates=False)
def _depth_first(
    orders: OrderData,
    duals: Floats,
    charges: Charges,
    is_monotone: bool,
    stack: SearchStack,
    best: BestBatches,
    max_routes: float,
    until_found: bool,
) -> bool:
    """Fill `best`, and return whether the search was complete."""
    table, units, below = orders.table, orders.units, best.reduced_costs[1]
    order_unions.clear(table, batch_row(orders, 0))
    stack.listed[0], stack.room[0] = len(units), orders.capacity
    depth, routes, poll_at, is_new, may_give_up = 0, 0, 0, True, not until_found
    while depth >= 0:
        candidates, lengths = stack.candidates[depth], stack.lengths[depth]
        row = batch_row(orders, depth)
        for n in range(stack.listed[depth] if is_new else 0):
            if routes >= poll_at:
                if out_of_time() or (may_give_up and routes > max_routes):
                    return False
                poll_at = routes + (POLL_EVERY if table.kind == order_unions.BITS else 2)
            order, routes = candidates[n], routes + 1
            lengths[n] = order_unions.join(table, row, order, spare_row(orders, 0))
            reduced_cost = lengths[n] - stack.dual_sum[depth] - duals[order]
            if reduced_cost < below:
                lasting, passing = _charge(charges, stack.overlaps, depth, order)
                if reduced_cost + lasting + passing < below:
                    stack.chosen[depth], may_give_up = order, True
                    batch = stack.chosen[: depth + 1]
                    below = _keep(best, batch, lengths[n], reduced_cost + lasting + passing)
        added, is_new = 0 if is_new else stack.tried[depth], False
        if added == stack.listed[depth] or depth + 2 == len(stack.listed):
            depth -= 1
            continue
        stack.tried[depth], order = added + 1, candidates[added]
        lasting, _ = _charge(charges, stack.overlaps, depth, order)
        min_cost = lasting + (lengths[added] if is_monotone else 0.0)
        if _descend(units, duals, stack, depth, added, below - min_cost):
            order_unions.join(table, row, order, batch_row(orders, depth + 1))
            stack.chosen[depth], depth, is_new = order, depth + 1, True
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
def _descend(
    units: Ints, duals: Floats, stack: SearchStack, depth: int, added: int, below: float
) -> bool:
    """List the orders that may follow a candidate, and return whether there are any. They must
    be able to bring the batch's negated duals under `below`.

    Each batch is reached once: by adding first the order that makes the longest route. So the
    length grows early, where it prunes most.
    """
    candidates, following = stack.candidates[depth], stack.candidates[depth + 1]
    lengths, room = stack.lengths[depth], stack.room[depth] - units[candidates[added]]
    dual_sum = stack.dual_sum[depth] + duals[candidates[added]]
    count, left, margin, price = 0, room, below + dual_sum, 0.0
    for n in range(stack.listed[depth]):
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
    stack.listed[depth + 1], stack.room[depth + 1] = count, room
    stack.dual_sum[depth + 1] = dual_sum
    return count > 0 and margin > 0


@inlined
def _keep(best: BestBatches, members: Ints, length: float, reduced_cost: float) -> float:
    """Replace the worst batch with this one, and return the reduced cost of the new worst."""
    costs, slot, at = best.reduced_costs, best.slots[1], 1
    for n in range(best.members.shape[1]):
        best.members[slot, n] = members[n] if n < len(members) else -1
    best.lengths[slot] = length
    while 2 * at < len(costs):
        child = 2 * at + (2 * at + 1 < len(costs) and costs[2 * at + 1] > costs[2 * at])
        if costs[child] <= reduced_cost:
            break
        costs[at], best.slots[at], at = costs[child], best.slots[child], child
    costs[at], best.slots[at] = reduced_cost, slot
    return costs[1]
