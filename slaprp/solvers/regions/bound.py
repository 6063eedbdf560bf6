"""The Lagrangian bound: with prices on capacity and on copies, each order chooses on its own.

During an ascent, a region that lost by some margin is skipped until the prices have travelled far
enough that it might win. Skipping is a guess, so only a pass over all regions gives a bound.
"""

from typing import NamedTuple

import numpy as np

from slaprp.kernels import inlined, subroutine
from slaprp.layout import Floats, Ints
from slaprp.solvers.regions.catalogue import UNSHARED, Indices, Model
from slaprp.solvers.regions.nodes import Nodes, locations_of, regions_of
from slaprp.solvers.regions.placement import BARRED, Scratch, cheapest_placement, new_scratch

MANY_REGIONS = 100  # of an order; from here on `min_price` dismisses enough of them to pay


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
