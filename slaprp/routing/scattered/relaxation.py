"""A lower bound on the route that serves every line, by Lagrangian relaxation.

Heßler and Irnich add to the automaton of Ratliff and Rosenthal one constraint for each line: the
route must pass one of its options. Here each constraint is replaced by a *prize*, which the route
collects in each subaisle where it passes an option of that line. The best route with prizes is
again a shortest path through the automaton, and subgradient steps adjust the prizes.

A node of the search is a list of *entries*, sorted by location. An entry is an option of an open
line, a location that the route must pass (`REQUIRED`), or one that it must not (`FORBIDDEN`).
"""

from typing import NamedTuple

import numpy as np

from slaprp.kernels import inlined, kernel, subroutine
from slaprp.layout import Flags, Floats, Ints
from slaprp.routing.data import RoutingData, moves_at, walk_between
from slaprp.routing.lengths.measure import advance
from slaprp.routing.lengths.services import (
    BACK,
    FRONT,
    GAP,
    HALVES,
    PASS,
    SERVICES,
    SKIP,
    TWICE,
    front_bays_of,
    there_and_back,
)

REQUIRED, FORBIDDEN, FIRST_LINE = range(3)  # what an entry's line can be; real lines follow
# The columns of `Network.subaisles`. `MIDDLE` is the first entry of the back half, and `MOVED` the
# number of aisles since the row before.
SUBAISLE, BEGIN, MIDDLE, END, MOVED, REQUIREMENTS = range(6)
PENALTY = 8  # times the best length, for missing a required location or passing a forbidden one


class Ascent(NamedTuple):
    """The parameters of the subgradient steps."""

    iterations: int
    step: float  # at first, as a share of the distance from the bound to the best length
    decay: float  # of the step, after each iteration that does not raise the bound
    memory: float  # the share of a direction that comes from the direction before


class Network(NamedTuple):
    """The subaisles of the aisles with an entry or the depot, and their walks under given prizes.

    A service passes the entries before a position `front` and those from a position `back` on.
    `from_front` and `from_back` have the cost of each part, at the position plus the row's number.
    """

    subaisles: Ints
    last_start: int  # a route starts at this row at the latest
    first_end: int  # and ends before this row at the earliest
    lines: Ints  # by entry
    depths: Floats  # by entry
    is_first: Flags  # by entry: whether its line has no other before it in the subaisle
    is_last: Flags
    from_front: Floats
    from_back: Floats
    services: Floats  # by row and service: its length less its prizes
    positions: Ints  # by row and service: `front` and `back`
    ahead: Floats  # by row and state: the cheapest way there


@kernel
def raise_bound(
    routing: RoutingData,
    stops: Ints,
    lines: Ints,
    prizes: Floats,
    ascent: Ascent,
    length: float,
    gap: float,
) -> tuple[Floats, Flags]:
    """Improve the `prizes`, until the bound is within `gap` of the best `length` so far.

    Returns for each entry a bound on the routes that pass it. Also returns the entries on the best
    route met that serves all lines, if that is shorter than `length`.
    """
    prizes[REQUIRED], prizes[FORBIDDEN] = PENALTY * length, -PENALTY * length
    network, trial, step, highest = (
        _network(routing, stops, lines),
        prizes.copy(),
        ascent.step,
        -np.inf,
    )
    passed, shorter = np.zeros(len(stops), np.bool_), np.zeros(len(stops), np.bool_)
    missing, direction = np.empty(len(prizes)), np.zeros(len(prizes))
    for iteration in range(ascent.iterations + 1):
        is_last = iteration == ascent.iterations
        current = prizes if is_last else trial
        cost, row, state = _cheapest_route(routing, network, current)
        _trace(routing, network, row, state, passed, missing)
        bound, walked, serves_all = cost, cost, True  # a penalty, if there is one, is in `walked`
        for line in range(FIRST_LINE, len(prizes)):
            bound += current[line]
            walked += current[line] * (1 - missing[line])  # its prizes, which `cost` has deducted
            serves_all &= missing[line] <= 0
        if serves_all and walked < length - gap:
            length, shorter = walked, passed.copy()
        if bound > length - gap:
            return np.full(len(stops), np.inf), shorter
        if is_last:
            return _passing_bounds(routing, network, bound - cost), shorter
        if bound <= highest:
            step *= ascent.decay
        memory, square = ascent.memory * (iteration > 0), 1e-9
        for line in range(FIRST_LINE, len(prizes)):
            prizes[line] = trial[line] if bound > highest else prizes[line]
            direction[line] = memory * direction[line] + (1 - memory) * missing[line]
            square += direction[line] ** 2 * (trial[line] > 0 or direction[line] > 0)
        for line in range(FIRST_LINE, len(prizes)):
            change = step * (length - bound) / square * direction[line]
            trial[line] = min(max(trial[line] + change, 0.0), length)
        highest = max(highest, bound)
    raise AssertionError


