"""Batching on location indices, with a fixed amount of work and no checks."""

import numpy as np

from slaprp.batching.annealing import Annealing, nanoseconds_per_iteration
from slaprp.batching.baselines import savings
from slaprp.batching.problem import BatchingProblem
from slaprp.batching.sizes import Sizes
from slaprp.layout import Ints
from slaprp.routing import Router


def batch_waves(
    router: Router,
    stops: Ints,
    start: Ints,
    sizes: Sizes,
    wave_start: Ints | None = None,
    batch_of: Ints | None = None,
    effort: float = 0,
    seed: int = 0,
) -> Ints:
    """The batch of each order. The same arguments give the same batches, if no clock expires.

    Args:
        router: The layout under a policy.
        stops: The orders' locations in a row, as `pack` gives them; in any order, with repeats.
        start: Where each order's stops begin, and where the last one's end.
        sizes: From `read_sizes`.
        wave_start: Where each wave's orders begin, and where the last one's end. Orders of
            different waves never share a batch. By default all are one wave.
        batch_of: Batches to start from, as an earlier call returned them; the result is no longer
            than they are, by the lengths of `routing/order_unions`. By default savings makes them.
        effort: Iterations of ruin and recreate for each order. With 0 the start is returned.
        seed: Of the random choices.

    Returns:
        For each order, the first order of its batch.
    """
    problem = BatchingProblem(router, stops, start, sizes, wave_start)
    if batch_of is None:
        batch_of = savings(problem)
    if effort:
        annealing = Annealing(problem, seed, effort * nanoseconds_per_iteration(problem))
        annealing.start_from(batch_of)
        annealing.anneal(effort)
        batch_of = annealing.state.best_batch_of
    _, first, batch = np.unique(batch_of, return_index=True, return_inverse=True)
    return first[batch]


def members(batch_of: Ints) -> list[list[int]]:
    """The orders of each batch, rising. The batches follow their first orders."""
    batches: dict[int, list[int]] = {}
    for order, batch in enumerate(batch_of.tolist()):
        batches.setdefault(batch, []).append(order)
    return list(batches.values())
