"""What orders walk on any floor, however long they are and in however many bins their SKUs lie.

Most routes are found exactly in microseconds. The others get a good route at once, and a proof as
far as a set amount of work allows. Work is counted by formulas for seconds and never by a clock, so
the same orders always have the same lengths.
"""

import math
from typing import NamedTuple

import numpy as np

from slaprp.errors import UnsupportedError, counted
from slaprp.layout import Flags, Floats, Ints, Layout
from slaprp.routing.data import BY_MOVES, SHORTEST
from slaprp.routing.lengths.blocks import optimal_tour
from slaprp.routing.lengths.blocks.frontiers import swept_cross_aisles
from slaprp.routing.lengths.measure import route_lengths
from slaprp.routing.lengths.on_distances import deciding_stops, distances_among, tour_on_distances
from slaprp.routing.matrix_tours.proof import MAX_BRANCHINGS
from slaprp.routing.matrix_tours.quick import quick_tour
from slaprp.routing.matrix_tours.shortest import HELD_KARP_STOPS, MAX_STOPS
from slaprp.routing.router import Router
from slaprp.routing.scattered.choosing import choose_stops
from slaprp.routing.scattered.first_choice import best_options, nearest_options
from slaprp.routing.scattered.picks import Picks, spans
from slaprp.routing.scattered.proof import ChoiceProof

QUICK_SECONDS = 1e-4  # for the choices of one route; more leaves fewer to prove, and slows a search
PROOF_SECONDS = 2.0  # for all the proofs of one measurement
SHORT_SHARE = 0.05  # of those seconds, if they cannot prove all routes anyway
SEARCH_SHARE, SEARCH_MEASURES = 0.25, 4  # before the proofs: of the seconds, and for each choice
FEW_BRANCHINGS = 10  # in a proof for which time is limited; each takes about as long as the root
# For each choice in a route: how many routes a search measures, as a forecast and at most, and how
# many nodes the tree of `ChoiceProof` may have. The limits hold only if time is limited.
TYPICAL_MEASURES, MAX_MEASURES, MAX_NODES = 4, 2_000, 10
MAX_SECONDS = 0.05  # for the search in one route, unless the forecast is higher
MAX_COMBINATIONS, UNLIMITED = 1_000_000, 1 << 60  # without a limit: if a policy has no bounds; else
TYPICAL_NODES, NODE_SWEEPS, NODE_SECONDS = 2, 18, 2e-4  # the last is a node's time in Python


class Walks(NamedTuple):
    stops: Ints  # by line: the location that serves it
    lengths: Floats  # by route
    unproved: Flags  # by route: whether a shorter one may exist
    sequences: dict[int, list[int]]  # the walking order of each route that needed a tour's proof


def quick_walks(router: Router, picks: Picks) -> Walks:
    """Good routes, at a small effort for each. The router should be quick."""
    if not picks.has_choices:
        lengths = route_lengths(router.data, picks.options, picks.line_start)
        return Walks(picks.options.copy(), lengths, _are_long(router, picks), {})
    chosen = nearest_options(router.layout, picks)
    left = (QUICK_SECONDS / seconds_to_measure(router, np.diff(picks.line_start))).astype(np.int64)
    left = np.maximum(left, np.minimum(picks.choices, 1))
    lengths = choose_stops(router.data, picks, router.is_monotone, chosen, left)
    return Walks(chosen, lengths, (left < 0) | _are_long(router, picks), {})


def best_walks(router: Router, picks: Picks, seconds: float = PROOF_SECONDS) -> Walks:
    """The `quick_walks`, with about `seconds` of work to improve and prove them, easiest first."""
    walks = quick_walks(router, picks)
    _search_longer(router, picks, walks, SEARCH_SHARE * seconds)
    if not len(routes := np.flatnonzero(walks.unproved)):
        return walks
    forecast = seconds_to_prove(router, picks.take(routes))
    left = seconds if forecast[np.isfinite(forecast)].sum() <= seconds else SHORT_SHARE * seconds
    for needed, route in sorted(zip(forecast.tolist(), routes.tolist(), strict=True)):
        one = picks.take(np.array([route]))
        stops = walks.stops[picks.line_start[route] : picks.line_start[route + 1]]
        best = _Route(stops, walks.lengths[route], False, None, 0.0)
        if one.has_choices and _are_long(router, one)[0]:
            best = _chosen_by_insertion(router, one, best)
        if needed < left:
            best = _proved(router, one, best, is_limited=seconds < math.inf)
        stops[:], walks.lengths[route], walks.unproved[route] = (
            best.stops,
            best.length,
            not best.is_proved,
        )
        left -= best.seconds
        if best.sequence:
            walks.sequences[route] = best.sequence
    return walks


