"""A user's cuts: their rows in a master, and what their duals mean for pricing.

A cut is a row of a sparse matrix. The matrix has a column for each placement, then one for the
length of each order's route, and then one for each *term* that some cut has. A term is an order's
picks at a location or its visit to a set, and is stored as a LINK or a VISIT row. Pricing knows
those rows already, so it honours a user's cuts exactly as it does our own.
"""

import math
from collections import defaultdict
from collections.abc import Iterable
from functools import cache
from itertools import combinations_with_replacement
from typing import NamedTuple

import numpy as np
from scipy import sparse

from slaprp.layout import Floats, Ints
from slaprp.solvers.bcp.node import plan_routes
from slaprp.solvers.bcp.picks import out_of_range
from slaprp.solvers.bcp.rows import (
    AT,
    NO_PICK,
    ORDER,
    OWN,
    SKU,
    MasterSolution,
    are_new,
    make_rows,
    route_entries,
)
from slaprp.solvers.bcp.subproblems import OrderResults, PricingInput
from slaprp.solvers.bcp.translation import ReducedCut
from slaprp.solvers.problem import Problem

MIN_VIOLATION = 1e-6  # of a cut that is scaled to a largest coefficient of 1
MIN_WEIGHT = 1e-9  # label setting divides by an order's weight, and needs it to be positive
MAX_LISTED_ROUTES = 20_000  # of an order that is paid for walking further


