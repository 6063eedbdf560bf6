"""A quick bound for any number of orders."""

import numpy as np

from slaprp.batching.problem import BatchingProblem
from slaprp.routing import order_unions


def longest_orders_bound(problem: BatchingProblem) -> float:
    """A batch's route is at least as long as any of its orders requires. Take the orders longest
    first: once they overfill `k` carts, `k + 1` batches are at least as long as the last order."""
    table, trips = problem.orders.table, order_unions.round_trips(problem.router.layout)
    must_walk = np.maximum.reduceat(trips[problem.stops], problem.start[:-1])
    if order_unions.is_exact(table) and problem.router.is_monotone:
        must_walk = np.maximum(must_walk, table.lengths[: problem.count])  # 0 if not measured yet
    longest_first = np.argsort(-must_walk)
    carts = np.maximum(1, -(-problem.units[longest_first].cumsum() // problem.capacity))
    return float(np.diff(carts, prepend=0) @ must_walk[longest_first])
