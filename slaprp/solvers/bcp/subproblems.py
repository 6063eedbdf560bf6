"""From the master's duals to each order's pricing problem, and from its solutions to routes."""

from typing import NamedTuple

import numpy as np

from slaprp.kernels import inlined, kernel, out_of_time, subroutine
from slaprp.layout import Flags, Floats, Ints
from slaprp.routing.data import RoutingData
from slaprp.routing.lengths.measure import route_length, sort_stops
from slaprp.routing.pricing_walks.graph import NO_ARC, RouteGraph
from slaprp.solvers.bcp.completion import Subproblem, bounds_through
from slaprp.solvers.bcp.labeling import cheapest_routes
from slaprp.solvers.bcp.picks import PickRange
from slaprp.solvers.bcp.rows import AT, LINK, ORDER, SET, SKU, Duals, by_order, holds
from slaprp.solvers.problem import Demand

ARCS_BETWEEN_POLLS = 1_000_000  # times the width; reading the clock costs as much as a small order


class PricingInput(NamedTuple):
    """All that the orders' subproblems are made from."""

    graph: RouteGraph
    demand: Demand
    picks: PickRange
    rows: Ints
    duals: Duals


class OrderResults(NamedTuple):
    """What label setting has found for each order. An unused route has an infinite length."""

    routes: Ints
    lengths: Floats
    values: Floats  # a lower bound on the order's subproblem, times the order's weight
    exact: Flags  # whether a wider search could find no more


@subroutine
def _subproblem(inputs: PricingInput, order: int, order_rows: Ints) -> tuple[Subproblem, float]:
    """An order's pricing problem, and the duals that every route of the order collects. The pick of
    a SKU with only one location left is forced, and becomes a mandatory stop."""
    _, demand, picks, rows, duals = inputs
    size, forced = len(duals.capacity), picks.lower[order]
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
    cut_sets, cut_rows = np.empty((len(order_rows), size), np.bool_), np.empty_like(order_rows)
    for row in order_rows:
        dual = duals.rows[row] / demand.weights[order]
        if dual == 0:
            continue
        if rows[row, SKU] == LINK:
            pick_duals[rows[row, AT]] += dual
            forced_duals += dual * forced[rows[row, AT]]
            continue
        same = 0
        while same < cuts and not _has_same_set(rows, row, cut_rows[same]):
            same += 1
        if same < cuts:  # to a route, the cuts of several SKUs on one set are one cut
            cut_duals[same] += dual
            continue
        collected, reachable, last = False, 0, 0
        for location in range(size):
            is_inside = holds(rows, row, location) == 1
            collected |= is_inside & (forced[location] > 0)
            cut_sets[cuts, location] = is_inside & (max_picks[location] > 0)
            if cut_sets[cuts, location]:
                reachable, last = reachable + 1, location
        if collected:
            forced_duals += dual
        elif reachable == 1:
            stop_duals[last] += dual
        elif reachable:
            cut_duals[cuts], cut_rows[cuts] = dual, row
            cuts += 1
    subproblem = Subproblem(
        left, mandatory, max_picks, pick_duals, stop_duals, cut_sets[:cuts], cut_duals[:cuts]
    )
    return subproblem, forced_duals


@inlined
def _has_same_set(rows: Ints, row: int, other: int) -> bool:
    difference = 0
    for word in range(SET, rows.shape[1]):
        difference |= rows[row, word] ^ rows[other, word]
    return difference == 0


@kernel
def price_orders(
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
def add_detours(inputs: PricingInput, values: Floats, bounds: Floats) -> None:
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
