"""What the tree's kernel notes about each node, for the record and the proof."""

from typing import NamedTuple

import numpy as np

from slaprp.layout import Floats, Ints
from slaprp.solvers.regions.catalogue import Model

MAX_EVENTS = 512  # in one call of the kernel
PRICE_BYTES = 30_000_000  # for their prices; with large tables, a call processes fewer nodes

(
    SKIPPED,  # its parent's bound closed it
    INFEASIBLE,  # its SKUs have no matching
    PRUNED,  # its prices closed it
    SETTLED,  # no split is left, and the matching has decided it
    UNLISTED,  # no split is left, but an order still has its artificial region
    ABANDONED,  # the tree has no room for its children
    BRANCHED,
) = range(7)


class Events(NamedTuple):
    """Every array has the event as its first index. A node is given by its place in `Nodes`."""

    node: Ints
    depth: Ints
    outcome: Ints
    bound: Floats
    split: Ints  # this and the next three only if the node has branched
    up: Ints  # the child that has the split's feature
    down: Ints
    twins: Ints  # by order, before the split
    prices: Floats  # by row and location; empty without a proof


def new_events(model: Model, with_prices: bool) -> Events:
    table = int(model.row_start[-1]), len(model.room)
    count = MAX_EVENTS
    if with_prices:
        count = min(count, max(1, PRICE_BYTES // (8 * table[0] * table[1])))
    node, depth, outcome, split, up, down = np.zeros((6, count), np.int64)
    twins, prices = (
        np.zeros((count, len(model.weights)), np.int64),
        np.empty((count * with_prices, *table)),
    )
    return Events(node, depth, outcome, np.zeros(count), split, up, down, twins, prices)
