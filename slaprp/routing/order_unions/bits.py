"""Routes in one block with a front depot, whose stops are bits: a few words for each aisle.

Two such routes merge by `or`, and a length takes a few instructions an aisle. These are the
policies of `routing/policies`, written out for speed. Bays count from 1 here, and 0 is no stop.
"""

from typing import NamedTuple

import numpy as np

from slaprp.kernels import inlined, leading_zeros, select, subroutine, trailing_zeros
from slaprp.layout import Floats, Ints, Layout
from slaprp.routing.lengths.services import all_but, there_and_back

RULES = ("optimal", "return", "s_shape", "midpoint", "largest_gap")
OPTIMAL, RETURN, S_SHAPE, MIDPOINT, LARGEST_GAP = range(len(RULES))
BITS = 63  # of a word, which leaves the sign alone


class Block(NamedTuple):
    rule: int
    aisles: int
    words: int  # for each aisle
    front_bays: int
    depot_aisle: int  # from 0
    aisle_pitch: float
    bay_pitch: float
    length: float  # of an aisle
    depot_walk: float
    depth: Floats  # by bay


NO_BLOCK = Block(0, 0, 0, 0, 0, 0.0, 0.0, 0.0, 0.0, np.empty(0))


def block_of(layout: Layout, policy: str) -> Block:
    return Block(
        RULES.index(policy),
        layout.aisles,
        -(-layout.bays // BITS),
        layout.front_bays,
        layout.depot_aisle - 1,
        layout.aisle_pitch,
        layout.bay_pitch,
        layout.block_length,
        there_and_back(layout.depot_offset),
        np.append(0.0, layout.depths),
    )


def word_and_bit(block: Block, stops: Ints) -> tuple[Ints, Ints]:
    aisle, bay = np.divmod(stops, len(block.depth) - 1)
    return aisle * block.words + bay // BITS, 1 << bay % BITS


@subroutine(allocates=False)
def bits_length(block: Block, words: Ints) -> float:
    first, last = 0, len(words) - 1
    while first <= last and words[first] == 0:
        first += 1
    if first > last:
        return 0.0
    while words[last] == 0:
        last -= 1
    if block.words > 1:
        first, last = first // block.words, last // block.words
    left, right = min(first, block.depot_aisle), max(last, block.depot_aisle)
    if block.rule == OPTIMAL:
        return _shortest(block, words, left, right) + block.depot_walk
    inside = 0.0
    if block.rule == RETURN or first == last:
        for aisle in range(first, last + 1):
            inside += there_and_back(_depth(block, _deepest(block, words, aisle)))
    elif block.rule == S_SHAPE:
        entered = 0
        for aisle in range(first, last + 1):
            entered += _deepest(block, words, aisle) > 0
        turn = select(entered & 1, _deepest(block, words, last), 0)
        inside = (entered & ~1) * block.length + there_and_back(_depth(block, turn))
    else:
        inside = 2 * block.length
        for aisle in range(first + 1, last):
            if block.rule == MIDPOINT:
                inside += _halves(block, words, aisle)
            else:
                inside += _services(block, words, aisle)[2]
    return inside + there_and_back((right - left) * block.aisle_pitch) + block.depot_walk


@inlined
def _depth(block: Block, bay: int) -> float:
    return block.depth[np.uint64(bay)]


@inlined
def _deepest(block: Block, words: Ints, aisle: int) -> int:
    if block.words == 1:
        return 64 - leading_zeros(words[np.uint64(aisle)])
    for n in range(block.words - 1, -1, -1):
        word = words[aisle * block.words + n]
        if word:
            return n * BITS + 64 - leading_zeros(word)
    return 0


@inlined
def _halves(block: Block, words: Ints, aisle: int) -> float:
    """The walk into an aisle from both ends, never across the middle."""
    before = after = 0
    for n in range(block.words):
        word = words[np.uint64(aisle * block.words + n)]
        split = min(max(block.front_bays - n * BITS, 0), BITS)
        back = word >> split << split
        before = select(word != back, n * BITS + 64 - leading_zeros(word ^ back), before)
        after = select((back != 0) & (after == 0), n * BITS + trailing_zeros(back) + 1, after)
    return there_and_back(
        _depth(block, before) + (after > 0) * (block.length - _depth(block, after))
    )


@inlined
def _services(block: Block, words: Ints, aisle: int) -> tuple[float, float, float]:
    """The walks to an aisle's stops from the front, from the back, and around the largest gap."""
    first = last = widest = 0
    for n in range(block.words):
        word = words[np.uint64(aisle * block.words + n)]
        if word:
            low, high = trailing_zeros(word), 63 - leading_zeros(word)
            widest = max(widest, _longest_run((~word & (1 << high) - 1) >> low) + (high > low))
            if first:
                widest = max(widest, n * BITS + low + 1 - last)
            else:
                first = n * BITS + low + 1
            last = n * BITS + high + 1
    if not first:
        return 0.0, 0.0, 0.0
    nearest, deepest = _depth(block, first), _depth(block, last)
    gap = max(widest * block.bay_pitch, nearest, block.length - deepest)
    return there_and_back(deepest), all_but(nearest, block.length), all_but(gap, block.length)


@inlined
def _longest_run(ones: int) -> int:
    """The most set bits in a row, by bisection. `twos` has a bit where two begin, and so on."""
    twos = ones & ones >> 1
    fours = twos & twos >> 2
    eights = fours & fours >> 4
    sixteens = eights & eights >> 8
    starts, run = _extend(-1, 0, sixteens & sixteens >> 16, 32)
    starts, run = _extend(starts, run, sixteens, 16)
    starts, run = _extend(starts, run, eights, 8)
    starts, run = _extend(starts, run, fours, 4)
    starts, run = _extend(starts, run, twos, 2)
    return _extend(starts, run, ones, 1)[1]


@inlined
def _extend(starts: int, run: int, pieces: int, piece: int) -> tuple[int, int]:
    """Lengthen the runs that begin at `starts` by a piece, if any of them goes on so far."""
    longer = starts & pieces >> run
    return select(longer != 0, longer, starts), select(longer != 0, run + piece, run)


@inlined
def _shortest(block: Block, words: Ints, left: int, right: int) -> float:
    """The dynamic program of `incremental/tours`, which explains the five states."""
    length, walk = block.length, 0.0
    odd, front, back, whole, split = np.inf, 0.0, 0.0, np.inf, np.inf
    for aisle in range(left, right + 1):
        from_front, from_back, both_ends = _services(block, words, aisle)
        if aisle == block.depot_aisle:
            from_back = there_and_back(length)
        if from_front or aisle == block.depot_aisle:
            odd, front, back = odd + walk, front + walk, back + walk
            whole, apart = whole + 2 * walk, min(front, back, split + 2 * walk)
            joined = min(odd + length, whole + both_ends, apart + 2 * length)
            odd, split = min(odd + both_ends, min(whole, apart) + length), apart + both_ends
            front, back, whole = (
                min(joined, front + from_front),
                min(joined, back + from_back),
                joined,
            )
            walk = 0.0
        walk += there_and_back(block.aisle_pitch)
    return min(front, back)
