"""The pool of batches that the annealing has met. Set partitioning later recombines them."""

from typing import NamedTuple

import numpy as np

from slaprp.kernels import inlined
from slaprp.layout import Floats, Ints


class BatchPool(NamedTuple):
    """Batch `b` is `members[start[b]:start[b + 1]]`. A full pool takes no more."""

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