class OwnCuts:
    """All the cuts that a user's plug-in has returned. They hold at every node."""

    def __init__(self, problem: Problem) -> None:
        self.problem, self._shape = problem, (len(problem.skus), problem.layout.size)
        self._first_length = math.prod(self._shape)
        self._first_term = self._first_length + len(problem.orders)
        self._terms = make_rows(0, 0, np.empty((0, problem.layout.size), np.bool_))
        self._term_columns: dict[tuple[int, int, bytes], int] = {}
        self._matrix = sparse.csr_array((0, self._first_term))
        self._at_least, self._known = np.empty(0), set[object]()
        self._typical = float(problem.round_trips.mean()) or 1.0
        # No policy walks more than a few of the longest round trips for each stop.
        stops = np.diff(problem.demand.sku_start + problem.demand.fixed_start)
        self.longest: Floats = 4.0 * (stops + 1) * problem.round_trips.max()
        self.all_routes = cache(self._all_routes)

    def __len__(self) -> int:
        return len(self._at_least)

    def add(self, cuts: Iterable[ReducedCut]) -> list[int]:
        """Add the cuts that are new, and return their positions in `cuts`."""
        added, at_least, terms = [], [], [self._terms]
        columns, values, starts = list[int](), list[float](), [0]
        for position, cut in enumerate(cuts):
            row = self._coefficients(cut, terms)
            if (key := (cut.at_least, frozenset(row.items()))) in self._known:
                continue
            self._known.add(key)
            sizes = (abs(value) * self._typical_value(column) for column, value in row.items())
            scale = max(sizes, default=0) or 1.0
            added.append(position)
            at_least.append(cut.at_least / scale)
            columns += row
            values += [value / scale for value in row.values()]
            starts.append(len(columns))
        if added:
            self._terms, width = np.concatenate(terms), self._first_term + len(self._term_columns)
            self._matrix.resize((len(self), width))
            new = sparse.csr_array((values, columns, starts), (len(added), width), np.float64)
            self._matrix = sparse.vstack([self._matrix, new], format="csr")
            self._at_least = np.append(self._at_least, at_least)
        return added

    def violated_by(self, plan: Ints) -> Ints:
        """The numbers of the cuts that this plan violates."""
        shares, (routes, lengths) = np.eye(self._shape[1])[plan], plan_routes(self.problem, plan)
        violations = self._violations(shares, routes, lengths, np.ones(len(routes)))
        return np.flatnonzero(violations > MIN_VIOLATION * np.maximum(1, abs(self._at_least)))

    def violated_rows(self, solution: MasterSolution, rows: Ints, least: float) -> Ints:
        """Rows for the cuts that the solution violates by `least`, and that `rows` lack."""
        violations = self._violations(*solution[1:5])
        numbers = np.flatnonzero(violations > max(least, MIN_VIOLATION))
        cuts = np.zeros((len(numbers), rows.shape[1]), np.int64)
        cuts[:, SKU], cuts[:, AT] = OWN, numbers
        return cuts[are_new(cuts, rows, len(self.problem.orders))]

    def lower(self, rows: Ints) -> Floats:
        """By row: the cut's right-hand side, or 0 for a row of another kind."""
        lower, is_own = np.zeros(len(rows)), rows[:, SKU] == OWN
        lower[is_own] = self._at_least[rows[is_own, AT]]
        return lower

    def route_entries(self, routes: Ints, lengths: Floats, rows: Ints) -> Floats:
        return self._entries(self._of_routes(routes, lengths), rows)

    def placement_entries(
        self, placements: Ints, rows: Ints, leaders: Ints | None = None
    ) -> Floats:
        """With `leaders`, a placement stands for those of all the SKUs that its SKU leads."""
        table = np.full(self._shape, -1)
        table[*placements.T] = np.arange(len(placements))
        column = (table if leaders is None else table[leaders]).ravel()
        cells = np.flatnonzero(column >= 0)
        shape = len(placements), self._matrix.shape[1]
        values = sparse.csr_array((np.ones(len(cells)), (column[cells], cells)), shape)
        return self._entries(values, rows)

    def super_entries(self, rows: Ints) -> Floats:
        """Entries by which the super columns of all orders together satisfy each cut."""
        own, orders = np.flatnonzero(rows[:, SKU] == OWN), len(self.problem.orders)
        negative = -self._matrix[rows[own, AT]].minimum(0)[:, : self._first_length].sum(axis=1)
        values = np.maximum(self._at_least[rows[own, AT]] + negative, 1)
        columns = np.repeat(np.arange(orders), len(own))
        return np.column_stack([columns, np.tile(own, orders), np.tile(values, orders)])

    def charges(self, inputs: PricingInput, leaders: Ints) -> "Charges | None":
        """What the duals of the user's cuts add to pricing, or `None` if they are all 0."""
        rows, duals, demand = inputs.rows, inputs.duals, inputs.demand
        if not (active := (rows[:, SKU] == OWN) & (duals.rows > 0)).any():
            return None
        numbers = rows[active, AT]
        totals = duals.rows[active] @ self._matrix[numbers]
        stored, lengths, terms = np.split(totals, [self._first_length, self._first_term])
        # A cut holds for every plan, and so also with interchangeable SKUs exchanged. The mean of
        # all those cuts treats such SKUs alike, as the ascent's master does.
        sums = np.zeros(self._shape)
        np.add.at(sums, leaders, stored.reshape(self._shape))
        of_placements = sums[leaders] / np.bincount(leaders)[leaders, None]
        weights, kept = demand.weights - lengths, rows[:, SKU] != OWN
        # A route of an order with a negative weight may be worth this much more than it seems.
        thresholds = duals.orders + np.maximum(MIN_WEIGHT - weights, 0) * self.longest
        of_rows = np.concatenate([duals.rows[kept], terms[terms != 0]])
        inputs = inputs._replace(
            demand=demand._replace(weights=np.maximum(weights, MIN_WEIGHT)),
            rows=np.concatenate([rows[kept], self._terms[terms != 0]]),
            duals=duals._replace(orders=thresholds, rows=of_rows),
        )
        constant = float(duals.rows[active] @ self._at_least[numbers])
        return Charges(self, inputs, of_placements, constant, weights, duals.orders)

    def _coefficients(self, cut: ReducedCut, new_terms: list[Ints]) -> dict[int, float]:
        row: dict[int, float] = defaultdict(float)
        for (sku, location), value in cut.stored.items():
            row[sku * self._shape[1] + location] += value
        for order, value in cut.lengths.items():
            row[self._first_length + order] += value
        for order, kind, members, value in cut.terms:
            if (key := (order, kind, members.tobytes())) not in self._term_columns:
                self._term_columns[key] = self._first_term + len(self._term_columns)
                new_terms.append(make_rows(order, kind, members[None]))
            row[self._term_columns[key]] += value
        return row

    def _typical_value(self, column: int) -> float:
        return self._typical if self._first_length <= column < self._first_term else 1.0

    def _violations(self, shares: Floats, routes: Ints, lengths: Floats, weights: Floats) -> Floats:
        values = weights @ self._of_routes(routes, lengths)
        values[: self._first_length] = shares.ravel()
        return self._at_least - self._matrix @ values

    def _of_routes(self, routes: Ints, lengths: Floats) -> sparse.csr_array:
        """For each route, its value in each column of the matrix."""
        route, term, value = route_entries(routes, self._terms, len(self.problem.orders)).T
        columns = np.append(self._first_length + routes[:, ORDER], self._first_term + term)
        cells = np.append(np.arange(len(routes)), route), columns
        shape = len(routes), self._matrix.shape[1]
        return sparse.csr_array((np.append(lengths, value), cells), shape)

    def _entries(self, values: sparse.csr_array, rows: Ints) -> Floats:
        own = np.flatnonzero(rows[:, SKU] == OWN)
        product = (values @ self._matrix[rows[own, AT]].T).tocoo()
        return np.column_stack([product.row, own[product.col], product.data])

    def _all_routes(self, order: int) -> tuple[Ints, Floats] | None:
        """Every route of an order and its length, or `None` if there are too many."""
        problem, usable = self.problem, np.flatnonzero(self.problem.room).tolist()
        skus, fixed_stops, _ = problem.orders[order]
        if math.comb(len(usable) + len(skus) - 1, len(skus)) > MAX_LISTED_ROUTES:
            return None
        picks = list(combinations_with_replacement(usable, len(skus)))
        routes = np.full((len(picks), 1 + problem.max_picks), NO_PICK)
        routes[:, ORDER], routes[:, 1 : 1 + len(skus)] = order, picks
        return routes, problem.router.lengths([(*stops, *fixed_stops) for stops in picks])


