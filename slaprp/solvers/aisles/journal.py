"""What the tree tells the run's record and its proof, and its nodes as the record keeps them."""

import math

import numpy as np

from slaprp.routing.policy import Service
from slaprp.solvers.aisles.branching import ENTERING, FULL_VISITS, Split
from slaprp.solvers.aisles.model import layout_of
from slaprp.solvers.aisles.node import Node, Shares
from slaprp.solvers.records.log import OpenNode, Outcome
from slaprp.solvers.records.words import locations_text, order_positions
from slaprp.solvers.run import SolverRun

# What an order does in an aisle, and what it does not.
VERBS: dict[tuple[Service, ...], tuple[str, str]] = {
    ENTERING: ("enters", "stays out of"),
    FULL_VISITS: ("makes a full visit to", "makes no full visit to"),
    (Service.SKIP,): ("stays out of", "enters"),
    (Service.FRONT,): ("makes a return in", "makes no return in"),
    (Service.BACK,): ("comes from the back into", "does not come from the back into"),
    (Service.GAP,): ("comes from both ends into", "does not come from both ends into"),
    (Service.HALVES,): ("comes from both ends into", "does not come from both ends into"),
    (Service.PASS,): ("crosses", "does not cross"),
    (Service.TWICE,): ("goes twice through", "does not go twice through"),
}


class Journal:
    """Notes each node's outcome. No method ticks, so the time cannot run out between the notes."""

    def __init__(self, run: SolverRun) -> None:
        self._run, self._layout, self._started = run, layout_of(run.problem), 0.0
        self._positions = order_positions(run.problem) if run.tree else []

    def start(self) -> None:
        """Call when the work on a node begins."""
        self._started = self._run.clock.seconds

    def put_back(self, node: Node) -> None:
        """The node waits again, with a higher bound."""
        node.seconds += self._run.clock.seconds - self._started

    def prune(self, node: Node) -> None:
        # Pricing that passes the cutoff drops all walks, which makes the node's bound infinite.
        is_priced = node.bound == math.inf and node.estimate > self._run.cutoff
        if self._run.tree:
            bound = node.estimate if is_priced else node.bound
            self._run.tree.finish(node.number, "pruned", bound, node.seconds)

    def settle(self, node: Node) -> None:
        """The run has been offered the node's best plan."""
        self.put_back(node)
        if self._run.proof:
            self._run.proof.close(node.number)
        self._finish(node, "solved")

    def branch(self, node: Node, split: Split) -> None:
        """Number the children. One that `split` lacks holds no plan."""
        run, first = self._run, self._run.number_nodes(2)
        numbers = {False: first, True: first + 1}
        locations = np.repeat(split.feature.aisles, self._layout.bays)
        if run.proof:  # then every service is a return, so the feature is to enter or not to enter
            enters = split.feature.services != (Service.SKIP,)
            arguments = [split.subject], locations, numbers[enters], numbers[not enters]
            run.proof.split(node.number, "sku" if split.is_of_sku else "passes", *arguments)
        for side, number in numbers.items():
            if run.tree:
                text = f"{self._phrase(split, side)} {locations_text(self._layout, locations)}"
                run.tree.add(number, node.number, text, node.depth + 1, node.bound)
            if child := split.children.get(side):
                child.number = number
                continue
            if run.tree:
                run.tree.finish(number, "infeasible", math.inf, 0.0)
            if run.proof:
                run.proof.close(number)
        self.put_back(node)
        self._finish(node, "branched")

    def _phrase(self, split: Split, side: bool) -> str:
        if split.is_of_sku:
            return f"{self._run.problem.skus[split.subject]} is {'in' if side else 'not in'}"
        return f"order {self._positions[split.subject]} {VERBS[split.feature.services][not side]}"

    def _finish(self, node: Node, outcome: Outcome) -> None:
        if self._run.tree:
            self._run.tree.finish(node.number, outcome, node.bound, node.seconds)


def as_open_node(node: Node) -> OpenNode:
    arrays = {name: getattr(node, name) for name in ("walks", "aisles", "multipliers")}
    arrays["figures"] = np.array([node.estimate, node.seconds])
    if node.shares:  # with them, the next piece need not solve the node again
        arrays |= {"walk_shares": node.shares.walks, "aisle_shares": node.shares.aisles}
    return OpenNode(node.number, node.bound, node.depth, arrays)


def from_open_node(saved: OpenNode) -> Node:
    own = {name: array.copy() for name, array in saved.arrays.items()}
    shares = Shares(own["walk_shares"], own["aisle_shares"]) if "walk_shares" in own else None
    estimate, seconds = own["figures"].tolist()
    options = own["walks"], own["aisles"], own["multipliers"]
    return Node(*options, saved.bound, estimate, saved.depth, shares, saved.number, seconds)
