"""A layout under a policy, as the arrays that kernels take."""

from itertools import chain
from typing import NamedTuple

import numpy as np

from slaprp.kernels import inlined
from slaprp.layout import Flags, Floats, Ints, Layout
from slaprp.routing.lengths.blocks.frontiers import MAX_CROSS_AISLES, Frontiers, frontiers_of
from slaprp.routing.policies.automaton import Automaton, explore
from slaprp.routing.policy import Policy

# How a length is found: from the policy's moves; as a tour on a distance matrix; or, in
# `lengths/blocks`, as the shortest tour or by walking block by block.
BY_MOVES, ON_MATRIX, SHORTEST, BY_BLOCK = range(4)

# The policies for which `move_costs` and `order_unions` have formulas of their own.
BUILT_IN = ("optimal", "return", "s_shape", "midpoint", "largest_gap")
OPTIMAL, RETURN, S_SHAPE, MIDPOINT, LARGEST_GAP = range(len(BUILT_IN))


class RoutingData(NamedTuple):
    """All that a kernel needs to measure a route. Aisles and cross aisles count from 0 here."""

    kind: int  # how a length is found
    moves: Ints = np.empty((0, 3), np.int64)  # rows of a `Move`'s fields, with numbered states
    cross_walk: Floats = np.empty(0)  # for each move, its length along the cross aisles
    layer_start: Ints = np.empty(0, np.int64)  # the first move of each layer; see `layer_of`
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
def layer_of(routing: RoutingData, subaisle: int) -> int:
    """Which of the automaton's layers holds a subaisle's moves."""
    aisle, block = (subaisle, 0) if routing.blocks == 1 else divmod(subaisle, routing.blocks)
    return ((aisle >= routing.depot_aisle) + (aisle > routing.depot_aisle)) * routing.blocks + block
