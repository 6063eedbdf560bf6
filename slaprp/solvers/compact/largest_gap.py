"""The paper's formulation for `largest_gap` routing."""

from slaprp.solvers.compact.aisles import Visits
from slaprp.solvers.compact.formulation import Expression
from slaprp.solvers.compact.model import total
from slaprp.solvers.compact.perimeter import PerimeterFormulation
from slaprp.solvers.problem import Order, Problem

VARIABLES_PER_BAY = 4  # `gap`, `picked`, `is_widest`, and the slack of the indicator on `picked`


class LargestGap(PerimeterFormulation):
    @classmethod
    def route_size(cls, problem: Problem, order: Order) -> int:
        indicators = len(order.skus) * (problem.layout.require_aisles("compact").bays + 1) // 2
        return super().route_size(problem, order) + problem.layout.size * (
            VARIABLES_PER_BAY + indicators
        )

    def inner_depths(self, number: int, order: Order, visits: Visits) -> list[Expression]:
        return [
            self.aisle_length - self._widest(number, order, a, visits.entered[a])
            for a in self.aisles
        ]

    def _widest(self, number: int, order: Order, aisle: int, entered: Expression) -> Expression:
        """The largest gap of an aisle. A gap begins at the front (position 0) or at a pick."""
        depths, picks, before = [0, *self.depths], self.picks(order), aisle * self.layout.bays - 1
        widest = self.continuous(f"widest_{number + 1}_{aisle + 1}", 0, self.aisle_length)
        chosen = []
        for position, depth in enumerate(depths):
            self.tick()
            name = f"{number + 1}_{aisle + 1}_{position}"
            gap = self.continuous(f"gap_{name}", 0, self.aisle_length - depth)
            if position:
                picked = self.binary(f"picked_{name}")
                self.add(picked <= total(pick.get(before + position, 0) for pick in picks))
                self.when(picked, gap, at_most=0, equals=0)
            else:
                self.when(entered, gap, at_least=self.aisle_length, equals=0)
            for later in range(position + 1, len(depths)):
                for pick in picks:
                    self.when(pick.get(before + later, 0), gap, at_most=depths[later] - depth)
            chosen.append(self.binary(f"is_widest_{name}"))
            self.add(widest >= gap)
            self.add(widest <= gap + self.aisle_length * (1 - chosen[-1]))
        self.add(total(chosen) == 1)
        return widest
