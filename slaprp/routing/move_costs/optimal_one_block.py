"""How much a moved stop changes the shortest tour in one block.

A route keeps the states of `lengths/five_states` at each aisle, computed from the left and from the
right. A move then needs to recompute only the aisles from its source to its target. The depot's
crossing counts as one of the stops.
"""

import numpy as np

from slaprp.kernels import inlined
from slaprp.layout import Floats
from slaprp.routing.lengths import five_states
from slaprp.routing.lengths.five_states import FIRST_STATES, STATES, States
from slaprp.routing.lengths.services import all_but, there_and_back
from slaprp.routing.move_costs.routes import (
    LocationRanks,
    Ranks,
    TrackedRoutes,
    aisle_span,
    write_candidate,
)

FROM_LEFT, FROM_RIGHT = range(2)


@inlined
def tour_change(
    routes: TrackedRoutes, kept: Floats, route: int, at: int, below: int, target: int
) -> float:
    """`kept` is `routes.kept_states`. The other arguments are as in `simple_policies`."""
    ranking, stops, candidate = routes.ranking, routes.stops, routes.candidate
    old = aisle_span(routes, ranking.aisle[stops[at]], at)
    new = aisle_span(routes, ranking.aisle[target], below)
    begin, end = min(old[0], new[0]), max(old[1], new[1])
    count = write_candidate(routes, begin, end, at, target)
    states, across = FIRST_STATES, ranking.across[candidate[0]]
    if begin > routes.start[route] + 1:
        states, across = _states_at(kept, FROM_LEFT, begin - 1), ranking.across[stops[begin - 1]]
    position = 0
    while position != count:
        states, across, position = _serve(ranking, candidate, position, count, 1, states, across)
    if end == routes.start[route + 1] - 1:
        return five_states.closed_length(states) - routes.lengths[route]
    right, walk = _states_at(kept, FROM_RIGHT, end), 2 * (ranking.across[stops[end]] - across)
    return five_states.combined_length(states, right, walk) - routes.lengths[route]


@inlined
def keep_states(routes: TrackedRoutes, kept: Floats, route: int) -> None:
    """Store each aisle's states at the position of its last stop, in both directions."""
    ranking, stops = routes.ranking, routes.stops
    first, last = routes.start[route] + 1, routes.start[route + 1] - 2
    for side in range(2):
        at, end, stride = (last, first - 1, -1) if side == FROM_RIGHT else (first, last + 1, 1)
        states, across = FIRST_STATES, ranking.across[stops[at]]
        while at != end:
            states, across, at = _serve(ranking, stops, at, end, stride, states, across)
            for state in range(STATES):
                kept[side, at - stride, state] = states[state]


@inlined
def _states_at(kept: Floats, side: int, position: int) -> States:
    row = kept[side, position]
    return row[0], row[1], row[2], row[3], row[4]


@inlined
def _serve(
    ranking: LocationRanks,
    stops: Ranks,
    at: int,
    end: int,
    stride: int,
    states: States,
    across: float,
) -> tuple[States, float, int]:
    """Walk on from the coordinate `across`, and serve the aisle of `stops[at]`. Returns the new
    states, that aisle's coordinate, and the position after its stops."""
    stop, length = np.uint64(stops[np.uint64(at)]), ranking.block_length
    first = last = ranking.depth[stop]
    largest_gap, at = 0.0, at + stride
    while at != end and ranking.aisle[np.uint64(stops[np.uint64(at)])] == ranking.aisle[stop]:
        depth = ranking.depth[np.uint64(stops[np.uint64(at)])]
        largest_gap, last, at = max(largest_gap, abs(depth - last)), depth, at + stride
    nearest, deepest = min(first, last), max(first, last)
    largest_gap = max(largest_gap, nearest, length - deepest)
    services = there_and_back(deepest), all_but(nearest, length), all_but(largest_gap, length)
    walk = there_and_back(abs(ranking.across[stop] - across))
    return five_states.serve_aisle(states, walk, length, services), ranking.across[stop], at
