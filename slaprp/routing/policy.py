"""How a routing policy is written down.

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
