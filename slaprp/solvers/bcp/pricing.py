"""Pricing: new routes for all orders, and the Lagrangian bound of the same duals.

The bound rests on the duals' signs alone. It holds whatever the state of the master, its super
columns or its numerical errors, so it is the only bound that the tree uses.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from slaprp.kernels import inlined, kernel, out_of_time, subroutine
from slaprp.layout import Flags, Floats, Ints
from slaprp.routing.data import RoutingData
from slaprp.routing.lengths.measure import route_length, sort_stops
from slaprp.routing.pricing_walks.graph import NO_ARC, RouteGraph, sweep_graph, tour_graph
from slaprp.solvers.bcp.completion import Subproblem, bounds_through
from slaprp.solvers.bcp.domain import PickRange
from slaprp.solvers.bcp.labeling import cheapest_routes
from slaprp.solvers.bcp.master import Duals, Master
from slaprp.solvers.bcp.rows import LINK, NO_PICK, ORDER, SET, SKU, VISIT, by_order, place_prices
from slaprp.solvers.problem import Demand
from slaprp.solvers.run import SolverRun

ROUTES_PER_ORDER = 5  # in a round; more take fewer rounds, and make each LP larger
WIDTHS = (48, 512, 8_192, 131_072)  # labels on a level; the last is what memory allows
ARCS_BETWEEN_POLLS = 1_000_000  # times labels; a look at the clock costs as much as a small order


class Round(NamedTuple):
    """All that the orders' subproblems are made from."""

    graph: RouteGraph
    demand: Demand
    picks: PickRange
    rows: Ints
    sets: Flags
    duals: Duals


class Found(NamedTuple):
    """By order. A route that was not found has an infinite length."""

    routes: Ints
    lengths: Floats
    values: Floats  # a lower bound on its subproblem
    exact: Flags  # whether a wider search could find no more


class Priced(NamedTuple):
    """`bound` is the sum of `by_order`, the least of each SKU's `prices`, and a constant."""

    routes: Ints
    lengths: Floats
    bound: float
    rows: Ints
    duals: Duals
    by_order: Floats
    prices: Floats


def route_graph(run: SolverRun, pricing: str) -> RouteGraph:
    problem, layout = run.problem, run.problem.layout
    # The shortest tour in several blocks has too many states for the acyclic graph to pay.
    few_states = layout.blocks == 1
    if problem.policy == "optimal" and (pricing == "elementary" or not few_states):
        return tour_graph(layout.distances)
    return sweep_graph(problem.router, run.tick)


class Pricer:
    def __init__(self, run: SolverRun, master: Master, pricing: str) -> None:
        self._run, self._master, self._problem = run, master, run.problem
        self._graph = route_graph(run, pricing)

    def price(
        self, rows: Ints, duals: Duals, domain: Flags, picks: PickRange, widths: Sequence[int] = ()
    ) -> Priced:
        """Narrow searches come first; orders are searched wider only while no route is found."""
        problem, master = self._problem, self._master
        count, sets = len(problem.orders), master.sets.members
        priced_round = Round(self._graph, problem.demand, picks, rows, sets, duals)
        routes, lengths, values, exact = found = Found(
            routes=np.full((count, ROUTES_PER_ORDER, 1 + problem.most_picks), NO_PICK),
            lengths=np.full((count, ROUTES_PER_ORDER), np.inf),
            values=np.full(count, -np.inf),
            exact=np.zeros(count, np.bool_),
        )
        for width in widths or WIDTHS:
            _price(priced_round, problem.router.data, master.tolerance, width, found)
            self._run.tick()
            if (new := np.isfinite(lengths)).any() or exact.all():
                break
        prices = place_prices(rows, duals.rows, sets, problem.demand) + duals.capacity
        prices[~domain] = np.inf
        constant = duals.rows @ (rows[:, SKU] == VISIT) - duals.capacity @ problem.room
        bound = problem.constant + constant + values.sum() + prices.min(axis=1).sum()
        return Priced(routes[new], lengths[new], float(bound), rows, duals, values, prices)

    def narrow(self, priced: Priced, domain: Flags, picks: PickRange) -> Flags:
        """The domain without the places that would lift the bound of `priced` above the cutoff."""
        if not np.isfinite(priced.bound):
            return domain
        demand = self._problem.demand
        bounds = priced.bound + priced.prices - priced.prices.min(axis=1, keepdims=True)
        sets = self._master.sets.members
        priced_round = Round(self._graph, demand, picks, priced.rows, sets, priced.duals)
        _add_detours(priced_round, priced.by_order, bounds)
        self._run.tick()
        # The pick of a SKU that has one place left is no detour: routes make it already.
        return domain & ((bounds <= self._run.cutoff) | (domain.sum(axis=1, keepdims=True) == 1))


