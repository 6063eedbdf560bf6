"""How a routing policy is written down.

A policy is a small automaton that sweeps the warehouse from the first aisle to the last, block by
block. Each move serves one subaisle in one of a few ways. A route's length is that of the cheapest
sequence of moves that reaches all its stops and ends in a final state. Lengths, drawings and the
pricing graphs all derive from these moves.

A move may serve a subaisle that holds no stop. That is safe as long as an added stop never shortens
a route, which a policy must guarantee. It must also gain nothing from an aisle without a stop.
"""

from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass
from enum import IntEnum
from typing import NamedTuple

from slaprp.layout import Layout

START = "start"


class Service(IntEnum):
    SKIP = 0  # not entered
    FRONT = 1  # from the front to the deepest stop, and back
    BACK = 2  # likewise from the back
    GAP = 3  # from both ends, leaving out the largest gap
    HALVES = 4  # from both ends, never across the middle
    PASS = 5  # from one end to the other
    TWICE = 6  # there and back


class Move(NamedTuple):
    """`crossings` says how often each cross aisle is walked between the aisle before and this."""

    source: Hashable
    service: Service
    target: Hashable
    crossings: tuple[int, ...] = ()


class Subaisle(NamedTuple):
    """All that a policy may know of a subaisle. Blocks and cross aisles count from 0 here."""

    block: int
    blocks: int
    depot_cross_aisle: int
    at_depot: bool


Place = Subaisle  # the name under which it was first released


@dataclass(frozen=True)
class Policy:
    """`moves` lists the moves out of a state; a route leaves `START` at or before the depot.

    `sequence` puts sorted stops in walking order. Without one, they follow the chosen moves.

    The moves hold in up to `blocks` blocks. Those for one block alone take the depot to be in
    front. In other layouts `lengths/blocks` finds the route: the shortest tour if the policy
    `is_shortest`, or a walk block by block if it has an `inner_service`. That is how it serves the
    subaisles between a block's first and last.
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
        """Where it has moves, in words."""
        return f"up to {self.blocks} blocks" if self.blocks > 1 else "one block with a front depot"


def by_aisle(layout: Layout, stops: list[int]) -> list[list[int]]:
    """Sorted stops, grouped by the aisles that they are in."""
    aisles: dict[int, list[int]] = {}
    for stop in stops:
        aisles.setdefault(stop // (layout.blocks * layout.bays), []).append(stop)
    return list(aisles.values())
