"""The Lagrangian bound: with prices on capacity and on copies, each order chooses on its own.

The volume algorithm raises it. Between checks it looks only at a shortlist of each order's regions;
only a check over all of them counts as a bound.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from slaprp.kernel import kernel
from slaprp.layout import Flags, Floats, Ints
from slaprp.regions.catalogue import LOOSE, Model
from slaprp.regions.nodes import Nodes, copy_table, places_of, regions_of
from slaprp.regions.placement import BARRED, Scratch, place, scratch

REMEMBERED = 32  # iterations
import os

TUNE = dict(
    SHORT=8,
    CHECK=10,
    PACE=0.5,
    UP=1.2,
    DOWN=0.7,
    MISS=4,
    MEM=0.1,
    ITS=30,
    PROBE=15,
    CAND=6,
    REL=2,
    CAP=1,
    ROOT=300,
    DIVE=1,
    SYM=1,
    SKU=1,
    MAXP=2,
)
SHORT, CHECK, PACE, UP, DOWN, MISS, MEM, ITS, PROBE, CAND, REL, CAP, ROOT, DIVE, SYM, SKU, MAXP = (
    range(17)
)


class Work(NamedTuple):
    """`trial`, `prices`, `usage` and `direction` have the shape of a node's duals."""

    centre: Floats
    trial: Floats
    prices: Floats
    usage: Floats  # the running mean of the placements
    direction: Floats
    shortlist: NDArray[np.uint32]  # by order, the latest choice first
    listed: Ints
    value: Floats  # by order
    at: Ints  # by item
    choices: NDArray[np.uint32]  # by recent iteration and order
    scratch: Scratch
    tune: Floats


def workspace(model: Model) -> Work:
    orders, size = len(model.weights), len(model.room)
    tune = np.array([float(os.environ.get(k, v)) for k, v in TUNE.items()])
    return Work(
        *(np.zeros((model.row_start[-1], size)) for _ in range(5)),
        np.zeros((orders, int(tune[SHORT])), np.uint32),
        np.zeros(orders, np.int64),
        np.zeros(orders),
        np.zeros(len(model.rows), np.int64),
        np.zeros((REMEMBERED, orders), np.uint32),
        scratch(size, int(np.diff(model.item_start).max())),
        tune,
    )


@kernel
def ascend(
    model: Model,
    nodes: Nodes,
    slot: int,
    work: Work,
    iterations: int,
    target: float,
    cutoff: float,
    patient: bool,
    checked: bool,
) -> float:
    """Improve the node's duals towards `target`, and return their bound.

    Unless `checked`, the value is only an estimate. Otherwise `work` is left with the prices, and
    each order's value and best region, of those duals.
    """
    duals, domain, tune = nodes.duals[slot], nodes.domain[slot], work.tune
    for order in range(len(model.weights)):
        regions = regions_of(nodes, slot, order)
        work.listed[order] = min(len(regions), work.shortlist.shape[1])
        for n in range(work.listed[order]):
            work.shortlist[order, n] = regions[n]
    copy_table(duals, work.trial)
    best, proved, pace, misses, fresh = -np.inf, -np.inf, tune[PACE], 0, False
    for iteration in range(iterations):
        value = _relax(model, nodes, slot, work.trial, domain, work, patient and iteration == 0)
        if value == np.inf:  # no region of a shortlist fits the domain
            value = _relax(model, nodes, slot, work.trial, domain, work, True)
        if value == np.inf:
            return value
        _remember(model, work, iteration, max(1 / (iteration + 1), 0.04 if patient else tune[MEM]))
        if value > best + 1e-12 * abs(value):
            best, pace, misses, fresh = value, min(tune[MAXP], pace * tune[UP]), 0, True
            copy_table(work.trial, work.centre)
        else:
            misses += 1
            if misses >= (12 if patient else tune[MISS]):
                pace, misses = pace * tune[DOWN], 0
        due = iteration == iterations - 1 or (iteration + 1) % (3 if patient else int(tune[CHECK])) == 0
        if iteration == 0 and best <= cutoff:
            proved, fresh = best, False
        elif fresh and (best > cutoff or (due and checked)):
            best, fresh = _relax(model, nodes, slot, work.centre, domain, work, True), False
            if best > cutoff:
                return best
            if best >= proved or iteration == 0:
                proved = best
                copy_table(work.centre, duals)
            else:  # the shortlists misled; they have now learnt of the regions that they lacked
                best, pace = proved, pace * tune[DOWN]
                copy_table(duals, work.centre)
        _step(model, work.centre, work, pace * (target - best))
    return _relax(model, nodes, slot, duals, domain, work, True) if checked else best


