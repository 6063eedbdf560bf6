"""The restricted master problem.

Columns: a super column for each order, the places (xi), the routes (rho).
Rows: capacity for each location, assignment for each SKU, convexity for each order, then `rows`.

Each node has a master of its own, cut down from its parent's, so that it stays small.
"""

from typing import Any, NamedTuple

import numpy as np

from slaprp.core.lp import LinearProgram
from slaprp.layout import Flags, Floats, Ints
from slaprp.solvers.bcp.rows import (
    LINK,
    ORDER,
    SET,
    SKU,
    VISIT,
    ZERO,
    LocationSets,
    place_entries,
    route_duals,
    route_entries,
)
from slaprp.solvers.run import SolverRun

SPARE_ROUTES = 15  # kept for each order beside the basis; more save pricing, and slow the LP
USUAL_COST = 10  # of a route in the LP, whose tolerances are absolute
WIDEST_RANGE = 1_000  # of the longest round trip over the length that counts as usual
# A super column's cost, in those units: low keeps the duals tame, high keeps it out of the basis.
FIRST_SUPER_COST, SUPER_COST_GROWTH, MOST_SUPER_COST = 100, 10, 1e8


class Duals(NamedTuple):
    """In lengths. All are non-negative but `orders`, which no bound depends on."""

    capacity: Floats
    orders: Floats  # mu
    rows: Floats


class Fractional(NamedTuple):
    """An optimum of the master."""

    value: float
    shares: Floats  # xi, by SKU and location
    routes: Ints  # those in use
    weights: Floats  # their rho
    uses_super_column: bool
    duals: Duals


class Snapshot(NamedTuple):
    places: Ints
    routes: Ints
    lengths: Floats
    rows: Ints
    basis: Any = None
    centre: Duals | None = None


