"""Branching: a split is a question about a plan, and a node's two children answer yes and no.

A SKU split's score is the SKU's turnover times the distance of its share from 0 or 1.
"""

import dataclasses
from typing import NamedTuple

import numpy as np

from slaprp.layout import Flags, Floats
from slaprp.solvers.bcp.master import MasterSolution
from slaprp.solvers.bcp.node import Node, far_sets
from slaprp.solvers.bcp.rows import NO_PICK, ORDER, SET, VISIT, LocationSets
from slaprp.solvers.bcp.settings import Settings
from slaprp.solvers.problem import Problem

# Below this score a route split is preferred. A SKU in a single order scores at most a half.
SHARED_SKU_SCORE = 0.55
# From this score on, a SKU is split by how far away it lies, which settles many routes at once.
POPULAR_SKU_SCORE = 4
FRACTIONAL = 0.05  # a share nearer than this to 0 or 1 would leave one child almost unchanged
PRIOR_TRIALS = 0.5  # the mean gain's weight in a pseudo-cost; more is steadier, and learns slower
MIN_GAIN = 0.001  # of the mean gain, so that a product of gains still ranks one-sided splits


class SkuSplit(NamedTuple):
    """Is the SKU stored in one of these locations?"""

    sku: int
    locations: Flags


class RouteSplit(NamedTuple):
    """Does the order pick in this one of the `far_sets`? In the master, `share` of it does."""

    order: int
    far_set: int
    share: float


Split = SkuSplit | RouteSplit


class Brancher:
    def __init__(self, problem: Problem, settings: Settings, sets: LocationSets) -> None:
        self._problem, self._settings = problem, settings
        weights, subaisles = problem.demand.weights, problem.layout.subaisles
        self._locations = np.eye(len(subaisles), dtype=np.bool_)
        self._aisles = np.unique(subaisles)[:, None] == subaisles
        by_orders: dict[tuple[int, ...], list[int]] = {}
        for sku, orders in enumerate(problem.orders_of):
            by_orders.setdefault(tuple(orders), []).append(sku)
        self._interchangeable = [by_orders[tuple(orders)] for orders in problem.orders_of]

        self._far_sets = far_sets(problem)
        self._far_set_numbers = np.array([sets.number(far_set) for far_set in self._far_sets])
        self._gains = np.zeros((2, len(weights), len(self._far_sets)))
        self._trials = np.zeros_like(self._gains)

    def choose(self, node: Node, solution: MasterSolution) -> Split:
        """Combined branching tries a far set for a popular SKU, then an aisle or a route split.
        Its last resort is a split on one location, the only kind in location branching."""
        settings = self._settings
        if settings.branching == "combined":
            if settings.route_branching:
                score, far_set = self._most_fractional(node, solution.shares, self._far_sets)
                if score >= POPULAR_SKU_SCORE:
                    return far_set
            score, aisle = self._most_fractional(node, solution.shares, self._aisles)
            is_fractional = score >= max(settings.aisle_threshold, 1e-6)
            is_weak = score < SHARED_SKU_SCORE or not is_fractional
            prefers_route = settings.route_branching and is_weak
            if prefers_route and (route := self._best_route_split(node, solution)):
                return route
            if is_fractional:
                return aisle
        return self._most_fractional(node, solution.shares, self._locations)[1]

    def child(self, node: Node, split: Split, up: bool) -> Node:
        """The `up` child answers the split with yes, and the other with no."""
        domain, visits = node.domain.copy(), node.visits
        if isinstance(split, RouteSplit) and up:
            visits = np.vstack([visits, (split.order, VISIT, self._far_set_numbers[split.far_set])])
        elif isinstance(split, RouteSplit):
            domain[list(self._problem.orders[split.order].skus)] &= ~self._far_sets[split.far_set]
        elif up:
            domain[split.sku] &= split.locations
        else:
            inside = domain[split.sku] & split.locations
            outside = domain[split.sku] & ~split.locations
            skus = self._interchangeable[split.sku] if self._settings.symmetry else [split.sku]
            for other in skus:
                # Take a plan with the other SKU inside and this one outside. If each may have the
                # other's location, a swap gives a plan of the same length in the `up` child.
                if node.domain[other, outside].all():
                    domain[other, inside] = False
        return dataclasses.replace(node, domain=domain, visits=visits, depth=node.depth + 1)

    def learn(self, split: Split, up: bool, gain: float) -> None:
        """Update the pseudo-costs with how much a child's master rose above its parent's."""
        if isinstance(split, RouteSplit):
            cell = int(up), split.order, split.far_set
            self._gains[cell] += max(gain, 0) / (1 - split.share if up else split.share)
            self._trials[cell] += 1

    def _most_fractional(self, node: Node, shares: Floats, sets: Flags) -> tuple[float, SkuSplit]:
        share = shares @ sets.T
        score = self._problem.turnover[:, None] * np.minimum(share, 1 - share)
        # Only a split that narrows both children makes progress. If no share is fractional, as can
        # happen without SL-1 inequalities, this picks a placement in use, which pricing then obeys.
        score += 1e-9 * share
        score[~((node.domain @ sets.T) & (node.domain @ ~sets.T))] = -np.inf
        sku, chosen = np.unravel_index(score.argmax(), score.shape)
        return float(score[sku, chosen]), SkuSplit(int(sku), sets[chosen])

    def _best_route_split(self, node: Node, solution: MasterSolution) -> RouteSplit | None:
        """The route split with the best pseudo-costs. An untried split is expected to gain the mean
        of all splits, scaled by its order's weight."""
        picks, weights = solution.routes[:, 1:], self._problem.demand.weights
        touches = (self._far_sets[:, picks] & (picks != NO_PICK)).any(axis=2)
        share = np.zeros(self._gains.shape[1:])
        np.add.at(share, solution.routes[:, ORDER], (touches * solution.weights).T)
        mean_gain = self._gains.sum() / self._trials.sum() if self._gains.any() else 1.0
        prior = mean_gain * weights[:, None] / weights.mean()
        no, yes = (self._gains + PRIOR_TRIALS * prior) / (self._trials + PRIOR_TRIALS)
        score = (no * share + MIN_GAIN * mean_gain) * (yes * (1 - share) + MIN_GAIN * mean_gain)
        score[np.minimum(share, 1 - share) < FRACTIONAL] = -1
        for visit in node.visits:
            score[visit[ORDER], self._far_set_numbers == visit[SET]] = -1
        for order in np.unique(np.nonzero(score > 0)[0]):
            allowed = node.domain[list(self._problem.orders[order].skus)].any(axis=0)
            score[order, ~(self._far_sets @ allowed)] = -1
        order, far_set = np.unravel_index(score.argmax(), score.shape)
        if score[order, far_set] < 0:
            return None
        return RouteSplit(int(order), int(far_set), float(share[order, far_set]))
