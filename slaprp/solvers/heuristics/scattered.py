"""A problem in which SKUs have several bins, and each order line is picked from the best."""

import numpy as np

from slaprp.layout import Floats, Ints
from slaprp.routing.move_costs.moves import try_move_effort
from slaprp.routing.move_costs.routes import TrackedRoutes
from slaprp.routing.move_costs.serving import CopyLists, Serving
from slaprp.routing.walks import Remeasuring, Walks
from slaprp.solvers.heuristics.bin_costs import AMOUNTS, BinCosts
from slaprp.solvers.heuristics.warehouse import WarehouseProblem

LISTING_EFFORT = 4  # of a line's choice in a revision, beside that of trying it


class ScatteredProblem(WarehouseProblem):
    """`problem`, in which a SKU has a *copy* for each of its bins. The orders ask for the first.

    A search moves a copy with the lines that it serves, and now and then revises which lines those
    are. The bin costs of a SKU fall on its copies in proportion to those lines.
    """

    def __init__(self, problem: WarehouseProblem, lists: CopyLists) -> None:
        vars(self).update(vars(problem))
        self._lists, self._walker = lists, Remeasuring(self.router)
        sizes = np.diff(self._start)
        self._route = np.repeat(np.arange(len(sizes)), sizes)
        efforts = try_move_effort(self.router, sizes)[self._route] + LISTING_EFFORT
        self.revising_effort = float((lists.counts[self._lines] - 1) @ efforts)

    def stops(self, plan: Ints) -> tuple[Ints, Ints]:
        return self._walks(plan).stops, self._start

    def lengths(self, plan: Ints) -> Floats:
        return self._walks(plan).lengths

    def serving(self, routes: TrackedRoutes, plan: Ints) -> Serving:
        """For routes that were made from `stops(plan)`."""
        return Serving(routes, self._lists, self._route, self._serving_copies(plan))

    def costs_at(self, plan: Ints) -> BinCosts:
        if not self.bin_costs.exist:
            return self.bin_costs
        return self.shared_out(self._serving_copies(plan), self._route)

    def shared_out(self, copies: Ints, routes: Ints) -> BinCosts:
        """The bin costs if each of these copies serves a line of the route beside it."""
        first, by_sku = self._lists.first_copies, self.bin_costs.by_sku.copy()
        served = np.bincount(copies, self.demand.weights[routes], len(first))
        of_sku = np.bincount(first, served, len(first))[first]
        shared = np.flatnonzero((of_sku > 0) & (self._lists.counts > 1))
        shares = served[shared] / of_sku[shared]
        by_sku[shared, AMOUNTS] = by_sku[first[shared], AMOUNTS] * shares[:, None]
        return self.bin_costs._replace(by_sku=by_sku)

    def _serving_copies(self, plan: Ints) -> Ints:
        return self._lists.copies_at(self._lines, self.stops(plan)[0], self.locations(plan))

    def _walks(self, plan: Ints) -> Walks:
        return self._walker.walks(self._lists.picks(self._lines, self._start, self.locations(plan)))
