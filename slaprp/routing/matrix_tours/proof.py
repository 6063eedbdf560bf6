"""The shortest tour through many stops, by branch and cut.

Aisles make many tours equally long, so forbidding one edge seldom raises the bound. The search
branches instead on a set's crossings: the number of the tour's edges with one end in the set.
"""

import math

import numpy as np

from slaprp.core.incumbent import Incumbent
from slaprp.errors import UnsupportedError
from slaprp.layout import Flags, Floats, Ints
from slaprp.routing.matrix_tours.graph import SegmentGraph
from slaprp.routing.matrix_tours.local_search import NOISE, good_tour
from slaprp.routing.matrix_tours.relaxation import WHOLE, TourLP

RELATIVE_GAP = 1e-9  # finer than a solver's, because a plan's length adds up many tours
DECIMALS = 4  # a granularity is looked for if the distances have at most this many
FIRST_RESTARTS, MORE_RESTARTS = 1, 5  # of the local search, per stop: at first; before branching
CANDIDATE_SETS = 8  # tried in strong branching; more make a smaller tree of slower nodes
NEARLY_ODD = 0.9  # how far from 3 a candidate's crossings may be; at 1 a branch changes nothing
RANKING_NOISE = 0.3  # without it, the candidates would all be nearly the same set
MAX_BRANCHINGS = 500  # about ten seconds; a matrix of shortest walks in aisles needs far fewer


def proved_tour(distances: Floats, max_branchings: int = MAX_BRANCHINGS) -> Ints:
    """A shortest tour through all rows of the matrix. It starts and ends at row 0, the depot."""
    distances = _without_detours(distances)
    same_point = (distances == 0) & (distances.T == 0)
    same_point[0, 1:] = same_point[1:, 0] = False
    first_there = same_point.argmax(axis=1)
    points = np.unique(first_there)
    tour = points[_BranchAndCut(distances[np.ix_(points, points)], max_branchings).solve()]
    if len(points) == len(distances):
        return tour
    return np.concatenate([np.flatnonzero(first_there == row) for row in tour])


