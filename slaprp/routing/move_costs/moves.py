"""Try moving one stop of a route, and make the move, by the quickest method for the policy."""

import numpy as np

from slaprp.kernels import inlined, kernel
from slaprp.layout import Floats, Ints
from slaprp.routing.data import BUILT_IN, BY_BLOCK, BY_MOVES, ON_MATRIX
from slaprp.routing.lengths.five_states import STATES
from slaprp.routing.lengths.measure import sort_stops
from slaprp.routing.move_costs import optimal_one_block, remeasuring, simple_policies
from slaprp.routing.move_costs.routes import (
    NONE,
    TrackedRoutes,
    find_positions,
    move_entry,
    ranking_of,
)
from slaprp.routing.router import Router

# In a small problem most routes are met again and again, and are then in the cache.
SMALL_PROBLEM = 2_000  # stops in all routes
MAX_EXACT_STOPS = 7  # for a small problem in three or more blocks; each stop doubles the time
MAX_MEASURED_STOPS = 30  # for a small problem on a matrix, where the time grows with the square
UNLIMITED = 1 << 62
SIMPLE_POLICY, OPTIMAL_ONE_BLOCK, REMEASURING = range(3)  # the module that computes a change


def track_routes(
    router: Router, stops: Ints, start: Ints, lengths: Floats, weights: Floats
) -> TrackedRoutes:
    """Prepare the routes `stops[start[i]:start[i + 1]]` for `try_move` and `make_move`."""
    method, sizes = _method(router), np.diff(start)
    max_exact_stops = _max_exact_stops(router, sizes)
    extra = 2 + (method == OPTIMAL_ONE_BLOCK)  # the sentinels, and perhaps the depot's crossing
    route_start = start + extra * np.arange(len(start))
    cached = remeasuring.CACHE_SIZE if method == REMEASURING else 0
    routes = TrackedRoutes(
        simple_policy=BUILT_IN.index(router.policy) if method == SIMPLE_POLICY else None,
        kept_states=np.empty((2, route_start[-1], STATES)) if method == OPTIMAL_ONE_BLOCK else None,
        max_exact_stops=max_exact_stops if method == REMEASURING else None,
        routing=router.data,
        ranking=ranking_of(router.layout, router.data),
        stops=np.empty(route_start[-1], np.int32),
        start=route_start,
        weights=weights,
        lengths=lengths - router.data.depot_walk,
        aisles_entered=np.zeros(len(sizes), np.int64),
        change=np.zeros(len(sizes)),
        sequences=np.empty(route_start[-1] if max_exact_stops < UNLIMITED else 0, np.int32),
        candidate=np.empty(sizes.max(initial=0) + extra, np.int32),
        candidate_keys=np.empty(sizes.max(initial=0), np.int64),
        cache_key=np.zeros(cached, np.int64),
        cache_length=np.zeros(cached),
    )
    _fill(routes, stops, start)
    return routes


def try_move_effort(router: Router, sizes: Ints) -> Floats:
    """Roughly how long `try_move` takes in routes of these sizes. The quickest move takes 1."""
    method = _method(router)
    if router.data.kind == BY_BLOCK:
        return 2 + sizes / 2
    if method == REMEASURING:
        measuring = 30 * np.minimum(sizes, router.data.aisles) + sizes / 2
        if router.data.kind == ON_MATRIX:
            measuring = 1 + np.minimum(2.0 ** np.minimum(sizes, 30) * sizes / 20, sizes**2)
        elif router.policy != "optimal" and router.data.kind != BY_MOVES:
            measuring = 8 + sizes / 1.5
        estimating = 1 + sizes / (2 if len(router.data.points) else 5)
        return np.where(sizes > _max_exact_stops(router, sizes), estimating, measuring)
    return 1 + sizes / (100 if router.policy in ("return", "s_shape") else 5)


def has_only_estimates(router: Router, sizes: Ints) -> bool:
    """Whether every change is an estimate, which does not depend on the route's known length."""
    return _max_exact_stops(router, sizes) == 0


