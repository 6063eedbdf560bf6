"""The restricted master problem as an LP in HiGHS. It mixes the routes found so far.

Its columns are, in this order: a super column for each order, the placements (xi), and the routes
(rho). A super column is a costly artificial route that picks everywhere, and keeps the LP feasible.
Its rows are the capacity of each location, the assignment of each SKU, the convexity row of each
order, and then the links, cuts and branching decisions of `rows.py`.

Each node has its own master, made from the useful part of its parent's, so that it stays small.
"""

from typing import Any

import numpy as np

from slaprp.core.lp import LinearProgram
from slaprp.layout import Flags, Floats, Ints
from slaprp.solvers.bcp.node import Snapshot
from slaprp.solvers.bcp.pricing import Pricer
from slaprp.solvers.bcp.rows import (
    AT,
    LINK,
    ORDER,
    OWN,
    SKU,
    VISIT,
    ZERO,
    Duals,
    MasterSolution,
    placement_entries,
    route_entries,
)
from slaprp.solvers.run import SolverRun

SPARE_ROUTES = 15  # kept for each order beside the basis; more save pricing, and slow the LP
# A super column's cost in the LP: a low one keeps the duals small, a high one keeps it unused.
FIRST_SUPER_COST, SUPER_COST_GROWTH, MAX_SUPER_COST = 100, 10, 1e8


