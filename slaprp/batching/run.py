"""What all parts of the search share: the best batches, the bound, and the pool of batches met."""

from typing import NamedTuple

import numpy as np

from slaprp.batching.problem import BatchingProblem
from slaprp.core.clock import Clock
from slaprp.core.incumbent import Incumbent
from slaprp.core.rounding import length_granularity
from slaprp.kernels import inlined
from slaprp.layout import Floats, Ints
from slaprp.routing import order_unions


class BatchingRun(Incumbent):
    """`solution` holds the batch of each order; the first one counts as infinitely long until it is
    measured. `objective` is the length of real routes, although shorter routes may exist."""

    solution: Ints
    bound: float

    def __init__(self, problem: BatchingProblem, clock: Clock, batch_of: Ints) -> None:
        super().__init__(length_granularity(problem.router.layout))
        self.problem, self.clock, self.solution, self.bound = problem, clock, batch_of, 0.0

    @property
    def is_done(self) -> bool:
        return self.proved or self.clock.expired


def longest_orders_bound(problem: BatchingProblem) -> float:
    """A quick bound for any number of orders. A batch's route is at least as long as any of its
    orders requires. Take the orders longest first: once they overfill `k` carts, `k + 1` batches
    are at least as long as the last order."""
    table, trips = problem.orders.table, order_unions.round_trips(problem.router.layout)
    must_walk = np.maximum.reduceat(trips[problem.stops], problem.start[:-1])
    if order_unions.is_exact(table) and problem.router.is_monotone:
        must_walk = np.maximum(must_walk, table.lengths[: problem.count])  # 0 if not measured yet
    longest_first = np.argsort(-must_walk)
    carts = np.maximum(1, -(-problem.units[longest_first].cumsum() // problem.capacity))
    return float(np.diff(carts, prepend=0) @ must_walk[longest_first])


class BatchPool(NamedTuple):
    """The batches that the annealing has met, which set partitioning later recombines. Batch `b` is
    `members[start[b]:start[b + 1]]`. A full pool takes no more."""

    size: Ints  # one element: the number of batches
    members: Ints
    start: Ints
    lengths: Floats
    order_key: Ints  # random; a batch's key is the exclusive or of its orders'
    keys: Ints  # by batch
    slots: Ints  # a hash table of batches, counted from 1


def make_pool(orders: int, batches: int, members: int) -> BatchPool:
    """An empty pool for up to `batches` batches, with up to `members` orders in all."""
    return BatchPool(
        np.zeros(1, np.int64),
        np.empty(members, np.int64),
        np.zeros(batches + 1, np.int64),
        np.empty(batches),
        np.random.default_rng(0).integers(1 << 62, size=orders),
        np.empty(batches, np.int64),
        np.zeros(1 << (2 * batches).bit_length(), np.int64),
    )


NO_POOL = make_pool(0, 0, 0)


@inlined
def remember(pool: BatchPool, members: Ints, length: float) -> None:
    """Add a batch. If the pool has it already, keep the shorter of its two lengths."""
    key, mask = 0, len(pool.slots) - 1
    for order in members:
        key ^= pool.order_key[order]
    slot = key & mask
    while pool.slots[slot]:
        batch = pool.slots[slot] - 1
        if pool.keys[batch] == key:
            pool.lengths[batch] = min(pool.lengths[batch], length)
            return
        slot = slot + 1 & mask
    batch = pool.size[0]
    begin = pool.start[batch]
    if batch < len(pool.keys) and begin + len(members) <= len(pool.members):
        for n in range(len(members)):
            pool.members[begin + n] = members[n]
        pool.start[batch + 1], pool.lengths[batch] = begin + len(members), length
        pool.keys[batch], pool.slots[slot], pool.size[0] = key, batch + 1, batch + 1
