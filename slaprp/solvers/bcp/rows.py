"""The master's rows that tie an order's routes to where its SKUs are stored.

A *placement* is a SKU at a location. Its value in the master, the paper's xi, is the SKU's *share*
of the location. A route is stored as its order and then its sorted picks, padded with `NO_PICK`. A
row is stored as an order, a SKU and a set of locations. There are four kinds:

    SL      routes with a pick in the set  >=  the SKU's share of the set   (SL-1 on one location)
    LINK    picks at the location          >=  the order's SKUs stored there
    VISIT   routes with a pick in the set  >=  1                            (a branching decision)
    OWN     a user's cut, whose coefficients are in `own_cuts.py`
"""

from typing import NamedTuple

import numpy as np

from slaprp.kernels import inlined, kernel, subroutine, trailing_zeros
from slaprp.layout import Flags, Floats, Ints
from slaprp.solvers.problem import Demand

# A row's columns. From SET on, the set has a bit for each location. AT is the location if there is
# only one, and otherwise SEVERAL. An OWN row has the cut's number there, and an empty set.
ORDER, SKU, AT, SET = range(4)
LINK, VISIT, OWN = -1, -2, -3  # what these kinds of row have instead of a SKU
SEVERAL = NO_PICK = -1
ZERO = 1e-9  # a share, weight or dual below this is noise


class Duals(NamedTuple):
    """In units of length. Only `orders` can be negative, and no bound depends on those."""

    capacity: Floats  # by location
    orders: Floats  # of the convexity rows (mu)
    rows: Floats  # of the links, cuts and branching decisions


class MasterSolution(NamedTuple):
    """An optimum of the master, or the dual ascent's estimate of one."""

    value: float
    shares: Floats  # xi, by SKU and location
    routes: Ints  # those in use
    lengths: Floats
    weights: Floats  # their rho
    uses_super_column: bool
    duals: Duals


