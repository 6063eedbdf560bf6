"""What the formulations of the four simple policies in one block share.

Depths count in bay pitches, so that with the usual end gap bay b has depth b, as in the paper. An
aisle of one bay has no use for the pitch, and counts in end gaps.
"""

from collections.abc import Sequence
from typing import NamedTuple

from slaprp.solvers.compact.formulation import Expression, Formulation
from slaprp.solvers.compact.model import total
from slaprp.solvers.problem import Order, Problem

VARIABLES_PER_AISLE = 16  # of an order, under the policy that needs the most
TERMS_PER_VARIABLE = 10  # this many terms of a row take about the memory of one variable


class Visits(NamedTuple):
    """An order's variables for each aisle, counted from 0."""

    deepest: list[Expression]  # the depth of the deepest pick; the paper's f
    entered: list[Expression]  # whether the route enters; the paper's z


class AisleFormulation(Formulation):
    @classmethod
    def route_size(cls, problem: Problem, order: Order) -> int:
        layout = problem.layout.require_aisles("compact")
        terms = len(order.skus) * layout.size
        return VARIABLES_PER_AISLE * layout.aisles + terms // TERMS_PER_VARIABLE

    def prepare(self) -> None:
        self.layout = layout = self.problem.layout.require_aisles("compact")
        self.aisles = range(layout.aisles)
        self._depth_unit = layout.bay_pitch if layout.bays > 1 else layout.first_bay_depth
        self.depths: list[float] = (layout.depths / self._depth_unit).tolist()
        self.aisle_length = layout.block_length / self._depth_unit

    def binaries(self, name: str, number: int) -> list[Expression]:
        return [self.binary(f"{name}_{number + 1}_{aisle + 1}") for aisle in self.aisles]

    def furthest(
        self, name: str, number: int, order: Order, depths: Sequence[float]
    ) -> list[Expression]:
        """For each aisle, a variable that is at least the entry of `depths` at each pick."""
        reach = []
        for aisle in self.aisles:
            self.tick()
            reach.append(self.continuous(f"{name}_{number + 1}_{aisle + 1}", 0, max(depths)))
            first = aisle * self.layout.bays
            for pick in self.picks(order):
                here = [depth * pick[at] for at, depth in enumerate(depths, first) if at in pick]
                if here:
                    self.add(reach[-1] >= total(here))
        return reach

    def visits(self, number: int, order: Order) -> Visits:
        deepest = self.furthest("deepest", number, order, self.depths)
        entered = self.binaries("entered", number)
        for depth, inside in zip(deepest, entered, strict=True):
            self.add(depth <= self.depths[-1] * inside)
        return Visits(deepest, entered)

    def last_aisle(self, number: int, visits: Visits) -> Expression:
        """The last aisle that the route enters, counted from 0; the paper's v."""
        last = self.continuous(f"last_{number + 1}", 0, self.aisles[-1])
        for aisle, entered in enumerate(visits.entered):
            self.when(entered, last, at_least=aisle)
        return last

    def product(
        self, name: str, value: Expression, upper: float, *factors: Expression
    ) -> Expression:
        """A variable that equals `value`, which is from 0 to `upper`, times binary `factors`."""
        result = self.continuous(name, 0, upper)
        self.add(result <= value)
        for factor in factors:
            self.add(result <= upper * factor)
        self.add(result >= value - upper * total(1 - factor for factor in factors))
        return result

    def length(
        self, number: int, visits: Visits, last: Expression, inside: Expression
    ) -> Expression:
        """The length of a route that reaches aisle `last` and walks `inside` within the aisles."""
        layout, span = self.layout, last
        if depot := layout.depot_aisle - 1:
            left = self.continuous(f"left_{number + 1}", 0, depot)
            right = self.continuous(f"right_{number + 1}", depot, self.aisles[-1])
            self.add(right >= last)
            for aisle in range(depot):
                self.when(visits.entered[aisle], left, at_most=aisle)
            span = right - left
        across = 2 * layout.aisle_pitch * span if layout.aisles > 1 else 0
        return 2 * layout.depot_offset + across + self._depth_unit * inside
