"""A node of the search tree. Its domain says, by SKU and location, where each SKU may still be
stored. That limits how many picks an order's route can make at each location."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from slaprp.kernels import kernel
from slaprp.layout import Flags, Floats, Ints
from slaprp.solvers.bcp.master import Snapshot
from slaprp.solvers.bcp.rows import LINK, NO_PICK, ORDER
from slaprp.solvers.problem import Demand, Problem


@dataclass
class Node:
    """A set of plans. `bound` holds for the plans in it that are shorter than the incumbent."""

    domain: Flags  # by SKU and location: whether the SKU may be stored there
    visits: Ints  # the VISIT rows of its branching decisions
    bound: float
    depth: int
    snapshot: Snapshot  # the master to start from
    ascent_duals: Floats | None = None  # of the latest dual ascent, here or at an ancestor


def root_node(problem: Problem, plan: Ints) -> Node:
    """The node that holds all plans. Its master starts with the routes of `plan`."""
    orders, usable = range(len(problem.orders)), np.flatnonzero(problem.room).tolist()
    links = np.array([(order, LINK, location) for order in orders for location in usable])
    domain = np.tile(problem.room > 0, (len(problem.skus), 1))
    snapshot = Snapshot(np.argwhere(domain).copy(), *plan_routes(problem, plan), links)
    return Node(domain, np.empty((0, 3), np.int64), problem.constant, 0, snapshot)


def plan_routes(problem: Problem, plan: Ints) -> tuple[Ints, Floats]:
    """The routes of a plan, and their lengths."""
    orders = problem.orders
    routes = np.full((len(orders), 1 + problem.max_picks), NO_PICK)
    for number, order in enumerate(orders):
        routes[number, : 1 + len(order.skus)] = [number, *sorted(plan[list(order.skus)])]
    return routes, problem.lengths(plan)


def far_sets(problem: Problem) -> Flags:
    """The sets of locations that take a long walk to reach: a subaisle from some depth on, and the
    aisles from some aisle on. They make good cuts and branches. Full locations are left out."""
    trips, subaisles = problem.round_trips, problem.layout.subaisles
    sets = [(trips[:, None] <= trips) & (subaisles[:, None] == subaisles)]
    nearest = np.full(subaisles.max() + 1, np.inf)
    np.minimum.at(nearest, subaisles, trips)
    sets.append(np.unique(nearest)[1:, None] <= nearest[subaisles])
    distinct = np.unique(np.concatenate(sets) & (problem.room > 0), axis=0)
    return distinct[distinct.any(axis=1)]


class PickRange(NamedTuple):
    """Limits on the number of picks, by order and location."""

    lower: Ints
    upper: Ints


@kernel
def pick_range(domain: Flags, room: Ints, demand: Demand) -> PickRange:
    shape = len(demand.weights), len(room)
    lower, upper, free_slots = np.zeros(shape, np.int64), np.zeros(shape, np.int64), room.copy()
    for sku in range(len(domain)):
        allowed = 0
        for location in range(len(room)):
            allowed += domain[sku, location]
        settled = allowed == 1
        for location in range(len(room)):
            if domain[sku, location]:
                free_slots[location] -= settled
                for order in demand.orders[demand.order_start[sku] : demand.order_start[sku + 1]]:
                    lower[order, location] += settled
                    upper[order, location] += 1
    for order in range(shape[0]):
        for location in range(len(room)):
            upper[order, location] = min(
                upper[order, location], lower[order, location] + free_slots[location]
            )
    return PickRange(lower, upper)


@kernel
def out_of_range(routes: Ints, picks: PickRange) -> Flags:
    """Which routes make too few or too many picks at some location."""
    outside, made = np.zeros(len(routes), np.bool_), np.zeros(picks.lower.shape[1], np.int64)
    for route, order in enumerate(routes[:, ORDER]):
        for location in routes[route, 1:]:
            if location != NO_PICK:
                made[location] += 1
        for location in range(len(made)):
            if not picks.lower[order, location] <= made[location] <= picks.upper[order, location]:
                outside[route] = True
            made[location] = 0
    return outside
