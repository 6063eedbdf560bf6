"""Pricing: new routes for all orders, and the Lagrangian bound that the same duals give.

That bound needs only that the duals are not negative. It holds whatever the master's columns, super
columns or numerical errors, so it is the only bound that the tree uses.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from slaprp.kernels import inlined, kernel, out_of_time, subroutine
from slaprp.layout import Flags, Floats, Ints
from slaprp.routing.data import RoutingData
from slaprp.routing.lengths.measure import route_length, sort_stops
from slaprp.routing.pricing_walks.graph import NO_ARC, RouteGraph, sweep_graph, tour_graph
from slaprp.solvers.bcp.completion import Subproblem, bounds_through
from slaprp.solvers.bcp.labeling import cheapest_routes
from slaprp.solvers.bcp.master import Duals, Master
from slaprp.solvers.bcp.node import Node, PickRange
from slaprp.solvers.bcp.rows import LINK, NO_PICK, ORDER, SET, SKU, VISIT, by_order
from slaprp.solvers.problem import Demand
from slaprp.solvers.run import SolverRun

ROUTES_PER_ORDER = 5  # from one pricing; more need fewer iterations, and make each LP larger
WIDTHS = (48, 512, 8_192, 131_072)  # labels on a level; the last is what memory allows
ARCS_BETWEEN_POLLS = 1_000_000  # times the width; reading the clock costs as much as a small order


class PricingInput(NamedTuple):
    """All that the orders' subproblems are made from."""

    graph: RouteGraph
    demand: Demand
    picks: PickRange
    rows: Ints
    sets: Flags
    duals: Duals


class OrderResults(NamedTuple):
    """What label setting has found for each order. An unused route has an infinite length."""

    routes: Ints
    lengths: Floats
    values: Floats  # a lower bound on the order's subproblem, times the order's weight
    exact: Flags  # whether a wider search could find no more


class PricingResult(NamedTuple):
    inputs: PricingInput
    routes: Ints  # those of negative reduced cost
    lengths: Floats
    bound: float  # a constant, plus all `order_values`, plus each SKU's lowest price
    order_values: Floats  # as `OrderResults.values`
    prices: Floats  # by SKU and location: what the duals charge for this placement


class Pricer:
    """`on_bound` is called whenever pricing has raised a node's bound."""

    def __init__(
        self, run: SolverRun, master: Master, pricing: str, on_bound: Callable[[], None]
    ) -> None:
        self._run, self._master, self._on_bound = run, master, on_bound
        problem, layout = run.problem, run.problem.layout
        # The shortest tour in several blocks has too many states for the acyclic graph to pay.
        if problem.policy == "optimal" and (pricing == "elementary" or layout.blocks != 1):
            self._graph = tour_graph(layout.distances)
        else:
            self._graph = sweep_graph(problem.router, run.tick)

    def price(
        self, node: Node, picks: PickRange, rows: Ints, duals: Duals, widths: Sequence[int] = ()
    ) -> PricingResult:
        """Price every order, and raise the node's bound to the Lagrangian bound of `duals`. Label
        setting gets the next of the `widths` only if it has found no route at all."""
        problem, master = self._run.problem, self._master
        count, sets = len(problem.orders), master.sets.members
        inputs = PricingInput(self._graph, problem.demand, picks, rows, sets, duals)
        routes, lengths, values, exact = results = OrderResults(
            routes=np.full((count, ROUTES_PER_ORDER, 1 + problem.max_picks), NO_PICK),
            lengths=np.full((count, ROUTES_PER_ORDER), np.inf),
            values=np.full(count, -np.inf),
            exact=np.zeros(count, np.bool_),
        )
        for width in widths or WIDTHS:
            _price(inputs, problem.router.data, master.tolerance, width, results)
            self._run.tick()
            if (new := np.isfinite(lengths)).any() or exact.all():
                break
        prices = master.placement_prices(rows, duals)
        prices[~node.domain] = np.inf
        constant = duals.rows @ (rows[:, SKU] == VISIT) - duals.capacity @ problem.room
        bound = float(problem.constant + constant + values.sum() + prices.min(axis=1).sum())
        if bound > node.bound:
            node.bound = bound
            self._on_bound()
        return PricingResult(inputs, routes[new], lengths[new], bound, values, prices)

    def fix_by_reduced_cost(self, node: Node, priced: PricingResult) -> None:
        """Remove from the node's domain each placement that lifts the bound above the cutoff."""
        if not np.isfinite(priced.bound):
            return
        bounds = priced.bound + priced.prices - priced.prices.min(axis=1, keepdims=True)
        _add_detours(priced.inputs, priced.order_values, bounds)
        self._run.tick()
        # A SKU with one location left causes no detour, because every route picks it already.
        is_settled = node.domain.sum(axis=1, keepdims=True) == 1
        node.domain = node.domain & ((bounds <= self._run.cutoff) | is_settled)


