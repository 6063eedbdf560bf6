"""`optimal`: the shortest tour, by the dynamic program of Ratliff and Rosenthal (1983).

A tour is a connected set of edges with even degrees. The state says, for each crossing of the
current aisle, whether its degree is odd and which piece of the partial tour it belongs to. The
moves are derived from those two conditions rather than listed, so they cover any number of blocks.
From three blocks on they are many, and `lengths/blocks` finds a tour more quickly.
"""

from collections.abc import Hashable, Iterator, Sequence
from itertools import product
from typing import cast

from slaprp.routing.policy import START, Move, Policy, Service, Subaisle

Crossing = tuple[int, int]  # its piece (0 if the tour does not touch it) and its degree's parity
State = tuple[Crossing, ...]
UNTOUCHED = (0, 0)

# The crossings of a subaisle that a service touches, whether it joins them, and the parity it adds.
EFFECTS = {
    Service.SKIP: ((), False, 0),
    Service.FRONT: ((0,), False, 0),
    Service.BACK: ((1,), False, 0),
    Service.GAP: ((0, 1), False, 0),
    Service.PASS: ((0, 1), True, 1),
    Service.TWICE: ((0, 1), True, 0),
}


def moves(state: Hashable, subaisle: Subaisle) -> Iterator[Move]:
    arrivals: Sequence[tuple[State, tuple[int, ...]]]
    if state == START:
        arrivals = [((UNTOUCHED,) * (subaisle.blocks + 1), ())]
    elif subaisle.block == 0:
        arrivals = list(_to_next_aisle(cast(State, state)))
    else:
        arrivals = [(cast(State, state), ())]
    for arrival, crossings in arrivals:
        if subaisle.at_depot and subaisle.block == 0:
            arrival = _touch(arrival, subaisle.depot_cross_aisle, 0)
        for service in EFFECTS:
            yield Move(state, service, _serve(arrival, subaisle.block, service), crossings)


def is_final(state: Hashable) -> bool:
    return state != START and set(cast(State, state)) - {UNTOUCHED} == {(1, 0)}


def _to_next_aisle(state: State) -> Iterator[tuple[State, tuple[int, ...]]]:
    """The ways to the next aisle that leave even degrees behind and abandon no piece."""
    pieces = {piece for piece, _ in state if piece}
    options = [(1,) if odd else (0, 2) if piece else (0,) for piece, odd in state]
    for times in product(*options):
        ahead = tuple(
            (p, n % 2) if n else UNTOUCHED for (p, _), n in zip(state, times, strict=True)
        )
        if pieces and pieces <= {piece for piece, _ in ahead}:
            yield ahead, times


def _touch(state: State, at: int, parity: int) -> State:
    piece, odd = state[at]
    touched = (piece or max(p for p, _ in state) + 1, odd ^ parity)
    return (*state[:at], touched, *state[at + 1 :])


def _serve(state: State, block: int, service: Service) -> State:
    ends, joins, parity = EFFECTS[service]
    for end in ends:
        state = _touch(state, block + end, parity)
    merged = {state[block + 1][0]: state[block][0]} if joins else {}
    numbers = {0: 0}
    return tuple(
        (numbers.setdefault(merged.get(piece, piece), len(numbers)), odd) for piece, odd in state
    )


POLICY = Policy(moves, is_final, blocks=3, is_shortest=True)