@kernel
def _relax(
    model: Model, nodes: Nodes, slot: int, duals: Floats, domain: Flags, work: Work, whole: bool
) -> float:
    prices, total = work.prices, 0.0
    for location in range(len(model.room)):
        prices[LOOSE, location] = duals[0, location]
        total -= model.room[location] * duals[0, location]
    for sku in range(len(domain)):
        first, end = model.row_start[sku], model.row_start[sku + 1]
        for row in range(first, end):
            share, own, capacity, allowed, out = (
                1 / (end - first),
                duals[row],
                duals[0],
                domain[sku],
                prices[row],
            )
            for location in range(len(out)):
                price = own[location] + share * capacity[location]
                out[location] = price if allowed[location] else BARRED
    for order in range(len(model.weights)):
        shortlist = work.shortlist[order]
        work.value[order] = np.inf
        _choose(model, work, order, shortlist[: work.listed[order]])
        if whole and nodes.start[slot, order + 1] - nodes.start[slot, order] > len(shortlist):
            _choose(model, work, order, regions_of(nodes, slot, order))
        total += work.value[order]
    return total


@kernel
def _choose(model: Model, work: Work, order: int, regions: NDArray[np.uint32]) -> None:
    """Lower the order's value to that of the best of `regions`, which then heads its shortlist."""
    first, weight = model.item_start[order], model.weights[order]
    rows, best, winner = model.rows[first : model.item_start[order + 1]], work.value[order], -1
    floor = (
        price_floor(work.prices, rows) if len(regions) > 2 * work.shortlist.shape[1] else -np.inf
    )
    for region in regions:
        length = weight * model.lengths[region]
        if length + floor >= best:
            continue
        places = places_of(model, region)
        price = place(work.prices, rows, places, model.room, best - length, work.scratch)
        if length + price < best:
            best, winner = length + price, np.int64(region)
            for item in range(len(rows)):
                work.at[first + item] = places[work.scratch.at[item]]
    work.value[order] = best
    shortlist, carried = work.shortlist[order], winner
    for n in range(work.listed[order] if winner >= 0 else 0):
        shortlist[n], carried = carried, np.int64(shortlist[n])
        if carried == winner:
            break


@kernel
def price_floor(prices: Floats, rows: NDArray[np.uint32]) -> float:
    """What an order's items cost at least, in any region."""
    floor = 0.0
    for row in rows:
        least = BARRED
        for price in prices[row]:
            least = min(least, price)
        floor += least
    return floor


@kernel
def _remember(model: Model, work: Work, iteration: int, weight: float) -> None:
    usage = work.usage
    for row in range(len(usage)):
        own = usage[row]
        for location in range(len(own)):
            own[location] *= 1 - weight
    for item in range(len(model.rows)):
        usage[model.rows[item], work.at[item]] += weight
    for order in range(len(model.weights)):
        work.choices[iteration % REMEMBERED, order] = work.shortlist[order, 0]


@kernel
def _step(model: Model, duals: Floats, work: Work, reach: float) -> None:
    """Set the trial duals. Capacity prices stay non-negative; a SKU's own keep summing to zero."""
    usage, direction, trial, size = work.usage, work.direction, work.trial, len(model.room)
    crowding, mean = direction[0], work.scratch.distance
    for location in range(size):
        crowding[location] = usage[LOOSE, location] - model.room[location]
    norm = 0.0
    for sku in range(len(model.row_start) - 1):
        first, end = model.row_start[sku], model.row_start[sku + 1]
        if first == end:
            continue
        share = 1 / (end - first)
        for location in range(size):
            mean[location] = 0.0
        for row in range(first, end):
            own = usage[row]
            for location in range(size):
                mean[location] += share * own[location]
        for location in range(size):
            crowding[location] += mean[location]
        for row in range(first, end):
            own, out = usage[row], direction[row]
            for location in range(size):
                out[location] = own[location] - mean[location]
                norm += out[location] ** 2
    for location in range(size):
        if duals[0, location] == 0:
            crowding[location] = max(0.0, crowding[location])
        norm += work.tune[CAP] * crowding[location] ** 2
        crowding[location] *= work.tune[CAP]
    stride = reach / max(norm, 1.0)
    for row in range(len(duals)):
        own, change, out = duals[row], direction[row], trial[row]
        for location in range(size):
            out[location] = own[location] + stride * change[location]
    for location in range(size):
        trial[0, location] = max(0.0, trial[0, location])
