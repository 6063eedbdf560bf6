"""Separation of the strengthened linking (SL) inequalities. A cut's violation is the SKU's share of
the set, minus the weight of the order's routes that pick in the set."""

import numpy as np

from slaprp.kernels import kernel, subroutine
from slaprp.layout import Flags, Floats, Ints
from slaprp.solvers.bcp.rows import NO_PICK, ORDER, SET, SKU, ZERO, by_order, picks_in
from slaprp.solvers.problem import Demand


@kernel
def violations(
    cuts: Ints, sets: Flags, shares: Floats, routes: Ints, weights: Floats, orders: int
) -> Floats:
    positions, start = by_order(routes, orders)
    violation = np.zeros(len(cuts))
    for cut in range(len(cuts)):
        order, sku, set_number = cuts[cut, ORDER], cuts[cut, SKU], cuts[cut, SET]
        for location in range(sets.shape[1]):
            violation[cut] += shares[sku, location] * sets[set_number, location]
        if violation[cut] > ZERO:
            for route in positions[start[order] : start[order + 1]]:
                if picks_in(routes, route, sets, set_number):
                    violation[cut] -= weights[route]
    return violation


def single_location_violations(
    shares: Floats, routes: Ints, weights: Floats, demand: Demand
) -> Floats:
    """The violation of each SL-1 inequality, by order line and location."""
    picks = routes[:, 1:]
    # Picks are sorted, so this marks each route's first pick at a location.
    route, column = np.nonzero((picks != NO_PICK) & (np.diff(picks, prepend=NO_PICK) != 0))
    stops = np.zeros((len(demand.weights), shares.shape[1]))
    np.add.at(stops, (routes[route, ORDER], picks[route, column]), weights[route])
    return shares[demand.skus] - np.repeat(stops, np.diff(demand.sku_start), axis=0)


@kernel
def most_violated_cuts(
    shares: Floats, routes: Ints, weights: Floats, demand: Demand
) -> tuple[Floats, Flags]:
    """For each order line, the violation and the set of its most violated SL inequality."""
    positions, start = by_order(routes, len(demand.weights))
    violation = np.zeros(len(demand.skus))
    sets = np.zeros((len(demand.skus), shares.shape[1]), np.bool_)
    for order in range(len(demand.weights)):
        order_routes = positions[start[order] : start[order + 1]]
        stops, route_capacity = (
            np.zeros((shares.shape[1], len(order_routes)), np.bool_),
            np.empty(len(order_routes)),
        )
        for n, route in enumerate(order_routes):
            route_capacity[n] = weights[route]
            for location in routes[route, 1:]:
                if location != NO_PICK:
                    stops[location, n] = True
        for line in range(demand.sku_start[order], demand.sku_start[order + 1]):
            share = shares[demand.skus[line]].copy()
            violation[line] = _max_flow(share, route_capacity.copy(), stops, sets[line])
    return violation, sets


@subroutine
def _max_flow(share: Floats, route_capacity: Floats, stops: Flags, reached: Flags) -> float:
    """Send a SKU's share of each location to the routes that stop there, up to their weights.

    By max-flow min-cut, the share that cannot be sent is the largest violation, which is returned.
    Its set is left in `reached`: the locations that the last search for an augmenting path reached.
    """
    size, count = stops.shape
    flow, queue = np.zeros((size, count)), np.empty(size, np.int64)
    from_location, from_route = np.empty(count, np.int64), np.empty(size, np.int64)
    while True:
        head, tail, end = 0, 0, -1
        from_location[:] = -1
        for location in range(size):
            reached[location], from_route[location] = share[location] > ZERO, -1
            if reached[location]:
                queue[tail], tail = location, tail + 1
        while head < tail and end < 0:
            location, head = queue[head], head + 1
            for route in range(count):
                if stops[location, route] and from_location[route] < 0:
                    from_location[route] = location
                    if route_capacity[route] > ZERO:
                        end = route
                        break
                    for other in range(size):
                        if not reached[other] and flow[other, route] > ZERO:
                            reached[other], from_route[other] = True, route
                            queue[tail], tail = other, tail + 1
        if end < 0:
            return share.sum()
        amount, location = route_capacity[end], from_location[end]
        while from_route[location] >= 0:
            amount = min(amount, flow[location, from_route[location]])
            location = from_location[from_route[location]]
        amount = min(amount, share[location])
        share[location] -= amount
        route_capacity[end] -= amount
        while end >= 0:
            location = from_location[end]
            flow[location, end] += amount
            end = from_route[location]
            if end >= 0:
                flow[location, end] -= amount
