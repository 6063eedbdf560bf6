"""The states of the dynamic program for shortest tours in many blocks, as tables.

A *frontier* says, for each crossing of one aisle, which piece of a partial tour it belongs to and
whether its degree is odd. These are the states of `policies/optimal`. There are about five times as
many with each cross aisle, so here they are explored in arrays, and one crossing at a time.
"""

from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from slaprp.kernels import inlined, subroutine
from slaprp.layout import Ints
from slaprp.routing.policy import Service

MAX_CROSS_AISLES = 7  # one more makes the tables, and each sweep, over six times as slow
QUICK_CROSS_AISLES = 5  # with more, a sweep takes longer than a good tour without a proof
LEAVE = len(Service)  # the action beside the services: the tour does not go on from a crossing
# The action at each end of a route that does not return: its degree there is odd. No shortest tour
# needs the service whose number this action takes.
END = int(Service.HALVES)
BITS = 4  # of a crossing in a frontier's code


FrontierTable = NDArray[np.uint16]


class Frontiers(NamedTuple):
    """The numbered frontiers, of which number 0 touches no crossing. An *action* at a crossing is
    `LEAVE`, `END`, or a service of the subaisle behind it. An impossible action changes nothing."""

    successor: FrontierTable  # by crossing, action and frontier
    onward: FrontierTable  # walks to the next aisle, by crossing (last: in all) and frontier
    closed: FrontierTable  # for each frontier, whether a tour may end with it
    counts: FrontierTable  # the first `counts[n]` frontiers touch only the first `n` crossings


def swept_cross_aisles(has_end: bool, is_quick: bool) -> int:
    """The most cross aisles for a sweep. Another end adds as many frontiers as one more does."""
    return (QUICK_CROSS_AISLES if is_quick else MAX_CROSS_AISLES) - has_end


def frontiers_of(cross_aisles: int, has_end: bool = False) -> Frontiers:
    codes = new = np.zeros(1, np.int64)
    explored: list[tuple[Ints, Ints]] = []
    while len(new):
        explored.append((new, _successors(new, cross_aisles, has_end)))
        new = np.setdiff1d(explored[-1][1], codes)
        codes = np.union1d(codes, new)
    successor = np.empty((cross_aisles, LEAVE + 1, len(codes)), np.uint16)
    for sources, targets in explored:
        successor[:, :, codes.searchsorted(sources)] = codes.searchsorted(targets)
    piece, odd = _decode(codes, cross_aisles)
    pieces = (piece == np.arange(1, cross_aisles + 1)[:, None]).sum(axis=0)
    walks = 2 * (piece > 0) - odd
    return Frontiers(
        successor,
        onward=np.vstack([walks, walks.sum(axis=0)]).astype(np.uint16),
        closed=((pieces == 1) & ~odd.any(axis=0)).astype(np.uint16),
        counts=codes.searchsorted(1 << BITS * np.arange(cross_aisles + 1)).astype(np.uint16),
    )


@cache
def frontier_table(cross_aisles: int, has_end: bool = False) -> FrontierTable:
    """The frontiers as one array, from which `frontiers_in` reads them. Kernels pass routing data
    by value, and with three more arrays in it, batching takes up to three times as long."""
    successor, onward, closed, counts = frontiers_of(cross_aisles, has_end)
    table = np.zeros((cross_aisles + 2, *successor.shape[1:]), np.uint16)
    table[:-2], table[-2, : len(onward)] = successor, onward
    table[-1, 0], table[-1, 1, : len(counts)] = closed, counts
    return table


@subroutine
def frontiers_in(table: FrontierTable) -> Frontiers:
    rows = len(table) - 1
    return Frontiers(table[:-2], table[-2][:rows], table[-1][0], table[-1][1][:rows])


@inlined
def cross_aisles_in(table: FrontierTable) -> int:
    return len(table) - 2


def _decode(codes: Ints, cross_aisles: int) -> tuple[Ints, Ints]:
    """Pieces and parities, by crossing and frontier. A piece is numbered by its first crossing."""
    digits = codes >> BITS * np.arange(cross_aisles)[:, None] & (1 << BITS) - 1
    return digits >> 1, digits & 1


def _successors(codes: Ints, cross_aisles: int, has_end: bool) -> Ints:
    """The codes that follow, by crossing, action and frontier."""
    following = np.tile(codes, (cross_aisles, LEAVE + 1, 1))
    weights, before = 1 << BITS * np.arange(cross_aisles), _decode(codes, cross_aisles)
    for crossing in range(cross_aisles):
        for action, piece, odd in _actions(*before, crossing, has_end):
            following[crossing, action] = weights @ (2 * piece + odd)
    return following


def _actions(
    piece: Ints, odd: Ints, crossing: int, has_end: bool
) -> Iterator[tuple[int, Ints, Ints]]:
    yield LEAVE, _after_leaving(piece, odd, crossing), odd
    yield Service.FRONT, (front := _after_touching(piece, crossing)), odd
    if has_end:
        yield END, front, odd ^ (np.arange(len(odd)) == crossing)[:, None]
    if crossing + 1 < len(piece):
        yield Service.BACK, _after_touching(piece, crossing + 1), odd
        yield Service.GAP, (both := _after_touching(front, crossing + 1)), odd
        ends = both[crossing : crossing + 2]
        joined = np.where(both == ends.max(axis=0), ends.min(axis=0), both)
        yield Service.TWICE, joined, odd
        flipped = odd.copy()
        flipped[crossing : crossing + 2] ^= 1
        yield Service.PASS, joined, flipped


def _after_touching(piece: Ints, crossing: int) -> Ints:
    touched = piece.copy()
    touched[crossing, piece[crossing] == 0] = crossing + 1
    return touched


def _after_leaving(piece: Ints, odd: Ints, crossing: int) -> Ints:
    """A crossing can be left if its degree is even, and its piece goes on from another."""
    others = (piece == piece[crossing]) & (piece > 0)
    others[crossing] = False
    left = np.where(others, others.argmax(axis=0) + 1, piece)
    left[crossing] = 0
    return np.where(others.any(axis=0) & (odd[crossing] == 0), left, piece)