class Charges(NamedTuple):
    """The duals of a user's cuts, in the form that pricing takes."""

    cuts: OwnCuts
    inputs: PricingInput  # with the cuts' terms among the rows, and the orders' net weights
    of_placements: Floats  # by SKU and location: what storing it there earns
    constant: float
    weights: Floats  # by order: its weight, less what the cuts pay for its length
    order_duals: Floats

    def price_long_routes(self, results: OrderResults, tolerance: float) -> bool:
        """Correct the `results` of the orders that are paid for walking further, and return whether
        there are any. Label setting finds short routes only, so their routes are listed."""
        rows, duals = self.inputs.rows, self.inputs.duals
        for order in (paid := np.flatnonzero(self.weights < MIN_WEIGHT).tolist()):
            if (listed := self.cuts.all_routes(order)) is None:
                # Counting each route as longer than any can be only lowers the bound.
                longest, is_found = self.cuts.longest[order], np.isfinite(results.lengths[order])
                results.values[order] += (self.weights[order] - MIN_WEIGHT) * longest
                results.lengths[order, is_found] = longest
                continue
            routes, lengths = listed
            route, row, count = route_entries(routes, rows, len(self.weights)).T
            collected = np.bincount(route, count * duals.rows[row], len(routes))
            values = self.weights[order] * lengths - collected
            values[out_of_range(routes, self.inputs.picks)] = np.inf
            best = np.argsort(values)[: results.routes.shape[1]]
            best = best[values[best] < self.order_duals[order] - tolerance]
            results.values[order], results.lengths[order] = values.min(), np.inf
            results.routes[order, : len(best)] = routes[best]
            results.lengths[order, : len(best)] = lengths[best]
        return bool(paid)
