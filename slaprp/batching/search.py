"""The method `search`: rounds of annealing, set partitioning and proof, each a little longer."""

import math
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import TYPE_CHECKING

import numpy as np

from slaprp.batching.annealing import Annealing, nanoseconds_per_iteration
from slaprp.batching.baselines import savings
from slaprp.batching.problem import BatchingProblem
from slaprp.batching.run import NO_POOL, BatchingRun, BatchPool, longest_orders_bound, make_pool
from slaprp.core.clock import Clock, OutOfTime, deferred
from slaprp.errors import InputError
from slaprp.layout import Ints

if TYPE_CHECKING:
    from slaprp.batching.partitioning.partitioner import Partitioner

# The first round takes a second if the number of orders times the orders in a batch is this size,
# and grows with the square. Shorter rounds prove small instances sooner, and are wasted on others.
ONE_SECOND_SIZE = 1_100
SHORTEST_ROUND, ROUND_GROWTH = 0.01, 1.5  # seconds, and a factor
# A round's time is shared between annealing from the best batches, restarts from rounded LP
# solutions, and recombining the pool. The proof gets the rest.
SHARES, DIVING_SHARES = (0.25, 0.3, 0.2), (0.12, 0.55, 0.13)
LATE_SHARE = 0.5  # scales these shares once the proof's tree is sure to hold the best batches
RESTARTS = 5  # in a round without dives
DIVE_RESTART = 0.02  # the time of each restart in a dive, as a share of the first round
# The part of the cooling that a restart skips; with less, it forgets more of the LP's solution.
RESTART_COOLING, DIVE_COOLING = 0.35, 0.65
MAX_PARTITIONED = 2_000  # orders; set partitioning keeps tables of all their pairs
POOL_BATCHES, POOL_MEMBERS = 300_000, 3_000_000  # a larger pool holds all that a longer round meets
PIECES, LONGEST_PIECE = 30, 1.0  # of an annealing, and in seconds; more follow the clock better


def search(problem: BatchingProblem, clock: Clock, seed: int) -> BatchingRun:
    """Go on until the clock expires or the best batches are proved. Without a time limit, also
    stop if the proof has been given up."""
    seconds = max(SHORTEST_ROUND, (problem.count * problem.typical_orders / ONE_SECOND_SIZE) ** 2)
    is_partitioned = problem.count <= MAX_PARTITIONED and seconds < clock.remaining
    if clock.remaining == math.inf and not is_partitioned:
        raise InputError(f"more than {MAX_PARTITIONED:,} orders need a time_limit")
    run = BatchingRun(problem, clock, savings(problem))
    run.raise_bound(longest_orders_bound(problem))
    annealing, rng = _TimedAnnealing(run, seed), np.random.default_rng(seed)
    if not is_partitioned:
        annealing.anneal(run.solution, NO_POOL)
        return run
    partitioner = deferred("slaprp.batching.partitioning.partitioner:Partitioner")(run, rng)
    dive_restart = DIVE_RESTART * seconds
    while not run.is_done:
        if 2 * seconds > clock.remaining:  # too little would be left for another round
            seconds = clock.remaining
        with _within(clock, seconds):
            part = seconds * (LATE_SHARE if partitioner.is_exhaustive else 1)
            _improve(annealing, partitioner, part, dive_restart)
            partitioner.prove()
        if clock.remaining == math.inf and partitioner.has_given_up:
            break
        seconds *= ROUND_GROWTH
    return run


def _improve(
    annealing: "_TimedAnnealing", partitioner: "Partitioner", seconds: float, dive_restart: float
) -> None:
    """The part of a round before the proof: anneal, restart from the LP, and recombine."""
    run, clock = annealing.run, annealing.run.clock
    pool = make_pool(run.problem.count, POOL_BATCHES, POOL_MEMBERS)
    from_best, from_lp, recombining = DIVING_SHARES if partitioner.can_dive else SHARES
    with _within(clock, from_best * seconds):
        annealing.anneal(run.solution, pool)
    if partitioner.can_dive:
        with _within(clock, from_lp * seconds):
            while not run.is_done:
                start = partitioner.next_dive_start()
                with _within(clock, dive_restart):
                    annealing.anneal(start, pool, DIVE_COOLING)
    else:
        for _ in range(RESTARTS):
            with _within(clock, from_lp * seconds / RESTARTS):
                annealing.anneal(partitioner.rounded_start(), pool, RESTART_COOLING)
    with _within(clock, recombining * seconds):
        partitioner.recombine(pool)


@contextmanager
def _within(clock: Clock, seconds: float) -> Iterator[None]:
    """End the block after `seconds` at most."""
    with clock.expiring_at(clock.seconds + seconds), suppress(OutOfTime):
        yield


class _TimedAnnealing:
    """An annealing that reaches its last temperature when the clock expires. It is done in pieces,
    and the speed of each piece decides how many iterations the next one gets."""

    def __init__(self, run: BatchingRun, seed: int) -> None:
        self.run, problem = run, run.problem
        self._annealing = Annealing(problem, seed, 1e9 * run.clock.remaining / problem.count)
        self._effort_per_second = 1e9 / nanoseconds_per_iteration(problem) / problem.count
        self._start_from(run.solution)  # which gives the incumbent its length

    def anneal(self, batch_of: Ints, pool: BatchPool, cooled: float = 0) -> None:
        run, annealing, clock = self.run, self._annealing, self.run.clock
        if run.is_done:
            return
        self._start_from(batch_of)
        full_seconds = clock.remaining / (1 - cooled)
        while not run.is_done and (left := clock.remaining):
            seconds = min(full_seconds / PIECES, LONGEST_PIECE, left)
            effort = seconds * self._effort_per_second
            begin, end = 1 - left / full_seconds, 1 - (left - seconds) / full_seconds
            annealing.anneal(effort, begin, end, pool)
            run.keep_if_shorter(annealing.state.best_batch_of, annealing.state.best_lengths[0])
            if not clock.expired:
                self._effort_per_second = effort / max(left - clock.remaining, seconds / 4)

    def _start_from(self, batch_of: Ints) -> None:
        self._annealing.start_from(batch_of)
        self._annealing.anneal(0)
        self.run.keep_if_shorter(batch_of, self._annealing.state.best_lengths[0])
