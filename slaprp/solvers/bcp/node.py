"""A node of the search tree."""

from dataclasses import dataclass

import numpy as np

from slaprp.layout import Flags, Floats, Ints
from slaprp.solvers.bcp.master import Snapshot
from slaprp.solvers.bcp.rows import LINK, NO_PICK
from slaprp.solvers.problem import Problem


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
