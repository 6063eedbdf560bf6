"""The heuristic's problem for a real warehouse, whose bins differ in more than their location.

Bins that are alike for the picker and for every SKU are one *section*, and here a plan has a
section for each SKU. A section's *bin type* says which SKUs may be stored in it.
"""

import math
from typing import NamedTuple

import numpy as np

from slaprp.layout import Flags, Floats, Ints
from slaprp.routing import Router
from slaprp.routing.scattered.picks import spans, starts
from slaprp.solvers.heuristics.bin_costs import BinCosts
from slaprp.solvers.problem import Demand, Problem


class Sections(NamedTuple):
    """The sections, sorted by location."""

    location: Ints
    bin_type: Ints
    room: Ints  # for the SKUs that are not fixed
    allowed: Flags  # by kind of SKU and bin type


class Objective(NamedTuple):
    """What a plan costs: the weighted lengths of the routes, and the costs of the SKUs' bins.

    Route `r` has the SKUs with the numbers `skus[start[r]:start[r + 1]]`.
    """

    skus: Ints
    start: Ints
    weights: Floats
    bin_costs: BinCosts


class WarehouseProblem(Problem):
    """Has those parts of a `Problem` that the heuristic uses. It is made from arrays, because an
    `Instance` has no weights, and takes seconds to reduce if it has a million lines.

    Args:
        skus: The SKUs that may move. In `objective`, the fixed SKUs are numbered after them.
        kinds: That of each SKU that may move.
        fixed: The section of each fixed SKU.
        is_screened: Whether a search may refuse a move after trying it on a sample of the orders.
    """

    def __init__(
        self,
        router: Router,
        sections: Sections,
        skus: list[str],
        kinds: Ints,
        fixed: Ints,
        objective: Objective,
        is_screened: bool = False,
    ) -> None:
        self.router, self.layout, self.policy = router, router.layout, router.policy
        self.skus, self.kinds, self.fixed, self.is_screened = skus, kinds, fixed, is_screened
        self.sections = sections._replace(room=np.minimum(sections.room, len(skus)))
        self.room = np.bincount(sections.location, self.sections.room, self.layout.size).astype(int)
        self.bin_costs, self.granularity, self._latest = objective.bin_costs, 0.0, None
        self._lines, self._start, weights = _distinct_routes(objective, len(skus))
        self.demand = _demand(self._lines, self._start, weights, len(skus))

    @property
    def limits_skus(self) -> bool:
        """Whether any SKU may be stored only in some of the sections."""
        return not self.sections.allowed[self.kinds].all()

    @property
    def has_levels(self) -> bool:
        """Whether the sections of any location differ in their costs."""
        return self.bin_costs.exist and bool((np.diff(self.sections.location) == 0).any())

    def locations(self, plan: Ints) -> Ints:
        """The location of every SKU, with the fixed ones last."""
        return self.sections.location[np.append(plan, self.fixed)]

    def stops(self, plan: Ints) -> tuple[Ints, Ints]:
        return self.locations(plan)[self._lines], self._start

    def costs_at(self, plan: Ints) -> BinCosts:
        """The bin costs, as they hold for plans near this one."""
        return self.bin_costs

    def length(self, plan: Ints) -> float:
        walking = math.fsum((self.lengths(plan) * self.demand.weights).tolist())
        return walking + self.costs_at(plan).total(np.append(plan, self.fixed))


def _distinct_routes(objective: Objective, free: int) -> tuple[Ints, Ints, Floats]:
    """The routes with any of the first `free` SKUs. Routes of the same SKUs become one route, with
    the sum of their weights. They are recognised by a 64-bit hash."""
    skus, start = objective.skus, objective.start
    keys = np.random.default_rng(0).integers(1 << 64, size=skus.max() + 1, dtype=np.uint64)
    _, first, same = np.unique(np.add.reduceat(keys[skus], start[:-1]), True, True)
    weights = np.zeros(len(start) - 1)
    weights[first] = np.bincount(same, objective.weights)
    kept = np.flatnonzero((weights > 0) & (np.minimum.reduceat(skus, start[:-1]) < free))
    lines, kept_start = spans(start, kept)
    return skus[lines], kept_start, weights[kept]


def _demand(lines: Ints, start: Ints, weights: Floats, free: int) -> Demand:
    sizes, is_free = np.diff(start), lines < free
    skus, route = lines[is_free], np.repeat(np.arange(len(sizes)), sizes)[is_free]
    sku_start = starts(np.bincount(route, minlength=len(sizes)))
    by_sku = np.argsort(skus * (sizes.max(initial=0) + 1) + sizes[route], kind="stable")
    order_start = starts(np.bincount(skus, minlength=free))
    fixed = lines[~is_free], start - sku_start  # as numbers of SKUs, and not as locations
    return Demand(skus, sku_start, *fixed, weights, route[by_sku], order_start)
