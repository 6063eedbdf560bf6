"""Branching: a split is a question about a plan, and a node's two children answer yes and no.

A SKU split's score is the SKU's turnover times the distance of its share from 0 or 1.
"""

from collections.abc import Callable
from typing import Literal, NamedTuple

import numpy as np

from slaprp.layout import Flags, Floats, Ints
from slaprp.solvers.bcp.node import Node, far_sets
from slaprp.solvers.bcp.rows import ORDER, SET, VISIT, MasterSolution, make_rows
from slaprp.solvers.bcp.separation import visited_shares
from slaprp.solvers.bcp.settings import Settings
from slaprp.solvers.problem import Problem
from slaprp.solvers.symmetry import sku_classes, twin_classes

# Below this score an order split is preferred. A SKU in a single order scores at most a half.
SHARED_SKU_SCORE = 0.55
# From this score on, a SKU is split by how far away it lies, which settles many routes at once.
POPULAR_SKU_SCORE = 4
FRACTIONAL = 0.05  # a share nearer than this to 0 or 1 would leave one child almost unchanged
PRIOR_TRIALS = 0.5  # the mean gain's weight in a pseudo-cost; more is steadier, and learns slower
MIN_GAIN = 0.001  # of the mean gain, so that a product of gains still ranks one-sided splits
WHOLE_AISLES_SCORE = 5  # the factor for a split on whole aisles, which pays off levels later
# Of the most promising order splits, those with too few trials are probed. More of either choose
# better, and each probe costs about a fifth of a node.
CANDIDATES, RELIABLE = 5, 4

Probe = Callable[[Node], float]  # a quick estimate of a child's master


class Split(NamedTuple):
    """Is the SKU stored in one of these locations? Or does the order pick a free SKU at one?"""

    kind: Literal["sku", "picks"]
    subject: int  # the SKU or the order
    locations: Flags
    far_set: int | None = None  # the number of the set, if the split has pseudo-costs
    share: float = 0.5  # of the subject in the set, in the master's solution


class Children(NamedTuple):
    """The split's subject is in `locations` in the child `yes`, and none of `members` in `no`."""

    yes: Node
    no: Node
    members: list[int]  # the subject, and then those that are interchangeable with it
    locations: Flags


