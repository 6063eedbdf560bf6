"""How a routing policy is written down, and how its moves are explored and numbered for kernels.

A policy is a small automaton that sweeps the warehouse from the first aisle to the last, block by
block. Each move serves one subaisle in one of a few ways. A route's length is that of the cheapest
sequence of moves that reaches all its stops and ends in a final state. Lengths, drawings and the
pricing graphs all derive from these moves.

A move may serve a subaisle that holds no stop. That is safe as long as an added stop never shortens
a route. A policy must guarantee that, and also that entering an aisle without a stop gains nothing.
"""

from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass
from enum import IntEnum
from functools import cache
from itertools import groupby
from typing import NamedTuple

from slaprp.layout import Layout

START = "start"


class Service(IntEnum):
    """The ways in which a route can serve a subaisle."""

    SKIP = 0  # not entered
    FRONT = 1  # from the front to the deepest stop, and back
    BACK = 2  # likewise from the back
    GAP = 3  # from both ends, leaving out the largest gap
    HALVES = 4  # from both ends, never across the middle
    PASS = 5  # from one end to the other
    TWICE = 6  # there and back


# For a service, the others that can serve every set of stops that it can, and never cost more.
NO_WORSE = {
    Service.SKIP: (Service.FRONT, Service.BACK, Service.GAP, Service.HALVES),
    Service.FRONT: (Service.GAP,),
    Service.BACK: (Service.GAP,),
    Service.TWICE: (Service.FRONT, Service.BACK, Service.GAP),
}


class Move(NamedTuple):
    """From the state `source`, serve the next subaisle and reach the state `target`. `crossings`
    says how often each cross aisle is walked between the aisle before and this one."""

    source: Hashable
    service: Service
    target: Hashable
    crossings: tuple[int, ...] = ()


class Subaisle(NamedTuple):
    """All that a policy may know of a subaisle. Blocks and cross aisles count from 0 here."""

    block: int
    blocks: int
    depot_cross_aisle: int
    at_depot: bool  # whether the subaisle is in the depot's aisle


Place = Subaisle  # the name under which it was first released


@dataclass(frozen=True)
class Policy:
    """A routing policy, as an automaton whose routes leave `START` at or before the depot's aisle.

    Args:
        moves: Lists the moves out of a state, at a subaisle.
        is_final: Says whether a route may end in a state.
        sequence: Puts sorted stops in walking order. By default they follow the chosen moves.
        blocks: In up to how many blocks the moves hold. If 1, the depot must be in front.
        is_shortest: Whether the route is the shortest tour, which needs no moves in more blocks.
        inner_service: If given, layouts without moves are walked block by block, with this service
            for the subaisles between a block's first and last.
    """

    moves: Callable[[Hashable, Subaisle], Iterable[Move]]
    is_final: Callable[[Hashable], bool]
    sequence: Callable[[Layout, list[int]], list[int]] | None = None
    blocks: int = 1
    is_shortest: bool = False
    inner_service: Service | None = None

    def has_moves(self, layout: Layout) -> bool:
        if layout.has_end or layout.one_way:
            return False
        if self.blocks == 1:
            return layout.blocks == layout.depot_cross_aisle == 1
        return layout.blocks <= self.blocks

    @property
    def extent(self) -> str:
        """The layouts in which the policy has moves, in words."""
        return f"up to {self.blocks} blocks" if self.blocks > 1 else "one block with a front depot"


def by_aisle(layout: Layout, stops: list[int]) -> list[list[int]]:
    """Sorted stops, grouped by the aisles that they are in."""
    return [list(group) for _, group in groupby(stops, lambda stop: stop // layout.aisle_size)]


class Automaton(NamedTuple):
    """`layers[side * blocks + block]` holds the moves in an aisle before (side 0), at (1) or after
    (2) the depot's. State 0 is `START`."""

    layers: list[list[Move]]
    numbers: dict[Hashable, int]  # of the states
    final: list[bool]  # by number


@cache
def explore(policy: Policy, blocks: int, depot_cross_aisle: int) -> Automaton:
    """Follow the policy's moves from `START`, until they reach no new state."""

    def through_aisle(states: list[Hashable], at_depot: bool) -> list[list[Move]]:
        layers = []
        for block in range(blocks):
            subaisle = Subaisle(block, blocks, depot_cross_aisle, at_depot)
            layers.append(_undominated([m for s in states for m in policy.moves(s, subaisle)]))
            states = _targets(layers[-1])
        return layers

    def through_any_aisles(states: list[Hashable]) -> tuple[list[list[Move]], list[Hashable]]:
        while True:
            layers = through_aisle(states, at_depot=False)
            if not (new := [state for state in _targets(layers[-1]) if state not in states]):
                return layers, states
            states = states + new

    before, states = through_any_aisles([START])
    at = through_aisle(states, at_depot=True)
    after, _ = through_any_aisles(_targets(at[-1]))
    layers = before + at + after
    known = dict.fromkeys([START, *(move.target for layer in layers for move in layer)])
    numbers = {state: number for number, state in enumerate(known)}
    return Automaton(layers, numbers, [policy.is_final(state) for state in numbers])


def _targets(moves: list[Move]) -> list[Hashable]:
    return list(dict.fromkeys(move.target for move in moves))


def _undominated(moves: list[Move]) -> list[Move]:
    best: dict[tuple[Hashable, Service, Hashable], Move] = {}
    for move in sorted(moves, key=lambda move: sum(move.crossings)):
        best.setdefault(move[:3], move)

    def dominated(move: Move) -> bool:
        rivals = (best.get((move.source, s, move.target)) for s in NO_WORSE.get(move.service, ()))
        return any(rival and sum(rival.crossings) <= sum(move.crossings) for rival in rivals)

    return [move for move in best.values() if not dominated(move)]
