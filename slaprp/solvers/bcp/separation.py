"""Finding the strengthened linking (SL) inequalities that a solution violates.

A violation is the SKU's share of the set, minus the weight of the order's routes that pick there.
"""

import numpy as np

from slaprp.kernels import inlined, kernel, subroutine
from slaprp.layout import Flags, Floats, Ints
from slaprp.solvers.bcp.rows import (
    AT,
    NO_PICK,
    ORDER,
    SET,
    SEVERAL,
    SKU,
    ZERO,
    MasterSolution,
    are_new,
    by_order,
    holds,
    meets,
    picks_in,
    write_stops,
)
from slaprp.solvers.problem import Demand

# The ascent takes a cut on an irregular set only if it is violated this much more than those on far
# sets and single locations, which are easier to price.
IRREGULAR_MARGIN = 0.05
MIN_SHARE = 0.02  # a location with a smaller share of the SKU stays out of such a set


@kernel
def violations_of(cuts: Ints, shares: Floats, routes: Ints, weights: Floats, orders: int) -> Floats:
    positions, start = by_order(routes, orders)
    violation = np.zeros(len(cuts))
    for cut in range(len(cuts)):
        order, sku = cuts[cut, ORDER], cuts[cut, SKU]
        for location in range(shares.shape[1]):
            violation[cut] += shares[sku, location] * holds(cuts, cut, location)
        if violation[cut] > ZERO:
            for route in positions[start[order] : start[order + 1]]:
                if picks_in(routes, route, cuts, cut):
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
    shares: Floats, routes: Ints, weights: Floats, demand: Demand, leaders: Ints
) -> tuple[Floats, Ints]:
    """For each order line whose SKU is a leader, the most violated SL inequality and its violation.
    The other lines get a violation of 0."""
    positions, start = by_order(routes, len(demand.weights))
    size, violation = shares.shape[1], np.zeros(len(demand.skus))
    cuts = np.zeros((len(demand.skus), SET + (size + 63) // 64), np.int64)
    members = np.empty(size, np.bool_)
    for order in range(len(demand.weights)):
        order_routes = positions[start[order] : start[order + 1]]
        stops = np.zeros((size, len(order_routes)), np.bool_)
        route_capacity = np.empty(len(order_routes))
        for n, route in enumerate(order_routes):
            route_capacity[n] = weights[route]
            for location in routes[route, 1:]:
                if location != NO_PICK:
                    stops[location, n] = True
        for line in range(demand.sku_start[order], demand.sku_start[order + 1]):
            sku = demand.skus[line]
            cuts[line, ORDER], cuts[line, SKU] = order, sku
            if leaders[sku] == sku:
                violation[line] = _max_flow(
                    shares[sku].copy(), route_capacity.copy(), stops, members
                )
                _write_set(members, cuts[line])
    return violation, cuts


@inlined
def _write_set(members: Flags, row: Ints) -> None:
    count = 0
    for location in range(len(members)):
        if members[location]:
            row[SET + (location >> 6)] |= 1 << (location & 63)
            row[AT], count = location if count == 0 else SEVERAL, count + 1


@kernel
def visited_shares(sets: Ints, routes: Ints, weights: Floats, orders: int) -> Floats:
    """By order and by the set of one of these rows: the weight of the routes that pick there."""
    visited, stops = np.zeros((orders, len(sets))), np.empty(sets.shape[1] - SET, np.int64)
    for route, order in enumerate(routes[:, ORDER]):
        write_stops(routes, route, stops)
        for number in range(len(sets)):
            visited[order, number] += weights[route] * meets(sets, number, stops)
    return visited


@subroutine
def _most_violated_among(
    sets: Ints, shares: Floats, routes: Ints, weights: Floats, demand: Demand, leaders: Ints
) -> tuple[Floats, Ints]:
    """As `most_violated_cuts`, but only on the sets of these rows."""
    visited = visited_shares(sets, routes, weights, len(demand.weights))
    stored = np.zeros((len(shares), len(sets)))
    for sku in range(len(shares)):
        for location in range(shares.shape[1] if leaders[sku] == sku else 0):
            if shares[sku, location] > 0:
                for number in range(len(sets)):
                    stored[sku, number] += shares[sku, location] * holds(sets, number, location)
    violation = np.zeros(len(demand.skus))
    cuts = np.zeros((len(demand.skus), sets.shape[1]), np.int64)
    for order in range(len(demand.weights)):
        for line in range(demand.sku_start[order], demand.sku_start[order + 1]):
            sku, best = demand.skus[line], 0
            for number in range(len(sets)):
                if stored[sku, number] - visited[order, number] > violation[line]:
                    violation[line], best = stored[sku, number] - visited[order, number], number
            cuts[line, ORDER], cuts[line, SKU] = order, sku
            for column in range(AT, sets.shape[1]):
                cuts[line, column] = sets[best, column]
    return violation, cuts


@kernel
def ascent_cuts(
    solution: MasterSolution,
    rows: Ints,
    regular: Ints,
    demand: Demand,
    leaders: Ints,
    least: float,
    most: int,
) -> Ints:
    """For each leader's order line, the most violated cut on the set of a `regular` row, and that
    on any set. They are violated by `least`, are not among the `rows`, and stop for an order once
    it has `most` cuts on several locations."""
    shares, routes, weights = solution.shares.copy(), solution.routes, solution.weights
    violations, cuts = _most_violated_among(regular, shares, routes, weights, demand, leaders)
    deepest, others = violations, cuts
    if most:
        for sku in range(len(shares)):
            for location in range(shares.shape[1]):
                shares[sku, location] *= shares[sku, location] > MIN_SHARE
        deepest, others = most_violated_cuts(shares, routes, weights, demand, leaders)
    active = np.zeros(len(demand.weights), np.int64)
    for row in range(len(rows)):
        active[rows[row, ORDER]] += rows[row, SKU] >= 0 and rows[row, AT] == SEVERAL
    chosen, count = np.empty((2 * len(cuts), cuts.shape[1]), np.int64), 0
    for is_regular in (True, False):
        table = cuts if is_regular else others
        for line, is_new in enumerate(are_new(table, rows, len(active))):
            is_deeper = deepest[line] > max(violations[line] + IRREGULAR_MARGIN, least)
            is_violated = violations[line] > least if is_regular else is_deeper
            has_room = table[line, AT] != SEVERAL or active[table[line, ORDER]] < most
            for column in range(table.shape[1]):
                chosen[count, column] = table[line, column]
            count += is_new and is_violated and has_room
    return chosen[:count]


@subroutine
def _max_flow(share: Floats, route_capacity: Floats, stops: Flags, reached: Flags) -> float:
    """Send a SKU's share of each location to the routes that stop there, up to their weights.

    By max-flow min-cut, the share that cannot be sent is the largest violation, which is returned.
    Its set is left in `reached`: the locations that the last search for an augmenting path reached.
    """
    size, count = stops.shape
    flow, queue = np.zeros((size, count)), np.empty(size, np.int64)
    from_location, from_route = np.empty(count, np.int64), np.empty(size, np.int64)
    for location in range(size):  # a greedy flow leaves few augmenting paths to find
        for route in range(count if share[location] > ZERO else 0):
            if stops[location, route]:
                flow[location, route] = min(share[location], route_capacity[route])
                share[location] -= flow[location, route]
                route_capacity[route] -= flow[location, route]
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