def make_rows(orders: Ints | int, skus: Ints | int, sets: Flags) -> Ints:
    """A row for each of the `sets`."""
    count, size = sets.shape
    padded = np.zeros((count, -(-size // 64) * 64), np.bool_)
    padded[:, :size] = sets
    rows = np.empty((count, SET + padded.shape[1] // 64), np.int64)
    rows[:, ORDER], rows[:, SKU] = orders, skus
    rows[:, AT] = np.where(sets.sum(axis=1) == 1, sets.argmax(axis=1), SEVERAL)
    rows[:, SET:] = np.packbits(padded, axis=1, bitorder="little").view("<i8")
    return rows


def on_each(subjects: Ints, rows: Ints) -> Ints:
    """A copy of all `rows` for each of the `subjects`, which are pairs of an order and a SKU."""
    copies = np.tile(rows, (len(subjects), 1))
    copies[:, :AT] = np.repeat(subjects, len(rows), axis=0)
    return copies


@subroutine
def by_order(table: Ints, orders: int) -> tuple[Ints, Ints]:
    """Group rows or routes by their order, with a counting sort. Returns `positions` and `start`:
    those of order `o` are at `positions[start[o]:start[o + 1]]`."""
    start = np.zeros(orders + 2, np.int64)
    for order in table[:, ORDER]:
        start[order + 2] += 1
    for order in range(orders):
        start[order + 2] += start[order + 1]
    positions = np.empty(len(table), np.int64)
    for position, order in enumerate(table[:, ORDER]):
        positions[start[order + 1]] = position
        start[order + 1] += 1
    return positions, start[:-1]


@kernel
def are_new(candidates: Ints, rows: Ints, orders: int) -> Flags:
    """Which of the `candidates` are not among the `rows`."""
    positions, start = by_order(rows, orders)
    is_new = np.ones(len(candidates), np.bool_)
    for candidate, order in enumerate(candidates[:, ORDER]):
        for row in positions[start[order] : start[order + 1]]:
            difference = 0
            for column in range(SKU, candidates.shape[1]):
                difference |= candidates[candidate, column] ^ rows[row, column]
            is_new[candidate] &= difference != 0
    return is_new


@inlined
def holds(rows: Ints, row: int, location: int) -> int:
    """1 if the row's set has the location, and otherwise 0."""
    return rows[row, SET + (location >> 6)] >> (location & 63) & 1


@inlined
def picks_in(routes: Ints, route: int, rows: Ints, row: int) -> int:
    count = 0
    for column in range(1, routes.shape[1]):
        if routes[route, column] != NO_PICK:
            count += holds(rows, row, routes[route, column])
    return count


@inlined
def write_stops(routes: Ints, route: int, stops: Ints) -> None:
    """Write the locations at which a route picks, as bits."""
    for word in range(len(stops)):
        stops[word] = 0
    for column in range(1, routes.shape[1]):
        if routes[route, column] != NO_PICK:
            stops[routes[route, column] >> 6] |= 1 << (routes[route, column] & 63)


@inlined
def meets(rows: Ints, row: int, stops: Ints) -> bool:
    """Whether the row's set has one of the `stops`."""
    common = 0
    for word in range(len(stops)):
        common |= stops[word] & rows[row, SET + word]
    return common != 0


@inlined
def list_members(rows: Ints, row: int, locations: Ints) -> int:
    """Write the row's set into `locations`, and return its size."""
    count = 0
    for word in range(rows.shape[1] - SET):
        bits = rows[row, SET + word]
        while bits:
            locations[count], count = 64 * word + trailing_zeros(bits), count + 1
            bits &= bits - 1
    return count


@kernel
def route_entries(routes: Ints, rows: Ints, orders: int) -> Ints:
    """The routes' nonzero coefficients in the rows, each as (route, row, value)."""
    positions, start = by_order(rows, orders)
    max_entries = 0
    for order in routes[:, ORDER]:
        max_entries += start[order + 1] - start[order]
    entries, count = np.empty((max_entries, 3), np.int64), 0
    stops = np.empty(rows.shape[1] - SET, np.int64)
    for route, order in enumerate(routes[:, ORDER]):
        write_stops(routes, route, stops)
        for row in positions[start[order] : start[order + 1]]:
            entries[count, 0], entries[count, 1], entries[count, 2] = route, row, 1
            count += meets(rows, row, stops)
    for entry in range(count):
        if rows[entries[entry, 1], SKU] == LINK:
            entries[entry, 2] = picks_in(routes, entries[entry, 0], rows, entries[entry, 1])
    return entries[:count]


@kernel
def placement_entries(placements: Ints, rows: Ints, demand: Demand, size: int) -> Ints:
    """The placements' nonzero coefficients in the rows, each as (placement, row, value)."""
    column = np.full((len(demand.order_start) - 1, size), -1, np.int64)
    for placement in range(len(placements)):
        column[placements[placement, 0], placements[placement, 1]] = placement
    entries, count, members = np.empty((0, 3), np.int64), 0, np.empty(size, np.int64)
    for counting in (True, False):
        if not counting:
            entries, count = np.empty((count, 3), np.int64), 0
        for row in range(len(rows)):
            order, row_sku = rows[row, ORDER], rows[row, SKU]
            set_size = list_members(rows, row, members)
            for line in range(demand.sku_start[order], demand.sku_start[order + 1]):
                if row_sku == LINK or row_sku == demand.skus[line]:
                    for member in range(set_size):
                        placement = column[demand.skus[line], members[member]]
                        if placement >= 0 and not counting:
                            entries[count, 0], entries[count, 1] = placement, row
                            entries[count, 2] = -1
                        count += placement >= 0
    return entries


@kernel
def line_prices(
    rows: Ints, duals: Duals, demand: Demand, leaders: Ints, domain: Flags
) -> tuple[Floats, Floats]:
    """What the duals charge for each location: by order line, and in all by SKU.

    SKUs with the same leader share each cut's dual equally. That is valid because they are in the
    same orders, so that the cut holds for each of them.
    """
    size = len(duals.capacity)
    of_lines, of_skus = np.zeros((len(demand.skus), size)), np.empty(domain.shape)
    members, followers = np.empty(size, np.int64), np.zeros(len(leaders))
    for leader in leaders:
        followers[leader] += 1
    for row in range(len(rows)):
        order, row_sku = rows[row, ORDER], rows[row, SKU]
        if duals.rows[row] > 0 and row_sku >= LINK:
            set_size = list_members(rows, row, members)
            dual = duals.rows[row] / (1 if row_sku == LINK else followers[leaders[row_sku]])
            for line in range(demand.sku_start[order], demand.sku_start[order + 1]):
                if row_sku == LINK or leaders[row_sku] == leaders[demand.skus[line]]:
                    for member in range(set_size):
                        of_lines[line, members[member]] += dual
    for sku in range(len(domain)):
        for location in range(size):
            of_skus[sku, location] = duals.capacity[location] if domain[sku, location] else np.inf
    for line, sku in enumerate(demand.skus):
        for location in range(size):
            of_skus[sku, location] += of_lines[line, location]
    return of_lines, of_skus
