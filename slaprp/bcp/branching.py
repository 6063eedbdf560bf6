"""How a node is divided in two."""

from typing import NamedTuple

import numpy as np

from slaprp.bcp.master import Fractional
from slaprp.bcp.relaxation import Node, P
from slaprp.bcp.rows import NO_PICK, ORDER, VISIT, LocationSets
from slaprp.bcp.settings import Settings
from slaprp.layout import Flags, Floats
from slaprp.problem import Problem

FRACTIONAL = 1e-6
MODE = P("MODE", 0)


class Split(NamedTuple):
    """Whether a SKU is stored in `locations`, or else whether an order picks in them."""

    locations: Flags
    sku: int | None = None
    order: int | None = None


class Brancher:
    def __init__(self, problem: Problem, settings: Settings, sets: LocationSets) -> None:
        self._problem, self._settings, self._sets = problem, settings, sets
        weights, subaisles = problem.demand.weights, problem.layout.subaisles
        self._demand = np.array([weights[orders].sum() for orders in problem.orders_of])
        self._locations = np.eye(len(subaisles), dtype=np.bool_)
        self._aisles = np.unique(subaisles)[:, None] == subaisles
        twins: dict[tuple[int, ...], list[int]] = {}
        for sku, orders in enumerate(problem.orders_of):
            twins.setdefault(tuple(orders), []).append(sku)
        self._twins = [twins[tuple(orders)] for orders in problem.orders_of]
        trips = problem.round_trips
        far = np.unique(trips)[1:, None] <= trips
        n = np.arange(len(trips))
        deep = (n[:, None] <= n) & (subaisles[:, None] == subaisles)
        fam = [self._aisles]
        if int(MODE) & 1: fam.append(far)
        if int(MODE) & 2: fam.append(deep)
        if int(MODE) & 4: fam.append(n[1:, None] <= n)
        self._reach = np.unique(np.concatenate(fam), axis=0)
        F = len(self._reach); R = len(problem.orders) + len(problem.skus)
        self._gain, self._count = np.zeros((2, R, F)), np.zeros((2, R, F))

    def choose(self, node: Node, point: Fractional) -> Split:
        """The paper's rule: the most fractional share of an aisle or a location, times demand."""
        self.key = None
        if self._settings.route_branching and (split := self._learned(node, point)):
            return split
        if self._settings.branching == "combined":
            score, split = self._most_fractional(node, point.shares, self._aisles)
            if score >= max(self._settings.aisle_threshold, FRACTIONAL):
                return split
        return self._most_fractional(node, point.shares, self._locations)[1]

    def _learned(self, node, point):
        O = len(self._problem.orders)
        reach = np.concatenate([self._reach, np.zeros((len(self._reach), 1), bool)], axis=1)
        touch = reach[:, point.routes[:, 1:]].any(axis=2)
        share = np.zeros((O, len(reach)))
        np.add.at(share, point.routes[:, ORDER], (touch * point.weights).T)
        share = np.concatenate([share, point.shares @ self._reach.T])
        cnt, gain = self._count, self._gain
        mean = (gain.sum() + 1) / (cnt.sum() + 1)
        kind = np.arange(len(share)) < O
        prior = np.empty_like(gain)
        w = np.concatenate([self._problem.demand.weights * P("OW", 2), self._demand])
        prior[:] = mean * (w / w.mean())[:, None] * P("OPT", 1)
        pc = (gain + prior * P("PW", 0.5)) / (cnt + P("PW", 0.5))
        score = (pc[0] * share + 1e-3) * (pc[1] * (1 - share) + 1e-3)
        score[np.minimum(share, 1 - share) < 0.05] = -1
        inside = node.domain @ self._reach.T
        outside = node.domain @ ~self._reach.T
        score[O:][~(inside & outside)] = -1
        if int(MODE) & 8: score[O:] *= 1e-3
        if int(MODE) & 16: score[:O] = -1
        r, f = np.unravel_index(score.argmax(), score.shape)
        if score[r, f] < 0:
            return None
        self.key = (r, f, share[r, f])
        return Split(self._reach[f], order=int(r)) if r < O else Split(self._reach[f], sku=int(r - O))

    def record(self, key, yes, gain):
        r, f, share = key
        self._gain[yes, r, f] += max(gain, 0) / (1 - share if yes else share)
        self._count[yes, r, f] += 1

    def children(self, node: Node, split: Split) -> list[Node]:
        """The node with the split's answer yes, and with no."""
        yes, no, visits = node.domain.copy(), node.domain.copy(), node.visits
        if split.order is not None:
            row = split.order, VISIT, self._sets.number(split.locations)
            visits = np.concatenate([visits, [row]])
            no[list(self._problem.orders[split.order].skus)] &= ~split.locations
        else:
            assert split.sku is not None
            yes[split.sku] &= split.locations
            no[split.sku] &= ~split.locations
            for twin in self._twins[split.sku] if self._settings.symmetry else ():
                # Take a plan with the twin inside and the SKU outside. If each may have the
                # other's location, the swap gives a plan of the same length in the first child.
                if not (no[split.sku] & ~node.domain[twin]).any():
                    no[twin] &= ~yes[split.sku]
        return [
            Node(yes, visits, node.bound, node.depth + 1, node.snapshot),
            Node(no, node.visits, node.bound, node.depth + 1, node.snapshot),
        ]

    def _most_fractional(self, node: Node, shares: Floats, sets: Flags) -> tuple[float, Split]:
        share = shares @ sets.T
        score = self._demand[:, None] * np.minimum(share, 1 - share)
        # Only a split that narrows both children makes progress. If no share is fractional, as can
        # happen without SL-1 inequalities, a place in use is fixed, which pricing then obeys.
        score += 1e-9 * share
        score[~((node.domain @ sets.T) & (node.domain @ ~sets.T))] = -np.inf
        sku, chosen = np.unravel_index(score.argmax(), score.shape)
        return float(score[sku, chosen]), Split(sets[chosen], sku=int(sku))
