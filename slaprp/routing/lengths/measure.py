"""The length of a route, as kernels."""

import numpy as np

from slaprp.kernels import kernel, subroutine
from slaprp.kernels.indirect import call_at
from slaprp.layout import Floats, Ints
from slaprp.routing.data import BY_MOVES, ON_MATRIX, RoutingData, first_location, moves_at
from slaprp.routing.lengths.services import SERVICES, block_services
from slaprp.routing.matrix_tours.shortest import tour_length

NO_AISLE = 1 << 62  # greater than every aisle


@subroutine
def route_length(routing: RoutingData, stops: Ints) -> float:
    """The length of the route through `stops`, which are sorted and may repeat."""
    if len(stops) == 0:
        return 0.0
    if routing.kind == BY_MOVES:
        return _length_by_moves(routing, stops) + routing.depot_walk
    if routing.kind == ON_MATRIX and not routing.is_quick:
        return tour_length(routing.distances, stops)
    return call_at(routing.length_kernel, routing, stops.astype(np.int64)) + routing.depot_walk


@subroutine
def _length_by_moves(routing: RoutingData, stops: Ints) -> float:
    """The shortest path through the policy's automaton.

    Aisles without a stop or the depot are skipped. A shortest tour needs none of them: its edges
    there can slide to the next aisle on one side or the other, and get no longer.
    """
    size, blocks, first_bays = routing.aisle_size, routing.blocks, routing.first_bays
    before, after = np.empty(len(routing.final)), np.empty(len(routing.final))
    before[:] = np.inf
    before[0], services, end = 0.0, np.empty(SERVICES), 0
    previous = aisle = min(stops[0] // size, routing.depot_aisle)
    while True:
        for block in range(blocks):
            begin, beyond = end, aisle * size + first_bays[block + 1]
            while end < len(stops) and stops[end] < beyond:
                end += 1
            base = aisle * size + first_bays[block]
            block_services(routing, block, stops[begin:end], base, services)
            advance(routing, aisle * blocks + block, before, services, after, aisle - previous)
            before, after = after, before
        previous, aisle = aisle, stops[end] // size if end < len(stops) else NO_AISLE
        if previous < routing.depot_aisle:
            aisle = min(aisle, routing.depot_aisle)
        if aisle == NO_AISLE:
            break
    shortest = np.inf
    for state in range(len(routing.final)):
        if routing.final[state]:
            shortest = min(shortest, before[state])
    return shortest


@kernel
def route_lengths(routing: RoutingData, stops: Ints, start: Ints) -> Floats:
    """The lengths of the routes `stops[start[i]:start[i + 1]]`, each in any order."""
    lengths, ordered = np.empty(len(start) - 1), stops.copy()
    for route in range(len(lengths)):
        route_stops = ordered[start[route] : start[route + 1]]
        sort_stops(route_stops)
        lengths[route] = route_length(routing, route_stops)
    return lengths


@subroutine(allocates=False)
def sort_stops(stops: Ints) -> None:
    """Shell sort: plain insertion on the few stops of a usual order, and fit for thousands."""
    stride = 1
    while stride < len(stops) // 9:
        stride = 3 * stride + 1
    while stride:
        for end in range(stride, len(stops)):
            stop, at = stops[end], end
            while at >= stride and stops[at - stride] > stop:
                stops[at] = stops[at - stride]
                at -= stride
            stops[at] = stop
        stride //= 3


@subroutine
def sweep_table(routing: RoutingData, stops: Ints) -> Floats:
    """The shortest way into each state, with a row before and after each subaisle of the route."""
    size, blocks = routing.aisle_size, routing.blocks
    first = min(stops[0] // size, routing.depot_aisle)
    last = max(stops[-1] // size, routing.depot_aisle)
    table = np.full(((last - first + 1) * blocks + 1, len(routing.final)), np.inf)
    table[0, 0] = 0.0
    services, end = np.empty(SERVICES), 0
    for row in range(len(table) - 1):
        subaisle, begin = first * blocks + row, end
        while end < len(stops) and stops[end] < first_location(routing, subaisle + 1):
            end += 1
        base = first_location(routing, subaisle)
        block_services(routing, subaisle % blocks, stops[begin:end], base, services)
        advance(routing, subaisle, table[row], services, table[row + 1], 1)
    return table


@subroutine(allocates=False)
def advance(
    routing: RoutingData,
    subaisle: int,
    before: Floats,
    services: Floats,
    after: Floats,
    aisles: int,
) -> None:
    """From the shortest way into each state `before` a subaisle, compute those `after` it. The
    subaisle lies `aisles` aisles further on, and `services` has the lengths of its services."""
    moves = routing.moves
    for state in range(len(after)):
        after[state] = np.inf
    for move in moves_at(routing, subaisle):
        source, service, target = moves[move, 0], moves[move, 1], moves[move, 2]
        after[target] = min(
            after[target], before[source] + services[service] + aisles * routing.cross_walk[move]
        )
