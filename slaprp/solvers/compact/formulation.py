"""What all formulations share: the assignment of SKUs to locations."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np

from slaprp.layout import Ints
from slaprp.solvers.compact.model import BINARY, CONTINUOUS, INTEGER, Constraint, Model, total
from slaprp.solvers.problem import Order, Problem

Expression = Any  # a variable, a linear expression or a number
Placement = dict[int, Expression]  # of one SKU: for each location, whether the SKU is there


class Solution(NamedTuple):
    """A plan, and for a formulation of tours each order's stops in walking order."""

    plan: Ints
    tours: list[list[int]]


class Formulation(ABC):
    """The MILP of a problem. A subclass adds the rows that measure one order's route.

    If `relaxed`, no variable is integer. The objective counts in multiples of `unit`. Without
    `indicators`, an implication becomes a big-M row. `tick` is called often while the model is
    built, and may raise to stop the building.
    """

    def __init__(
        self,
        problem: Problem,
        relaxed: bool = False,
        unit: float = 1.0,
        indicators: bool = True,
        tick: Callable[[], None] = lambda: None,
    ) -> None:
        self.problem, self.tick, self._relaxed = problem, tick, relaxed
        self._indicators = indicators
        self.model = Model()
        usable = np.flatnonzero(problem.room).tolist()
        self.placements: list[Placement] = []  # by free SKU; the paper's xi
        for sku in range(len(problem.skus)):
            tick()
            self.placements.append({at: self.binary(f"store_{sku + 1}_{at + 1}") for at in usable})
            self.add(total(self.placements[-1].values()) == 1)
        for at in usable:
            tick()
            self.add(total(placement[at] for placement in self.placements) <= int(problem.room[at]))
        self.prepare()
        lengths = []
        for number, order in enumerate(problem.orders):
            tick()
            lengths.append(self.route(number, order) * (order.weight / unit))
        self.model.objective = total(lengths) + problem.constant / unit

    @classmethod
    @abstractmethod
    def route_size(cls, problem: Problem, order: Order) -> int:
        """About how many variables `route` will add, counting the slack of each indicator."""

    @abstractmethod
    def route(self, number: int, order: Order) -> Expression:
        """Model the route of the order at position `number`, and return its length."""

    def prepare(self) -> None:  # noqa: B027 - most formulations have nothing to prepare
        """Work out what all routes share."""

    @classmethod
    def first_solution(cls, problem: Problem, plan: Ints, tick: Callable[[], None]) -> Solution:
        """The argument for `start_values`. It may call kernels, so the parent process makes it."""
        return Solution(plan, [])

    def start_values(self, solution: Solution) -> dict[int, float]:
        """Values of some variables by column, from which a backend can complete the solution."""
        pairs = zip(self.placements, solution.plan.tolist(), strict=True)
        return {
            variable.column: float(at == location)
            for placement, location in pairs
            for at, variable in placement.items()
        }

    def plan(self, values: Sequence[float]) -> Ints:
        """The plan of a solution, given its values by column. The placements' columns are first."""

        def location(placement: Placement) -> int:
            return max(placement, key=lambda at: values[placement[at].column])

        return np.array([location(placement) for placement in self.placements], np.int64)

    def picks(self, order: Order) -> list[Placement]:
        """Where each of the order's picks is. A fixed stop is a pick at a known location."""
        return [self.placements[sku] for sku in order.skus] + [{at: 1} for at in order.fixed_stops]

    def binary(self, name: str) -> Expression:
        return self.integer(name, 0, 1)

    def integer(self, name: str, lower: int, upper: int) -> Expression:
        kind = CONTINUOUS if self._relaxed else BINARY if (lower, upper) == (0, 1) else INTEGER
        return self.model.variable(name, kind, lower, upper)

    def continuous(self, name: str, lower: float, upper: float) -> Expression:
        return self.model.variable(name, CONTINUOUS, lower, upper)

    def add(self, constraint: Constraint) -> None:
        self.model.add(constraint)

    def when(
        self,
        binary: Expression,
        value: Expression,
        at_least: float | None = None,
        at_most: float | None = None,
        equals: int = 1,
    ) -> None:
        """Add an implication: if `binary` has the value `equals`, then `value` is `at_least` or
        `at_most` the given limit. `binary` may be a constant."""
        value, limit = (value, at_most) if at_least is None else (-value, -at_least)
        assert limit is not None
        if not isinstance(binary, int):
            self.model.add_implication(binary, equals, value, limit, self._indicators)
        elif binary == equals:
            self.add(value <= limit)
