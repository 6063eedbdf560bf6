"""The paper's formulation (C): positions forbid subtours, after Miller, Tucker and Zemlin."""

from slaprp.solvers.compact.arcs import DEPOT, ArcFormulation, Arcs, arc_count
from slaprp.solvers.compact.model import AT_MOST, Constraint
from slaprp.solvers.problem import Order, Problem


class Mtz(ArcFormulation):
    @classmethod
    def route_size(cls, problem: Problem, order: Order) -> int:
        return arc_count(problem, order)

    def forbid_subtours(self, number: int, order: Order, arcs: Arcs) -> None:
        picks = len(self.picks(order))
        position = {
            (at, pick): self.continuous(
                f"position_{number + 1}_{at + 1}_{pick}", 0, picks - 1
            ).column
            for (at, pick), head in arcs
            if head == DEPOT
        }
        # Operators on variables would spend most of the building on temporary expressions.
        for (tail, head), used in arcs.items():
            if head == DEPOT:
                self.tick()
            elif tail != DEPOT:
                terms = {position[tail]: 1.0, position[head]: -1.0, used.column: picks}
                self.add(Constraint(terms, AT_MOST, picks - 1))
