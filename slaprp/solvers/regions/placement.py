"""The cheapest placement of one order's lines in one region: a small assignment problem."""

from typing import NamedTuple

import numpy as np

from slaprp.kernels import inlined, select
from slaprp.layout import Floats, Ints
from slaprp.solvers.regions.catalogue import UNSHARED, Indices, Locations

BARRED = 1e18  # the price of a location outside a SKU's domain


class Scratch(NamedTuple):
    """The first two arrays are by order line, and the others by position in the region."""

    at: Indices  # the line's position
    lowest: Floats  # its lowest price
    held: Ints  # the number of lines here
    potential: Floats  # the dual of its capacity
    distance: Floats  # the length of the shortest augmenting path to here
    mover: Ints  # the line that this path moves here; its bits are inverted once the path is final


def new_scratch(size: int, lines: int) -> Scratch:
    by_position = np.zeros(size, np.int64), np.zeros(size), np.zeros(size), np.zeros(size, np.int64)
    return Scratch(np.zeros(lines, np.uint32), np.zeros(lines), *by_position)


@inlined
def cheapest_placement(
    prices: Floats,
    rows: Indices,
    locations: Locations,
    room: Ints,
    limit: float,
    scratch: Scratch,
) -> float:
    """The least total price, with the placement in `scratch.at`. If that price reaches `limit`,
    only a lower bound on it is returned, which also reaches `limit`.

    The unshared lines come first and take the cheapest slots. Each location that they fill gets a
    potential that makes it as dear as their last slot. Every other line starts at its own cheapest
    location. The sum so far is a lower bound, which dismisses most regions. A line whose location
    is full then gets in along a shortest augmenting path, and the potentials rise.
    """
    at, lowest, held, potential, distance, mover = scratch
    count, total = len(locations), 0.0
    for position in range(count):
        held[position], potential[position] = 0, 0.0
    unshared, cheapest, costs = 0, 0.0, prices[UNSHARED]
    while unshared < len(rows) and rows[unshared] == UNSHARED:
        cheapest, where = _cheapest(costs, locations, potential)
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
    for line in range(unshared):
        potential[at[line]] = cheapest - costs[locations[at[line]]]
    for line in range(unshared, len(rows)):
        lowest[line], at[line] = _cheapest(prices[rows[line]], locations, potential)
        total += lowest[line]
    if total >= min(limit, BARRED / 2):
        return total if total < BARRED / 2 else np.inf
    for line in range(unshared, len(rows)):
        if held[at[line]] < room[locations[at[line]]]:
            held[at[line]] += 1
            continue
        costs = prices[rows[line]]
        for position in range(count):
            distance[position] = costs[locations[position]] + potential[position] - lowest[line]
            mover[position] = line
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
            for other in range(line):
                if at[other] == end:
                    other_costs = prices[rows[other]]
                    base = nearest - other_costs[locations[end]] - potential[end]
                    for position in range(count):
                        through = base + other_costs[locations[position]] + potential[position]
                        if through < distance[position] and mover[position] >= 0:
                            distance[position], mover[position] = through, other
        total += nearest
        held[end] += 1
        for position in range(count):
            if mover[position] < 0:
                potential[position] += nearest - distance[position]
                mover[position] = ~mover[position]
        while mover[end] != line:
            moved = mover[end]
            at[moved], end = end, np.int64(at[moved])  # type: ignore[assignment]
        at[line] = end
    return total


@inlined
def _cheapest(prices: Floats, locations: Locations, potential: Floats) -> tuple[float, int]:
    cheapest, where = BARRED, 0
    for position in range(len(locations)):
        price = prices[locations[position]] + potential[position]
        where = select(price < cheapest, position, where)
        cheapest = min(cheapest, price)
    return cheapest, where
