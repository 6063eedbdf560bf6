"""Which orders go the same way. Where there are too many to compare them all, a rough ranking
decides which are compared."""

from functools import lru_cache

import numpy as np

from slaprp.batching.problem import Orders, Problem, batch_row, load_alone, spare_row
from slaprp.kernels import inlined, kernel, out_of_time
from slaprp.layout import AnyLayout, Floats, Ints
from slaprp.routing import order_unions

REGIONS = 24  # more rank the orders by finer places, but by fewer of their stops
NEIGHBOURS = 32  # for each order; more let the search look further, and less often close by


def ranked_orders(problem: Problem) -> Ints:
    """Wave by wave, sorted by the furthest region that each visits, then the next, and so on."""
    regions = 1 << _regions(problem.router.layout)[problem.stops]
    visited = np.bitwise_or.reduceat(regions, problem.start[:-1])
    wave = problem.wave_start.searchsorted(np.arange(problem.count), "right")
    return np.lexsort((visited, wave))


def find_neighbours(problem: Problem, nanoseconds: float) -> Ints:
    """For each order, those of its wave that share most of its route, the closest first. A row
    that is not full ends in the order itself. The work is about so long for each order."""
    window = max(NEIGHBOURS // 2, int(min(nanoseconds / problem.nanoseconds_to_add(1), 1e9)))
    width = max(1, min(NEIGHBOURS, problem.largest_wave - 1))
    neighbours = np.repeat(np.arange(problem.count), width).reshape(-1, width)
    shares = np.full(neighbours.shape, -np.inf)
    _compare(problem.orders, ranked_orders(problem), window, neighbours, shares)
    return neighbours


@kernel(allocates=False)
def _compare(orders: Orders, ranked: Ints, window: int, neighbours: Ints, shares: Floats) -> None:
    table, lengths = orders.table, orders.table.lengths
    for wave in range(len(orders.wave_start) - 1):
        for at in range(orders.wave_start[wave], orders.wave_start[wave + 1]):
            if out_of_time():
                return
            order = ranked[at]
            load_alone(orders, order)
            for other in ranked[max(orders.wave_start[wave], at - window) : at]:
                row, other_row = batch_row(orders, order), batch_row(orders, other)
                both = order_unions.join(table, row, other_row, spare_row(orders, 0))
                # The plain saving would make the longest orders everyone's neighbours.
                share = (lengths[row] + lengths[other_row]) / both if both else 2.0
                _note(neighbours, shares, order, other, share)
                _note(neighbours, shares, other, order, share)


@inlined
def _note(neighbours: Ints, shares: Floats, order: int, other: int, share: float) -> None:
    at = shares.shape[1] - 1
    if share > shares[order, at]:
        while at and shares[order, at - 1] < share:
            neighbours[order, at], shares[order, at] = (
                neighbours[order, at - 1],
                shares[order, at - 1],
            )
            at -= 1
        neighbours[order, at], shares[order, at] = other, share


@lru_cache(maxsize=1)
def _regions(layout: AnyLayout) -> Ints:
    """For each location, its region: a stretch of one long walk away from the depot."""
    if layout.has_aisles:
        across, along = layout.require_aisles("regions of aisles").from_depot
        walk = np.lexsort((abs(along), across, abs(across)))
    else:
        walk, left, row = np.empty(layout.size, np.int64), np.arange(layout.size), 0
        for step in range(layout.size):
            walk[step] = nearest = left[layout.distances[row, left + 1].argmin()]
            left, row = left[left != nearest], nearest + 1
    return np.argsort(walk) * REGIONS // layout.size
