"""The multi-commodity flow formulation: a unit of flow goes from the depot to each pick."""

from collections import defaultdict

import numpy as np

from slaprp.solvers.compact.arcs import DEPOT, ArcFormulation, Arcs, arc_count, node_counts
from slaprp.solvers.compact.model import AT_MOST, Constraint, Linear, total
from slaprp.solvers.problem import Order, Problem


class MultiCommodityFlow(ArcFormulation):
    """The paper balances flow by location. Flow within a location or back to the depot thus has no
    effect and is left out, and the arcs between two locations share one flow variable. The
    relaxation is the same, at half the size."""

    @classmethod
    def route_size(cls, problem: Problem, order: Order) -> int:
        locations = int(np.count_nonzero(node_counts(problem, order)))
        return arc_count(problem, order) + locations**2 * (len(order.skus) + len(order.fixed_stops))

    def forbid_subtours(self, number: int, order: Order, arcs: Arcs) -> None:
        # Operators on variables would spend most of the building on temporary expressions.
        capacities: dict[tuple[int, int], dict[int, float]] = defaultdict(dict)
        for ((origin, _), (target, _)), used in arcs.items():
            if target not in (origin, DEPOT[0]):
                capacities[origin, target][used.column] = -1.0
        for commodity, pick in enumerate(self.picks(order), 1):
            balance: dict[int, dict[int, float]] = defaultdict(dict)
            self.tick()
            for (origin, target), capacity in capacities.items():
                name = f"flow_{number + 1}_{commodity}_{origin + 1}_{target + 1}"
                flow = self.continuous(name, 0, 1).column
                self.add(Constraint({flow: 1.0, **capacity}, AT_MOST, 0.0))
                balance[target][flow], balance[origin][flow] = 1.0, -1.0
            for at, flows in balance.items():
                if at != DEPOT[0]:
                    self.add(Linear(flows) == total([pick.get(at, 0)]))
