"""A bipartite matching of SKUs to the locations that they are allowed, by augmenting paths."""

import numpy as np

from slaprp.kernels import kernel
from slaprp.layout import Flags, Ints

UNPLACED = -1


@kernel
def match(domain: Flags, room: Ints, plan: Ints) -> bool:
    """Change `plan` so that each SKU is at a location of its `domain`. False if it cannot.

    This is a kernel rather than a call to SciPy because other kernels need it, and because it
    starts from an earlier answer, in which few SKUs have to move.
    """
    count, size = domain.shape
    free_slots = room.copy()
    for sku in range(count):
        if plan[sku] != UNPLACED and domain[sku, plan[sku]] and free_slots[plan[sku]] > 0:
            free_slots[plan[sku]] -= 1
        else:
            plan[sku] = UNPLACED
    reached_by, queue = np.empty(size, np.int64), np.empty(count, np.int64)
    for sku in range(count):
        if plan[sku] != UNPLACED:
            continue
        reached_by[:] = UNPLACED
        queue[0], head, tail, free = sku, 0, 1, UNPLACED
        while free == UNPLACED:
            if head == tail:
                return False
            mover = queue[head]
            head += 1
            for location in range(size):
                if domain[mover, location] and reached_by[location] == UNPLACED:
                    reached_by[location] = mover
                    if free_slots[location] > 0:
                        free = location
                        break
                    for occupant in range(count):
                        if plan[occupant] == location:
                            queue[tail] = occupant
                            tail += 1
        free_slots[free] -= 1
        while free != UNPLACED:
            mover = reached_by[free]
            plan[mover], free = free, plan[mover]
    return True
