"""What all parts of the search share: the problem, the clock, the best batches and the bound."""

from slaprp.batching.problem import BatchingProblem
from slaprp.core.clock import Clock
from slaprp.core.incumbent import Incumbent
from slaprp.core.rounding import length_granularity
from slaprp.layout import Ints


class BatchingRun(Incumbent):
    """`solution` holds the batch of each order; the first one counts as infinitely long until it is
    measured. `objective` is the length of real routes, although shorter routes may exist."""

    solution: Ints
    bound: float

    def __init__(self, problem: BatchingProblem, clock: Clock, batch_of: Ints) -> None:
        super().__init__(length_granularity(problem.router.layout))
        self.problem, self.clock, self.solution, self.bound = problem, clock, batch_of, 0.0

    @property
    def is_done(self) -> bool:
        return self.proved or self.clock.expired
