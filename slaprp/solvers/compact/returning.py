"""The paper's formulation for `return` routing."""

from slaprp.solvers.compact.aisles import AisleFormulation
from slaprp.solvers.compact.formulation import Expression
from slaprp.solvers.compact.model import total
from slaprp.solvers.problem import Order


class Return(AisleFormulation):
    def route(self, number: int, order: Order) -> Expression:
        visits = self.visits(number, order)
        last = self.last_aisle(number, visits)
        return self.length(number, visits, last, 2 * total(visits.deepest))
