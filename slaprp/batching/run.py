"""What all parts of the search share: the problem, the clock, the best batches and the bound."""

import numpy as np

from slaprp.batching.problem import BatchingProblem
from slaprp.core.clock import Clock
from slaprp.core.incumbent import Incumbent
from slaprp.core.rounding import length_granularity
from slaprp.layout import Ints
from slaprp.routing import order_unions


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


def longest_orders_bound(problem: BatchingProblem) -> float:
    """A quick bound for any number of orders. A batch's route is at least as long as any of its
    orders requires. Take the orders longest first: once they overfill `k` carts, `k + 1` batches
    are at least as long as the last order."""
    table, trips = problem.orders.table, order_unions.round_trips(problem.router.layout)
    must_walk = np.maximum.reduceat(trips[problem.stops], problem.start[:-1])
    if order_unions.is_exact(table) and problem.router.is_monotone:
        must_walk = np.maximum(must_walk, table.lengths[: problem.count])  # 0 if not measured yet
    longest_first = np.argsort(-must_walk)
    carts = np.maximum(1, -(-problem.units[longest_first].cumsum() // problem.capacity))
    return float(np.diff(carts, prepend=0) @ must_walk[longest_first])