class Remeasuring:
    """The `quick_walks` of the same orders again and again, while their SKUs move."""

    def __init__(self, router: Router) -> None:
        self._router = router
        self._latest: tuple[Ints, Walks] | None = None

    def walks(self, picks: Picks) -> Walks:
        """Only the routes whose options have changed since the last call are measured."""
        if self._latest is None:
            walks = quick_walks(self._router, picks)
        else:
            (options, walks), start = self._latest, picks.option_start[picks.line_start[:-1]]
            changed = np.flatnonzero(np.logical_or.reduceat(options != picks.options, start))
            if len(changed):
                new, lines = (
                    quick_walks(self._router, picks.take(changed)),
                    spans(picks.line_start, changed)[0],
                )
                walks.stops[lines], walks.lengths[changed], walks.unproved[changed], _ = new
        self._latest = picks.options, walks
        return Walks(walks.stops.copy(), walks.lengths.copy(), walks.unproved.copy(), {})


def routes_of(router: Router, picks: Picks, walks: Walks) -> list[tuple[list[int], float]]:
    """For each route, its stops in walking order and its length."""
    stops = np.split(walks.stops, picks.line_start[1:-1])
    return [
        (walks.sequences.get(route) or router.sequence(stops[route].tolist()), length)
        for route, length in enumerate(walks.lengths.tolist())
    ]


def unproved_notice(count: int, tours: int) -> str:
    return (
        f"{count:,} of {counted(tours, 'tour')} could not be proved shortest, "
        "as there are too many stops or bins to choose from. The walking counts good tours "
        "instead, and may be a little too high."
    )


def seconds_to_measure(router: Router, sizes: Ints) -> Floats:
    """Roughly how long a quick router takes for routes of these numbers of stops."""
    routing, stops = router.data, np.minimum(sizes, router.max_deciding_stops)
    aisles, few = np.minimum(stops + 1, routing.aisles), np.minimum(stops, HELD_KARP_STOPS)
    held_karp = 500 + 3 * few * 2.0**few
    on_distances = np.where(stops > HELD_KARP_STOPS, 60.0 * stops**2, held_karp)
    if routing.kind == BY_MOVES:
        return 2e-9 * (200 + 10 * sizes + aisles * (30 * routing.blocks + len(routing.moves)))
    if routing.kind == SHORTEST and not router.uses_matrix_tours:
        sweep = 4.0 * aisles * routing.blocks * routing.frontiers.shape[-1]
        return 1e-9 * np.minimum(on_distances, 1_000 + 10 * sizes + sweep)
    return 1e-9 * np.where(router.uses_matrix_tours, on_distances, 300.0 + 80 * sizes)


def may_need_proofs(router: Router, sizes: Ints) -> Flags:
    """Whether routes of these sizes may get a good tour instead of the shortest."""
    is_long = np.minimum(sizes, router.max_deciding_stops) > HELD_KARP_STOPS
    return is_long & (router.data.is_quick and router.uses_matrix_tours)


def _are_long(router: Router, picks: Picks) -> Flags:
    """Which routes may, with some choice of options, get a good tour instead of the shortest."""
    routing, start = router.data, picks.option_start[picks.line_start]
    is_long = may_need_proofs(router, np.diff(picks.line_start))
    for route in np.flatnonzero(is_long).tolist():
        stops = deciding_stops(routing, np.sort(picks.options[start[route] : start[route + 1]]))
        is_long[route] = len(stops) > HELD_KARP_STOPS
        if is_long[route] and routing.kind == SHORTEST:
            needed = optimal_tour.needed_cross_aisles(routing, stops)
            is_long[route] = not optimal_tour.is_swept(routing, len(stops), len(needed))
    return is_long


def _search_longer(router: Router, picks: Picks, walks: Walks, seconds: float) -> None:
    """Improve the choices that are not proved. That ends the search in a route with few of them."""
    routes = np.flatnonzero(walks.unproved & (picks.choices > 0))
    routes = routes[~_are_long(router, picks.take(routes))]
    if len(routes) and seconds:
        some, lines = picks.take(routes), spans(picks.line_start, routes)[0]
        needed = float(some.choices @ seconds_to_measure(router, np.diff(some.line_start)))
        left = (min(SEARCH_MEASURES, seconds / needed) * some.choices).astype(np.int64)
        stops = walks.stops[lines]
        walks.lengths[routes] = choose_stops(router.data, some, router.is_monotone, stops, left)
        walks.stops[lines], walks.unproved[routes] = stops, left < 0


