"""What the search and the proof share: the best batches, the bound and the clock."""

import math

from slaprp.batching.problem import Problem
from slaprp.core.clock import Clock, OutOfTime
from slaprp.core.rounding import PRECISION, cutoff, length_granularity, round_up
from slaprp.layout import Ints


class Incumbent:
    """`length` is that of real routes for the best batches. Their shortest may be shorter."""

    def __init__(self, problem: Problem, clock: Clock, batch_of: Ints) -> None:
        self.problem, self.clock, self.batch_of = problem, clock, batch_of
        self.granularity = length_granularity(problem.router.layout)
        self.length, self.bound = math.inf, 0.0

    @property
    def cutoff(self) -> float:
        """A bound above this rules out all batches that walk less than the best."""
        return cutoff(self.length, self.granularity) if self.length < math.inf else math.inf

    @property
    def proved(self) -> bool:
        return self.bound > self.cutoff

    @property
    def is_done(self) -> bool:
        return self.proved or self.clock.expired

    def offer(self, batch_of: Ints, length: float) -> None:
        if length < self.length * (1 - PRECISION):
            self.batch_of, self.length = batch_of.copy(), float(length)

    def raise_bound(self, bound: float) -> None:
        """Record that all batches that walk less than the best walk at least `bound`."""
        bound = self.length if bound > self.cutoff else round_up(float(bound), self.granularity)
        self.bound = max(self.bound, bound)

    def tick(self) -> None:
        if self.clock.expired:
            raise OutOfTime
