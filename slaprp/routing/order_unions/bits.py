"""Routes in one block with a front depot, held as a bit for each location.

Each aisle has a few machine words. The union of two routes is their bitwise `or`, and a length
takes a few instructions an aisle, as the built-in policies are written out here. Bays count from 1,
and bay 0 means that there is no stop.
"""

from typing import NamedTuple

import numpy as np

from slaprp.kernels import inlined, leading_zeros, select, subroutine, trailing_zeros
from slaprp.layout import AnyLayout, Floats, Ints, Layout
from slaprp.routing.data import BUILT_IN, MIDPOINT, OPTIMAL, RETURN, S_SHAPE
from slaprp.routing.lengths.five_states import FIRST_STATES, closed_length, serve_aisle
from slaprp.routing.lengths.services import all_but, there_and_back

WORD_BITS = 63  # the sign bit is not used


class BitLayout(NamedTuple):
    policy: int  # its number in `BUILT_IN`
    aisles: int
    words: int  # for each aisle
    front_bays: int
    depot_aisle: int  # from 0
    aisle_pitch: float
    bay_pitch: float
    length: float  # of an aisle
    depot_walk: float
    depth: Floats  # by bay


NO_BIT_LAYOUT = BitLayout(0, 0, 0, 0, 0, 0.0, 0.0, 0.0, 0.0, np.empty(0))


def bit_layout_of(layout: AnyLayout, policy: str, max_words: float) -> BitLayout:
    """`NO_BIT_LAYOUT` unless bits can hold a route of this kind in `max_words` words."""
    if not (isinstance(layout, Layout) and layout.is_plain):
        return NO_BIT_LAYOUT
    if layout.blocks > 1 or layout.depot_cross_aisle > 1:
        return NO_BIT_LAYOUT
    words = -(-layout.bays // WORD_BITS)
    if policy not in BUILT_IN or layout.aisles * words > max_words:
        return NO_BIT_LAYOUT
    return BitLayout(
        BUILT_IN.index(policy),
        layout.aisles,
        words,
        layout.front_bays,
        layout.depot_aisle - 1,
        layout.aisle_pitch,
        layout.bay_pitch,
        layout.block_length,
        there_and_back(layout.depot_offset),
        np.append(0.0, layout.depths),
    )


@subroutine(allocates=False)
def bits_length(layout: BitLayout, words: Ints) -> float:
    first, last = 0, len(words) - 1
    while first <= last and words[first] == 0:
        first += 1
    if first > last:
        return 0.0
    while words[last] == 0:
        last -= 1
    if layout.words > 1:
        first, last = first // layout.words, last // layout.words
    left, right = min(first, layout.depot_aisle), max(last, layout.depot_aisle)
    if layout.policy == OPTIMAL:
        return _shortest_tour(layout, words, left, right) + layout.depot_walk
    inside = 0.0
    if layout.policy == RETURN or first == last:
        for aisle in range(first, last + 1):
            inside += there_and_back(_depth(layout, _deepest(layout, words, aisle)))
    elif layout.policy == S_SHAPE:
        entered = 0
        for aisle in range(first, last + 1):
            entered += _deepest(layout, words, aisle) > 0
        turn = select(entered & 1, _deepest(layout, words, last), 0)
        inside = (entered & ~1) * layout.length + there_and_back(_depth(layout, turn))
    else:
        inside = 2 * layout.length
        for aisle in range(first + 1, last):
            if layout.policy == MIDPOINT:
                inside += _halves(layout, words, aisle)
            else:
                inside += _services(layout, words, aisle)[2]
    return inside + there_and_back((right - left) * layout.aisle_pitch) + layout.depot_walk


@inlined
def _depth(layout: BitLayout, bay: int) -> float:
    return layout.depth[np.uint64(bay)]


@inlined
def _deepest(layout: BitLayout, words: Ints, aisle: int) -> int:
    if layout.words == 1:
        return 64 - leading_zeros(words[np.uint64(aisle)])
    for n in range(layout.words - 1, -1, -1):
        word = words[aisle * layout.words + n]
        if word:
            return n * WORD_BITS + 64 - leading_zeros(word)
    return 0


@inlined
def _halves(layout: BitLayout, words: Ints, aisle: int) -> float:
    """The walk into an aisle from both ends, never across the middle."""
    before = after = 0
    for n in range(layout.words):
        word = words[np.uint64(aisle * layout.words + n)]
        split = min(max(layout.front_bays - n * WORD_BITS, 0), WORD_BITS)
        back = word >> split << split
        before = select(word != back, n * WORD_BITS + 64 - leading_zeros(word ^ back), before)
        after = select((back != 0) & (after == 0), n * WORD_BITS + trailing_zeros(back) + 1, after)
    from_back = (after > 0) * (layout.length - _depth(layout, after))
    return there_and_back(_depth(layout, before) + from_back)


@inlined
def _services(layout: BitLayout, words: Ints, aisle: int) -> tuple[float, float, float]:
    """The walks to an aisle's stops from the front, from the back, and around the largest gap."""
    first = last = widest_bays = 0
    for n in range(layout.words):
        word = words[np.uint64(aisle * layout.words + n)]
        if word:
            low, high = trailing_zeros(word), 63 - leading_zeros(word)
            empty_bays = _longest_streak((~word & (1 << high) - 1) >> low)
            widest_bays = max(widest_bays, empty_bays + (high > low))
            if first:
                widest_bays = max(widest_bays, n * WORD_BITS + low + 1 - last)
            else:
                first = n * WORD_BITS + low + 1
            last = n * WORD_BITS + high + 1
    if not first:
        return 0.0, 0.0, 0.0
    nearest, deepest, length = _depth(layout, first), _depth(layout, last), layout.length
    largest_gap = max(widest_bays * layout.bay_pitch, nearest, length - deepest)
    return there_and_back(deepest), all_but(nearest, length), all_but(largest_gap, length)


@inlined
def _longest_streak(ones: int) -> int:
    """The most set bits in a row, by bisection. `twos` has a bit where two begin, and so on."""
    twos = ones & ones >> 1
    fours = twos & twos >> 2
    eights = fours & fours >> 4
    sixteens = eights & eights >> 8
    starts, streak = _extend(-1, 0, sixteens & sixteens >> 16, 32)
    starts, streak = _extend(starts, streak, sixteens, 16)
    starts, streak = _extend(starts, streak, eights, 8)
    starts, streak = _extend(starts, streak, fours, 4)
    starts, streak = _extend(starts, streak, twos, 2)
    return _extend(starts, streak, ones, 1)[1]


@inlined
def _extend(starts: int, streak: int, pieces: int, piece: int) -> tuple[int, int]:
    """Lengthen the streaks that begin at `starts` by `piece` bits, if any of them is that long."""
    longer = starts & pieces >> streak
    return select(longer != 0, longer, starts), select(longer != 0, streak + piece, streak)


@inlined
def _shortest_tour(layout: BitLayout, words: Ints, left: int, right: int) -> float:
    states, walk = FIRST_STATES, 0.0
    for aisle in range(left, right + 1):
        from_front, from_back, from_both = _services(layout, words, aisle)
        if aisle == layout.depot_aisle:  # the depot is a stop at the very front
            from_back = there_and_back(layout.length)
        if from_front or aisle == layout.depot_aisle:
            states = serve_aisle(states, walk, layout.length, (from_front, from_back, from_both))
            walk = 0.0
        walk += there_and_back(layout.aisle_pitch)
    return closed_length(states)
