"""The shortest tour through many stops, by branch and cut.

Aisles make many tours equally long, so forbidding one edge seldom raises the bound. The search
branches instead on how often a set of nodes is entered.
"""

import math

import numpy as np

from slaprp.errors import UnsupportedError
from slaprp.layout import Flags, Floats, Ints
from slaprp.routing.matrix_tours.cuts import WHOLE
from slaprp.routing.matrix_tours.graph import Graph
from slaprp.routing.matrix_tours.local_search import NOISE, good_tour
from slaprp.routing.matrix_tours.relaxation import Relaxation

GAP = 1e-9  # relative; lengths that differ by less are equal
DECIMALS = 4  # distances with no more of them give tours a step between their lengths
FIRST_RESTARTS, MORE_RESTARTS = 1, 5  # of the local search for each stop: at first, and to branch
CANDIDATES = 8  # sets whose branches are tried; more make a smaller tree of slower nodes
NEARLY_ODD = 0.9  # how far from 3 a candidate's edges may add up to; at 1 a branch changes nothing
SHUFFLE = 0.3  # noise in the candidates' ranking, without which all would be alike
MAX_BRANCHINGS = 500  # about ten seconds; a matrix of shortest walks in aisles needs far fewer


def proved_tour(distances: Floats) -> Ints:
    """A shortest tour through all rows, from the depot's back to it."""
    distances = _without_side_steps(distances)
    same_place = (distances == 0) & (distances.T == 0)
    same_place[0, 1:] = same_place[1:, 0] = False
    first_there = same_place.argmax(axis=1)
    places = np.unique(first_there)
    tour = places[_Search(distances[np.ix_(places, places)]).run()]
    if len(places) == len(distances):
        return tour
    return np.concatenate([np.flatnonzero(first_there == row) for row in tour])


class _Search:
    def __init__(self, distances: Floats) -> None:
        self._distances, self._step = distances, _step(distances)
        self._rng = np.random.default_rng(0)
        self._tour, self._length = np.empty(0, np.int64), math.inf
        self._branchings = 0

    @property
    def _cutoff(self) -> float:
        """A bound above this rules out any shorter tour."""
        return self._length * (1 - GAP) - max(0.0, self._step - 2 * GAP * self._length)

    def run(self) -> Ints:
        self._search_locally(FIRST_RESTARTS)
        if len(self._distances) <= 2 or self._length == 0:
            return self._tour
        self._graph = Graph(self._distances)
        self._lp = Relaxation(self._graph, self._length)
        if (bound := self._bound()) <= self._cutoff:
            self._search_locally(MORE_RESTARTS)
        if bound <= self._cutoff:
            self._lp.drop_edges(self._cutoff - bound)
            self._branch(bound)
        return self._tour

    def _search_locally(self, restarts: int) -> None:
        stops = np.arange(len(self._distances) - 1)
        cuts = np.sort(self._rng.integers(1, len(stops) + 2, (restarts * len(stops), 3)))
        self._offer(good_tour(self._distances, stops, cuts))

    def _offer(self, tour: Ints) -> None:
        length = self._distances[tour[:-1], tour[1:]].sum()
        if length < self._length:
            self._tour, self._length = tour, length

    def _bound(self) -> float:
        """Of the current node, or infinite if its solution is a tour."""
        bound, values = self._lp.tighten(self._cutoff), self._lp.values
        if bound <= self._cutoff and abs(values - values.round()).max() < WHOLE:
            self._offer(self._graph.tour(self._lp.edges[values > 0.5]))
            return math.inf
        return bound

    def _branch(self, bound: float) -> None:
        """Depth first, from a node with a fractional solution."""
        self._branchings += 1
        if self._branchings > MAX_BRANCHINGS:
            raise UnsupportedError(
                f"no tour through {len(self._distances) - 1} stops of this distance matrix could "
                "be proved shortest, as too many are almost equally long; use shorter pick lists, "
                "distances that add up along an aisle, or describe the aisles in a Layout"
            )
        nodes, branches = self._choose(bound)
        row = self._lp.add_set(nodes, 2, math.inf)
        for known, least, most in branches:
            if known <= self._cutoff:
                self._lp.limit_set(row, nodes, least, most)
                if (bound := self._bound()) <= self._cutoff:
                    self._branch(bound)
        self._lp.drop_rows(row)

    def _choose(self, bound: float) -> tuple[Flags, list[tuple[float, float, float]]]:
        """Strong branching. Returns the set, and for each branch its bound and its limits on the
        edges that leave the set, the more promising branch first."""
        weights, best_score, lp = self._lp.weights, -1.0, self._lp
        for nodes in self._candidates(weights):
            below = 2 * (weights[nodes][:, ~nodes].sum() // 2)
            row, branches = lp.add_set(nodes, 2, math.inf), []
            for limits in ((2, below), (below + 2, math.inf)):
                lp.limit_set(row, nodes, *limits)
                branches.append((lp.solve(), *limits))
            lp.drop_rows(row)
            gains = [min(known, self._length) - bound for known, _, _ in branches]
            score = math.prod(max(gain, WHOLE * self._length) for gain in gains)
            if score > best_score:
                best_score, best = score, (nodes, sorted(branches))
            if min(branches)[0] > self._cutoff:
                return nodes, branches
        return best

    def _candidates(self, weights: Floats) -> list[Flags]:
        """Parts of the best tour that about three edges leave, and a fractional edge's ends."""
        order, size = self._graph.nodes_along(self._tour), len(weights)
        sums = np.pad(weights[np.ix_(order, order)].cumsum(0).cumsum(1), (1, 0))
        first, end = np.triu_indices(size + 1, 2)
        leaving = 2 * (end - first) - (sums[end, end] + sums[first, first] - 2 * sums[first, end])
        near = np.flatnonzero(abs(leaving - 3) < NEARLY_ODD)
        rank = abs(leaving[near] - 3) + SHUFFLE * self._rng.random(len(near))
        position = np.argsort(order)
        sets = [
            (first[n] <= position) & (position < end[n])
            for n in near[np.argsort(rank)[:CANDIDATES]]
        ]
        edge = self._lp.edges[abs(self._lp.values - 0.5).argmin()]
        return [*sets, np.isin(np.arange(size), edge)]


def _without_side_steps(distances: Floats) -> Floats:
    """Take from each stop's distances the least detour that it causes, such as the step from the
    middle of the aisle to a bin. Every tour loses as much, and the stops then lie in runs."""
    if len(distances) <= 3 or not np.array_equal(distances, distances.T):
        return distances
    apart = distances + np.diag(np.full(len(distances), np.inf))
    side_steps = (apart[:, :, None] + apart[:, None, :] - distances).min(axis=(1, 2)) / 2
    shorter = distances - np.add.outer(side_steps, side_steps)
    return np.where(shorter > NOISE * distances, shorter, 0.0) * (apart < np.inf)


def _step(distances: Floats) -> float:
    """A length that divides that of every tour, or 0."""
    scaled = distances * 10**DECIMALS
    whole = scaled.round().astype(np.int64)
    if (abs(scaled - whole) > 1e-12 * scaled).any():
        return 0.0
    # Adding a number to a row and taking it from its column changes no tour. On a grid it makes
    # every entry even.
    return float(np.gcd.reduce((whole + whole[0][:, None] - whole[0]).ravel())) / 10**DECIMALS
