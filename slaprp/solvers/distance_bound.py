"""A quick lower bound for many orders, from the locations' distances to the depot.

A route is at least as long as the round trip to each of its stops, and so as any weighted mean of
those round trips. Give each order line a *share* of its order. A SKU's *load* is the sum of its
lines' shares, and no plan does better than to give the highest loads the nearest slots. The shares
are chosen to make that sum large. `docs/algorithms.md` has the formula.
"""

import numpy as np

from slaprp.layout import Floats
from slaprp.routing.lengths.measure import route_lengths
from slaprp.solvers.problem import Problem
from slaprp.solvers.run import SolverRun

ITERATIONS = 200  # five times as many gain less than 0.1%
FIRST_STEP, LAST_STEP = 2.0, 0.006  # in the shares' logarithms, for the spread of the round trips
TIME_SHARE = 0.03  # of the time left, at most; only thousands of orders need that long
MAX_PAIRED = 300  # locations; with more, measuring all pairs of them takes too long


def raise_by_distances(run: SolverRun) -> None:
    """Raise the run's bound, unless it writes a proof, which has no rule for this bound."""
    if run.problem.orders and run.problem.router.is_monotone and not (run.proof or run.proved):
        with run.timed("bound"), run.clock.shortened(TIME_SHARE):
            bound = distance_bound(run)
        run.raise_bound(bound)


def distance_bound(run: SolverRun) -> float:
    """The best bound of an exponentiated gradient ascent on the shares."""
    problem, demand = run.problem, run.problem.demand
    slots = np.sort(np.repeat(problem.round_trips, problem.room))[: len(problem.skus)]
    orders = np.arange(len(problem.orders))
    line_order = np.repeat(orders, np.diff(demand.sku_start))
    lines = len(line_order)
    detours = least_detours(problem)[np.arange(lines) - demand.sku_start[line_order]]
    # An order's fixed stops act as one more line, whose length is that of the route through them.
    fixed = route_lengths(problem.router.data, demand.fixed_stops, demand.fixed_start)
    owner = np.append(line_order, orders)
    lengths, weights = np.append(np.zeros(lines), fixed), demand.weights[owner]
    has_fixed = np.sign(np.diff(demand.fixed_start))
    shares: Floats = np.append(1 / problem.turnover[demand.skus], has_fixed).astype(np.float64)
    spread, best = max(np.ptp(slots), 0.1 * slots[-1], 1e-300), 0.0
    for step in np.geomspace(FIRST_STEP, LAST_STEP, ITERATIONS):
        shares /= np.bincount(owner, shares)[owner]
        loads, trips = np.bincount(demand.skus, (shares * weights)[:lines]), np.empty(len(slots))
        trips[np.argsort(-loads)] = slots
        # Within an order, the highest share gets the least detour.
        lengths[np.lexsort((-shares[:lines], line_order))] = detours
        lengths[:lines] += trips[demand.skus]
        means = np.bincount(owner, shares * lengths)
        best = max(best, float(means @ demand.weights))
        if run.clock.expired:
            break
        shares *= np.exp(np.clip(step * (lengths - means[owner]) / spread, -1, 1))
    return problem.constant + best


def least_detours(problem: Problem) -> Floats:
    """A line's *detour* is the length of its route less the round trip to its own location. Entry
    `k` is a lower bound on the `k`-th smallest detour of an order's free SKUs, counted from 0.

    The SKUs cannot all lie at the route's furthest location, and the route is at least as long as
    the route to that location and any one other.
    """
    usable, count = np.flatnonzero(problem.room), problem.max_picks
    if len(usable) > MAX_PAIRED:
        return np.zeros(count)
    trips, room = problem.round_trips[usable], np.minimum(problem.room[usable], count)
    pairs = np.stack(np.meshgrid(usable, usable, indexing="ij"), axis=-1).ravel()
    lengths = route_lengths(problem.router.data, pairs, np.arange(0, len(pairs) + 1, 2))
    # By the furthest location and another one, which can be no further.
    detours = np.where(trips <= trips[:, None], lengths.reshape(len(trips), -1) - trips, np.inf)
    by_slot = np.sort(np.repeat(detours, room, axis=1), axis=1)[:, :count]
    return np.maximum(by_slot.min(axis=0), 0)
