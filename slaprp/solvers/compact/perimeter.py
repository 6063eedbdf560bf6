"""What the formulations for `midpoint` and `largest_gap` share: the first and the last aisle."""

from abc import abstractmethod

from slaprp.solvers.compact.aisles import AisleFormulation, Visits
from slaprp.solvers.compact.formulation import Expression
from slaprp.solvers.compact.model import total
from slaprp.solvers.problem import Order


class PerimeterFormulation(AisleFormulation):
    @abstractmethod
    def inner_depths(self, number: int, order: Order, visits: Visits) -> list[Expression]:
        """For each aisle, how far it is entered from both ends together, if it lies between the
        route's first and last aisle."""

    def route(self, number: int, order: Order) -> Expression:
        visits = self.visits(number, order)
        first, last = self._first_aisle(number, visits), self.last_aisle(number, visits)
        is_first = self._one_hot("is_first", number, first)
        is_last = self._one_hot("is_last", number, last)
        several = self.binary(f"several_{number + 1}")
        self.add(several <= last - first)
        inside = [self.aisle_length * several]
        for aisle, inner_depth in enumerate(self.inner_depths(number, order, visits)):
            name = f"{number + 1}_{aisle + 1}"
            self.when(is_last[aisle], several + is_first[aisle], at_least=1)
            inner = self.binary(f"inner_{name}")
            after_first, before_last = total(is_first[:aisle]), total(is_last[aisle + 1 :])
            self.add(inner <= after_first)
            self.add(inner <= before_last)
            self.add(inner >= after_first + before_last - 1)
            inside.append(
                self.product(f"inner_depth_{name}", inner_depth, self.aisle_length, several, inner)
            )
            depth, max_depth = visits.deepest[aisle], self.depths[-1]
            turn = self.product(f"turn_{name}", depth, max_depth, 1 - several, is_last[aisle])
            inside.append(turn)
        return self.length(number, visits, last, 2 * total(inside))

    def _first_aisle(self, number: int, visits: Visits) -> Expression:
        """The first aisle that the route enters, counted from 0. The paper calls it u, and prints
        it as a binary by mistake."""
        first = self.integer(f"first_{number + 1}", 0, self.aisles[-1])
        for aisle, begun in enumerate(self.binaries("begun", number)):
            self.when(visits.entered[aisle], first, at_most=aisle)
            self.add(begun <= total(visits.entered[:aisle]))
            self.when(begun, first, at_least=aisle, equals=0)
        return first

    def _one_hot(self, name: str, number: int, aisle: Expression) -> list[Expression]:
        """A binary for each aisle, of which only that of `aisle` is 1."""
        flags = self.binaries(name, number)
        self.add(total(flags) == 1)
        self.add(aisle == total(n * flag for n, flag in enumerate(flags)))
        return flags
