"""Nodes as the arrays of a record, and back. Every number keeps all its digits, so a continued
search takes the same turns as one that was never stopped."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from slaprp.solvers.records.log import Arrays, Frontier
from slaprp.solvers.regions.branching import TreeState
from slaprp.solvers.regions.tree import Tree


def is_of_tree(frontier: Frontier) -> bool:
    """Whether the root was finished. Only then are the lists of regions final, and saved."""
    return "locations" in frontier.shared


def _plain_fields(state: TreeState, tree: Tree) -> dict[str, NDArray[Any]]:
    """The arrays by node that are saved as they are."""
    fields = {name: getattr(state.nodes, name) for name in ("start", "usage", "twins", "bound")}
    return fields | {"split": tree.split, "origin": tree.origin}


def packed_node(state: TreeState, tree: Tree, node: int) -> dict[str, NDArray[Any]]:
    """The differences between a node's regions compress well. So do its duals, once those of the
    barred locations are zero; no bound uses them."""
    nodes = state.nodes
    regions, duals = nodes.regions[node, : nodes.start[node, -1]], nodes.duals[node].copy()
    duals[1:][~nodes.domain[node][state.model.row_sku[1:]]] = 0
    return {
        "region_steps": np.diff(regions.astype(np.int32), prepend=np.int32(0)),
        "domain": np.packbits(nodes.domain[node]),
        "duals": duals,
        **{name: np.asarray(field[node]) for name, field in _plain_fields(state, tree).items()},
    }


def unpack_node(arrays: Arrays, state: TreeState, tree: Tree, node: int) -> None:
    nodes = state.nodes
    regions, domain = np.cumsum(arrays["region_steps"]), nodes.domain[node]
    nodes.regions[node, : len(regions)], nodes.duals[node] = regions, arrays["duals"]
    domain[:] = np.unpackbits(arrays["domain"], count=domain.size).reshape(domain.shape)
    for name, field in _plain_fields(state, tree).items():
        field[node] = arrays[name]


def memory_of(state: TreeState) -> dict[str, NDArray[Any]]:
    """What a thread remembers from node to node. It guides the search, and no bound rests on it."""
    choices = {"chosen": state.workspace.choices.region, "matched": state.matched}
    return state.pseudo_costs._asdict() | choices