class _Route(NamedTuple):
    stops: Ints  # by line
    length: float
    is_proved: bool
    sequence: list[int] | None  # if it is not the quick router's
    seconds: float  # of work on its proof


def _chosen_by_insertion(router: Router, one: Picks, known: _Route) -> _Route:
    """For a tour that is too long to measure with each option: give each line the option that adds
    least to a tour through the stops of the lines without a choice."""
    locations = np.unique(one.options)
    between, rows = distances_among(router.data, locations), locations.searchsorted(one.options) + 1
    counts, first = np.diff(one.option_start), one.option_start[:-1]
    sure = np.unique(np.append(0, rows[first[counts == 1]]))
    tour = sure[quick_tour(between[np.ix_(sure, sure)].copy())[0]]
    added = between[tour[:-1]] + between[:, tour[1:]].T - between[tour[:-1], tour[1:], None]
    stops = best_options(one, added.min(axis=0)[rows])
    length = router.lengths([stops.tolist()])[0]
    return known._replace(stops=stops, length=length) if length < known.length else known


def _proved(router: Router, one: Picks, known: _Route, is_limited: bool) -> _Route:
    """The shortest route, or a good one if the proof takes too long."""
    choices, stops = int(one.choices[0]), known.stops.copy()
    if _has_automaton(router):
        proof = ChoiceProof(router, one, stops, known.length)
        is_proved = proof.search(MAX_NODES * choices if is_limited else math.inf)
        seconds = proof.nodes * _seconds_for_a_node(router, one)[0]
        return _Route(proof.solution, proof.objective, is_proved, None, seconds)
    is_long, each = _are_long(router, one)[0], _seconds_for_a_route(router, one)[0]
    exact, measures = router.exact if is_long else router, MAX_COMBINATIONS
    if is_limited:
        measures = min(
            MAX_MEASURES * choices, int(max(MAX_SECONDS / each, TYPICAL_MEASURES * choices))
        )
    elif router.is_monotone:
        measures = UNLIMITED
    left, sequence = np.array([measures]), None
    try:
        if choices:
            (length,) = choose_stops(exact.data, one, router.is_monotone, stops, left)
        if is_long and exact.uses_matrix_tours:
            branchings = FEW_BRANCHINGS if is_limited else MAX_BRANCHINGS
            sequence, length = tour_on_distances(exact.data, np.unique(stops), branchings)
            length += exact.data.depot_walk
        elif is_long:
            ((sequence, length),) = exact.routes([stops.tolist()])
    except UnsupportedError:  # too many tours are almost equally long
        return known._replace(seconds=FEW_BRANCHINGS * each)
    return _Route(stops, length, left[0] >= 0, sequence, (1 + measures - left[0]) * each)


def seconds_to_prove(router: Router, picks: Picks) -> Floats:
    """Roughly how long the proof of each route takes. It is infinite for one that is too long."""
    if _has_automaton(router):
        return TYPICAL_NODES * _seconds_for_a_node(router, picks)
    return _seconds_for_a_route(router, picks) * (1 + TYPICAL_MEASURES * picks.choices)


def _seconds_for_a_node(router: Router, picks: Picks) -> Floats:
    routing, entries = router.data, np.diff(picks.option_start[picks.line_start])
    sweep = 20 * entries + np.minimum(entries + 1, routing.aisles) * len(routing.moves)
    return NODE_SECONDS + 1e-9 * NODE_SWEEPS * sweep


def _seconds_for_a_route(router: Router, picks: Picks) -> Floats:
    """Roughly how long the exact router takes for one choice in each route."""
    sizes, layout = np.diff(picks.line_start), router.layout
    stops = np.minimum(sizes, router.max_deciding_stops)
    seconds = np.where(stops > MAX_STOPS, np.inf, 3e-3 + 4e-6 * stops**2.0)
    has_end = isinstance(layout, Layout) and layout.has_end
    if router.data.kind == SHORTEST and layout.blocks < swept_cross_aisles(has_end, False):
        seconds = 4e-8 * np.minimum(stops, router.data.aisles) * 6.0 ** (layout.blocks + has_end)
    return np.where(_are_long(router, picks), seconds, seconds_to_measure(router, sizes))


def _has_automaton(router: Router) -> bool:
    return len(router.data.moves) > 0 and router.is_monotone
