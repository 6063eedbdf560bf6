"""The multi-commodity flow formulation: a unit of flow goes from the depot to each pick."""

from collections import defaultdict

from pyscipopt import Expr, quicksum
from pyscipopt.scip import Term

from slaprp.compact.arcs import DEPOT, ArcFormulation, Arcs, arc_count, label
from slaprp.problem import Order, Problem


class MultiCommodityFlow(ArcFormulation):
    @classmethod
    def route_size(cls, problem: Problem, order: Order) -> int:
        return arc_count(problem, order) * (1 + len(order.skus) + len(order.fixed_stops))

    def forbid_subtours(self, number: int, order: Order, arcs: Arcs) -> None:
        # Flow is balanced by location, so flow within one, or back to the depot, has no effect.
        useful = [
            (tail[0], head[0], label(number, tail, head), Term(used))
            for (tail, head), used in arcs.items()
            if head != DEPOT and head[0] != tail[0]
        ]
        for commodity, item in enumerate(self.items(order), 1):
            balance: dict[int, dict[Term, float]] = defaultdict(dict)
            for count, (origin, target, name, used) in enumerate(useful):
                if count % 2_000 == 0:
                    self.tick()
                flow = Term(self.continuous(f"flow_{commodity}_{name}", 0, 1))
                # Operators on variables would spend most of the building on temporary expressions.
                self.add(Expr({flow: 1.0, used: -1.0}) <= 0)
                balance[target][flow], balance[origin][flow] = 1.0, -1.0
            for at, flows in balance.items():
                if at != DEPOT[0]:
                    self.add(Expr(flows) == quicksum([item.get(at, 0)]))