class Master:
    """`centre` holds the duals of the best bound at this node, kept in step with the rows."""

    def __init__(self, run: SolverRun) -> None:
        self.problem = problem = run.problem
        self.sets = LocationSets(problem.layout.size)
        self._lp = LinearProgram(run)
        self._orders, self._weights = len(problem.orders), problem.demand.weights
        self._convexity = problem.layout.size + len(problem.skus)
        self._base = self._convexity + self._orders
        usual = (run.objective - problem.constant) / self._weights.sum()
        self._unit = max(usual, problem.round_trips.max() / WIDEST_RANGE) / USUAL_COST or 1.0
        self._super_costs = FIRST_SUPER_COST * self._weights

    def load(self, snapshot: Snapshot) -> None:
        self.places, routes, lengths, self.rows, basis, self.centre = snapshot
        room, ones = self.problem.room, np.ones(self._base - len(self.problem.room))
        self._lp.reset(
            np.concatenate([np.full(len(room), -np.inf), ones, self.rows[:, SKU] == VISIT]),
            np.concatenate([room, ones, np.full(len(self.rows), np.inf)]),
        )
        orders, places = np.arange(self._orders), np.arange(len(self.places))
        entries = [
            _ones(orders, self._convexity + orders),
            _ones(self._orders + places, self.places[:, 1]),
            _ones(self._orders + places, len(room) + self.places[:, 0]),
            self._assignment_entries(self.rows) + np.array([0, self._base, 0]),
        ]
        costs = np.concatenate([self._super_costs, np.zeros(len(places))])
        self._lp.add_columns(costs, np.full(len(costs), np.inf), np.concatenate(entries))
        self.routes, self._lengths = routes[:0], lengths[:0]
        self._closed = np.zeros(len(costs), np.bool_)
        self.add_routes(routes, lengths)
        if basis is not None:
            self._lp.set_basis(basis)

    def snapshot(self) -> Snapshot:
        basis = self._lp.get_basis()
        return Snapshot(self.places, self.routes, self._lengths, self.rows, basis, self.centre)

    def add_routes(self, routes: Ints, lengths: Floats) -> None:
        coupling = route_entries(routes, self.rows, self.sets.members, self._orders)
        coupling[:, 1] += self._base
        entries = [_ones(np.arange(len(routes)), self._convexity + routes[:, ORDER]), coupling]
        costs = lengths * self._weights[routes[:, ORDER]] / self._unit
        self._lp.add_columns(costs, np.full(len(costs), np.inf), np.concatenate(entries))
        self.routes = np.concatenate([self.routes, routes])
        self._lengths = np.concatenate([self._lengths, lengths])
        self._closed = np.concatenate([self._closed, np.zeros(len(routes), np.bool_)])

    def add_rows(self, rows: Ints) -> None:
        routes = route_entries(self.routes, rows, self.sets.members, self._orders)
        routes[:, 0] += self._orders + len(self.places)
        entries = np.concatenate([self._assignment_entries(rows), routes])
        self._lp.add_rows(1.0 * (rows[:, SKU] == VISIT), np.full(len(rows), np.inf), entries)
        self.rows = np.concatenate([self.rows, rows])
        if self.centre:
            self.centre = self.centre._replace(
                rows=np.append(self.centre.rows, np.zeros(len(rows)))
            )

    def close(self, domain: Flags, routes: Flags) -> None:
        """Fix to zero the places outside `domain`, and the given routes."""
        closed = np.concatenate([self._closed[: self._orders], ~domain[*self.places.T], routes])
        self._lp.close_columns(np.flatnonzero(closed & ~self._closed))
        self._closed |= closed

    def raise_super_costs(self) -> bool:
        """Make super columns dearer, unless the LP could not take that."""
        if affordable := self._super_costs.max() < MOST_SUPER_COST:
            self._super_costs = SUPER_COST_GROWTH * self._super_costs
            self._lp.set_first_costs(self._super_costs)
        return bool(affordable)

    def solve(self) -> Fractional:
        value, columns, duals = self._lp.solve()
        first_route, size = self._orders + len(self.places), len(self.problem.room)
        shares = np.zeros((len(self.problem.skus), size))
        shares[*self.places.T] = columns[self._orders : first_route]
        used = np.flatnonzero(columns[first_route:] > ZERO)
        capacity, rows = -duals[:size], duals[self._base :]
        return Fractional(
            self.problem.constant + value * self._unit,
            shares,
            self.routes[used],
            columns[first_route:][used],
            bool(columns[: self._orders].max() > 1e-7),
            Duals(
                self._unit * capacity * (capacity > ZERO),
                self._unit * duals[self._convexity : self._base],
                self._unit * rows * (rows > ZERO),
            ),
        )

    def reduced_costs(self, routes: Ints, lengths: Floats, duals: Duals) -> Floats:
        duals_met = route_duals(routes, self.rows, duals.rows, self.sets.members, self._orders)
        return (
            lengths * self._weights[routes[:, ORDER]] - duals_met - duals.orders[routes[:, ORDER]]
        )

    @property
    def tolerance(self) -> float:
        """A reduced cost must be below minus this for HiGHS to take the column."""
        return 2e-7 * self._unit

    def purge(self, duals: Duals, cuts: bool) -> None:
        """Drop what the latest optimum does not rest on: closed and dear columns, slack cuts."""
        basic_columns, basic_rows = self._lp.basic()
        first_route, basic_rows = self._orders + len(self.places), basic_rows[self._base :]
        columns = self._closed.copy()
        costs = self.reduced_costs(self.routes, self._lengths, duals)
        costs[(columns | basic_columns)[first_route:]] = np.inf
        columns[first_route + np.argsort(costs)[SPARE_ROUTES * self._orders :]] = True
        columns &= ~basic_columns
        rows = basic_rows & (self.rows[:, SKU] >= 0) & cuts
        # A link is empty once none of its order's SKUs can be stored at its location.
        live = ~self._closed[self._orders : first_route]
        used = place_entries(self.places[live], self.rows, self.sets.members, self.problem.demand)
        idle = self.rows[:, SKU] != VISIT
        idle[used[:, 1]] = False
        rows |= basic_rows & idle

        self._lp.delete(columns, np.concatenate([np.zeros(self._base, np.bool_), rows]))
        self.places, self.rows = self.places[~columns[self._orders : first_route]], self.rows[~rows]
        kept = ~columns[first_route:]
        self.routes, self._lengths = self.routes[kept], self._lengths[kept]
        self._closed = self._closed[~columns]
        if self.centre:
            self.centre = self.centre._replace(rows=self.centre.rows[~rows])

    def _assignment_entries(self, rows: Ints) -> Ints:
        """The entries of the super columns, which pick everywhere, and of the places."""
        supers = _ones(rows[:, ORDER], np.arange(len(rows)))
        links = rows[:, SKU] == LINK
        supers[links, 2] = self.problem.room[rows[links, SET]]
        places = place_entries(self.places, rows, self.sets.members, self.problem.demand)
        places[:, 0] += self._orders
        return np.concatenate([supers, places])


def _ones(columns: Ints, rows: Ints) -> Ints:
    return np.stack([columns, rows, np.ones_like(rows)], axis=1)
