"""The master's rows that tie an order's routes to where its SKUs are stored.

A *placement* is a SKU at a location. Its value in the master, the paper's xi, is the SKU's *share*
of the location. A route is stored as its order and then its sorted picks, padded with `NO_PICK`. A
row is stored as an order, a SKU and the number of a set of locations. There are three kinds:

    SL      routes with a pick in the set  >=  the SKU's share of the set   (SL-1 on one location)
    LINK    picks at the location          >=  the order's SKUs stored there
    VISIT   routes with a pick in the set  >=  1                            (a branching decision)
"""

import numpy as np

from slaprp.kernels import inlined, kernel, subroutine
from slaprp.layout import Flags, Floats, Ints
from slaprp.solvers.problem import Demand

ORDER, SKU, SET = range(3)
LINK, VISIT = -1, -2  # what these two kinds of row have instead of a SKU
NO_PICK = -1
ZERO = 1e-9  # a share, weight or dual below this is noise


class LocationSets:
    """Gives each set of locations a number. Set `l` is location `l` alone."""

    def __init__(self, size: int) -> None:
        self.members: Flags = np.eye(size, dtype=np.bool_)
        self._numbers = {members.tobytes(): n for n, members in enumerate(self.members)}

    def number(self, members: Flags) -> int:
        number = self._numbers.setdefault(members.tobytes(), len(self._numbers))
        if number == len(self.members):
            self.members = np.concatenate([self.members, np.zeros_like(self.members)])
        self.members[number] = members
        return number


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


@inlined
def picks_in(routes: Ints, route: int, sets: Flags, set_number: int) -> int:
    count = 0
    for column in range(1, routes.shape[1]):
        count += routes[route, column] != NO_PICK and sets[set_number, routes[route, column]]
    return count


@kernel
def route_entries(routes: Ints, rows: Ints, sets: Flags, orders: int) -> Ints:
    """The routes' nonzero coefficients in the rows, each as (route, row, value)."""
    positions, start = by_order(rows, orders)
    max_entries = 0
    for order in routes[:, ORDER]:
        max_entries += start[order + 1] - start[order]
    entries, count = np.empty((max_entries, 3), np.int64), 0
    for route, order in enumerate(routes[:, ORDER]):
        for row in positions[start[order] : start[order + 1]]:
            picks = picks_in(routes, route, sets, rows[row, SET])
            if picks > 0:
                entries[count, 0], entries[count, 1] = route, row
                entries[count, 2] = picks if rows[row, SKU] == LINK else 1
                count += 1
    return entries[:count]


@kernel
def placement_entries(placements: Ints, rows: Ints, sets: Flags, demand: Demand) -> Ints:
    """The placements' nonzero coefficients in the rows, each as (placement, row, value)."""
    column = np.full((len(demand.order_start) - 1, sets.shape[1]), -1, np.int64)
    for placement in range(len(placements)):
        column[placements[placement, 0], placements[placement, 1]] = placement
    entries, count = np.empty((0, 3), np.int64), 0
    for counting in (True, False):
        if not counting:
            entries, count = np.empty((count, 3), np.int64), 0
        for row in range(len(rows)):
            order, row_sku, set_number = rows[row, ORDER], rows[row, SKU], rows[row, SET]
            for sku in demand.skus[demand.sku_start[order] : demand.sku_start[order + 1]]:
                if row_sku in (sku, LINK):
                    for location in _possible_members(set_number, sets.shape[1]):
                        if sets[set_number, location] and column[sku, location] >= 0:
                            if not counting:
                                entries[count, 0], entries[count, 1] = column[sku, location], row
                                entries[count, 2] = -1
                            count += 1
    return entries


@inlined
def _possible_members(set_number: int, size: int) -> range:
    return range(set_number, set_number + 1) if set_number < size else range(size)


@kernel
def placement_prices(rows: Ints, duals: Floats, sets: Flags, demand: Demand) -> Floats:
    """By SKU and location, the sum of the duals of the rows that hold this placement."""
    prices = np.zeros((len(demand.order_start) - 1, sets.shape[1]))
    for row in range(len(rows)):
        order, row_sku, set_number = rows[row, ORDER], rows[row, SKU], rows[row, SET]
        if duals[row] > 0:
            for sku in demand.skus[demand.sku_start[order] : demand.sku_start[order + 1]]:
                if row_sku in (sku, LINK):
                    for location in _possible_members(set_number, sets.shape[1]):
                        prices[sku, location] += duals[row] * sets[set_number, location]
    return prices