class Brancher:
    """`pseudo_costs` has the sums of the gains and of the trials, by child, order and far set."""

    def __init__(self, problem: Problem, settings: Settings) -> None:
        self._problem, self._settings = problem, settings
        subaisles, usable = problem.layout.subaisles, problem.room > 0
        self._locations = np.eye(len(subaisles))
        self._aisles = (np.unique(subaisles)[:, None] == subaisles).astype(float)
        self._sku_classes, self._twins = sku_classes(problem), twin_classes(problem)
        self._far_sets = far_sets(problem).astype(float)
        self._far_rows = make_rows(0, VISIT, self._far_sets > 0)
        entered = self._far_sets @ self._aisles.T > 0
        is_whole = entered @ (self._aisles @ usable) == self._far_sets.sum(axis=1)
        self._factors = np.where(is_whole, WHOLE_AISLES_SCORE, 1)
        self.pseudo_costs = np.zeros((2, 2, len(problem.orders), len(self._far_sets)))

    def choose(self, node: Node, solution: MasterSolution, probe: Probe) -> Split:
        """Combined branching tries a far set for a popular SKU, then an aisle or an order split.
        Its last resort is a split on one location, the only kind in location branching."""
        settings = self._settings
        if settings.branching == "combined":
            if settings.route_branching and self._problem.turnover.max() >= 2 * POPULAR_SKU_SCORE:
                score, far_set = self._most_fractional(node, solution.shares, self._far_sets)
                if score >= POPULAR_SKU_SCORE:
                    return far_set
            score, aisle = self._most_fractional(node, solution.shares, self._aisles)
            is_fractional = score >= max(settings.aisle_threshold, 1e-6)
            is_weak = score < SHARED_SKU_SCORE or not is_fractional
            prefers_route = settings.route_branching and is_weak
            if prefers_route and (route := self._best_order_split(node, solution, probe)):
                return route
            if is_fractional:
                return aisle
        return self._most_fractional(node, solution.shares, self._locations)[1]

    def children(self, node: Node, split: Split, symmetry: bool = True) -> Children:
        """With `symmetry`, and if the settings allow it, the child `no` also loses the plans that
        an exchange of interchangeable SKUs or orders turns into plans of the child `yes`."""
        _, subject, locations, *_ = split
        symmetry &= self._settings.symmetry
        if split.kind == "sku":
            locations = locations & node.decided[subject]
            members = self._interchangeable_skus(node, split) if symmetry else [subject]
            yes, no = _child(node, [subject], ~locations), _child(node, members, locations)
        else:
            has_twins = symmetry and self._settings.route_branching
            members = self._interchangeable_orders(node, subject) if has_twins else [subject]
            skus = [sku for order in members for sku in self._problem.orders[order].skus]
            yes, no = _child(node, [], locations), _child(node, skus, locations)
            yes.visits = np.concatenate([node.visits, make_rows(subject, VISIT, locations[None])])
        return Children(yes, no, members, locations)

    def learn(self, split: Split, up: bool, gain: float) -> None:
        """Update the pseudo-costs with how much a child's master rose above its parent's."""
        if split.far_set is not None:
            rate = max(gain, 0) / (1 - split.share if up else split.share)
            self.pseudo_costs[:, int(up), split.subject, split.far_set] += rate, 1

    def _interchangeable_skus(self, node: Node, split: Split) -> list[int]:
        # Take a plan with the other SKU inside and this one outside. If each may have the other's
        # location, a swap gives a plan of the same length in the child `yes`.
        sku, outside = split.subject, node.decided[split.subject] & ~split.locations
        others = np.flatnonzero(self._sku_classes == self._sku_classes[sku]).tolist()
        return [
            sku,
            *(other for other in others if other != sku and node.decided[other, outside].all()),
        ]

    def _interchangeable_orders(self, node: Node, order: int) -> list[int]:
        # Twins that the splits have treated alike can swap the locations of their own SKUs.
        def decisions(order: int) -> tuple[list[bytes], list[bytes]]:
            skus, orders_of = self._problem.orders[order].skus, self._problem.orders_of
            domains = (node.decided[sku].tobytes() for sku in skus if len(orders_of[sku]) == 1)
            visits = node.visits[node.visits[:, ORDER] == order, SET:]
            return sorted(domains), sorted(visit.tobytes() for visit in visits)

        twins = np.flatnonzero(self._twins == self._twins[order]).tolist()
        return [order, *(t for t in twins if t != order and decisions(t) == decisions(order))]

    def _most_fractional(self, node: Node, shares: Floats, sets: Floats) -> tuple[float, Split]:
        share = shares @ sets.T
        score = self._problem.turnover[:, None] * np.minimum(share, 1 - share)
        # Only a split that narrows both children makes progress. If no share is fractional, as can
        # happen without SL-1 inequalities, this picks a placement in use, which pricing then obeys.
        score += 1e-9 * share
        inside = node.domain @ sets.T
        score[(inside == 0) | (inside == node.domain.sum(axis=1, keepdims=True))] = -np.inf
        sku, chosen = divmod(int(score.argmax()), len(sets))
        return float(score[sku, chosen]), Split("sku", sku, sets[chosen] > 0)

    def _best_order_split(self, node: Node, solution: MasterSolution, probe: Probe) -> Split | None:
        """The order split with the best pseudo-costs. An untried split is expected to gain the mean
        of all splits, scaled by its order's weight."""
        demand, (gains, trials) = self._problem.demand, self.pseudo_costs
        share = visited_shares(self._far_rows, solution.routes, solution.weights, len(gains[0]))
        mean_gain = gains.sum() / trials.sum() if gains.any() else 1.0
        prior = mean_gain * demand.weights[:, None] / demand.weights.mean()
        no, yes = (gains + PRIOR_TRIALS * prior) / (trials + PRIOR_TRIALS)
        score = (no * share + MIN_GAIN * mean_gain) * (yes * (1 - share) + MIN_GAIN * mean_gain)
        is_open = (np.minimum(share, 1 - share) >= FRACTIONAL) & self._may_split(node)
        score *= self._factors * is_open
        best, best_score = None, 0.0
        for cell in np.argsort(-score, axis=None)[
            : CANDIDATES if self._settings.ascent else 1
        ].tolist():
            order, far_set = divmod(cell, share.shape[1])
            if not is_open[order, far_set]:
                break
            locations, split_score = self._far_sets[far_set] > 0, score[order, far_set]
            split = Split("picks", order, locations, far_set, float(share[order, far_set]))
            if self._settings.ascent and trials[:, order, far_set].min() < RELIABLE:
                split_score = self._factors[far_set]
                for child, up in zip(self.children(node, split)[:2], (True, False), strict=True):
                    gain = max(probe(child) - solution.value, 0)
                    self.learn(split, up, gain)
                    split_score *= gain + MIN_GAIN * mean_gain
            if split_score > best_score:
                best, best_score = split, split_score
        return best

    def _may_split(self, node: Node) -> Flags:
        """By order and far set: whether a pick there is possible, and is not yet certain."""
        demand = self._problem.demand
        inside = (node.domain @ self._far_sets.T)[demand.skus]
        is_confined = inside == node.domain.sum(axis=1)[demand.skus, None]
        is_open = np.logical_or.reduceat(inside > 0, demand.sku_start[:-1])
        is_open &= ~np.logical_or.reduceat(is_confined, demand.sku_start[:-1])
        visit, far_set = np.nonzero(is_subset(node.visits, self._far_rows))
        is_open[node.visits[visit, ORDER], far_set] = False
        return is_open


def is_subset(rows: Ints, others: Ints) -> Flags:
    """By row and other row: whether the row's set lies within the other's."""
    return np.asarray(((rows[:, None, SET:] & ~others[:, SET:]) == 0).all(axis=2))


def _child(node: Node, skus: list[int], barred: Flags) -> Node:
    """A child in which these SKUs are not stored at the `barred` locations."""
    domain, decided = node.domain, node.decided
    if skus:
        decided = decided.copy()
        decided[skus] &= ~barred
        domain = domain & decided
    return Node(domain, decided, node.visits, node.bound, node.start, depth=node.depth + 1)
