"""A layout under a policy, as the arrays that kernels take."""

from itertools import chain
from typing import NamedTuple

import numpy as np

from slaprp.kernels import inlined
from slaprp.layout import Flags, Floats, Ints, Layout
from slaprp.routing.lengths.blocks.frontiers import MAX_CROSS_AISLES, Frontiers, frontiers
from slaprp.routing.policies.automaton import Automaton, explore
from slaprp.routing.policy import Policy

# How a length is found: from the policy's moves, or on a distance matrix, or by `lengths/blocks`.
BY_MOVES, ON_MATRIX, SHORTEST, BY_BLOCK = range(4)


class RoutingData(NamedTuple):
    """What a layout or a policy has no use for is empty, or 0."""

    kind: int
    moves: Ints  # rows of source, service, target, and the walks along each cross aisle
    cross_walk: Floats  # for each move, its length along the cross aisles
    layer_start: Ints
    final: Flags
    depths: Floats
    block_length: float
    front_bays: int
    blocks: int
    aisles: int
    aisle_pitch: float
    depot_aisle: int  # from 0, as is the next
    depot_cross_aisle: int
    depot_walk: float
    inner_service: int
    frontiers: Frontiers
    distances: Floats
    length_kernel: int = 0  # the address of one from `lengths/blocks`, which a `Router` fills in


def aisle_data(layout: Layout, policy: Policy) -> RoutingData:
    (layers, numbers, final), kind = Automaton([], {}, []), BY_BLOCK
    if policy.has_moves(layout):
        layers, numbers, final = explore(policy, layout.blocks, layout.depot_cross_aisle - 1)
        kind = BY_MOVES
    if policy.is_shortest and layout.blocks > 2:
        kind = SHORTEST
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
        frontiers=frontiers(min(layout.blocks + 1, MAX_CROSS_AISLES) if kind == SHORTEST else 1),
        distances=np.empty((0, 0)),
    )


def matrix_data(distances: Floats) -> RoutingData:
    return RoutingData(
        kind=ON_MATRIX,
        moves=np.empty((0, 3), np.int64),
        cross_walk=np.empty(0),
        layer_start=np.empty(0, np.int64),
        final=np.empty(0, np.bool_),
        depths=np.empty(0),
        block_length=0.0,
        front_bays=0,
        blocks=0,
        aisles=0,
        aisle_pitch=0.0,
        depot_aisle=0,
        depot_cross_aisle=0,
        depot_walk=0.0,
        inner_service=0,
        frontiers=frontiers(1),
        distances=distances,
    )


@inlined
def layer_of(routing: RoutingData, subaisle: int) -> int:
    """Which of the automaton's layers holds a subaisle's moves."""
    aisle, block = (subaisle, 0) if routing.blocks == 1 else divmod(subaisle, routing.blocks)
    return ((aisle >= routing.depot_aisle) + (aisle > routing.depot_aisle)) * routing.blocks + block
