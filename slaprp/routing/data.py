"""A layout as the arrays that kernels take: under a policy, or as distances between points."""

from itertools import chain
from typing import NamedTuple

import numpy as np

from slaprp.kernels import inlined
from slaprp.layout import OFFSET, AnyLayout, Flags, Floats, Ints, Layout, aisle_distance, points_of
from slaprp.routing.lengths.blocks.frontiers import MAX_CROSS_AISLES, Frontiers, frontiers_of
from slaprp.routing.policy import Automaton, Policy, explore

# How a length is found: from the policy's moves; as a tour on a distance matrix; or, in
# `lengths/blocks`, as the shortest tour or by walking block by block.
BY_MOVES, ON_MATRIX, SHORTEST, BY_BLOCK = range(4)

# The policies for which `move_costs` and `order_unions` have formulas of their own.
BUILT_IN = ("optimal", "return", "s_shape", "midpoint", "largest_gap")
OPTIMAL, RETURN, S_SHAPE, MIDPOINT, LARGEST_GAP = range(len(BUILT_IN))
DEPOT = 0  # the depot's number as a point; location `l` is point `l + 1`


class RoutingData(NamedTuple):
    """All that a kernel needs to measure a route. Aisles and cross aisles count from 0 here."""

    kind: int  # how a length is found
    moves: Ints = np.empty((0, 3), np.int64)  # rows of a `Move`'s fields, with numbered states
    cross_walk: Floats = np.empty(0)  # for each move, its length along the cross aisles
    layer_start: Ints = np.empty(0, np.int64)  # the first move of each layer; see `moves_at`
    final: Flags = np.empty(0, np.bool_)  # for each state, whether a route may end in it
    depths: Floats = np.empty(0)  # this field and the next seven are as in `Layout`
    block_length: float = 0.0
    front_bays: int = 0
    blocks: int = 0
    aisles: int = 0
    aisle_pitch: float = 0.0
    depot_aisle: int = 0
    depot_cross_aisle: int = 0
    depot_walk: float = 0.0  # from the depot to its crossing, and back
    inner_service: int = 0  # the policy's, for `BY_BLOCK`
    frontiers: Frontiers = frontiers_of(1)  # for `SHORTEST`
    distances: Floats = np.empty((0, 0))  # for `ON_MATRIX`
    length_kernel: int = 0  # for `SHORTEST` and `BY_BLOCK`, the address of the kernel to call


def aisle_data(layout: Layout, policy: Policy) -> RoutingData:
    (layers, numbers, final), kind = Automaton([], {}, []), BY_BLOCK
    if policy.has_moves(layout):
        layers, numbers, final = explore(policy, layout.blocks, layout.depot_cross_aisle - 1)
        kind = BY_MOVES
    if policy.is_shortest and layout.blocks > 2:
        kind = SHORTEST
    cross_aisles = min(layout.blocks + 1, MAX_CROSS_AISLES) if kind == SHORTEST else 1
    moves = np.zeros((sum(map(len, layers)), 3 + layout.blocks + 1), np.int64)
    for row, (source, service, target, crossings) in zip(moves, chain(*layers), strict=True):
        row[: 3 + len(crossings)] = numbers[source], service, numbers[target], *crossings
    return RoutingData(
        kind=kind,
        moves=moves,
        cross_walk=layout.aisle_pitch * moves[:, 3:].sum(axis=1),
        layer_start=np.cumsum([0, *map(len, layers)], dtype=np.int64),
        final=np.array(final, np.bool_),
        depths=layout.depths,
        block_length=layout.block_length,
        front_bays=layout.front_bays,
        blocks=layout.blocks,
        aisles=layout.aisles,
        aisle_pitch=float(layout.aisle_pitch),
        depot_aisle=layout.depot_aisle - 1,
        depot_cross_aisle=layout.depot_cross_aisle - 1,
        depot_walk=2 * layout.depot_offset,
        inner_service=int(policy.inner_service or 0),
        frontiers=frontiers_of(cross_aisles),
    )


@inlined
def moves_at(routing: RoutingData, subaisle: int) -> range:
    """The numbers of a subaisle's moves, which are one layer of the `Automaton`."""
    aisle, block = (subaisle, 0) if routing.blocks == 1 else divmod(subaisle, routing.blocks)
    side = (aisle >= routing.depot_aisle) + (aisle > routing.depot_aisle)
    layer = side * routing.blocks + block
    return range(routing.layer_start[layer], routing.layer_start[layer + 1])


class Distances(NamedTuple):
    """A matrix layout's `matrix`, or the `points` of a layout with aisles. The other is empty."""

    matrix: Floats
    points: Floats
    block_length: float


NO_DISTANCES = Distances(np.empty((0, 0)), np.empty((0, 0)), 0.0)


def distances_of(layout: AnyLayout) -> Distances:
    if isinstance(layout, Layout):
        return NO_DISTANCES._replace(points=points_of(layout), block_length=layout.block_length)
    return NO_DISTANCES._replace(matrix=layout.distances)


def round_trips(layout: AnyLayout) -> Floats:
    """The shortest walk to each location and back. No route with that stop is shorter."""
    if isinstance(layout, Layout):
        across, along = layout.from_depot
        return 2 * (abs(across) + abs(along) + layout.depot_offset)
    return layout.distances[0, 1:] + layout.distances[1:, 0]


@inlined
def distance(distances: Distances, source: int, target: int) -> float:
    """The shortest walk between two points."""
    one, other, points = np.uint64(source), np.uint64(target), distances.points
    if len(points) == 0:
        return distances.matrix[one, other]
    offset = abs(points[one, OFFSET] - points[other, OFFSET])
    return aisle_distance(points, distances.block_length, source, target) + offset
