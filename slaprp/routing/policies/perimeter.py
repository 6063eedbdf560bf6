"""Policies that cross the first and last aisles, and enter those between from both ends.

They differ only in where an inner aisle is divided. A route with one aisle turns back in it.
"""

from collections.abc import Hashable, Iterator
from functools import lru_cache, partial

from slaprp.layout import Layout
from slaprp.routing.data import aisle_data
from slaprp.routing.lengths.services import unwalked_piece
from slaprp.routing.policy import START, Move, Policy, Service, Subaisle, by_aisle


def perimeter(inner_service: Service) -> Policy:
    def moves(state: Hashable, subaisle: Subaisle) -> Iterator[Move]:
        if state == "between":
            yield Move(state, inner_service, "between", (1, 1))
            yield Move(state, Service.PASS, "after", (1, 1))
        elif state == "after":
            yield Move(state, Service.SKIP, "after", (2,))
        else:
            crossings = () if state == START else (2,)
            yield Move(state, Service.SKIP, "before", crossings)
            yield Move(state, Service.PASS, "between", crossings)
            yield Move(state, Service.FRONT, "after", crossings)

    def sequence(layout: Layout, stops: list[int]) -> list[int]:
        first, *others = by_aisle(layout, stops)
        if not others:
            return first
        *inner, last = others
        routing = data_of(layout)
        outbound: list[int] = []
        along_back: list[int] = []
        homebound: list[int] = []
        for aisle in inner:
            number = aisle[0] // layout.bays
            split = unwalked_piece(routing, aisle, number * layout.bays, int(inner_service), 0)
            along_back += aisle[split:][::-1]
            (outbound if number < routing.depot_aisle else homebound)[:0] = aisle[:split]
        return outbound + first + along_back + last[::-1] + homebound

    policy = Policy(moves, lambda state: state == "after", sequence, inner_service=inner_service)
    data_of = lru_cache(maxsize=1)(partial(aisle_data, policy=policy))
    return policy
