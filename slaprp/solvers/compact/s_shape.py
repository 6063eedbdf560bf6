"""The paper's formulation for `s_shape` routing."""

from slaprp.solvers.compact.aisles import AisleFormulation
from slaprp.solvers.compact.formulation import Expression
from slaprp.solvers.compact.model import total
from slaprp.solvers.problem import Order


class SShape(AisleFormulation):
    def route(self, number: int, order: Order) -> Expression:
        visits = deepest, entered = self.visits(number, order)
        is_last = self.binaries("is_last", number)
        self.add(total(is_last) == 1)
        for aisle in self.aisles:
            self.when(entered[aisle], is_last[aisle], at_most=0, equals=0)
            if aisle:
                self.when(entered[aisle], total(is_last[:aisle]), at_most=0)
        odd = self.binary(f"odd_{number + 1}")
        pairs = self.integer(f"pairs_{number + 1}", 0, len(self.aisles) // 2)
        self.add(total(entered) == 2 * pairs + odd)
        turning = total(
            self.product(f"turn_{number + 1}_{a + 1}", deepest[a], self.depths[-1], odd, is_last[a])
            for a in self.aisles
        )
        # The aisle that is not crossed saves one aisle length, where the paper prints two.
        inside = self.aisle_length * (total(entered) - odd) + 2 * turning
        return self.length(number, visits, total(a * is_last[a] for a in self.aisles), inside)
