"""Try moving a stop, and make the move: each policy in its quickest way."""

import numpy as np

from slaprp.kernels import inlined, kernel
from slaprp.layout import Floats, Ints
from slaprp.routing.data import BY_BLOCK, BY_MOVES
from slaprp.routing.lengths.measure import sort_stops
from slaprp.routing.move_costs import rules, scratch, sequences, tours
from slaprp.routing.move_costs.routes import NONE, Routes, find, ranking_of
from slaprp.routing.router import Router

# In a small problem most routes are met again and again, and are then in the cache.
SMALL_PROBLEM = 2_000  # stops in all routes
MOST_MEASURED = 7  # stops of a tour there, in three or more blocks; each more takes twice as long
ALL = 1 << 62
RULE, TOUR, FROM_SCRATCH = range(3)  # the ways to keep routes


def track(router: Router, stops: Ints, start: Ints, lengths: Floats, weights: Floats) -> Routes:
    """The routes `stops[start[i]:start[i + 1]]`. Their kept lengths leave out the depot's walk."""
    method, ranking, sizes = (
        _method(router),
        ranking_of(router.layout, router.data),
        np.diff(start),
    )
    most_measured = _most_measured(router, sizes)
    extra = 2 + (method == TOUR)
    own_start = start + extra * np.arange(len(start))
    cached = scratch.CACHE_SIZE if method == FROM_SCRATCH else 0
    routes = Routes(
        rule=rules.RULES.index(router.policy) if method == RULE else None,
        tables=np.empty((2, own_start[-1], tours.STATES)) if method == TOUR else None,
        most_measured=most_measured if method == FROM_SCRATCH else None,
        routing=router.data,
        ranking=ranking,
        stops=np.empty(own_start[-1], np.int32),
        start=own_start,
        weights=weights,
        lengths=lengths - router.data.depot_walk,
        legs=np.zeros(len(sizes), np.int64),
        change=np.zeros(len(sizes)),
        sequences=np.empty(own_start[-1] if most_measured < ALL else 0, np.int32),
        candidate=np.empty(sizes.max(initial=0) + extra, np.int32),
        measured=np.empty(sizes.max(initial=0), np.int64),
        cache_key=np.zeros(cached, np.int64),
        cache_length=np.zeros(cached),
    )
    _fill(routes, stops, start)
    return routes


def effort(router: Router, sizes: Ints) -> Floats:
    """About how long it takes to try a move in routes of these sizes, a short one taking 1."""
    method = _method(router)
    if not router.layout.has_aisles:
        return 1 + np.minimum(2.0**sizes * sizes / 20, sizes**2)
    if router.data.kind == BY_BLOCK:
        return 2 + sizes / 2
    if method == FROM_SCRATCH:
        measuring = 30 * np.minimum(sizes, router.data.aisles) + sizes / 2
        return np.where(sizes > _most_measured(router, sizes), 1 + sizes / 5, measuring)
    return 1 + sizes / (100 if router.policy in ("return", "s_shape") else 5)


def _method(router: Router) -> int:
    in_one_block = router.data.blocks == 1 and router.data.kind == BY_MOVES
    if router.policy == "return" or (in_one_block and router.policy in rules.RULES):
        return RULE
    return TOUR if in_one_block and router.policy == "optimal" else FROM_SCRATCH


def _most_measured(router: Router, sizes: Ints) -> int:
    """Up to how many stops a route's changes are exact."""
    if router.policy != "optimal" or router.data.blocks < 2:
        return ALL
    if sizes.sum() > SMALL_PROBLEM:
        return 0
    return ALL if router.data.kind == BY_MOVES else MOST_MEASURED


@inlined
def try_move(routes: Routes, route: int, source: int, target: int) -> float:
    """What a route gains in length if one stop goes from rank `source` to rank `target`. For
    shortest tours in several blocks it can be an estimate; see `sequences`."""
    change = _change(
        routes, route, source, target, routes.rule, routes.tables, routes.most_measured
    )
    routes.change[route] = change
    return change


@inlined
def make_move(routes: Routes, route: int, source: int, target: int) -> None:
    """Make the move that was tried last on this route."""
    stops = routes.stops
    at, below = find(routes, route, source, target)
    routes.lengths[route] += routes.change[route]
    routes.legs[route] += rules.legs_change(routes, at, below, target)
    while at < below:
        stops[np.uint64(at)], at = stops[np.uint64(at + 1)], at + 1
    while at > below + 1:
        stops[np.uint64(at)], at = stops[np.uint64(at - 1)], at - 1
    stops[at] = target
    _update(routes, route, source, target, routes.tables, routes.most_measured)


@inlined
def _change(
    routes: Routes,
    route: int,
    source: int,
    target: int,
    rule: int | None,
    tables: Floats | None,
    most_measured: int | None,
) -> float:
    """numba leaves out the code for an argument that is None, but not that for such a field."""
    at, below = find(routes, route, source, target)
    if rule is not None:
        return rules.rule_change(routes, route, at, below, target)
    if tables is not None:
        return tours.tour_change(routes, tables, route, at, below, target)
    if most_measured is not None:
        if _size(routes, route) > most_measured:
            return sequences.estimated_change(routes, route, source, target)
        return scratch.measured_change(routes, route, at, target)
    return np.nan


@inlined
def _update(
    routes: Routes,
    route: int,
    source: int,
    target: int,
    tables: Floats | None,
    most_measured: int | None,
) -> None:
    """What a route keeps beside its stops, after a move. At first, `source` is `NONE`."""
    if tables is not None:
        tours.keep_states(routes, tables, route)
    if most_measured is not None and _size(routes, route) > most_measured:
        if source == NONE:
            sequences.start_sequence(routes, route)
        else:
            sequences.move_in_sequence(routes, route, source, target)


@inlined
def _size(routes: Routes, route: int) -> int:
    return routes.start[route + 1] - routes.start[route] - 2


@kernel(allocates=False)
def _fill(routes: Routes, stops: Ints, start: Ints) -> None:
    ranking = routes.ranking
    for route in range(len(start) - 1):
        own = routes.stops[routes.start[route] : routes.start[route + 1]]
        own[0], own[-2], own[-1] = 0, ranking.rank[-1], len(ranking.leg) - 1
        for n in range(start[route + 1] - start[route]):
            own[n + 1] = ranking.rank[stops[start[route] + n]]
        sort_stops(own)
        for n in range(1, len(own) - 1):
            routes.legs[route] += ranking.leg[own[n]] != ranking.leg[own[n - 1]]
        _update(routes, route, NONE, NONE, routes.tables, routes.most_measured)
