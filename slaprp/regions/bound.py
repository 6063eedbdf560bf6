"""The Lagrangian bound: with prices on capacity and on copies, each order chooses on its own.

The volume algorithm raises it. Between checks it looks only at a shortlist of each order's regions;
only a check over all of them counts as a bound.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from slaprp.kernel import kernel
from slaprp.layout import Floats, Ints
from slaprp.regions.catalogue import LOOSE, Model
from slaprp.regions.nodes import Nodes, copy_table, places_of, regions_of
from slaprp.regions.placement import BARRED, Scratch, place, scratch

SHORTLIST = 10  # regions of an order
REMEMBERED = 32  # iterations
CAPACITY_PACE = 0.4  # every order feels a capacity price, so it moves slower than a copy's own


class Effort(NamedTuple):
    """How long an ascent goes on, and how carefully."""

    iterations: int
    check_every: int  # 0 for an estimate, which is checked only if it passes the cutoff
    patience: int  # iterations without progress before the pace drops
    memory: float  # the least weight of the latest placements in their running mean


NODE, PROBE = Effort(50, 10, 4, 0.1), Effort(20, 0, 4, 0.1)


def root_effort(iterations: int) -> Effort:
    return Effort(iterations, 3, 12, 0.04)


class Goal(NamedTuple):
    """A bound above `cutoff` closes a node. Steps aim for `target`, which lies past it, because
    they shrink as they get there. Both leave out the problem's constant."""

    cutoff: float
    target: float


class Work(NamedTuple):
    """The first four have the shape of a node's duals."""

    centre: Floats
    trial: Floats
    prices: Floats
    direction: Floats
    shortlist: NDArray[np.uint32]  # by order, the latest choice first
    listed: Ints
    value: Floats  # by order
    at: Ints  # by item
    choices: NDArray[np.uint32]  # by recent iteration and order
    scratch: Scratch


def workspace(model: Model) -> Work:
    orders, size = len(model.weights), len(model.room)
    centre, trial, prices, direction = np.zeros((4, model.row_start[-1], size))
    return Work(
        *(centre, trial, prices, direction),
        np.zeros((orders, SHORTLIST), np.uint32),
        np.zeros(orders, np.int64),
        np.zeros(orders),
        np.zeros(len(model.rows), np.int64),
        np.zeros((REMEMBERED, orders), np.uint32),
        scratch(size, int(np.diff(model.item_start).max())),
    )


@kernel
def ascend(model: Model, nodes: Nodes, slot: int, work: Work, effort: Effort, goal: Goal) -> float:
    """Improve the node's duals, and return their bound or, if `effort` has no checks, an estimate.

    With checks, `work` is left with the prices of those duals and each order's value and choice.
    """
    duals, usage = nodes.duals[slot], nodes.usage[slot]
    for order in range(len(model.weights)):
        regions = regions_of(nodes, slot, order)
        work.listed[order] = min(len(regions), SHORTLIST)
        for n in range(work.listed[order]):
            work.shortlist[order, n] = regions[n]
    copy_table(duals, work.centre)
    copy_table(duals, work.trial)
    best = checked = _relax(model, nodes, slot, duals, work, effort.check_every > 0)
    if best > goal.cutoff:
        return _relax(model, nodes, slot, duals, work, True)
    pace, misses, moved = 0.4, 0, False
    for iteration in range(1, effort.iterations + 1):
        _remember(model, usage, work, iteration, effort.memory)
        _step(model, usage, work, pace * (goal.target - best))
        value = _relax(model, nodes, slot, work.trial, work, False)
        if value > best + 1e-12 * abs(value):
            best, pace, misses, moved = value, min(2.0, 1.2 * pace), 0, True
            copy_table(work.trial, work.centre)
        else:
            misses += 1
            if misses == effort.patience:
                pace, misses = 0.7 * pace, 0
        due = effort.check_every > 0 and (effort.iterations - iteration) % effort.check_every == 0
        if moved and (due or best > goal.cutoff):
            best, moved = _relax(model, nodes, slot, work.centre, work, True), False
            if best > goal.cutoff:
                return best
            if best >= checked:
                checked = best
                copy_table(work.centre, duals)
            else:  # the shortlists misled; they now have the regions that they lacked
                best, pace = checked, 0.7 * pace
                copy_table(duals, work.centre)
    return _relax(model, nodes, slot, duals, work, True) if effort.check_every else best


