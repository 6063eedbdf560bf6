"""How far each service walks inside a subaisle. Every route length is built from these walks.

A subaisle's stops divide it into *pieces*, numbered from 0 at the front. A service either crosses
the subaisle, or walks all pieces but one there and back.
"""

import numpy as np

from slaprp.kernels import inlined, subroutine
from slaprp.layout import Floats, Ints
from slaprp.routing.data import RoutingData, bays_between, walk_between
from slaprp.routing.policy import Service

SKIP, FRONT, BACK, GAP, HALVES, PASS, TWICE = map(int, Service)
SERVICES = len(Service)
ALL_WALKED = -1
NOISE = 1e-14  # of a block's length; pieces that differ by less are equal but for rounding


@inlined
def there_and_back(distance: float) -> float:
    return 2 * distance


@inlined
def all_but(piece: float, length: float) -> float:
    """The walk from both ends of a subaisle of this `length` that leaves out one `piece`."""
    return there_and_back(length - piece)


@inlined
def crossing_walk(routing: RoutingData, service: int) -> float:
    """How far a service walks even where there is no stop: 0 unless it crosses the subaisle."""
    return max(0, service - PASS + 1) * routing.block_length


@inlined
def front_bays_of(routing: RoutingData, block: int) -> int:
    """How many of a block's bays `HALVES` reaches from the front."""
    return (bays_between(routing, block, block + 1) + 1) >> 1


@inlined
def service_lengths(routing: RoutingData, stops: Ints, base: int, out: Floats) -> None:
    """`block_services`, where all blocks are alike."""
    block_services(routing, 0, stops, base, out)


@inlined
def block_services(routing: RoutingData, block: int, stops: Ints, base: int, out: Floats) -> None:
    """Write each service's walk to `out`. `stops` are the sorted stops of one subaisle in the
    `block`, and `base` is that subaisle's first location."""
    length = after_middle = nearest = walk_between(routing, block, block + 1)
    front_bays = front_bays_of(routing, block)
    deepest = largest_gap = before_middle = 0.0
    for stop in stops:
        depth = routing.depths[stop - base]
        largest_gap = max(largest_gap, depth - deepest)
        nearest, deepest = min(nearest, depth), depth
        if stop - base < front_bays:
            before_middle = depth
        else:
            after_middle = min(after_middle, depth)
    out[SKIP] = np.inf if len(stops) else 0.0
    out[FRONT] = there_and_back(deepest)
    out[BACK] = all_but(nearest, length)
    out[GAP] = all_but(max(largest_gap, length - deepest), length)
    out[HALVES] = all_but(after_middle - before_middle, length)
    out[PASS], out[TWICE] = length, there_and_back(length)


@subroutine(allocates=False)
def unwalked_piece(routing: RoutingData, stops: Ints, base: int, service: int, block: int) -> int:
    """The piece that a service leaves out, or `ALL_WALKED`. Its number is also how many stops are
    reached from the front. Of equally large gaps, the last is left out."""
    if service >= PASS:
        return ALL_WALKED
    if service < GAP:
        return len(stops) if service == FRONT else 0
    before, largest_gap, previous, noise = 0, 0.0, 0.0, NOISE * routing.block_length
    for n in range(len(stops)):
        bay = stops[n] - base
        if service == HALVES:
            before += bay < front_bays_of(routing, block)
        elif routing.depths[bay] - previous >= largest_gap:
            before, largest_gap = n, routing.depths[bay] - previous - noise
        previous = routing.depths[bay]
    is_last = service == GAP and walk_between(routing, block, block + 1) - previous >= largest_gap
    return len(stops) if is_last else before


def next_stop(
    routing: RoutingData, service: int, depth: float, bay: int
) -> list[tuple[int, float]]:
    """How a service that has gone `depth` in from the front can stop at a further bay. Each option
    has the service for the bays beyond (`PASS` if they are on the way), and the added length."""
    if service >= PASS:
        return [(PASS, crossing_walk(routing, service))]
    if service == HALVES:
        from_front, from_back = bay < routing.front_bays, bay >= routing.front_bays
    else:
        from_front, from_back = service in (FRONT, GAP), service in (BACK, GAP)
    target = float(routing.depths[bay])
    front = service, there_and_back(target - depth)
    back = PASS, all_but(target, routing.block_length)
    return [front] * from_front + [back] * from_back