class _BranchAndCut(Incumbent):
    # The cutoff allows for twice the noise, which covers the tolerances of HiGHS.
    relative_gap, noise = RELATIVE_GAP, RELATIVE_GAP / 2
    solution: Ints  # the local search gives a tour before anything else happens

    def __init__(self, distances: Floats, max_branchings: int) -> None:
        super().__init__(_granularity(distances))
        self._distances, self._rng = distances, np.random.default_rng(0)
        self._branchings_left = max_branchings

    def solve(self) -> Ints:
        self._search_locally(FIRST_RESTARTS)
        if len(self._distances) <= 2 or self.objective == 0:
            return self.solution
        if self.granularity < 2 * RELATIVE_GAP * self.objective:
            self.granularity = 0.0  # the LP's bounds are not exact enough to be rounded to it
        self._graph = SegmentGraph(self._distances)
        self._lp = TourLP(self._graph, self.objective)
        if (bound := self._solve_node()) <= self.cutoff:
            self._search_locally(MORE_RESTARTS)
        if bound <= self.cutoff:
            self._lp.drop_edges(self.cutoff - bound)
            self._branch(bound)
        return self.solution

    def _search_locally(self, restarts: int) -> None:
        stops = np.arange(len(self._distances) - 1)
        breaks = np.sort(self._rng.integers(1, len(stops) + 2, (restarts * len(stops), 3)))
        self._offer(good_tour(self._distances, stops, breaks))

    def _offer(self, tour: Ints) -> None:
        self.keep_if_shorter(tour, self._distances[tour[:-1], tour[1:]].sum())

    def _solve_node(self) -> float:
        """The current node's bound, or infinity if the LP's solution is a tour, which is kept."""
        bound, values = self._lp.tighten(self.cutoff), self._lp.values
        if bound <= self.cutoff and abs(values - values.round()).max() < WHOLE:
            self._offer(self._graph.tour(self._lp.edges[values > 0.5]))
            return math.inf
        return bound

    def _branch(self, bound: float) -> None:
        """Explore a node whose LP solution is fractional, depth first."""
        self._branchings_left -= 1
        if self._branchings_left < 0:
            raise UnsupportedError(
                f"no tour through {len(self._distances) - 1} stops of this distance matrix could "
                "be proved shortest, as too many are almost equally long; use shorter pick lists, "
                "distances that add up along an aisle, or describe the aisles in a Layout"
            )
        nodes, branches = self._choose_set(bound)
        row = self._lp.add_set(nodes)
        for branch_bound, lower, upper in branches:
            if branch_bound <= self.cutoff:
                self._lp.limit_crossings(row, nodes, lower, upper)
                if (bound := self._solve_node()) <= self.cutoff:
                    self._branch(bound)
        self._lp.drop_rows_from(row)

    def _choose_set(self, bound: float) -> tuple[Flags, list[tuple[float, float, float]]]:
        """Strong branching. Returns the set and its two branches, the lower bound first. A branch
        is its bound, and its lower and upper limit on the set's crossings."""
        weights, best_score, lp = self._lp.weights, -1.0, self._lp
        for nodes in self._candidates(weights):
            below = 2 * (weights[nodes][:, ~nodes].sum() // 2)
            row, branches = lp.add_set(nodes), []
            for limits in ((2, below), (below + 2, math.inf)):
                lp.limit_crossings(row, nodes, *limits)
                branches.append((lp.solve(), *limits))
            lp.drop_rows_from(row)
            gains = [min(branch_bound, self.objective) - bound for branch_bound, _, _ in branches]
            score = math.prod(max(gain, WHOLE * self.objective) for gain in gains)
            if score > best_score:
                best_score, best = score, (nodes, sorted(branches))
            if min(branches)[0] > self.cutoff:
                return nodes, branches
        return best

    def _candidates(self, weights: Floats) -> list[Flags]:
        """Sets to branch on: stretches of the best tour that have about three crossings in the LP's
        solution, and the two ends of the most fractional edge."""
        order, size = self._graph.nodes_along(self.solution), len(weights)
        sums = np.pad(weights[np.ix_(order, order)].cumsum(0).cumsum(1), (1, 0))
        first, end = np.triu_indices(size + 1, 2)
        crossings = 2 * (end - first) - (sums[end, end] + sums[first, first] - 2 * sums[first, end])
        near = np.flatnonzero(abs(crossings - 3) < NEARLY_ODD)
        rank = abs(crossings[near] - 3) + RANKING_NOISE * self._rng.random(len(near))
        position = np.argsort(order)
        sets = [
            (first[n] <= position) & (position < end[n])
            for n in near[np.argsort(rank)[:CANDIDATE_SETS]]
        ]
        edge = self._lp.edges[abs(self._lp.values - 0.5).argmin()]
        return [*sets, np.isin(np.arange(size), edge)]


def _without_detours(distances: Floats) -> Floats:
    """Subtract from each stop's distances the smallest detour that the stop causes, such as the
    walk from the middle of the aisle to a bin. Every tour gets shorter by the same length, and the
    stops of an aisle then lie on a line, which makes the graph smaller."""
    if len(distances) <= 3 or not np.array_equal(distances, distances.T):
        return distances
    apart = distances + np.diag(np.full(len(distances), np.inf))
    detours = (apart[:, :, None] + apart[:, None, :] - distances).min(axis=(1, 2)) / 2
    shorter = distances - np.add.outer(detours, detours)
    return np.where(shorter > NOISE * distances, shorter, 0.0) * (apart < np.inf)


def _granularity(distances: Floats) -> float:
    """A length that divides the length of every tour, or 0 if none is found."""
    scaled = distances * 10**DECIMALS
    whole = scaled.round().astype(np.int64)
    if (abs(scaled - whole) > 1e-12 * scaled).any():
        return 0.0
    # Adding a number to a row and taking it from its column changes no tour. On a grid it makes
    # every entry even.
    return float(np.gcd.reduce((whole + whole[0][:, None] - whole[0]).ravel())) / 10**DECIMALS
