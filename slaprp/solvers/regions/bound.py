"""The Lagrangian bound: with prices on capacity and on copies, each order chooses on its own.

During an ascent, a region that lost by some margin is skipped until the prices have travelled far
enough that it might win. Skipping is a guess, so only a pass over all regions gives a bound.
"""

from typing import NamedTuple

import numpy as np

from slaprp.kernels import inlined, select, subroutine
from slaprp.layout import Floats, Ints
from slaprp.solvers.regions.catalogue import UNSHARED, Indices, Locations, Model
from slaprp.solvers.regions.nodes import Nodes, locations_of, regions_of

MANY_REGIONS = 100  # of an order; from here on `min_price` dismisses enough of them to pay
BARRED = 1e18  # the price of a location outside a SKU's domain


class Scratch(NamedTuple):
    """For `cheapest_placement`: two arrays by order line, and four by position in the region."""

    at: Indices  # the line's position
    lowest: Floats  # its lowest price
    held: Ints  # the number of lines here
    potential: Floats  # the dual of its capacity
    distance: Floats  # the length of the shortest augmenting path to here
    mover: Ints  # the line that this path moves here; its bits are inverted once the path is final


class Choices(NamedTuple):
    """The regions and locations that the orders choose at given prices."""

    prices: Floats  # by row and location
    region: Indices  # by order
    value: Floats  # by order: the weighted length of its region plus the price of its placement
    at: Ints  # by order line: its location
    skip_until: Floats  # by position in a node's regions: how far the prices must have travelled
    scratch: Scratch


def new_choices(model: Model, regions: int) -> Choices:
    orders, size = len(model.weights), len(model.room)
    return Choices(
        np.zeros((model.row_start[-1], size)),
        np.zeros(orders, np.uint32),
        np.zeros(orders),
        np.zeros(len(model.rows), np.int64),
        np.zeros(regions),
        new_scratch(size, int(np.diff(model.line_start).max())),
    )


@subroutine(allocates=False)
def relax(
    model: Model,
    nodes: Nodes,
    node: int,
    duals: Floats,
    choices: Choices,
    travelled: float,
    exact: bool,
) -> float:
    """The Lagrangian value of `duals`, over all the node's regions if `exact`. Fills `choices`."""
    prices, domain, total = choices.prices, nodes.domain[node], 0.0
    for location in range(len(model.room)):
        prices[UNSHARED, location] = duals[0, location]
        total -= model.room[location] * duals[0, location]
    for sku in range(len(domain)):
        first, end = model.row_start[sku], model.row_start[sku + 1]
        for row in range(first, end):
            share, capacity, allowed = 1 / (end - first), duals[0], domain[sku]
            row_duals, out = duals[row], prices[row]
            for location in range(len(out)):
                price = row_duals[location] + share * capacity[location]
                out[location] = price if allowed[location] else BARRED
    for order in range(len(model.weights)):
        regions = regions_of(nodes, node, order)
        skip_until = choices.skip_until[nodes.start[node, order] : nodes.start[node, order + 1]]
        total += _choose(model, choices, order, regions, skip_until, travelled, exact)
    return total


@inlined
def _choose(
    model: Model,
    choices: Choices,
    order: int,
    regions: Indices,
    skip_until: Floats,
    travelled: float,
    exact: bool,
) -> float:
    """The value of the order's best region. Its last choice is tried first, as the one to beat."""
    first, weight, scratch = model.line_start[order], model.weights[order], choices.scratch
    rows, best = model.rows[first : model.line_start[order + 1]], np.inf
    lowest = min_price(choices.prices, rows) if len(regions) > MANY_REGIONS else -np.inf
    previous = min(np.searchsorted(regions, choices.region[order]), len(regions) - 1)
    for turn in range(-1, len(regions)):
        position = np.uint64(previous if turn < 0 else turn)
        if turn >= 0 and ((skip_until[position] > travelled and not exact) or turn == previous):
            continue
        region = regions[position]
        length = weight * model.lengths[region]
        value, locations = length + lowest, locations_of(model, region)
        if value < best:
            limit = best - length
            price = cheapest_placement(choices.prices, rows, locations, model.room, limit, scratch)
            value = length + price
            if price < limit and value < best:
                best, choices.region[order] = value, region
                for line in range(len(rows)):
                    choices.at[first + line] = locations[scratch.at[line]]
        skip_until[position] = travelled + (value - best if value > best else 0.0)
    choices.value[order] = best
    return best


@inlined
def min_price(prices: Floats, rows: Indices) -> float:
    """The least that an order's lines can cost, in any region."""
    total = 0.0
    for row in rows:
        lowest = BARRED
        for price in prices[row]:
            lowest = min(lowest, price)
        total += lowest
    return total


def new_scratch(size: int, lines: int) -> Scratch:
    by_position = np.zeros(size, np.int64), np.zeros(size), np.zeros(size), np.zeros(size, np.int64)
    return Scratch(np.zeros(lines, np.uint32), np.zeros(lines), *by_position)


@inlined
def cheapest_placement(
    prices: Floats, rows: Indices, locations: Locations, room: Ints, limit: float, scratch: Scratch
) -> float:
    """The least total price of an order's lines in a region, with the placement in `scratch.at`. If
    that price reaches `limit`, only a lower bound on it is returned, which also reaches `limit`.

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
