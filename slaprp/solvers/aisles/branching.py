"""Branching: a node is split by whether an order's walk, or a SKU's aisle, has some *feature*.

An order's features are that it enters an aisle, goes at least that far from the depot, or serves
the aisle in a given way. A SKU's are that it lies in an aisle, or at least that far. The features
with the highest fractionality times pseudo-cost are probed by short ascents in both children.
"""

from typing import NamedTuple

import numpy as np

from slaprp.kernels.vectors import Singles
from slaprp.layout import Flags, Floats, Ints
from slaprp.routing.policy import Service
from slaprp.solvers.aisles.ascent import Effort
from slaprp.solvers.aisles.model import layout_of
from slaprp.solvers.aisles.node import Node, Shares
from slaprp.solvers.aisles.relaxation import Relaxation

PROBE = Effort(iterations=40, first_step_size=0.1, last_step_size=0.01, moves=5)
SHALLOW_DEPTH, SHALLOW_FACTOR = 3, 3  # the first splits decide most, so they get more probes
# Priors are the gains that are expected before any probe. Aisles differ only in distance, so the
# relaxation evades a split on one aisle more easily than a split on all aisles beyond it.
FAR_PRIOR, SERVICE_PRIOR = 2, 0.5  # against 1 for an order that enters one aisle
SKU_PRIOR = 0.5  # a factor, with the square root of the SKU's number of orders
MIN_GAIN = 0.05  # in units; a split that gains in one child only still ranks by that gain
MIN_FRACTIONALITY = 0.2  # gains are divided by the fractionality, or by this if it is more


class Feature(NamedTuple):
    """A SKU lies in one of the `aisles`, or an order serves one of them in one of these ways."""

    aisles: Flags
    services: tuple[Service, ...] = ()


class Split(NamedTuple):
    is_of_sku: bool
    subject: int  # the SKU or the order
    feature: Feature
    children: dict[bool, Node]  # by whether they have the feature; only those that may hold a plan


ENTERING = tuple(service for service in Service if service != Service.SKIP)
FULL_VISITS = tuple(service for service in Service if service > Service.FRONT)


class Branching:
    """Chooses splits and learns their pseudo-costs. Features are numbered by order, then by SKU."""

    def __init__(self, relaxation: Relaxation) -> None:
        self.relaxation, model = relaxation, relaxation.model
        layout = layout_of(relaxation.run.problem)
        self.aisle_features, aisle_priors = _aisle_features(layout.aisles, layout.depot_aisle - 1)
        self.features_of_walks, self.walk_features, walk_priors = _walk_features(
            model.services.T, self.aisle_features, aisle_priors
        )
        orders, popularity = len(model.walk_costs), np.sqrt(np.diff(model.first_of_sku))
        self.first_sku_feature = orders * len(walk_priors)
        self.priors = np.append(
            np.tile(walk_priors, orders), SKU_PRIOR * np.outer(popularity, aisle_priors)
        )
        kinds = np.arange(len(walk_priors) + len(aisle_priors))
        of_orders, of_skus = np.split(kinds, [len(walk_priors)])
        self.kinds = np.append(np.tile(of_orders, orders), np.tile(of_skus, len(popularity)))
        self.gains, self.probes = np.zeros((2, len(self.priors)))  # sums, by feature

    def split(self, node: Node, shares: Shares, candidates: int) -> Split:
        """The most promising split. The node must not be settled."""
        relaxation = self.relaxation
        fractionality = np.append(
            _fractionality(node.walks, shares.walks, self.walk_features),
            _fractionality(node.aisles, shares.aisles, self.aisle_features),
        )
        ranked = np.argsort(-fractionality * self._expected_gains(), kind="stable")
        candidates *= SHALLOW_FACTOR if node.depth < SHALLOW_DEPTH else 1
        target = max(relaxation.run.cutoff, node.estimate) + relaxation.unit
        splits = {}
        for feature in ranked[fractionality[ranked] > 0][:candidates]:
            splits[feature] = self._split(node, feature)
            if len(splits[feature].children) < 2:
                return splits[feature]
        probed = [child for split in splits.values() for child in split.children.values()]
        relaxation.probe(probed, PROBE, target)
        best, chosen = -np.inf, next(iter(splits.values()))
        for feature, split in splits.items():
            estimates = [child.estimate for child in split.children.values()]
            reached = np.clip(estimates, node.estimate, target)
            gain = np.sqrt(np.prod(reached - node.estimate + MIN_GAIN * relaxation.unit))
            self.gains[feature] += gain / max(fractionality[feature], MIN_FRACTIONALITY)
            self.probes[feature] += 1
            if gain > best:
                best, chosen = gain, split
        return chosen

    def _expected_gains(self) -> Floats:
        """Each feature's mean gain over its probes, plus one imagined probe with the mean gain of
        its *kind*: the same feature of all orders or SKUs. A kind, too, adds one average probe."""
        tried = self.probes * self.priors
        overall = self.gains.sum() / tried.sum() if tried.any() else 1
        of_kind = np.bincount(self.kinds, self.gains) + overall
        of_kind /= np.bincount(self.kinds, tried) + 1
        return (self.gains + of_kind[self.kinds] * self.priors) / (self.probes + 1)

    def _split(self, node: Node, feature: int) -> Split:
        if is_of_sku := feature >= self.first_sku_feature:
            subject, number = divmod(feature - self.first_sku_feature, len(self.aisle_features))
            options, meaning = self.aisle_features[number], Feature(self.aisle_features[number])
        else:
            subject, number = divmod(feature, len(self.walk_features))
            options, meaning = self.walk_features[number], self.features_of_walks[number]
        children = {}
        for side in (False, True):
            child = node.child()
            (child.aisles if is_of_sku else child.walks)[subject] &= options == side
            if self.relaxation.narrow(child):
                children[side] = child
        return Split(is_of_sku, subject, meaning, children)


def _aisle_features(count: int, depot: int) -> tuple[Flags, Floats]:
    """A table of the aisles that have each feature, and the features' priors."""
    aisles = np.arange(count)
    far = [aisles >= at if at > depot else aisles <= at for at in range(count) if at != depot]
    sides = np.vstack([*far, np.eye(count, dtype=np.bool_)])
    first = _distinct(sides)
    return sides[first], np.append(np.full(len(far), FAR_PRIOR), np.ones(count))[first]


def _walk_features(
    services: Ints, aisle_features: Flags, priors: Floats
) -> tuple[list[Feature], Flags, Floats]:
    """The features, a table of the walks that have each, and the priors. `services` is by aisle."""
    single = np.eye(len(services), dtype=np.bool_)
    features = [Feature(aisles, ENTERING) for aisles in aisle_features]
    features += [Feature(aisles, FULL_VISITS) for aisles in (single.any(axis=0), *single)]
    features += [Feature(aisle, (Service(s),)) for s in np.unique(services) for aisle in single]
    sides = np.array([aisles @ np.isin(services, ways) for aisles, ways in features])
    first, others = _distinct(sides), np.full(len(sides) - len(priors), SERVICE_PRIOR)
    return [features[n] for n in first], sides[first], np.append(priors, others)[first]


def _distinct(sides: Flags) -> Ints:
    return np.unique(sides, axis=0, return_index=True)[1]


def _fractionality(options: Flags, shares: Singles, features: Flags) -> Floats:
    """The share of the rarer side of each feature. It is 0 only if the node allows one side."""
    yes = (shares * options) @ features.T
    undecided = (options @ features.T) & (options @ ~features.T)
    return np.where(undecided, np.maximum(np.minimum(yes, 1 - yes), 1e-3), 0.0)
