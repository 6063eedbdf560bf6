"""The nodes of the tree, stored in arrays so that kernels can work on them."""

from typing import NamedTuple

import numpy as np

from slaprp.kernels import accessor, subroutine
from slaprp.layout import Flags, Floats, Ints
from slaprp.solvers.regions.catalogue import Indices, Locations, Model


class Nodes(NamedTuple):
    """Every array has the node as its first index."""

    regions: Indices  # the regions that each order may still take, in ascending order
    start: Ints  # by order: where its regions start
    domain: Flags  # by SKU and location: whether the SKU may be there
    duals: Floats  # by row and location: row 0 prices capacity, and the others price the copies
    usage: Floats  # by row and location: the running mean of the placements
    twins: Ints  # by order: equal for orders that are still interchangeable
    bound: Floats  # without the orders whose SKUs are all fixed


def allocate(model: Model, count: int, regions: int) -> Nodes:
    """Room for `count` nodes. The system provides the memory only when a node first uses it."""
    orders, skus, size = len(model.weights), len(model.row_start) - 1, len(model.room)
    return Nodes(
        np.empty((count, regions), np.uint32),
        np.empty((count, orders + 1), np.int64),
        np.empty((count, skus, size), np.bool_),
        np.empty((count, model.row_start[-1], size)),
        np.empty((count, model.row_start[-1], size)),
        np.empty((count, orders), np.int64),
        np.empty(count),
    )


@accessor
def regions_of(nodes: Nodes, node: int, order: int) -> Indices:
    return nodes.regions[node, nodes.start[node, order] : nodes.start[node, order + 1]]


@accessor
def locations_of(model: Model, region: int) -> Locations:
    return model.locations[model.location_start[region] : model.location_start[region + 1]]


@subroutine(allocates=False)
def copy_table(source: Floats, target: Floats) -> None:
    cells, out = source.reshape(source.size), target.reshape(target.size)
    for cell in range(len(cells)):
        out[cell] = cells[cell]
