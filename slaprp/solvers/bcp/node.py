"""A node of the search tree. Its domain says, by SKU and location, where each SKU may still be
stored. That limits how many picks an order's route can make at each location."""

from collections import Counter
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from slaprp.layout import Flags, Floats, Ints
from slaprp.routing.lengths.measure import route_lengths
from slaprp.solvers.bcp.ascent_master import Iterate
from slaprp.solvers.bcp.rows import LINK, NO_PICK, Duals, make_rows, on_each
from slaprp.solvers.problem import Problem


class Snapshot(NamedTuple):
    """The columns, rows, basis and stability centre from which an LP is loaded."""

    routes: Ints
    lengths: Floats
    rows: Ints
    placements: Ints | None = None  # without them, all that the node's domain allows
    basis: Any = None
    centre: Duals | None = None


class Evidence(NamedTuple):
    """Prices that gave a node a bound or narrowed its domain, kept for the proof."""

    bound: float
    slots: Floats  # by location
    picks: Floats  # by order line and location
    domain: Flags
    dropped: Flags | None = None


@dataclass
class Node:
    """A set of plans. `bound` holds for the plans in it that are shorter than the incumbent.

    Arrays are replaced and never changed in place, so nodes can share them.
    """

    domain: Flags  # by SKU and location: whether the SKU may be stored there
    decided: Flags  # the domain that the splits alone leave, without fixing by reduced cost
    visits: Ints  # the VISIT rows of its branching decisions
    bound: float
    start: Snapshot | Iterate  # the master to start from
    number: int = 0
    depth: int = 0
    work: Counter[str] = field(default_factory=Counter)  # for the record of the tree
    seconds: float = 0.0
    best_prices: Evidence | None = None
    fixings: list[Evidence] = field(default_factory=list)

    @property
    def nbytes(self) -> int:
        arrays = *self.start, self.domain, self.decided
        return sum(array.nbytes for array in arrays if isinstance(array, np.ndarray))

    @property
    def starts_cold(self) -> bool:
        """Whether an ascent has no parent's duals to go on from."""
        return self.depth == 0 or isinstance(self.start, Snapshot)

    @property
    def is_settled(self) -> bool:
        """Whether each SKU has one location left."""
        return bool((self.domain.sum(axis=1) == 1).all())


def root_node(problem: Problem, plan: Ints) -> Node:
    """The node that holds all plans. Its master starts with the routes of `plan`."""
    orders, usable = np.arange(len(problem.orders)), problem.room > 0
    singles = make_rows(0, 0, np.diag(usable)[usable])
    links = on_each(np.column_stack([orders, np.full_like(orders, LINK)]), singles)
    domain = np.tile(usable, (len(problem.skus), 1))
    start = Snapshot(*plan_routes(problem, plan), links)
    return Node(domain, domain, links[:0], problem.constant, start)


def plan_routes(problem: Problem, plan: Ints) -> tuple[Ints, Floats]:
    """The routes of a plan, and their lengths."""
    demand, size = problem.demand, problem.layout.size
    orders, sizes = np.arange(len(demand.weights)), np.diff(demand.sku_start)
    picks = np.full((len(orders), problem.max_picks), size)
    picks[np.arange(problem.max_picks) < sizes[:, None]] = plan[demand.skus]
    picks.sort(axis=1)
    picks[picks == size] = NO_PICK
    # `problem.lengths` remembers its last plan, and so cannot be shared by threads.
    return np.column_stack([orders, picks]), route_lengths(
        problem.router.data, *problem.stops(plan)
    )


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
