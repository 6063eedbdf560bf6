"""`return`: stay on the depot's cross aisle, and walk into each aisle to the furthest stop."""

from collections.abc import Hashable, Iterator

from slaprp.layout import MAX_BLOCKS, Layout
from slaprp.routing.policy import START, Move, Policy, Service, Subaisle, by_aisle


def moves(state: Hashable, subaisle: Subaisle) -> Iterator[Move]:
    """The state says whether the route has "reached" the crossing behind the subaisle."""
    block, depot = subaisle.block, subaisle.depot_cross_aisle
    crossings = () if state == START or block else (0,) * depot + (2,)
    reached = "done" if block == subaisle.blocks - 1 else "reached"
    if block < depot and state == "reached":
        yield Move(state, Service.TWICE, reached)
    elif block < depot:
        yield Move(state, Service.BACK, reached, crossings)
        if block + 1 < depot:
            yield Move(state, Service.SKIP, "not yet", crossings)
    elif block == 0 or state == "reached":
        yield Move(state, Service.FRONT, "done", crossings)
        if block + 1 < subaisle.blocks:
            yield Move(state, Service.TWICE, "reached", crossings)
    else:
        yield Move(state, Service.SKIP, "done")


def sequence(layout: Layout, stops: list[int]) -> list[int]:
    depot_y = layout.depot_crossing[1]

    def outwards(stop: int) -> tuple[bool, float]:
        ahead = layout.point(stop)[1] - depot_y
        return ahead > 0, abs(ahead)

    # The aisles are served from the left, unless the route ends to the left of the depot.
    aisles = by_aisle(layout, stops)[:: -1 if layout.end[0] < layout.depot_aisle - 1 else 1]
    return [stop for aisle in aisles for stop in sorted(aisle, key=outwards)]


POLICY = Policy(moves, lambda state: state == "done", sequence, blocks=MAX_BLOCKS)