class Master:
    """`centre` is the stability centre of dual smoothing: the duals of the node's best bound. The
    master keeps it, because it must gain and lose entries with the rows."""

    def __init__(self, run: SolverRun, pricer: Pricer) -> None:
        self.problem = problem = run.problem
        self._lp, self._unit = LinearProgram(run.clock, run.tick), pricer.unit
        self._own_cuts = pricer.own_cuts
        self._orders, self._weights = len(problem.orders), problem.demand.weights
        self._convexity_row = problem.layout.size + len(problem.skus)
        self._fixed_rows = self._convexity_row + self._orders
        self._super_costs = FIRST_SUPER_COST * self._weights

    @property
    def iterations(self) -> int:
        """Of the simplex method, in all solves so far."""
        return self._lp.iterations

    def load(self, snapshot: Snapshot, domain: Flags) -> None:
        routes, lengths, self.rows, given, basis, self.centre = snapshot
        self.placements: Ints = np.argwhere(domain).copy() if given is None else given
        room, ones = self.problem.room, np.ones(self._fixed_rows - len(self.problem.room))
        self._lp.reset(
            np.concatenate([np.full(len(room), -np.inf), ones, self._lower(self.rows)]),
            np.concatenate([room, ones, np.full(len(self.rows), np.inf)]),
        )
        orders, placements = np.arange(self._orders), np.arange(len(self.placements))
        entries = [
            _ones(orders, self._convexity_row + orders),
            _ones(self._orders + placements, self.placements[:, 1]),
            _ones(self._orders + placements, len(room) + self.placements[:, 0]),
            self._assignment_entries(self.rows) + np.array([0, self._fixed_rows, 0]),
        ]
        costs = np.concatenate([self._super_costs, np.zeros(len(placements))])
        self._lp.add_columns(costs, np.concatenate(entries))
        self.routes, self._lengths = routes[:0], lengths[:0]
        self._closed = np.zeros(len(costs), np.bool_)
        self.add_routes(routes, lengths)
        if basis is not None:
            self._lp.set_basis(basis)

    def snapshot(self) -> Snapshot:
        basis = self._lp.get_basis()
        return Snapshot(self.routes, self._lengths, self.rows, self.placements, basis, self.centre)

    def add_routes(self, routes: Ints, lengths: Floats) -> None:
        coupling = self._route_entries(routes, lengths, self.rows)
        coupling[:, 1] += self._fixed_rows
        entries = [_ones(np.arange(len(routes)), self._convexity_row + routes[:, ORDER]), coupling]
        costs = lengths * self._weights[routes[:, ORDER]] / self._unit
        self._lp.add_columns(costs, np.concatenate(entries))
        self.routes = np.concatenate([self.routes, routes])
        self._lengths = np.concatenate([self._lengths, lengths])
        self._closed = np.concatenate([self._closed, np.zeros(len(routes), np.bool_)])

    def add_rows(self, rows: Ints) -> None:
        routes = self._route_entries(self.routes, self._lengths, rows)
        routes[:, 0] += self._orders + len(self.placements)
        entries = np.concatenate([self._assignment_entries(rows), routes])
        self._lp.add_rows(self._lower(rows), np.full(len(rows), np.inf), entries)
        self.rows = np.concatenate([self.rows, rows])
        if self.centre:
            duals = np.append(self.centre.rows, np.zeros(len(rows)))
            self.centre = self.centre._replace(rows=duals)

    def close(self, domain: Flags, routes: Flags) -> None:
        """Fix to zero the placements outside `domain`, and the marked `routes`."""
        closed = np.concatenate([self._closed[: self._orders], ~domain[*self.placements.T], routes])
        self._lp.set_upper(np.flatnonzero(closed & ~self._closed), 0)
        self._closed |= closed

    def raise_super_costs(self) -> bool:
        """Raise the super columns' costs. Returns False if they are as high as HiGHS can take."""
        if affordable := self._super_costs.max() < MAX_SUPER_COST:
            self._super_costs = SUPER_COST_GROWTH * self._super_costs
            self._lp.set_first_costs(self._super_costs)
        return bool(affordable)

    def solve(self) -> MasterSolution:
        value, columns, duals = self._lp.solve(), self._lp.column_values(), self._lp.duals()
        first_route, size = self._orders + len(self.placements), len(self.problem.room)
        shares = np.zeros((len(self.problem.skus), size))
        shares[*self.placements.T] = columns[self._orders : first_route]
        used = np.flatnonzero(columns[first_route:] > ZERO)
        capacity, rows = -duals[:size], duals[self._fixed_rows :]
        return MasterSolution(
            self.problem.constant + value * self._unit,
            shares,
            self.routes[used],
            self._lengths[used],
            columns[first_route:][used],
            bool(columns[: self._orders].max() > 1e-7),
            Duals(
                self._unit * capacity * (capacity > ZERO),
                self._unit * duals[self._convexity_row : self._fixed_rows],
                self._unit * rows * (rows > ZERO),
            ),
        )

    def reduced_costs(self, routes: Ints, lengths: Floats, duals: Duals) -> Floats:
        entries = self._route_entries(routes, lengths, self.rows)
        route, row = entries[:, :2].astype(np.int64, copy=False).T
        collected = np.bincount(route, entries[:, 2] * duals.rows[row], len(routes))
        orders = routes[:, ORDER]
        return lengths * self._weights[orders] - collected - duals.orders[orders]

    def drop_unused(self, duals: Duals, cuts: bool) -> None:
        """Shrink the master without changing its optimum. Closed columns, routes of high reduced
        cost and empty rows are dropped, and with `cuts` the slack cuts too."""
        basic_columns, basic_rows = self._lp.basic()
        basic_rows = basic_rows[self._fixed_rows :]
        first_route = self._orders + len(self.placements)
        columns = self._closed.copy()
        costs = self.reduced_costs(self.routes, self._lengths, duals)
        costs[(columns | basic_columns)[first_route:]] = np.inf
        columns[first_route + np.argsort(costs)[SPARE_ROUTES * self._orders :]] = True
        columns &= ~basic_columns
        kinds = self.rows[:, SKU]
        rows = basic_rows & ((kinds >= 0) | (kinds == OWN)) & cuts
        # A link is empty once none of its order's SKUs can be stored at its location.
        live = ~self._closed[self._orders : first_route]
        idle = kinds >= LINK
        idle[self._placement_entries(self.placements[live], self.rows)[:, 1]] = False
        rows |= basic_rows & idle

        self._lp.delete_columns(np.flatnonzero(columns))
        self._lp.delete_rows(self._fixed_rows + np.flatnonzero(rows))
        self.placements = self.placements[~columns[self._orders : first_route]]
        self.rows, kept = self.rows[~rows], ~columns[first_route:]
        self.routes, self._lengths = self.routes[kept], self._lengths[kept]
        self._closed = self._closed[~columns]
        if self.centre:
            self.centre = self.centre._replace(rows=self.centre.rows[~rows])

    def _lower(self, rows: Ints) -> Floats:
        visits = 1.0 * (rows[:, SKU] == VISIT)
        return visits + self._own_cuts.lower(rows) if self._own_cuts else visits

    def _route_entries(self, routes: Ints, lengths: Floats, rows: Ints) -> Any:
        entries = route_entries(routes, rows, self._orders)
        if self._own_cuts:
            return np.concatenate([entries, self._own_cuts.route_entries(routes, lengths, rows)])
        return entries

    def _placement_entries(self, placements: Ints, rows: Ints) -> Ints:
        return placement_entries(placements, rows, self.problem.demand, len(self.problem.room))

    def _assignment_entries(self, rows: Ints) -> Any:
        """The entries of the super columns, which pick everywhere, and of the placements."""
        supers = _ones(rows[:, ORDER], np.arange(len(rows)))
        links = rows[:, SKU] == LINK
        supers[links, 2] = self.problem.room[rows[links, AT]]
        shift = np.array([self._orders, 0, 0])
        entries: list[Any] = [
            supers[rows[:, SKU] != OWN],
            self._placement_entries(self.placements, rows) + shift,
        ]
        if own := self._own_cuts:
            entries += own.super_entries(rows), own.placement_entries(self.placements, rows) + shift
        return np.concatenate(entries)


def _ones(columns: Ints, rows: Ints) -> Ints:
    return np.stack([columns, rows, np.ones_like(rows)], axis=1)
