"""One round of the dual ascent between two pricings, as one kernel so that threads can share the
nodes without waiting for the interpreter."""

from typing import NamedTuple

import numpy as np

from slaprp.kernels import kernel, subroutine
from slaprp.layout import Flags, Floats, Ints
from slaprp.solvers.bcp.ascent_master import Frame, Iterate, program_of
from slaprp.solvers.bcp.primal_dual import Means, iterate
from slaprp.solvers.bcp.rows import LINK, ORDER, SKU, VISIT, Duals, MasterSolution

SPARE_ROUTES = 25  # for each order; more save rounds of pricing, and slow each iteration
DUST = 1e-3  # a smaller share or weight is a remnant of earlier iterations
SLACK = 0.05  # a cut with no dual leaves the master when it is this slack
MIN_DUAL = 1e-3  # of a typical route's length; a smaller mean dual counts as none


class Round(NamedTuple):
    master: Iterate  # at the point that the iterations have reached
    solution: MasterSolution  # from the running means; its value is the master's dual bound
    keeps_route: Flags  # whether the master still has a use for each route
    keeps_row: Flags


@kernel
def improve(
    master: Iterate, frame: Frame, own_entries: Floats, own_lower: Floats, iterations: int
) -> Round:
    program = program_of(master, frame, own_entries, own_lower)
    count, size, orders = len(master.routes), len(frame.room), len(frame.demand.weights)
    point, duals = np.empty(len(program.costs)), master.duals.copy()
    for route in range(count):
        point[route] = master.weights[route]
    for n in range(len(frame.placements)):
        point[count + n] = master.shares[frame.placements[n, 0], frame.placements[n, 1]]
    means = iterate(program, point, duals, master.step, iterations)
    shares = _by_sku(frame, point[count:], 0.0)
    master = Iterate(
        master.routes, master.lengths, point[:count], master.rows, duals, shares, means.step
    )
    value = frame.constant
    for row in range(len(duals)):
        value += program.lower[row] * means.duals[row]
    for minimum in means.minima:
        value += minimum
    routes, lengths, weights = _in_use(master, means.columns)
    solution = MasterSolution(
        value,
        _by_sku(frame, means.columns[count:], DUST),
        routes,
        lengths,
        weights,
        False,
        Duals(means.duals[:size], means.minima[:orders], means.duals[size:]),
    )
    keeps_row = np.empty(len(master.rows), np.bool_)
    for row in range(len(keeps_row)):
        has_dual = duals[size + row] > 0 or means.duals[size + row] > MIN_DUAL * frame.typical
        is_cut = master.rows[row, SKU] != LINK and master.rows[row, SKU] != VISIT
        keeps_row[row] = has_dual or means.slacks[size + row] < SLACK or not is_cut
    return Round(master, solution, _useful_routes(master, means, orders), keeps_row)


@subroutine
def _by_sku(frame: Frame, values: Floats, least: float) -> Floats:
    """From the values of the leaders' placements to each SKU's shares."""
    shares = np.zeros((len(frame.leaders), len(frame.room)))
    for n in range(len(values)):
        shares[frame.placements[n, 0], frame.placements[n, 1]] = values[n] * (values[n] > least)
    for sku, leader in enumerate(frame.leaders):
        for location in range(len(frame.room)):
            shares[sku, location] = shares[leader, location]
    return shares


@subroutine
def _in_use(master: Iterate, means: Floats) -> tuple[Ints, Floats, Floats]:
    routes, count = np.empty(master.routes.shape, np.int64), 0
    lengths, weights = np.empty(len(routes)), np.empty(len(routes))
    for route in range(len(routes)):
        for column in range(master.routes.shape[1]):
            routes[count, column] = master.routes[route, column]
        lengths[count], weights[count] = master.lengths[route], means[route]
        count += means[route] > DUST
    return routes[:count].copy(), lengths[:count].copy(), weights[:count].copy()


@subroutine
def _useful_routes(master: Iterate, means: Means, orders: int) -> Flags:
    """The routes in use, and as many others of low reduced cost as there is room for."""
    costs, is_useful = np.empty(len(master.routes)), np.empty(len(master.routes), np.bool_)
    for route in range(len(costs)):
        cost = means.reduced_costs[route] - means.minima[master.routes[route, ORDER]]
        costs[route] = -1.0 if master.weights[route] > 0 else cost
    for rank, route in enumerate(np.argsort(costs)):
        is_useful[route] = rank < SPARE_ROUTES * orders or costs[route] < 0
    return is_useful