@subroutine
def _subproblem(inputs: PricingInput, order: int, order_rows: Ints) -> tuple[Subproblem, float]:
    """An order's pricing problem, and the duals that every route of the order collects. The pick of
    a SKU with only one location left is forced, and becomes a mandatory stop."""
    _, demand, picks, rows, sets, duals = inputs
    size, forced = sets.shape[1], picks.lower[order]
    mandatory, max_picks = np.empty(size, np.bool_), np.empty(size, np.int64)
    left = demand.sku_start[order + 1] - demand.sku_start[order]
    for location in range(size):
        mandatory[location] = forced[location] > 0
        max_picks[location] = picks.upper[order, location] - forced[location]
        left -= forced[location]
    for location in demand.fixed_stops[demand.fixed_start[order] : demand.fixed_start[order + 1]]:
        mandatory[location] = True
    pick_duals, stop_duals, forced_duals = np.zeros(size), np.zeros(size), 0.0
    cut_duals, cuts = np.empty(len(order_rows)), 0
    cut_sets = np.empty((len(order_rows), size), np.bool_)
    for row in order_rows:
        set_number, dual = rows[row, SET], duals.rows[row] / demand.weights[order]
        if dual == 0:
            continue
        if rows[row, SKU] == LINK:
            pick_duals[set_number] += dual
            forced_duals += dual * forced[set_number]
            continue
        collected, reachable, last = False, 0, 0
        for location in range(size):
            collected |= sets[set_number, location] and forced[location] > 0
            cut_sets[cuts, location] = sets[set_number, location] and max_picks[location] > 0
            if cut_sets[cuts, location]:
                reachable, last = reachable + 1, location
        if collected:
            forced_duals += dual
        elif reachable == 1:
            stop_duals[last] += dual
        elif reachable:
            cut_duals[cuts] = dual
            cuts += 1
    subproblem = Subproblem(
        left, mandatory, max_picks, pick_duals, stop_duals, cut_sets[:cuts], cut_duals[:cuts]
    )
    return subproblem, forced_duals


@kernel
def _price(
    inputs: PricingInput, routing: RoutingData, tolerance: float, width: int, results: OrderResults
) -> None:
    """Price each order whose result is not yet `exact`, until the clock expires."""
    demand, duals = inputs.demand, inputs.duals
    positions, start = by_order(inputs.rows, len(results.values))
    for order in range(len(results.values)):
        if _is_time_up(inputs.graph, order, width):
            return
        if results.exact[order]:
            continue
        order_rows, weight = positions[start[order] : start[order + 1]], demand.weights[order]
        subproblem, forced_duals = _subproblem(inputs, order, order_rows)
        threshold = (duals.orders[order] - tolerance) / weight + forced_duals
        chosen = np.empty((results.routes.shape[1], subproblem.picks), np.int64)
        count, value, results.exact[order] = cheapest_routes(
            inputs.graph, subproblem, threshold, width, chosen
        )
        results.values[order] = weight * (value - forced_duals) if value > -NO_ARC else -np.inf
        for route in range(count):
            stops = _write_route(inputs, order, chosen[route], results.routes[order, route])
            results.lengths[order, route] = route_length(routing, stops)


@inlined
def _is_time_up(graph: RouteGraph, order: int, width: int) -> bool:
    every = max(1, ARCS_BETWEEN_POLLS // (graph.arc.size * width))
    return order % every == every - 1 and out_of_time()


@subroutine
def _write_route(inputs: PricingInput, order: int, chosen: Ints, route: Ints) -> Ints:
    """Fill `route` with the `chosen` picks and the forced ones. Returns the route's sorted stops,
    which include the locations of fixed SKUs."""
    demand, forced = inputs.demand, inputs.picks.lower[order]
    size = demand.sku_start[order + 1] - demand.sku_start[order]
    fixed = demand.fixed_stops[demand.fixed_start[order] : demand.fixed_start[order + 1]]
    stops, made = np.empty(size + len(fixed), np.int64), 0
    for location in chosen:
        stops[made], made = location, made + 1
    for location in range(len(forced)):
        for _ in range(forced[location]):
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
def _add_detours(inputs: PricingInput, values: Floats, bounds: Floats) -> None:
    """Add to each placement's bound how much the `values` of the SKU's orders rise if they must
    pick at that location."""
    demand = inputs.demand
    positions, start = by_order(inputs.rows, len(values))
    for order in range(len(values)):
        if _is_time_up(inputs.graph, order, 1):
            return
        order_rows = positions[start[order] : start[order + 1]]
        subproblem, forced_duals = _subproblem(inputs, order, order_rows)
        for location, value in enumerate(bounds_through(inputs.graph, subproblem)):
            detour = max(0.0, demand.weights[order] * (value - forced_duals) - values[order])
            for sku in demand.skus[demand.sku_start[order] : demand.sku_start[order + 1]]:
                bounds[sku, location] += detour
