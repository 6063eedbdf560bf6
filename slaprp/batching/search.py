"""The method `search`: rounds of annealing, set partitioning and proof, each a little longer."""

import math
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import TYPE_CHECKING

import numpy as np

from slaprp.batching.annealing import Annealing, nanoseconds_per_step
from slaprp.batching.baselines import savings
from slaprp.batching.bound import longest_orders_bound
from slaprp.batching.incumbent import Incumbent
from slaprp.batching.pool import NO_POOL, Pool, make_pool
from slaprp.batching.problem import Problem
from slaprp.core.clock import Clock, OutOfTime, deferred
from slaprp.errors import InputError
from slaprp.layout import Ints

if TYPE_CHECKING:
    from slaprp.batching.partitioning.partitioner import Partitioner

# The first round takes a second where the orders times those in a batch are so many, and grows
# with the square. Shorter rounds prove small instances sooner, and are wasted on large ones.
ONE_SECOND_SIZE = 1_100
SHORTEST_ROUND, ROUND_GROWTH = 0.01, 1.5  # seconds, and a factor
# The shares of a round for annealing from the best batches, for the runs from rounded LP solutions,
# and at most for recombining. The proof has the rest.
SHARES, DIVING_SHARES = (0.25, 0.3, 0.2), (0.12, 0.55, 0.13)
RESTARTS = 5  # in a round without dives
DIVE_RESTART = 0.02  # of the first round: the run after each step of a dive
# How far from hot to cold those runs begin; less forgets more of the LP.
RESTART_COOLING, DIVE_COOLING = 0.35, 0.65
LATE_SHARE = 0.5  # of those shares, once the proof alone would find the best batches in the end
MOST_PARTITIONED = 2_000  # orders; set partitioning keeps tables of all their pairs
POOL_BATCHES, POOL_MEMBERS = 300_000, 3_000_000  # more hold all that a longer round meets
PIECES, LONGEST_PIECE = 30, 1.0  # of a run, and its seconds; more follow the clock more closely


def search(problem: Problem, clock: Clock, seed: int) -> Incumbent:
    """Go on until the clock expires or the best batches are proved. Without a time limit, also
    stop if the proof has been given up."""
    seconds = max(SHORTEST_ROUND, (problem.count * problem.usual_orders / ONE_SECOND_SIZE) ** 2)
    is_partitioned = problem.count <= MOST_PARTITIONED and seconds < clock.remaining
    if clock.remaining == math.inf and not is_partitioned:
        raise InputError(f"more than {MOST_PARTITIONED:,} orders need a time_limit")
    incumbent = Incumbent(problem, clock, savings(problem))
    incumbent.raise_bound(longest_orders_bound(problem))
    annealing, rng = _TimedAnnealing(incumbent, seed), np.random.default_rng(seed)
    if not is_partitioned:
        annealing.run(incumbent.batch_of, NO_POOL)
        return incumbent
    partitioner = deferred("slaprp.batching.partitioning.partitioner:Partitioner")(incumbent, rng)
    dive_restart = DIVE_RESTART * seconds
    while not incumbent.is_done:
        if 2 * seconds > clock.remaining:  # too little would be left for another round
            seconds = clock.remaining
        with _within(clock, seconds):
            part = seconds * (LATE_SHARE if partitioner.is_exhaustive else 1)
            _improve(incumbent, annealing, partitioner, part, dive_restart)
            partitioner.prove()
        if clock.remaining == math.inf and partitioner.has_given_up:
            break
        seconds *= ROUND_GROWTH
    return incumbent


def _improve(
    incumbent: Incumbent,
    annealing: "_TimedAnnealing",
    partitioner: "Partitioner",
    seconds: float,
    dive_restart: float,
) -> None:
    """What a round of so many seconds does before the proof."""
    clock, pool = incumbent.clock, make_pool(incumbent.problem.count, POOL_BATCHES, POOL_MEMBERS)
    from_best, from_lp, recombining = DIVING_SHARES if partitioner.can_dive else SHARES
    with _within(clock, from_best * seconds):
        annealing.run(incumbent.batch_of, pool)
    if partitioner.can_dive:
        with _within(clock, from_lp * seconds):
            while not incumbent.is_done:
                start = partitioner.dived()
                with _within(clock, dive_restart):
                    annealing.run(start, pool, DIVE_COOLING)
    else:
        for _ in range(RESTARTS):
            with _within(clock, from_lp * seconds / RESTARTS):
                annealing.run(partitioner.rounded(), pool, RESTART_COOLING)
    with _within(clock, recombining * seconds):
        partitioner.recombine(pool)


@contextmanager
def _within(clock: Clock, seconds: float) -> Iterator[None]:
    """End the block after so many seconds at most."""
    limit, clock.limit = clock.limit, min(clock.limit, clock.seconds + seconds)
    try:
        with suppress(OutOfTime):
            yield
    finally:
        clock.limit = limit


class _TimedAnnealing:
    """Runs that cool as the clock runs down. They are made in pieces, each of as many steps as the
    speed of the one before allows."""

    def __init__(self, incumbent: Incumbent, seed: int) -> None:
        self._incumbent, problem = incumbent, incumbent.problem
        self._annealing = Annealing(problem, seed, 1e9 * incumbent.clock.remaining / problem.count)
        self._effort_per_second = 1e9 / nanoseconds_per_step(problem) / problem.count
        self._start_from(incumbent.batch_of)  # which gives the incumbent its length

    def run(self, batch_of: Ints, pool: Pool, cooled: float = 0) -> None:
        incumbent, annealing, clock = self._incumbent, self._annealing, self._incumbent.clock
        if incumbent.is_done:
            return
        self._start_from(batch_of)
        whole = clock.remaining / (1 - cooled)
        while not incumbent.is_done and (left := clock.remaining):
            seconds = min(whole / PIECES, LONGEST_PIECE, left)
            effort = seconds * self._effort_per_second
            annealing.run(effort, 1 - left / whole, 1 - (left - seconds) / whole, pool)
            incumbent.offer(annealing.best.batch_of, annealing.best.lengths[0])
            if not clock.expired:
                self._effort_per_second = effort / max(left - clock.remaining, seconds / 4)

    def _start_from(self, batch_of: Ints) -> None:
        self._annealing.start_from(batch_of)
        self._annealing.run(0)
        self._incumbent.offer(batch_of, self._annealing.best.lengths[0])
