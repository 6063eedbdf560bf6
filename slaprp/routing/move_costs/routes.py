"""Many routes as sorted lists of stops, with what each policy remembers about them.

A stop is held as its *rank*. Ranks run leg by leg, a leg being the locations that a picker passes
when walking straight away from the depot's cross aisle; for a rule that goes block by block, they
follow its keys. Each list lies between the lowest and the
highest rank, which are no stops, so every stop has two neighbours.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from slaprp.kernels import inlined, select
from slaprp.layout import AnyLayout, Floats, Ints
from slaprp.routing.data import BY_BLOCK, RoutingData
from slaprp.routing.lengths.blocks.rules import key_of

Ranks = NDArray[np.int32]
NONE = -1


class Ranking(NamedTuple):
    rank: Ints  # by location, and last the depot's crossing
    location: Ints  # by rank, as are the next five
    leg: Ranks
    depth: Floats  # from the depot's cross aisle
    across: Floats  # from the depot's aisle, negative before it
    places: Floats  # rows for `blocks.tours.distance`
    keys: Ints  # for `blocks.rules`
    length: float  # of an aisle in one block
    middle: float  # the depth of the last bay in its front half


class Routes(NamedTuple):
    """Route `r` is `stops[start[r]:start[r + 1]]`, with its two ends.

    One of the first three fields is not None, and says how routes are kept. A kernel is compiled
    for that way alone, which makes each way quicker, and each further one cost seconds.
    """

    rule: int | None  # for `rules`
    tables: Floats | None  # for `tours`: by direction, stop and state
    most_measured: int | None  # for `scratch`: the changes of a route with more stops are estimates
    routing: RoutingData
    ranking: Ranking
    stops: Ranks
    start: Ints
    weights: Floats
    lengths: Floats
    legs: Ints  # how many each route enters
    change: Floats  # in each route's length, by the move that was tried last
    sequences: Ranks  # laid out like the stops, for `sequences`
    candidate: Ranks  # room for the stops of one route as a move would leave them
    measured: Ints  # and for their locations or keys
    cache_key: Ints
    cache_length: Floats


def ranking_of(layout: AnyLayout, routing: RoutingData) -> Ranking:
    size = layout.size
    leg, depth, across = np.zeros(size + 1, np.int64), np.zeros(size + 1), np.zeros(size + 1)
    places, keys = np.zeros((size + 1, 3)), np.zeros(size + 1, np.int64)
    length = middle = 0.0
    if layout.has_aisles:
        layout = layout.require_aisles("ranking by leg")
        across[:size], ahead = layout.from_depot
        leg[:size] = 2 * (layout.subaisles // layout.blocks) + (ahead > 0)
        leg[size], depth[:size] = 2 * (layout.depot_aisle - 1) + (ahead[-1] > 0), abs(ahead)
        length, middle = layout.block_length, layout.depths[layout.front_bays - 1]
        block = layout.subaisles % layout.blocks - routing.depot_cross_aisle
        places[:size] = np.column_stack([across[:size], ahead, block])
    if routing.kind == BY_BLOCK:
        keys[:size] = key_of(routing, np.arange(size))
    ranked = np.lexsort((depth, leg, keys))
    return Ranking(
        np.argsort(ranked) + 1,
        np.pad(ranked, 1),
        np.pad(leg[ranked], 1, constant_values=(-1, leg.max() + 1)).astype(np.int32),
        np.pad(depth[ranked], 1),
        np.pad(across[ranked], 1),
        np.pad(places[ranked], ((1, 1), (0, 0))),
        np.pad(keys[ranked], 1),
        float(length),
        float(middle),
    )


@inlined
def find(routes: Routes, route: int, source: int, target: int) -> tuple[int, int]:
    """The positions of the stop `source`, and of the last entry below `target`."""
    stops, at = routes.stops, routes.start[route]
    below, count = at, routes.start[route + 1] - at - 1
    while count > 1:
        half = count >> 1
        at = select(stops[np.uint64(at + half)] < source, at + half, at)
        below = select(stops[np.uint64(below + half)] < target, below + half, below)
        count -= half
    return at + 1, below


@inlined
def leg_around(routes: Routes, leg: int, position: int) -> tuple[int, int]:
    """The positions of a route's stops in `leg`, which come next to the one after `position`."""
    stops, legs = routes.stops, routes.ranking.leg
    begin = end = position + 1
    while legs[stops[begin - 1]] == leg:
        begin -= 1
    while legs[stops[end]] == leg:
        end += 1
    return begin, end


@inlined
def write_candidate(routes: Routes, begin: int, end: int, without: int, added: int) -> int:
    """Copy the stops from `begin` to `end` into `routes.candidate`, without the one at a position
    and with an added rank; either may be `NONE`. Returns their number."""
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
