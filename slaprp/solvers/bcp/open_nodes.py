"""The nodes that wait to be solved, and how they are saved in a record and restored from it."""

import heapq
import math
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from slaprp.solvers.bcp.ascent_master import Iterate
from slaprp.solvers.bcp.branching import Split
from slaprp.solvers.bcp.node import Node, Snapshot
from slaprp.solvers.bcp.rows import OWN, SKU
from slaprp.solvers.records.log import OpenNode


class Branch(NamedTuple):
    """An open node, and what its pseudo-costs need of the split that made it."""

    node: Node
    split: Split | None = None
    up: bool = False  # whether it answers the split with yes
    parent_value: float = math.nan  # of the parent's master


class OpenNodes:
    """A queue that gives the lowest rank first, and of equal ranks the newest."""

    def __init__(self) -> None:
        self._by_rank: list[tuple[float, int, Branch]] = []
        self._by_bound: list[tuple[float, int]] = []  # may still have nodes that were taken
        self._taken: set[int] = set()

    def __len__(self) -> int:
        return len(self._by_rank)

    def __iter__(self) -> Iterator[Node]:
        return (branch.node for *_, branch in self._by_rank)

    def push(self, branch: Branch, rank: float) -> None:
        heapq.heappush(self._by_rank, (rank, -branch.node.number, branch))
        heapq.heappush(self._by_bound, (branch.node.bound, -branch.node.number))

    def pop(self) -> Branch:
        _, key, branch = heapq.heappop(self._by_rank)
        self._taken.add(key)
        while self._by_bound and self._by_bound[0][1] in self._taken:
            self._taken.remove(heapq.heappop(self._by_bound)[1])
        return branch

    @property
    def bound(self) -> float:
        return self._by_bound[0][0] if self._by_bound else math.inf


def saved(nodes: list[Node]) -> list[OpenNode]:
    """The nodes as arrays. Siblings share their master, which the record then stores once."""
    masters = {id(node.start): node.start for node in nodes}
    arrays = {key: _saved_master(master) for key, master in masters.items()}
    return [
        OpenNode(
            node.number,
            node.bound,
            node.depth,
            {"domain": node.domain, "decided": node.decided, "visits": node.visits}
            | arrays[id(node.start)],
        )
        for node in nodes
    ]


def _saved_master(master: Snapshot | Iterate) -> dict[str, Any]:
    """An LP's basis is left out, and so are a user's cuts, which the plug-in finds again."""
    kept = master.rows[:, SKU] != OWN
    routes = master.routes.astype(np.int16)
    arrays = {"routes": routes, "lengths": master.lengths, "rows": master.rows[kept]}
    if isinstance(master, Iterate):
        duals = master.duals[np.append(np.ones(master.shares.shape[1], np.bool_), kept)]
        point = {"weights": master.weights, "duals": duals, "shares": master.shares}
        arrays |= {name: values.astype(np.float32) for name, values in point.items()}
        arrays["step"] = np.array([master.step])
    return arrays


def restored(node: OpenNode) -> Node:
    arrays: dict[str, Any] = {
        name: np.array(values, {"f": np.float64, "b": np.bool_}.get(values.dtype.kind, np.int64))
        for name, values in node.arrays.items()
    }
    start: Snapshot | Iterate = Snapshot(arrays["routes"], arrays["lengths"], arrays["rows"])
    if "step" in arrays:
        arrays["step"] = arrays["step"].item()
        start = Iterate._make(arrays[name] for name in Iterate._fields)
    domains = arrays["domain"], arrays["decided"]
    return Node(*domains, arrays["visits"], node.bound, start, node.number, node.depth)
