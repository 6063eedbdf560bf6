"""A policy's moves, explored and numbered so that kernels can follow them."""

from collections.abc import Hashable
from functools import cache
from typing import NamedTuple

from slaprp.routing.policy import START, Move, Policy, Service, Subaisle

# For a service, the others that can serve every set of stops that it can, and never cost more.
NO_WORSE = {
    Service.SKIP: (Service.FRONT, Service.BACK, Service.GAP, Service.HALVES),
    Service.FRONT: (Service.GAP,),
    Service.BACK: (Service.GAP,),
    Service.TWICE: (Service.FRONT, Service.BACK, Service.GAP),
}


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