def _method(router: Router) -> int:
    has_formula = router.policy == "return" or (
        router.data.blocks == 1 and router.policy in BUILT_IN
    )
    if has_formula and router.data.kind == BY_MOVES:
        return OPTIMAL_ONE_BLOCK if router.policy == "optimal" else SIMPLE_POLICY
    return REMEASURING


def _max_exact_stops(router: Router, sizes: Ints) -> int:
    """Up to how many stops a route's changes are exact."""
    if router.policy != "optimal" or _method(router) != REMEASURING:
        return UNLIMITED
    if sizes.sum() > SMALL_PROBLEM:
        return 0
    return {BY_MOVES: UNLIMITED, ON_MATRIX: MAX_MEASURED_STOPS}.get(
        router.data.kind, MAX_EXACT_STOPS
    )


@inlined
def try_move(routes: TrackedRoutes, route: int, source: int, target: int) -> float:
    """How much longer a route gets if one stop goes from the rank `source` to the rank `target`.
    For shortest tours outside one plain block this can be an estimate; see `remeasuring`."""
    policy, states, max_stops = routes.simple_policy, routes.kept_states, routes.max_exact_stops
    change = _length_change(routes, route, source, target, policy, states, max_stops)
    routes.change[route] = change
    return change


@inlined
def make_move(routes: TrackedRoutes, route: int, source: int, target: int) -> None:
    """Make the move that was tried last on this route."""
    at, below = find_positions(routes, route, source, target)
    routes.lengths[route] += routes.change[route]
    routes.aisles_entered[route] += simple_policies.aisles_change(routes, at, below, target)
    move_entry(routes.stops, at, below, target)
    _refresh(routes, route, source, target, routes.kept_states, routes.max_exact_stops)


@inlined
def _length_change(
    routes: TrackedRoutes,
    route: int,
    source: int,
    target: int,
    simple_policy: int | None,
    kept_states: Floats | None,
    max_exact_stops: int | None,
) -> float:
    """The fields come as arguments, since numba drops the code for an argument that is None."""
    at, below = find_positions(routes, route, source, target)
    if simple_policy is not None:
        return simple_policies.length_change(routes, route, at, below, target)
    if kept_states is not None:
        return optimal_one_block.tour_change(routes, kept_states, route, at, below, target)
    if max_exact_stops is not None:
        if _size(routes, route) > max_exact_stops:
            return remeasuring.estimated_change(routes, route, source, target)
        return remeasuring.measured_change(routes, route, at, target)
    return np.nan


@inlined
def _refresh(
    routes: TrackedRoutes,
    route: int,
    source: int,
    target: int,
    kept: Floats | None,
    max_stops: int | None,
) -> None:
    """Update what a route keeps beside its stops. For a new route, `source` is `NONE`."""
    if kept is not None:
        optimal_one_block.keep_states(routes, kept, route)
    if max_stops is not None and _size(routes, route) > max_stops:
        if source == NONE:
            remeasuring.start_sequence(routes, route)
        else:
            remeasuring.move_in_sequence(routes, route, source, target)


@inlined
def _size(routes: TrackedRoutes, route: int) -> int:
    return routes.start[route + 1] - routes.start[route] - 2


@kernel(allocates=False)
def _fill(routes: TrackedRoutes, stops: Ints, start: Ints) -> None:
    ranking = routes.ranking
    for route in range(len(start) - 1):
        ranks = routes.stops[routes.start[route] : routes.start[route + 1]]
        ranks[0], ranks[-2], ranks[-1] = 0, ranking.rank[-1], len(ranking.aisle) - 1
        for n in range(start[route + 1] - start[route]):
            ranks[n + 1] = ranking.rank[stops[start[route] + n]]
        sort_stops(ranks)
        for n in range(1, len(ranks) - 1):
            routes.aisles_entered[route] += ranking.aisle[ranks[n]] != ranking.aisle[ranks[n - 1]]
        _refresh(routes, route, NONE, NONE, routes.kept_states, routes.max_exact_stops)
