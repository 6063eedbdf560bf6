"""The recurrence of Ratliff and Rosenthal for the shortest tour in one block, written out.

The automaton of `policies/optimal` gives the same lengths, but the local searches need more speed.
A partial tour covers the aisles up to some aisle, and continues to the next in one of five states:
once along each cross aisle (`odd`); twice along the `front` one; twice along the `back` one; or
twice along both, as one `connected` piece or `split` in two.
"""

import numpy as np

from slaprp.kernels import inlined

States = tuple[float, float, float, float, float]  # the shortest partial tour in each state
FIRST_STATES = (np.inf, 0.0, 0.0, np.inf, np.inf)
STATES = len(FIRST_STATES)


@inlined
def serve_aisle(
    states: States, walk: float, length: float, services: tuple[float, float, float]
) -> States:
    """The states after one more aisle, of this `length`. `walk` is twice its distance from the last
    one. `services` are the walks to its stops from the front, the back, and both ends."""
    from_front, from_back, from_both = services
    odd, front, back = states[0] + walk, states[1] + walk, states[2] + walk
    connected, split = states[3] + 2 * walk, min(front, back, states[4] + 2 * walk)
    now_connected = min(odd + length, connected + from_both, split + 2 * length)
    return (
        min(odd + from_both, min(connected, split) + length),
        min(now_connected, front + from_front),
        min(now_connected, back + from_back),
        now_connected,
        split + from_both,
    )


@inlined
def closed_length(states: States) -> float:
    """The shortest tour that ends in the aisle that was served last."""
    return min(states[1], states[2])


@inlined
def combined_length(left: States, right: States, walk: float) -> float:
    """The shortest tour made of a partial tour from the left and one from the right. `walk` is
    twice the distance between the two."""
    along_both = min(left[3] + min(right[3], right[4]), left[4] + right[3]) + walk
    return walk + min(left[0] + right[0], left[1] + right[1], left[2] + right[2], along_both)
