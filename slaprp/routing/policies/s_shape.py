"""`s_shape`: cross every aisle that has a stop; of an odd number, turn back in the last."""

from collections.abc import Hashable, Iterator

from slaprp.layout import Layout
from slaprp.routing.policy import START, Move, Policy, Service, Subaisle, by_aisle


def moves(state: Hashable, subaisle: Subaisle) -> Iterator[Move]:
    if state == "at back":
        yield Move(state, Service.SKIP, "at back", (1, 1))
        yield Move(state, Service.PASS, "at front", (1, 1))
    elif state == "turned":
        yield Move(state, Service.SKIP, "turned", (2,))
    else:
        crossings = () if state == START else (2,)
        yield Move(state, Service.SKIP, "at front", crossings)
        yield Move(state, Service.PASS, "at back", crossings)
        yield Move(state, Service.FRONT, "turned", crossings)


def sequence(layout: Layout, stops: list[int]) -> list[int]:
    aisles = by_aisle(layout, stops)
    return [stop for n, aisle in enumerate(aisles) for stop in (aisle[::-1] if n % 2 else aisle)]


POLICY = Policy(
    moves, lambda state: state in ("at front", "turned"), sequence, inner_service=Service.PASS
)
