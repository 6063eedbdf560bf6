"""What an assignment walks once its orders are batched. Every assignment gets the same effort."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from slaprp.batching.baselines import LARGEST_GROUP
from slaprp.layout import Floats, Ints
from slaprp.planning.budget import Budget
from slaprp.planning.carts.waves import Waves
from slaprp.planning.comparison import Measured
from slaprp.planning.warehouse import LocationIndices
from slaprp.routing import Router
from slaprp.routing.walks import best_walks

# Ruin and recreate gets `TOTAL_EFFORT / order lines` iterations for each order, within limits.
# More would find shorter batches for all assignments alike, and delay the report.
TOTAL_EFFORT, MIN_EFFORT, MAX_EFFORT = 600_000, 1, 100
# A time limit below this many seconds cuts the effort in proportion. All the measuring for one
# proposal then takes about half as long as the search.
FULL_EFFORT_LIMIT = 120
# How many orders the savings method compares: at least, and for each second of a time limit.
SMALLEST_GROUP, GROUP_PER_SECOND = 40, 25
PROOF_SECONDS = 0.5  # for the tours of one measurement; a proposal needs about twenty


class BatchedWaves(NamedTuple):
    batch_of: Ints  # for each order, the first order of its batch
    by_wave: Floats  # the length of each wave's tours
    tours: int  # their number in all waves
    unproved: int  # the tours that are not proved shortest

    @property
    def length(self) -> float:
        return float(self.by_wave.sum())


class BatchedWalking:
    """Batches the waves for an assignment and measures the tours. Results are cached. After Ctrl-C,
    every assignment is batched by the savings method alone."""

    def __init__(self, waves: Waves, router: Router, budget: Budget, lines: int) -> None:
        self.waves, self._router, self._budget = waves, router, budget
        effort = min(max(TOTAL_EFFORT / lines, MIN_EFFORT), MAX_EFFORT)
        effort *= min(1, budget.time_limit / FULL_EFFORT_LIMIT)
        self._effort = effort if effort >= MIN_EFFORT else 0
        self._cache: dict[tuple[bytes, bool], BatchedWaves] = {}

    @property
    def is_hurried(self) -> bool:
        return self._budget.clock.interrupted

    @property
    def largest_group(self) -> int:
        seconds = 0 if self._budget.clock.interrupted else self._budget.time_limit
        return int(np.clip(GROUP_PER_SECOND * seconds, SMALLEST_GROUP, LARGEST_GROUP))

    def measure(self, location: LocationIndices) -> BatchedWaves:
        waves, router, budget = self.waves, self._router, self._budget
        is_hurried = self.is_hurried
        key = np.array([location[name] for name in waves.picks.names]).tobytes(), is_hurried
        if key not in self._cache:
            # The clock would give some assignments less effort than others.
            effort, group = 0 if is_hurried else self._effort, self.largest_group
            with budget.off_the_clock(ends_at_ctrl_c=not is_hurried):
                batch_of = waves.batch(router, location, effort, budget.seed, None, group)
            if budget.clock.interrupted and not is_hurried:
                return self.measure(location)
            picks = waves.picks.of_batches(location, batch_of)
            _, lengths, unproved, _ = best_walks(router, picks, 0 if is_hurried else PROOF_SECONDS)
            wave = np.searchsorted(waves.start, np.unique(batch_of), "right") - 1
            by_wave = np.bincount(wave, lengths, len(waves.start) - 1).astype(np.float64)
            self._cache[key] = BatchedWaves(batch_of, by_wave, len(lengths), int(unproved.sum()))
        return self._cache[key]

    def instead_of(self, alone: Measured, location: LocationIndices) -> Measured:
        """What the waves cost, given what their orders cost alone. A line's pick and its share of a
        refill take as long on any tour."""
        batched, first = self.measure(location), self.waves.start[:-1]
        picking, refilling = (
            np.add.reduceat(one, first) for one in (alone.picking, alone.refilling)
        )
        return Measured(batched.by_wave, picking, refilling, batched.tours, batched.unproved)

    def measure_each(self, locations: Iterable[LocationIndices]) -> list[BatchedWaves]:
        """All with the same effort, even if Ctrl-C comes in between."""
        listed, was_interrupted = list(locations), self._budget.clock.interrupted
        measured = list(map(self.measure, listed))
        is_alike = was_interrupted == self._budget.clock.interrupted
        return measured if is_alike else list(map(self.measure, listed))
