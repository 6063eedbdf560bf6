"""The routes of a plan as sorted lists of stops, with what each policy remembers about them.

A stop is held as the *rank* of its location. Ranks go aisle by aisle, and within an aisle away from
the depot's cross aisle. For a policy that goes block by block, they follow its keys instead. The
lowest and the highest rank are *sentinels* at a list's ends, so that every stop has two neighbours.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from slaprp.kernels import inlined, select
from slaprp.layout import AnyLayout, Floats, Ints, Layout
from slaprp.layout.points import ACROSS, ALONG
from slaprp.routing.data import BY_BLOCK, RoutingData
from slaprp.routing.lengths.blocks.block_by_block import keys_of

Ranks = NDArray[np.int32]
NONE = -1
END = 0  # the lower sentinel, which in a sequence of stops stands for the end of the route
PLAIN_FLOOR, ANY_FLOOR, MATRIX = range(3)


class LocationRanks(NamedTuple):
    """The rank of each location. All other arrays are indexed by rank."""

    rank: Ints  # by location, and last for the depot's crossing
    location: Ints
    aisle: Ranks  # an aisle's parts before and behind the depot's cross aisle count as two aisles
    depth: Floats  # the distance from the depot's cross aisle
    across: Floats  # the distance from the depot's aisle, negative to its left
    floor: int  # `PLAIN_FLOOR`, `ANY_FLOOR` or `MATRIX`
    points: Floats  # rows of `layout.points`; or the `MATRIX`, whose rows are in the order of ranks
    keys: Ints  # for `block_by_block`
    block_length: float
    middle: float  # the depth of the last bay in a block's front half


class TrackedRoutes(NamedTuple):
    """Route `r` is `stops[start[r]:start[r + 1]]`, with its two sentinels.

    Exactly one of the first three fields is not None, and selects how changes are computed. A
    kernel is compiled for that method alone. That is quicker, but takes seconds per method.
    """

    simple_policy: int | None  # for `simple_policies`: the policy's number in `BUILT_IN`
    kept_states: Floats | None  # for `optimal_one_block`: by direction, stop and state
    max_exact_stops: int | None  # for `remeasuring`: a route with more stops gets estimates
    routing: RoutingData
    ranking: LocationRanks
    stops: Ranks
    start: Ints
    weights: Floats  # how often each route is walked
    lengths: Floats  # without the depot's walk
    aisles_entered: Ints  # how many, by route
    change: Floats  # in each route's length, by the move that was tried last
    sequences: Ranks  # for those estimates: laid out like `stops`, but in walking order
    candidate: Ranks  # room for the stops of one route as a move would leave them
    candidate_keys: Ints  # room for the keys of those stops
    cache_key: Ints  # for `remeasuring`: the hashes of recent routes, and their lengths
    cache_length: Floats


def ranking_of(layout: AnyLayout, routing: RoutingData) -> LocationRanks:
    size = layout.size
    aisle, keys = np.zeros((2, size + 1), np.int64)
    points, middle, floor = np.zeros((size + 2, ALONG + 1)), 0.0, MATRIX
    if isinstance(layout, Layout):
        floor = PLAIN_FLOOR if layout.is_plain else ANY_FLOOR
        points = layout.points()[np.r_[1 : size + 1, 0, -1]]  # with the depot and the end last
        is_behind = points[:size, ALONG] > 0
        aisle[:size] = 2 * (layout.subaisles // layout.blocks) + is_behind
        aisle[size] = 2 * routing.depot_aisle + is_behind[-1]
        middle = layout.depths[layout.front_bays - 1]
    depth, across = abs(points[:-1, ALONG]), points[:-1, ACROSS]
    if routing.kind == BY_BLOCK:
        keys[:size] = keys_of(routing, np.arange(size))
    ranked = np.lexsort((depth, aisle, keys))
    return LocationRanks(
        np.argsort(ranked) + 1,
        np.pad(ranked, 1),
        np.pad(aisle[ranked], 1, constant_values=(-1, aisle.max() + 1)).astype(np.int32),
        np.pad(depth[ranked], 1),
        np.pad(across[ranked], 1),
        floor,
        layout.distances if floor == MATRIX else points[np.r_[-1, ranked, -1]],
        np.pad(keys[ranked], 1),
        float(routing.block_length),
        float(middle),
    )


@inlined
def find_positions(routes: TrackedRoutes, route: int, source: int, target: int) -> tuple[int, int]:
    """The positions of the stop `source` and of the last entry below `target`, by bisection."""
    stops, at = routes.stops, routes.start[route]
    below, count = at, routes.start[route + 1] - at - 1
    while count > 1:
        half = count >> 1
        at = select(stops[np.uint64(at + half)] < source, at + half, at)
        below = select(stops[np.uint64(below + half)] < target, below + half, below)
        count -= half
    return at + 1, below


@inlined
def move_entry(ranks: Ranks, at: int, behind: int, target: int) -> None:
    """Remove `ranks[at]`, and insert `target` behind the entry that is now at position `behind`."""
    while at < behind:
        ranks[np.uint64(at)], at = ranks[np.uint64(at + 1)], at + 1
    while at > behind + 1:
        ranks[np.uint64(at)], at = ranks[np.uint64(at - 1)], at - 1
    ranks[at] = target


@inlined
def aisle_span(routes: TrackedRoutes, aisle: int, position: int) -> tuple[int, int]:
    """Where a route's stops in `aisle` begin and end. They must be next to `position + 1`."""
    stops, aisles = routes.stops, routes.ranking.aisle
    begin = end = position + 1
    while aisles[stops[begin - 1]] == aisle:
        begin -= 1
    while aisles[stops[end]] == aisle:
        end += 1
    return begin, end


@inlined
def write_candidate(routes: TrackedRoutes, begin: int, end: int, without: int, added: int) -> int:
    """Copy the stops from `begin` to `end` into `routes.candidate`, and return how many it holds.
    The position `without` is left out, and the rank `added` is put in. Both may be `NONE`."""
    stops, out, count = routes.stops, routes.candidate, 0
    for position in range(begin, end):
        out[np.uint64(count)] = stops[np.uint64(position)]
        count += position != without
    if added == NONE:
        return count
    at = count
    while at and out[np.uint64(at - 1)] > added:
        out[np.uint64(at)] = out[np.uint64(at - 1)]
        at -= 1
    out[at] = added
    return count + 1