@kernel
def _relax(model: Model, nodes: Nodes, slot: int, duals: Floats, work: Work, whole: bool) -> float:
    """The value of `duals` over the shortlists or, if `whole`, over all the node's regions."""
    prices, domain, total = work.prices, nodes.domain[slot], 0.0
    for location in range(len(model.room)):
        prices[LOOSE, location] = duals[0, location]
        total -= model.room[location] * duals[0, location]
    for sku in range(len(domain)):
        first, end = model.row_start[sku], model.row_start[sku + 1]
        for row in range(first, end):
            share, capacity, allowed = 1 / (end - first), duals[0], domain[sku]
            own, out = duals[row], prices[row]
            for location in range(len(out)):
                price = own[location] + share * capacity[location]
                out[location] = price if allowed[location] else BARRED
    for order in range(len(model.weights)):
        shortlist = work.shortlist[order]
        work.value[order] = np.inf
        _choose(model, work, order, shortlist[: work.listed[order]])
        regions = regions_of(nodes, slot, order)
        if (whole or work.value[order] == np.inf) and len(regions) > SHORTLIST:
            _choose(model, work, order, regions)
        total += work.value[order]
    return total


@kernel
def _choose(model: Model, work: Work, order: int, regions: NDArray[np.uint32]) -> None:
    """Lower the order's value to that of the best of `regions`, which then heads its shortlist."""
    first, weight = model.item_start[order], model.weights[order]
    rows, best, winner = model.rows[first : model.item_start[order + 1]], work.value[order], -1
    floor = price_floor(work.prices, rows) if len(regions) > 2 * SHORTLIST else -np.inf
    for region in regions:
        length = weight * model.lengths[region]
        if length + floor >= best:
            continue
        places = places_of(model, region)
        price = place(work.prices, rows, places, model.room, best - length, work.scratch)
        if length + price < best:
            best, winner = length + price, int(region)
            for item in range(len(rows)):
                work.at[first + item] = places[work.scratch.at[item]]
    work.value[order] = best
    shortlist, carried = work.shortlist[order], winner
    for n in range(work.listed[order] if winner >= 0 else 0):
        shortlist[n], carried = carried, int(shortlist[n])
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
def _remember(model: Model, usage: Floats, work: Work, iteration: int, weight: float) -> None:
    for row in range(len(usage)):
        own = usage[row]
        for location in range(len(own)):
            own[location] *= 1 - weight
    for item in range(len(model.rows)):
        usage[model.rows[item], work.at[item]] += weight
    for order in range(len(model.weights)):
        work.choices[iteration % REMEMBERED, order] = work.shortlist[order, 0]


@kernel
def _step(model: Model, usage: Floats, work: Work, reach: float) -> None:
    """Set the trial duals. Capacity prices stay non-negative; a SKU's own keep summing to zero."""
    direction, trial, size = work.direction, work.trial, len(model.room)
    duals, crowding, mean = work.centre, direction[0], work.scratch.distance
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
        norm += CAPACITY_PACE * crowding[location] ** 2
        crowding[location] *= CAPACITY_PACE
    stride = reach / max(norm, 1.0)
    for row in range(len(duals)):
        own, change, out = duals[row], direction[row], trial[row]
        for location in range(size):
            out[location] = own[location] + stride * change[location]
    for location in range(size):
        trial[0, location] = max(0.0, trial[0, location])
