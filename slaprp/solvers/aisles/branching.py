"""How a node is split: by whether an order's walk, or a SKU's aisle, has some feature.

An order may enter an aisle, go at least as far from the depot, or serve the aisle in some way. A
SKU may lie there, or at least as far. The features on which the relaxation is most in doubt,
weighted by what they gained before, are probed by a short ascent in both children.
"""

from collections.abc import Iterator

import numpy as np

from slaprp.kernels.vectors import Singles
from slaprp.layout import Flags, Floats, Ints
from slaprp.routing.policy import Service
from slaprp.solvers.aisles.ascent import Effort
from slaprp.solvers.aisles.model import layout_of
from slaprp.solvers.aisles.node import Node, Shares
from slaprp.solvers.aisles.relaxation import Relaxation

PROBE = Effort(iterations=40, first_step=0.1, last_step=0.01, moves=5)
SHALLOW, SHALLOW_FACTOR = 3, 3  # above this depth so many times more is probed, as it decides most
# What splits are expected to gain until they are probed. Aisles differ only in distance, so the
# relaxation evades a split on one aisle more easily than one on all beyond it.
FAR_WORTH, SERVICE_WORTH = 2, 0.5  # against 1 for an order and one aisle
SKU_WORTH = 0.5  # a factor, times the root of the number of its orders
LEAST_GAIN = 0.05  # in units; a split that gains in one child only still ranks by that gain
LEAST_DOUBT = 0.2  # gains are learned per doubt, which is unreliable below this


class Branching:
    """Features are numbered order by order, and then SKU by SKU."""

    def __init__(self, relaxation: Relaxation) -> None:
        self.relaxation, model = relaxation, relaxation.model
        layout = layout_of(relaxation.run.problem)
        self.about_aisles, of_aisles = _about_aisles(layout.aisles, layout.depot_aisle - 1)
        self.about_walks, of_walks = _about_walks(model.services.T, self.about_aisles, of_aisles)
        orders, popularity = len(model.walk_costs), np.sqrt(np.diff(model.first_of_sku))
        self.order_features = orders * len(of_walks)
        self.worth = np.append(
            np.tile(of_walks, orders), SKU_WORTH * np.outer(popularity, of_aisles)
        )
        kinds = np.arange(len(of_walks) + len(of_aisles))
        of_orders, of_skus = np.split(kinds, [len(of_walks)])
        self.kinds = np.append(np.tile(of_orders, orders), np.tile(of_skus, len(popularity)))
        self.gains, self.probes = np.zeros((2, len(self.worth)))

    def split(self, node: Node, shares: Shares, candidates: int) -> list[Node]:
        """The children that may hold a plan. The node must not be settled."""
        relaxation = self.relaxation
        doubt = np.append(
            _doubt(node.walks, shares.walks, self.about_walks),
            _doubt(node.aisles, shares.aisles, self.about_aisles),
        )
        ranked = np.argsort(-doubt * self._expected_gains(), kind="stable")
        candidates *= SHALLOW_FACTOR if node.depth < SHALLOW else 1
        enough = max(relaxation.run.cutoff, node.estimate) + relaxation.unit
        splits = {}
        for feature in ranked[doubt[ranked] > 0][:candidates]:
            splits[feature] = list(self._children(node, feature))
            if len(splits[feature]) < 2:
                return splits[feature]
        relaxation.probe([child for own in splits.values() for child in own], PROBE, enough)
        best, chosen = -np.inf, []
        for feature, children in splits.items():
            reached = np.clip([child.estimate for child in children], node.estimate, enough)
            gain = np.sqrt(np.prod(reached - node.estimate + LEAST_GAIN * relaxation.unit))
            self.gains[feature] += gain / max(doubt[feature], LEAST_DOUBT)
            self.probes[feature] += 1
            if gain > best:
                best, chosen = gain, children
        return chosen

    def _expected_gains(self) -> Floats:
        """A feature's own probes, and one more like those of its kind: the same feature of
        other orders or SKUs. A kind in turn counts one probe like those of all features."""
        tried = self.probes * self.worth
        overall = self.gains.sum() / tried.sum() if tried.any() else 1
        of_kind = (np.bincount(self.kinds, self.gains) + overall) / (
            np.bincount(self.kinds, tried) + 1
        )
        return (self.gains + of_kind[self.kinds] * self.worth) / (self.probes + 1)

    def _children(self, node: Node, feature: int) -> Iterator[Node]:
        for side in (False, True):
            child = node.child()
            if feature < self.order_features:
                order, asked = divmod(feature, len(self.about_walks))
                child.walks[order] &= self.about_walks[asked] == side
            else:
                sku, asked = divmod(feature - self.order_features, len(self.about_aisles))
                child.aisles[sku] &= self.about_aisles[asked] == side
            if self.relaxation.narrow(child):
                yield child


def _about_aisles(count: int, depot: int) -> tuple[Flags, Floats]:
    """Which aisles have each feature, and the features' worth."""
    aisles = np.arange(count)
    far = [aisles >= at if at > depot else aisles <= at for at in range(count) if at != depot]
    sides = np.vstack([*far, np.eye(count, dtype=np.bool_)])
    return _distinct(sides, np.append(np.full(len(far), FAR_WORTH), np.ones(count)))


def _about_walks(services: Ints, about_aisles: Flags, worth: Floats) -> tuple[Flags, Floats]:
    """The same for walks, given their services by aisle and walk."""
    visits, ranges = services != Service.SKIP, services > Service.FRONT
    by_service = [services == service for service in np.unique(services)]
    sides = np.vstack([about_aisles @ visits, ranges.any(axis=0), ranges, *by_service])
    return _distinct(sides, np.append(worth, np.full(len(sides) - len(worth), SERVICE_WORTH)))


def _distinct(sides: Flags, worth: Floats) -> tuple[Flags, Floats]:
    first = np.unique(sides, axis=0, return_index=True)[1]
    return sides[first], worth[first]


def _doubt(options: Flags, shares: Singles, features: Flags) -> Floats:
    """The share of the rarer side of each feature. It is 0 only if one side is left."""
    yes = (shares * options) @ features.T
    undecided = (options @ features.T) & (options @ ~features.T)
    return np.where(undecided, np.maximum(np.minimum(yes, 1 - yes), 1e-3), 0.0)
