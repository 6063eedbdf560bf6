"""Nodes as the arrays of a record, and back."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from slaprp.solvers.records.log import Arrays, Frontier
from slaprp.solvers.regions.catalogue import Model
from slaprp.solvers.regions.nodes import Nodes


def is_of_tree(frontier: Frontier) -> bool:
    """Whether the root was finished. Only then are the lists of regions final, and saved."""
    return "locations" in frontier.shared


def packed_prices(model: Model, nodes: Nodes, node: int) -> dict[str, NDArray[Any]]:
    """A node's duals and usage. They only start its ascent, so a few digits are enough, and the
    duals of barred locations are not needed at all."""
    duals = nodes.duals[node].astype(np.float32)
    duals[1:] *= nodes.domain[node][model.row_sku[1:]]
    return {"duals": duals, "usage": nodes.usage[node].astype(np.float16)}


def unpack_prices(model: Model, arrays: Arrays, nodes: Nodes, node: int) -> None:
    nodes.duals[node], nodes.usage[node] = arrays["duals"], arrays["usage"]
    # The bound is valid only if the duals of a SKU's copies sum to zero, which rounding has undone.
    copies, skus = nodes.duals[node, 1:], model.row_sku[1:]
    sums = np.zeros(nodes.domain[node].shape)
    np.add.at(sums, skus, copies)
    copies -= model.row_share[1:, None] * sums[skus]


def packed_node(model: Model, nodes: Nodes, node: int) -> dict[str, NDArray[Any]]:
    """All of a node but its bound. The differences between its regions compress well."""
    regions = nodes.regions[node, : nodes.start[node, -1]].astype(np.int32)
    return {
        "region_steps": np.diff(regions, prepend=np.int32(0)),
        "start": nodes.start[node].copy(),
        "domain": np.packbits(nodes.domain[node]),
        "twins": nodes.twins[node].copy(),
        **packed_prices(model, nodes, node),
    }


def unpack_node(model: Model, arrays: Arrays, nodes: Nodes, node: int) -> None:
    regions, domain = np.cumsum(arrays["region_steps"]), nodes.domain[node]
    nodes.regions[node, : len(regions)] = regions
    nodes.start[node], nodes.twins[node] = arrays["start"], arrays["twins"]
    domain[:] = np.unpackbits(arrays["domain"], count=domain.size).reshape(domain.shape)
    unpack_prices(model, arrays, nodes, node)
