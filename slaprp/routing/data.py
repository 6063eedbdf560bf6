"""A layout as the arrays that kernels take: under a policy, or as distances between points."""

from itertools import chain
from typing import NamedTuple

import numpy as np

from slaprp.kernels import inlined, subroutine
from slaprp.layout import AnyLayout, Flags, Floats, Ints, Layout
from slaprp.layout.points import OFFSET, aisle_distance, floor_distance, floor_distances
from slaprp.routing.lengths.blocks.frontiers import (
    FrontierTable,
    frontier_table,
    swept_cross_aisles,
)
from slaprp.routing.policy import Automaton, Policy, explore

# How a length is found: from the policy's moves; as a tour on a distance matrix; in
# `lengths/blocks`, as the shortest tour or by walking block by block; as the shortest tour in
# one-way aisles; or in `lengths/adapted`, for a simple policy with another end or one-way aisles.
BY_MOVES, ON_MATRIX, SHORTEST, BY_BLOCK, ONE_WAY, TO_END, ONE_WAY_S_SHAPE = range(7)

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
    depot_walk: float = 0.0  # from the depot to its crossing, and back if routes end there
    inner_service: int = 0  # the policy's, for `BY_BLOCK` and `TO_END`
    frontiers: FrontierTable = frontier_table(1)  # for `SHORTEST`
    distances: Floats = np.empty((0, 0))  # for `ON_MATRIX`
    length_kernel: int = 0  # the address of the kernel to call, if `route_length` needs one
    first_bays: Ints = np.empty(0, np.int64)  # this field and the next four are as in `Layout`
    aisle_size: int = 0
    bay_pitch: float = 0.0
    end_aisle: int = 0
    end_cross_aisle: int = 0
    has_equal_blocks: bool = True
    points: Floats = np.empty((0, 0))  # for `floor_distance`, if the layout is not plain
    is_quick: bool = False  # whether a good tour will do where the shortest needs a proof


def aisle_data(layout: Layout, policy: Policy, is_quick: bool = False) -> RoutingData:
    (layers, numbers, final), kind = Automaton([], {}, []), BY_BLOCK
    if policy.has_moves(layout):
        layers, numbers, final = explore(policy, layout.blocks, layout.depot_cross_aisle - 1)
        kind = BY_MOVES
    if layout.one_way:
        kind = ONE_WAY if policy.is_shortest else ONE_WAY_S_SHAPE
    elif policy.is_shortest and (layout.blocks > 2 or layout.has_end):
        kind = SHORTEST
    elif layout.has_end:
        kind = TO_END
    cross_aisles = min(layout.blocks + 1, swept_cross_aisles(layout.has_end, is_quick))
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
        depot_walk=(1 if layout.has_end else 2) * layout.depot_offset,
        inner_service=int(policy.inner_service or 0),
        frontiers=frontier_table(cross_aisles, layout.has_end)
        if kind == SHORTEST
        else frontier_table(1),
        first_bays=layout.first_bays,
        aisle_size=layout.aisle_size,
        bay_pitch=float(layout.bay_pitch),
        end_aisle=layout.end[0],
        end_cross_aisle=layout.end[1],
        has_equal_blocks=not layout.block_bays,
        points=np.empty((0, 0)) if layout.is_plain else layout.points(),
        is_quick=is_quick,
    )


@inlined
def block_of(routing: RoutingData, bay: int) -> int:
    """The block of a bay that is counted along the whole aisle."""
    block = bay // len(routing.depths)  # no block is longer than `depths`
    while not routing.has_equal_blocks and routing.first_bays[block + 1] <= bay:
        block += 1
    return block


@inlined
def first_location(routing: RoutingData, subaisle: int) -> int:
    aisle, block = divmod(subaisle, routing.blocks)
    return aisle * routing.aisle_size + routing.first_bays[block]


@inlined
def bays_between(routing: RoutingData, one: int, other: int) -> int:
    """How many bays an aisle has between two cross aisles."""
    if routing.has_equal_blocks:
        return abs(other - one) * len(routing.depths)
    return abs(routing.first_bays[other] - routing.first_bays[one])


@inlined
def walk_between(routing: RoutingData, one: int, other: int) -> float:
    """The distance between two cross aisles."""
    blocks = abs(other - one)
    if routing.has_equal_blocks:
        return blocks * routing.block_length
    fewer_bays = blocks * len(routing.depths) - bays_between(routing, one, other)
    return blocks * routing.block_length - fewer_bays * routing.bay_pitch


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
    block_length: float  # 0 unless the layout is plain


NO_DISTANCES = Distances(np.empty((0, 0)), np.empty((0, 0)), 0.0)


def distances_of(layout: AnyLayout) -> Distances:
    if isinstance(layout, Layout):
        length = layout.block_length if layout.is_plain else 0.0
        return NO_DISTANCES._replace(points=layout.points(), block_length=length)
    return NO_DISTANCES._replace(matrix=layout.distances)


def round_trips(layout: AnyLayout) -> Floats:
    """The shortest route to each location alone. No route with that stop is shorter."""
    if not isinstance(layout, Layout):
        return layout.distances[0, 1:] + layout.distances[1:, 0]
    if layout.is_plain:
        across, along = layout.from_depot
        return 2 * (abs(across) + abs(along) + layout.depot_offset)
    points, rows = layout.points(), np.arange(layout.size + 2)
    out, home = floor_distances(points, rows[:1], rows), floor_distances(points, rows, rows[-1:])
    return (out.ravel() + home.ravel())[1:-1] + points[:, OFFSET].sum()


@inlined
def distance(distances: Distances, source: int, target: int) -> float:
    """The shortest walk between two points. As a target, `DEPOT` is the end of a route."""
    one, other, points = np.uint64(source), np.uint64(target), distances.points
    if len(points) == 0:
        return distances.matrix[one, other]
    if distances.block_length == 0:
        return _distance_on_any_floor(points, source, target)
    offset = abs(points[one, OFFSET] - points[other, OFFSET])
    return aisle_distance(points, distances.block_length, source, target) + offset


@subroutine(allocates=False)
def _distance_on_any_floor(points: Floats, source: int, target: int) -> float:
    if source == target:
        return 0.0
    row = len(points) - 1 if target == DEPOT else target
    return floor_distance(points, source, row) + points[source, OFFSET] + points[row, OFFSET]
