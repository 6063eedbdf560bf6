"""The cheapest placement of one order's SKUs in one region."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from slaprp.kernels import inlined, select
from slaprp.layout import Floats, Ints
from slaprp.solvers.regions.catalogue import UNSHARED

BARRED = 1e18  # the price of a location outside a SKU's domain


class Scratch(NamedTuple):
    """`at` and `least` are by item, the others by position in the region."""

    at: NDArray[np.uint32]
    least: Floats
    held: Ints
    potential: Floats  # the dual of its capacity
    distance: Floats
    mover: Ints  # the item that would move here; inverted once the distance is final


def new_scratch(size: int, items: int) -> Scratch:
    by_position = np.zeros(size, np.int64), np.zeros(size), np.zeros(size), np.zeros(size, np.int64)
    return Scratch(np.zeros(items, np.uint32), np.zeros(items), *by_position)


@inlined
def cheapest_placement(
    prices: Floats,
    rows: NDArray[np.uint32],
    locations: NDArray[np.uint16],
    room: Ints,
    limit: float,
    scratch: Scratch,
) -> float:
    """The least total price, with `scratch.at` set; or, if that is not below `limit`, a lower bound
    on it that is not below `limit` either.

    Unshared items, which come first, take the cheapest slots, and a potential on each location that
    they fill makes it as dear as their last. Each other item then starts at its own cheapest
    location. That is a lower bound, and dismisses most regions. An item that finds its location
    full gets in along a shortest augmenting path, and the potentials rise.
    """
    at, least, held, potential, distance, mover = scratch
    count, total = len(locations), 0.0
    for position in range(count):
        held[position], potential[position] = 0, 0.0
    unshared, cheapest, own = 0, 0.0, prices[UNSHARED]
    while unshared < len(rows) and rows[unshared] == UNSHARED:
        cheapest, where = _cheapest(own, locations, potential)
        if cheapest >= BARRED / 2:
            return np.inf
        while (
            unshared < len(rows)
            and rows[unshared] == UNSHARED
            and held[where] < room[locations[where]]
        ):
            at[unshared], held[where], total = where, held[where] + 1, total + cheapest
            unshared += 1
        potential[where] = BARRED
    for item in range(unshared):
        potential[at[item]] = cheapest - own[locations[at[item]]]
    for item in range(unshared, len(rows)):
        least[item], at[item] = _cheapest(prices[rows[item]], locations, potential)
        total += least[item]
    if total >= min(limit, BARRED / 2):
        return total if total < BARRED / 2 else np.inf
    for item in range(unshared, len(rows)):
        if held[at[item]] < room[locations[at[item]]]:
            held[at[item]] += 1
            continue
        own = prices[rows[item]]
        for position in range(count):
            distance[position] = own[locations[position]] + potential[position] - least[item]
            mover[position] = item
        while True:
            nearest, end = BARRED, 0
            for position in range(count):
                open_distance = distance[position] if mover[position] >= 0 else BARRED
                end = select(open_distance < nearest, position, end)
                nearest = min(nearest, open_distance)
            if total + nearest >= min(limit, BARRED / 2):
                return total + nearest if nearest < BARRED / 4 else np.inf
            if held[end] < room[locations[end]]:
                break
            mover[end] = ~mover[end]
            for other in range(item):
                if at[other] == end:
                    theirs = prices[rows[other]]
                    base = nearest - theirs[locations[end]] - potential[end]
                    for position in range(count):
                        through = base + theirs[locations[position]] + potential[position]
                        if through < distance[position] and mover[position] >= 0:
                            distance[position], mover[position] = through, other
        total += nearest
        held[end] += 1
        for position in range(count):
            if mover[position] < 0:
                potential[position] += nearest - distance[position]
                mover[position] = ~mover[position]
        while mover[end] != item:
            moved = mover[end]
            at[moved], end = end, np.int64(at[moved])  # type: ignore[assignment]
        at[item] = end
    return total


@inlined
def _cheapest(
    prices: Floats, locations: NDArray[np.uint16], potential: Floats
) -> tuple[float, int]:
    cheapest, where = BARRED, 0
    for position in range(len(locations)):
        price = prices[locations[position]] + potential[position]
        where = select(price < cheapest, position, where)
        cheapest = min(cheapest, price)
    return cheapest, where
