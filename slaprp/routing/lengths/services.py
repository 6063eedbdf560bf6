"""What each service walks inside a subaisle. Every route length is built from these.

A service either crosses the subaisle, or walks all of it there and back except for one *gap*: a
piece between two neighbours among its ends and its stops.
"""

import numpy as np

from slaprp.kernels import inlined, subroutine
from slaprp.layout import Floats, Ints
from slaprp.routing.data import RoutingData
from slaprp.routing.policy import Service

SKIP, FRONT, BACK, GAP, HALVES, PASS, TWICE = map(int, Service)
SERVICES = len(Service)
NO_GAP = -1
NOISE = 1e-14  # of a block's length; gaps that differ by less are equal but for rounding


@inlined
def there_and_back(distance: float) -> float:
    return 2 * distance


@inlined
def all_but(gap: float, length: float) -> float:
    """The walk that reaches all of a subaisle from its ends, except for a gap."""
    return there_and_back(length - gap)


@inlined
def crossing_walk(routing: RoutingData, service: int) -> float:
    """What a service walks even where there is no stop."""
    return max(0, service - PASS + 1) * routing.block_length


@inlined
def is_in_front(routing: RoutingData, bay: int) -> bool:
    """Whether `HALVES` reaches a bay from the front."""
    return bay < routing.front_bays


@inlined
def service_lengths(routing: RoutingData, stops: Ints, base: int, out: Floats) -> None:
    """By service, for the sorted stops of the subaisle whose first location is `base`."""
    length = after_middle = nearest = routing.block_length
    deepest = widest = before_middle = 0.0
    for stop in stops:
        depth = routing.depths[stop - base]
        widest, deepest, nearest = max(widest, depth - deepest), depth, min(nearest, depth)
        if is_in_front(routing, stop - base):
            before_middle = depth
        else:
            after_middle = min(after_middle, depth)
    out[SKIP] = np.inf if len(stops) else 0.0
    out[FRONT] = there_and_back(deepest)
    out[BACK] = all_but(nearest, length)
    out[GAP] = all_but(max(widest, length - deepest), length)
    out[HALVES] = all_but(after_middle - before_middle, length)
    out[PASS], out[TWICE] = crossing_walk(routing, PASS), crossing_walk(routing, TWICE)


@subroutine(allocates=False)
def gap_of(routing: RoutingData, stops: Ints, base: int, service: int) -> int:
    """How many of a subaisle's sorted stops lie before a service's gap, or `NO_GAP`. Of equally
    large gaps, it is the last."""
    if service >= PASS:
        return NO_GAP
    if service < GAP:
        return len(stops) if service == FRONT else 0
    before, widest, previous, noise = 0, 0.0, 0.0, NOISE * routing.block_length
    for n in range(len(stops)):
        bay = stops[n] - base
        if service == HALVES:
            before += is_in_front(routing, bay)
        elif routing.depths[bay] - previous >= widest:
            before, widest = n, routing.depths[bay] - previous - noise
        previous = routing.depths[bay]
    return len(stops) if service == GAP and routing.block_length - previous >= widest else before


def next_stop(
    routing: RoutingData, service: int, depth: float, bay: int
) -> list[tuple[int, float]]:
    """The ways for a service that has gone `depth` in from the front to stop at a further bay: the
    service left for the bays beyond, and the added length. Bays that are on the way get `PASS`."""
    if service >= PASS:
        return [(PASS, crossing_walk(routing, service))]
    if service == HALVES:
        from_front, from_back = is_in_front(routing, bay), not is_in_front(routing, bay)
    else:
        from_front, from_back = service in (FRONT, GAP), service in (BACK, GAP)
    target = float(routing.depths[bay])
    front = service, there_and_back(target - depth)
    back = PASS, all_but(target, routing.block_length)
    return [front] * from_front + [back] * from_back
