"""What a moved stop changes in the shortest tour of one block.

This is the dynamic program of `routing/optimal`, written out for speed. A route keeps its states
from both sides, so a move needs only the aisles from its source to its target. The depot's crossing
is one of the stops.

A state holds the shortest part of a tour, up to an aisle, that goes on: once along each cross
aisle; twice along the front one; twice along the back one; twice along both, in one piece; and the
same in two pieces.
"""

import numpy as np

from slaprp.kernels import inlined
from slaprp.layout import Floats
from slaprp.routing.lengths.services import all_but, there_and_back
from slaprp.routing.move_costs.routes import Ranking, Ranks, Routes, leg_around, write_candidate

State = tuple[float, float, float, float, float]
STATES = 5
FIRST_STATE = (np.inf, 0.0, 0.0, np.inf, np.inf)


@inlined
def tour_change(
    routes: Routes, tables: Floats, route: int, at: int, below: int, target: int
) -> float:
    ranking, stops = routes.ranking, routes.stops
    old, new = (
        leg_around(routes, ranking.leg[stops[at]], at),
        leg_around(routes, ranking.leg[target], below),
    )
    begin, end = min(old[0], new[0]), max(old[1], new[1])
    count = write_candidate(routes, begin, end, at, target)
    state, across = FIRST_STATE, ranking.across[routes.candidate[0]]
    if begin > routes.start[route] + 1:
        state, across = _kept_state(tables, 0, begin - 1), ranking.across[stops[begin - 1]]
    position = 0
    while position != count:
        state, across, position = _cross(
            ranking, routes.candidate, position, count, 1, state, across
        )
    odd, front, back, whole, split = state
    if end == routes.start[route + 1] - 1:
        return min(front, back) - routes.lengths[route]
    rest, walk = _kept_state(tables, 1, end), 2 * (ranking.across[stops[end]] - across)
    twice = min(whole + min(rest[3], rest[4]), split + rest[3]) + walk
    return walk + min(odd + rest[0], front + rest[1], back + rest[2], twice) - routes.lengths[route]


@inlined
def keep_states(routes: Routes, tables: Floats, route: int) -> None:
    """Keep each aisle's state at its last stop, in both directions."""
    first, last = routes.start[route] + 1, routes.start[route + 1] - 2
    for direction in range(2):
        position, end, step = (last, first - 1, -1) if direction else (first, last + 1, 1)
        state, across = FIRST_STATE, routes.ranking.across[routes.stops[position]]
        while position != end:
            state, across, position = _cross(
                routes.ranking, routes.stops, position, end, step, state, across
            )
            for number in range(STATES):
                tables[direction, position - step, number] = state[number]


@inlined
def _kept_state(tables: Floats, direction: int, position: int) -> State:
    kept = tables[direction, position]
    return kept[0], kept[1], kept[2], kept[3], kept[4]


@inlined
def _cross(
    ranking: Ranking, stops: Ranks, position: int, end: int, step: int, state: State, across: float
) -> tuple[State, float, int]:
    """Walk on from `across` and serve the aisle of the stop at `position`. Returns the state, the
    place of that aisle, and the position after its stops."""
    stop, length = np.uint64(stops[np.uint64(position)]), ranking.length
    one = other = ranking.depth[stop]
    gap, position = 0.0, position + step
    while (
        position != end and ranking.leg[np.uint64(stops[np.uint64(position)])] == ranking.leg[stop]
    ):
        depth = ranking.depth[np.uint64(stops[np.uint64(position)])]
        gap, other, position = max(gap, abs(depth - other)), depth, position + step
    nearest, deepest = min(one, other), max(one, other)
    both_ends = all_but(max(gap, nearest, length - deepest), length)

    walk = 2 * abs(ranking.across[stop] - across)
    odd, front, back = state[0] + walk, state[1] + walk, state[2] + walk
    whole, apart = state[3] + 2 * walk, min(front, back, state[4] + 2 * walk)
    joined = min(odd + length, whole + both_ends, apart + 2 * length)
    state = (
        min(odd + both_ends, min(whole, apart) + length),
        min(joined, front + there_and_back(deepest)),
        min(joined, back + all_but(nearest, length)),
        joined,
        apart + both_ends,
    )
    return state, ranking.across[stop], position
