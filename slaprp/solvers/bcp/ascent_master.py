"""The master as the dual ascent keeps it, and as a program for the first-order method.

SKUs that are in the same orders and have the same domain are interchangeable. Only the first of
them, their *leader*, has placements in this master, and each stands for all of them. That makes the
master smaller, and takes out the symmetry in which an LP would otherwise wander.
"""

from typing import NamedTuple

import numpy as np

from slaprp.kernels import inlined, kernel, subroutine
from slaprp.layout import Flags, Floats, Ints
from slaprp.solvers.bcp.primal_dual import Program
from slaprp.solvers.bcp.rows import (
    LINK,
    ORDER,
    OWN,
    SKU,
    VISIT,
    by_order,
    placement_entries,
    route_entries,
)
from slaprp.solvers.problem import Demand

DUAL_SCALE = 0.025  # of a typical route's length; more moves the duals faster, the shares slower
VISIT_SCALE = 3  # a branching decision's dual starts at 0 and has far to go, so it moves faster


class Iterate(NamedTuple):
    """The columns and rows of a master, and the point that the ascent has reached in it."""

    routes: Ints  # sorted by order
    lengths: Floats
    weights: Floats
    rows: Ints
    duals: Floats  # of each location's capacity, and then of the rows
    shares: Floats  # by SKU and location; only a leader's count
    step: float


class Frame(NamedTuple):
    """What stays the same in all rounds at a node."""

    demand: Demand
    room: Ints
    leaders: Ints  # by SKU
    placements: Ints  # of the leaders
    constant: float  # the length of the orders whose SKUs are all fixed
    typical: float  # the length of a typical route


@kernel
def leaders_of(domain: Flags, classes: Ints) -> Ints:
    """Each SKU's leader. `classes` has the first SKU that is in the same orders."""
    leaders = np.empty(len(domain), np.int64)
    for sku in range(len(domain)):
        for other in range(classes[sku], sku + 1):
            if classes[other] == classes[sku]:
                differs = False
                for location in range(domain.shape[1]):
                    differs |= domain[sku, location] != domain[other, location]
                if not differs:
                    leaders[sku] = other
                    break
    return leaders


@kernel
def changed(
    master: Iterate, keeps_route: Flags, keeps_row: Flags, routes: Ints, lengths: Floats, rows: Ints
) -> Iterate:
    """The master with the marked ones of its routes and rows, and with these new ones."""
    size, orders, count = master.shares.shape[1], 0, len(routes)
    every = np.empty((len(master.routes) + len(routes), routes.shape[1]), np.int64)
    every_length, every_weight = np.empty(len(every)), np.zeros(len(every))
    for route in range(len(routes)):
        _copy_row(routes, route, every, route)
        every_length[route] = lengths[route]
    for route in range(len(master.routes)):
        _copy_row(master.routes, route, every, count)
        every_length[count], every_weight[count] = master.lengths[route], master.weights[route]
        count += keeps_route[route]
    for route in range(count):
        orders = max(orders, every[route, ORDER] + 1)
    kept_rows = len(rows)
    for is_kept in keeps_row:
        kept_rows += is_kept
    new = Iterate(
        np.empty((count, routes.shape[1]), np.int64),
        np.empty(count),
        np.empty(count),
        np.empty((kept_rows, rows.shape[1]), np.int64),
        np.zeros(size + kept_rows),
        master.shares,
        master.step,
    )
    for to, route in enumerate(by_order(every[:count], orders)[0]):
        _copy_row(every, route, new.routes, to)
        new.lengths[to], new.weights[to] = every_length[route], every_weight[route]
    to = 0
    for location in range(size):
        new.duals[location] = master.duals[location]
    for row in range(len(master.rows)):
        if keeps_row[row]:
            _copy_row(master.rows, row, new.rows, to)
            new.duals[size + to], to = master.duals[size + row], to + 1
    for row in range(len(rows)):
        _copy_row(rows, row, new.rows, to + row)
    return new


@inlined
def _copy_row(source: Ints, row: int, target: Ints, to: int) -> None:
    for column in range(source.shape[1]):
        target[to, column] = source[row, column]


