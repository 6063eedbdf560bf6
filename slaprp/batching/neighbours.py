"""An order's neighbours are the orders whose routes overlap most with its own. In a large wave, an
order is compared only with the orders next to it in a rough ranking."""

from functools import lru_cache

import numpy as np

from slaprp.batching.problem import BatchingProblem, OrderData, batch_row, load_alone, spare_row
from slaprp.kernels import inlined, kernel, out_of_time
from slaprp.layout import AnyLayout, Floats, Ints
from slaprp.routing import order_unions

SECTORS = 24  # of the layout; more rank the orders more finely, but by fewer of their stops
NEIGHBOURS = 32  # for each order; more let the search look further, and less often close by


def ranked_orders(problem: BatchingProblem) -> Ints:
    """Each wave's orders, sorted by the furthest sector visited, then by the next, and so on."""
    sectors = 1 << _sectors(problem.router.layout)[problem.stops]
    visited = np.bitwise_or.reduceat(sectors, problem.start[:-1])
    wave = problem.wave_start.searchsorted(np.arange(problem.count), "right")
    return np.lexsort((visited, wave))


def find_neighbours(problem: BatchingProblem, nanoseconds: float) -> Ints:
    """Each order's neighbours in its wave, the closest first, padded with the order itself. The
    comparisons take about `nanoseconds` for each order."""
    window = max(NEIGHBOURS // 2, int(min(nanoseconds / problem.nanoseconds_to_add(1), 1e9)))
    width = max(1, min(NEIGHBOURS, problem.largest_wave - 1))
    neighbours = np.repeat(np.arange(problem.count), width).reshape(-1, width)
    similarities = np.full(neighbours.shape, -np.inf)
    _compare(problem.orders, ranked_orders(problem), window, neighbours, similarities)
    return neighbours


@kernel(allocates=False)
def _compare(
    orders: OrderData, ranked: Ints, window: int, neighbours: Ints, similarities: Floats
) -> None:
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
                similarity = (lengths[row] + lengths[other_row]) / both if both else 2.0
                _insert_neighbour(neighbours, similarities, order, other, similarity)
                _insert_neighbour(neighbours, similarities, other, order, similarity)


@inlined
def _insert_neighbour(
    neighbours: Ints, similarities: Floats, order: int, other: int, similarity: float
) -> None:
    at = similarities.shape[1] - 1
    if similarity > similarities[order, at]:
        while at and similarities[order, at - 1] < similarity:
            neighbours[order, at] = neighbours[order, at - 1]
            similarities[order, at] = similarities[order, at - 1]
            at -= 1
        neighbours[order, at], similarities[order, at] = other, similarity


@lru_cache(maxsize=1)
def _sectors(layout: AnyLayout) -> Ints:
    """For each location, its sector: a stretch of one long walk away from the depot."""
    if layout.has_aisles:
        across, along = layout.require_grid("regions of aisles").from_depot
        walk = np.lexsort((abs(along), across, abs(across)))
    else:
        walk, left, row = np.empty(layout.size, np.int64), np.arange(layout.size), 0
        for position in range(layout.size):
            walk[position] = nearest = left[layout.distances[row, left + 1].argmin()]
            left, row = left[left != nearest], nearest + 1
    return np.argsort(walk) * SECTORS // layout.size