@subroutine
def _network(routing: RoutingData, stops: Ints, lines: Ints) -> Network:
    size, blocks, depot = routing.aisle_size, routing.blocks, routing.depot_aisle
    rows, depths = np.zeros(((len(stops) + 1) * blocks, 6), np.int64), np.empty(len(stops))
    is_first, is_last = np.ones(len(stops), np.bool_), np.ones(len(stops), np.bool_)
    count, end, previous, last_start, first_end = 0, 0, -1, len(rows), 0
    while end < len(stops) or previous < depot:
        aisle = stops[end] // size if end < len(stops) else depot
        aisle = min(aisle, depot) if previous < depot else aisle
        is_needed = aisle == depot
        for block in range(blocks):
            row, base = rows[count + block], aisle * size + routing.first_bays[block]
            row[SUBAISLE], row[BEGIN], row[MIDDLE] = aisle * blocks + block, end, end
            while end < len(stops) and stops[end] < aisle * size + routing.first_bays[block + 1]:
                depths[end] = routing.depths[stops[end] - base]
                row[MIDDLE] += stops[end] - base < front_bays_of(routing, block)
                row[REQUIREMENTS] += lines[end] == REQUIRED
                for other in range(row[BEGIN], end if lines[end] >= FIRST_LINE else 0):
                    if lines[other] == lines[end]:
                        is_last[other] = is_first[end] = False
                end += 1
            row[END], row[MOVED], is_needed = (
                end,
                aisle - previous,
                is_needed or row[REQUIREMENTS] > 0,
            )
        if is_needed:
            last_start, first_end = min(last_start, count), count + blocks
        count, previous = count + blocks, aisle
    return Network(
        rows[:count],
        last_start,
        first_end,
        lines,
        depths,
        is_first,
        is_last,
        np.empty(len(stops) + count),
        np.empty(len(stops) + count),
        np.empty((count, SERVICES)),
        np.empty((count, SERVICES, 2), np.int64),
        np.empty((count + 1, len(routing.final))),
    )


@inlined
def _price_services(routing: RoutingData, network: Network, prizes: Floats, row: int) -> None:
    """Find each service's cheapest form. The prizes of the required entries are paid in advance."""
    subaisle = network.subaisles[row]
    begin, middle, end = subaisle[BEGIN], subaisle[MIDDLE], subaisle[END]
    block = subaisle[SUBAISLE] % routing.blocks
    length = walk_between(routing, block, block + 1)
    front, back = network.from_front[row:], network.from_back[row:]
    collected = -prizes[REQUIRED] * subaisle[REQUIREMENTS]
    front[begin], back[end], from_behind = -collected, 0.0, 0.0
    for at in range(begin, end):
        collected += prizes[network.lines[at]] * network.is_first[at]
        front[at + 1] = there_and_back(network.depths[at]) - collected
        mirrored = begin + end - 1 - at
        from_behind += prizes[network.lines[mirrored]] * network.is_last[mirrored]
        back[mirrored] = there_and_back(length - network.depths[mirrored]) - from_behind
    deepest = near = gap_front = begin
    nearest = far = gap_back = end
    gap = np.inf
    for at in range(begin, end + 1):
        deepest = at if front[at] < front[deepest] else deepest
        nearest = at if back[at] < back[nearest] else nearest
        near = deepest if at <= middle else near
        far = at if at >= middle and back[at] < back[far] else far
        if front[deepest] + back[at] < gap:
            gap, gap_front, gap_back = front[deepest] + back[at], deepest, at
    _set_service(network, row, SKIP, begin, end)
    _set_service(network, row, FRONT, deepest, end)
    _set_service(network, row, BACK, begin, nearest)
    _set_service(network, row, GAP, gap_front, gap_back)
    _set_service(network, row, HALVES, near, far)
    for service in (PASS, TWICE):
        network.services[row, service] = (service - PASS + 1) * length - collected
        network.positions[row, service, 0] = network.positions[row, service, 1] = end


@inlined
def _set_service(network: Network, row: int, service: int, front: int, back: int) -> None:
    network.services[row, service] = network.from_front[row + front] + network.from_back[row + back]
    network.positions[row, service, 0], network.positions[row, service, 1] = front, back