@subroutine
def program_of(master: Iterate, frame: Frame, own_entries: Floats, own_lower: Floats) -> Program:
    """The columns are the routes and then the leaders' placements. The rows are the capacities and
    then the master's. The last two arguments are for a user's cuts, and are empty without any."""
    demand, room, leaders, placements, _, typical = frame
    routes, rows, size, orders = master.routes, master.rows, len(room), len(demand.weights)
    followers = np.zeros(len(leaders))
    for leader in leaders:
        followers[leader] += 1
    of_routes = route_entries(routes, rows, orders)
    of_placements = placement_entries(placements, rows, demand, size)
    first, columns = len(routes), len(routes) + len(placements)
    start = np.zeros(columns + 2, np.uint32)
    start[first + 2 :] = 1  # the capacity row
    for entry in range(len(of_routes)):
        start[of_routes[entry, 0] + 2] += 1
    for entry in range(len(of_placements)):
        start[first + of_placements[entry, 0] + 2] += 1
    for entry in range(len(own_entries)):
        start[int(own_entries[entry, 0]) + 2] += 1
    for column in range(columns):
        start[column + 2] += start[column + 1]
    program = Program(
        np.zeros(columns),
        np.empty(size + len(rows)),
        _block_starts(routes, placements, orders, len(leaders)),
        start[:-1],
        np.empty(start[-1], np.uint32),
        np.empty(start[-1]),
        np.empty(size + len(rows)),
    )
    for entry in range(len(of_routes)):
        _put(program, of_routes[entry, 0], size + of_routes[entry, 1], float(of_routes[entry, 2]))
    for placement in range(len(placements)):
        count = followers[placements[placement, 0]]
        _put(program, first + placement, placements[placement, 1], -count)
    for entry in range(len(of_placements)):
        placement, row = of_placements[entry, 0], of_placements[entry, 1]
        count = followers[placements[placement, 0]] if rows[row, SKU] == LINK else 1.0
        _put(program, first + placement, size + row, -count)
    for entry in range(len(own_entries)):
        column, row = int(own_entries[entry, 0]), int(own_entries[entry, 1])
        _put(program, column, size + row, own_entries[entry, 2])
    for route in range(first):
        program.costs[route] = master.lengths[route] * demand.weights[routes[route, ORDER]]

    # A row's dual scales with its order's weight, and a capacity's with a SKU's mean demand.
    scale, turnover = DUAL_SCALE * typical, 0.0
    for order in range(orders):
        picks = demand.sku_start[order + 1] - demand.sku_start[order]
        turnover += demand.weights[order] * picks / len(leaders)
    for location in range(size):
        program.lower[location], program.dual_scale[location] = -room[location], scale * turnover
    for row in range(len(rows)):
        kind, weight = rows[row, SKU], demand.weights[rows[row, ORDER]]
        weight = turnover if kind == OWN else VISIT_SCALE * weight if kind == VISIT else weight
        program.lower[size + row], program.dual_scale[size + row] = kind == VISIT, scale * weight
    for row in range(len(own_lower)):
        program.lower[size + row] += own_lower[row]
    return program


@inlined
def _put(program: Program, column: int, row: int, value: float) -> None:
    """While the matrix is being filled, `column_start[column + 1]` is the column's next entry."""
    entry = program.column_start[column + 1]
    program.rows[entry], program.values[entry] = row, value
    program.column_start[column + 1] = entry + 1


@subroutine
def _block_starts(routes: Ints, placements: Ints, orders: int, skus: int) -> Ints:
    """Each order's routes are a block, and so are each leader's placements."""
    starts, count = np.empty(orders + skus + 1, np.int64), orders
    for order, start in enumerate(by_order(routes, orders)[1]):
        starts[order] = start
    for placement in range(len(placements)):
        if placement + 1 == len(placements) or (
            placements[placement + 1, 0] != placements[placement, 0]
        ):
            starts[count + 1], count = len(routes) + placement + 1, count + 1
    return starts[: count + 1]