@subroutine
def _subproblem(priced_round: Round, order: int, own: Ints) -> tuple[Subproblem, float]:
    """An order's pricing problem under its `own` rows, and the duals of the picks it must make."""
    _, demand, picks, rows, sets, duals = priced_round
    size, least = sets.shape[1], picks.least[order]
    mandatory, most_picks = np.empty(size, np.bool_), np.empty(size, np.int64)
    left = demand.sku_start[order + 1] - demand.sku_start[order]
    for location in range(size):
        mandatory[location] = least[location] > 0
        most_picks[location] = picks.most[order, location] - least[location]
        left -= least[location]
    for location in demand.fixed_stops[demand.fixed_start[order] : demand.fixed_start[order + 1]]:
        mandatory[location] = True
    pick_duals, stop_duals, certain = np.zeros(size), np.zeros(size), 0.0
    cut_sets, cut_duals, cuts = np.empty((len(own), size), np.bool_), np.empty(len(own)), 0
    for row in own:
        members, dual = rows[row, SET], duals.rows[row] / demand.weights[order]
        if dual == 0:
            continue
        if rows[row, SKU] == LINK:
            pick_duals[members] += dual
            certain += dual * least[members]
            continue
        collected, reachable, last = False, 0, 0
        for location in range(size):
            collected |= sets[members, location] and least[location] > 0
            cut_sets[cuts, location] = sets[members, location] and most_picks[location] > 0
            if cut_sets[cuts, location]:
                reachable, last = reachable + 1, location
        if collected:
            certain += dual
        elif reachable == 1:
            stop_duals[last] += dual
        elif reachable:
            cut_duals[cuts] = dual
            cuts += 1
    subproblem = Subproblem(
        left, mandatory, most_picks, pick_duals, stop_duals, cut_sets[:cuts], cut_duals[:cuts]
    )
    return subproblem, certain


@kernel
def _price(
    priced_round: Round, routing: RoutingData, tolerance: float, width: int, found: Found
) -> None:
    """Search again for each order that is not yet `exact`, until the clock runs out."""
    demand, duals = priced_round.demand, priced_round.duals
    positions, start = by_order(priced_round.rows, len(found.values))
    for order in range(len(found.values)):
        if _is_time_up(priced_round.graph, order, width):
            return
        if found.exact[order]:
            continue
        own, weight = positions[start[order] : start[order + 1]], demand.weights[order]
        subproblem, certain = _subproblem(priced_round, order, own)
        threshold = (duals.orders[order] - tolerance) / weight + certain
        chosen = np.empty((found.routes.shape[1], subproblem.picks), np.int64)
        count, value, found.exact[order] = cheapest_routes(
            priced_round.graph, subproblem, threshold, width, chosen
        )
        found.values[order] = weight * (value - certain) if value > -NO_ARC else -np.inf
        for route in range(count):
            stops = _complete(priced_round, order, chosen[route], found.routes[order, route])
            found.lengths[order, route] = route_length(routing, stops)


@inlined
def _is_time_up(graph: RouteGraph, order: int, width: int) -> bool:
    every = max(1, ARCS_BETWEEN_POLLS // (graph.arc.size * width))
    return order % every == every - 1 and out_of_time()


@subroutine
def _complete(priced_round: Round, order: int, chosen: Ints, route: Ints) -> Ints:
    """Write the `route` that makes the `chosen` picks and the certain ones. Returns its sorted
    stops, the fixed ones among them."""
    demand, least = priced_round.demand, priced_round.picks.least[order]
    size = demand.sku_start[order + 1] - demand.sku_start[order]
    fixed = demand.fixed_stops[demand.fixed_start[order] : demand.fixed_start[order + 1]]
    stops, made = np.empty(size + len(fixed), np.int64), 0
    for location in chosen:
        stops[made], made = location, made + 1
    for location in range(len(least)):
        for _ in range(least[location]):
            stops[made], made = location, made + 1
    sort_stops(stops[:size])
    route[ORDER] = order
    for n in range(size):
        route[1 + n] = stops[n]
    for n in range(len(fixed)):
        stops[size + n] = fixed[n]
    sort_stops(stops)
    return stops


@kernel
def _add_detours(priced_round: Round, values: Floats, bounds: Floats) -> None:
    """A SKU at a location makes each of its orders pick there, which may raise their values."""
    demand = priced_round.demand
    positions, start = by_order(priced_round.rows, len(values))
    for order in range(len(values)):
        if _is_time_up(priced_round.graph, order, 1):
            return
        own = positions[start[order] : start[order + 1]]
        subproblem, certain = _subproblem(priced_round, order, own)
        for location, value in enumerate(bounds_through(priced_round.graph, subproblem)):
            detour = max(0.0, demand.weights[order] * (value - certain) - values[order])
            for sku in demand.skus[demand.sku_start[order] : demand.sku_start[order + 1]]:
                bounds[sku, location] += detour
