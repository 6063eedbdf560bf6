"""The paper's formulation for `midpoint` routing."""

from slaprp.compact.aisles import Visits
from slaprp.compact.formulation import Expression
from slaprp.compact.perimeter import PerimeterFormulation
from slaprp.problem import Order


class Midpoint(PerimeterFormulation):
    def dips(self, number: int, order: Order, visits: Visits) -> list[Expression]:
        middle = (self.layout.bays + 1) // 2
        near = [depth * (bay < middle) for bay, depth in enumerate(self.depths)]
        far = [(self.height - depth) * (bay >= middle) for bay, depth in enumerate(self.depths)]
        front = self.furthest("from_front", number, order, near)
        back = self.furthest("from_back", number, order, far)
        return [one + other for one, other in zip(front, back, strict=True)]
