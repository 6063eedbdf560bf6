"""What a node can rule out: places that an order cannot pass, and regions that cost too much."""

import numpy as np
from numba import njit

from slaprp.layout import Flags, Ints
from slaprp.matching import match
from slaprp.regions.bound import SHORTLIST, Work, price_floor
from slaprp.regions.catalogue import Model
from slaprp.regions.nodes import Nodes, places_of, regions_of
from slaprp.regions.placement import place


@njit(cache=True)
def propagate(model: Model, nodes: Nodes, slot: int, plan: Ints) -> bool:
    """Narrow each SKU to what all its orders can still pass, and mend `plan` to fit, if it can."""
    passed = np.empty(len(model.room), np.bool_)
    for order in range(len(model.weights)):
        passed[:] = False
        for region in regions_of(nodes, slot, order):
            for location in places_of(model, region):
                passed[location] = True
        _narrow(model, order, passed, nodes.domain[slot])
    return match(nodes.domain[slot], model.room, plan)


@njit(cache=True)
def fits_choices(model: Model, work: Work, plan: Ints) -> bool:
    """Mend `plan` to lie in the region that each order likes best, if it can."""
    passed, domain = (
        np.empty(len(model.room), np.bool_),
        np.ones((len(plan), len(model.room)), np.bool_),
    )
    for order in range(len(model.weights)):
        passed[:] = False
        for location in places_of(model, work.shortlist[order, 0]):
            passed[location] = True
        _narrow(model, order, passed, domain)
    return match(domain, model.room, plan)


@njit(cache=True, inline="always")
def _narrow(model: Model, order: int, passed: Flags, domain: Flags) -> None:
    for item in range(model.item_start[order], model.item_start[order + 1]):
        sku = model.skus[item]
        for location in range(len(passed)):
            domain[sku, location] &= passed[location]


@njit(cache=True)
def eliminate(model: Model, nodes: Nodes, slot: int, work: Work, gap: float) -> None:
    """Drop the regions whose reduced cost exceeds `gap`, and put the cheapest of the rest first."""
    regions, start, kept, leaders = (
        nodes.regions[slot],
        nodes.start[slot],
        0,
        3 * SHORTLIST,
    )
    values = np.empty(leaders)
    for order in range(len(model.weights)):
        rows = model.rows[model.item_start[order] : model.item_start[order + 1]]
        limit = work.value[order] + gap
        limit += 1e-12 * (abs(limit) + gap) + 1e-300
        floor, begin = price_floor(work.prices, rows), start[order]
        start[order] = kept
        for position in range(begin, start[order + 1]):
            region = regions[position]
            length = model.weights[order] * model.lengths[region]
            if length + floor > limit:
                continue
            value = length + place(
                work.prices,
                rows,
                places_of(model, region),
                model.room,
                limit - length,
                work.scratch,
            )
            if value == np.inf:
                continue
            rank = kept - start[order]
            regions[kept] = region
            kept += 1
            if rank >= leaders:
                if value >= values[-1]:
                    continue
                rank = leaders - 1
                regions[kept - 1] = regions[start[order] + rank]
            while rank and values[rank - 1] > value:
                values[rank], regions[start[order] + rank] = (
                    values[rank - 1],
                    regions[start[order] + rank - 1],
                )
                rank -= 1
            values[rank], regions[start[order] + rank] = value, region
    start[-1] = kept