@subroutine(allocates=False)
def _cheapest_route(
    routing: RoutingData, network: Network, prizes: Floats
) -> tuple[float, int, int]:
    """The least length less prizes, and the row and state in which that route ends."""
    ahead, best = network.ahead, (np.inf, 0, 0)
    ahead[0, :] = np.inf
    for row in range(len(network.subaisles)):
        subaisle, moved = network.subaisles[row, SUBAISLE], network.subaisles[row, MOVED]
        if row <= network.last_start and row % routing.blocks == 0:
            ahead[row, 0] = 0.0
        _price_services(routing, network, prizes, row)
        advance(routing, subaisle, ahead[row], network.services[row], ahead[row + 1], moved)
        if _may_end(routing, network, row + 1):
            for state in range(len(routing.final)):
                if routing.final[state] and ahead[row + 1, state] < best[0]:
                    best = ahead[row + 1, state], row + 1, state
    return best


@inlined
def _may_end(routing: RoutingData, network: Network, row: int) -> bool:
    return row >= network.first_end and row % routing.blocks == 0


@subroutine(allocates=False)
def _trace(
    routing: RoutingData, network: Network, row: int, state: int, passed: Flags, missing: Floats
) -> None:
    """Follow a route back to its start. Marks the entries that it passes, and gives each line 1
    less the number of its prizes that the route collects."""
    passed[:], missing[:], moves = False, 0.0, routing.moves
    for line in network.lines:  # a line without entries is served already
        missing[line] = 1.0
    while state:
        row, best, cheapest = row - 1, 0, np.inf
        subaisle = network.subaisles[row]
        for move in moves_at(routing, subaisle[SUBAISLE]):
            if moves[move, 2] == state:
                cost = network.ahead[row, moves[move, 0]] + network.services[row, moves[move, 1]]
                cost += subaisle[MOVED] * routing.cross_walk[move]
                if cost < cheapest:
                    best, cheapest = move, cost
        state, positions = moves[best, 0], network.positions[row, moves[best, 1]]
        for at in range(subaisle[BEGIN], positions[0]):
            passed[at] = True
            missing[network.lines[at]] -= network.is_first[at]
        for at in range(positions[1], subaisle[END]):
            passed[at] = True
            missing[network.lines[at]] -= network.is_last[at]


@subroutine
def _passing_bounds(routing: RoutingData, network: Network, all_prizes: float) -> Floats:
    """For each entry, the bound on the routes that pass it, by a sweep in the other direction."""
    bounds, moves, around = np.empty(len(network.lines)), routing.moves, np.empty(SERVICES)
    behind, earlier = np.full(len(routing.final), np.inf), np.empty(len(routing.final))
    for row in range(len(network.subaisles) - 1, -1, -1):
        subaisle = network.subaisles[row]
        for state in range(len(behind)):
            if routing.final[state] and _may_end(routing, network, row + 1):
                behind[state] = min(behind[state], 0.0)
        earlier[:], around[:] = np.inf, np.inf  # `around` is the rest of the route, by service
        for move in moves_at(routing, subaisle[SUBAISLE]):
            source, service = moves[move, 0], moves[move, 1]
            onward = subaisle[MOVED] * routing.cross_walk[move] + behind[moves[move, 2]]
            earlier[source] = min(earlier[source], network.services[row, service] + onward)
            around[service] = min(around[service], network.ahead[row, source] + onward + all_prizes)
        behind, earlier = earlier, behind
        _bound_entries(network, row, around, bounds)
    return bounds


@inlined
def _bound_entries(network: Network, row: int, around: Floats, bounds: Floats) -> None:
    """An entry is passed by a walk through its subaisle, or by one from either end that goes far
    enough. `HALVES` counts as `GAP`, which can only lower a bound."""
    begin, end = network.subaisles[row, BEGIN], network.subaisles[row, END]
    front, back, services = network.from_front[row:], network.from_back[row:], network.services[row]
    both_ends = min(around[GAP], around[HALVES])
    by_front = by_back = min(around[PASS] + services[PASS], around[TWICE] + services[TWICE])
    best_front = best_back = np.inf
    for at in range(end - 1, begin - 1, -1):
        best_back = min(best_back, back[at + 1])
        by_front = min(by_front, front[at + 1] + min(around[FRONT], both_ends + best_back))
        bounds[at] = by_front
    for at in range(begin, end):
        best_front = min(best_front, front[at])
        by_back = min(by_back, back[at] + min(around[BACK] + front[begin], both_ends + best_front))
        bounds[at] = min(bounds[at], by_back)
