"""The best solution that a search has found, and the lower bound that it has proved."""

import math

from slaprp.core.rounding import NOISE, PRECISION, RELATIVE_GAP, cutoff, round_up
from slaprp.layout import Ints


class Incumbent:
    """A solution is an array: a storage plan, a batch for each order, or a tour.

    Attributes:
        granularity: A length that divides the objective of every solution, or 0 if none is known.
        solution: The best solution so far, or `None`.
        objective: Its length, which is infinite while there is no solution.
        bound: No solution is shorter than this. `None` until a bound is known.
    """

    # The tolerances of the cutoff. A subclass whose bounds are more or less exact sets its own.
    relative_gap, noise = RELATIVE_GAP, NOISE

    def __init__(self, granularity: float) -> None:
        self.granularity = granularity
        self.solution: Ints | None = None
        self.objective = math.inf
        self.bound: float | None = None

    @property
    def cutoff(self) -> float:
        """A bound above this rules out every solution that is shorter than the best one."""
        if self.objective == math.inf:
            return math.inf
        return cutoff(self.objective, self.granularity, self.relative_gap, self.noise)

    @property
    def proved(self) -> bool:
        """Whether the bound shows that the best solution is optimal."""
        return self.bound is not None and self.bound > self.cutoff

    def keep_if_shorter(self, solution: Ints, length: float) -> bool:
        """Keep a copy of `solution` if it is the best so far, and say whether it was."""
        if length >= self.objective * (1 - PRECISION):
            return False
        self.solution, self.objective = solution.copy(), float(length)
        self._improved()
        return True

    def raise_bound(self, bound: float) -> None:
        """Record that every solution shorter than the best one is at least `bound` long."""
        bound = self.objective if bound > self.cutoff else round_up(bound, self.granularity)
        if bound > (-math.inf if self.bound is None else self.bound):
            self.bound = float(bound)
            self._improved()

    def _improved(self) -> None:
        """For subclasses: the solution or the bound has improved."""
