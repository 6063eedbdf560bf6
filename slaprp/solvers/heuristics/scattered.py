"""A problem in which SKUs have several bins, and each order line is picked from the best."""

from collections.abc import Callable, Mapping, Sequence

import numpy as np

from slaprp.instance import Instance
from slaprp.layout import Floats, Ints
from slaprp.routing.move_costs.moves import try_move_effort
from slaprp.routing.move_costs.routes import TrackedRoutes
from slaprp.routing.move_costs.serving import CopyLists, Serving
from slaprp.routing.walks import Remeasuring, Walks
from slaprp.solvers.heuristics.zoning import Sections, ZonedProblem

LISTING_EFFORT = 4  # of a line's choice in a revision, beside that of trying it


class ScatteredProblem(ZonedProblem):
    """`copies` has the names of the copies of each SKU in several bins. The orders ask for the
    first, and the others are `idle` or fixed. If the first is fixed too, it serves all its lines.

    A plan has a location for each copy that is not fixed. A search moves a copy with the lines that
    it serves, and now and then revises which lines those are.
    """

    def __init__(
        self,
        instance: Instance,
        policy: str,
        idle: Sequence[str],
        sections: Sections,
        kind_of: Callable[[str], int],
        copies: Mapping[str, Sequence[str]],
    ) -> None:
        super().__init__(instance, policy, idle, sections, kind_of)
        free, stops = set(self.skus), self.demand.fixed_stops
        copies = {
            sku: names for sku, names in copies.items() if instance.turnover[sku] and sku in free
        }
        fixed = [name for names in copies.values() for name in names if name not in free]
        locations = np.array([self.layout.index(instance.fixed[name]) for name in fixed], np.int64)
        self._fixed = np.append(stops, locations)
        self._lists = CopyLists.of([*self.skus, *[""] * len(stops), *fixed], copies)
        self._start, self._walker = (
            self.demand.sku_start + self.demand.fixed_start,
            Remeasuring(self.router),
        )
        sizes = np.diff(self._start)
        choices = self._lists.counts[self._stop_indices] - 1
        efforts = np.repeat(try_move_effort(self.router, sizes), sizes) + LISTING_EFFORT
        self.revising_effort = float(choices @ efforts)

    def locations(self, plan: Ints) -> Ints:
        """The location of every copy and fixed stop."""
        return np.append(plan, self._fixed)

    def stops(self, plan: Ints) -> tuple[Ints, Ints]:
        return self._walks(plan).stops, self._start

    def lengths(self, plan: Ints) -> Floats:
        return self._walks(plan).lengths

    def serving(self, routes: TrackedRoutes, plan: Ints) -> Serving:
        """For routes that were made from `stops(plan)`."""
        copy = self._lists.copies_at(self._stop_indices, self.stops(plan)[0], self.locations(plan))
        route = np.repeat(np.arange(len(self.orders)), np.diff(self._start))
        return Serving(routes, self._lists, route, copy)

    def _walks(self, plan: Ints) -> Walks:
        return self._walker.walks(
            self._lists.picks(self._stop_indices, self._start, self.locations(plan))
        )
