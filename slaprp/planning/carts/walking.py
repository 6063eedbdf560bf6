"""What an assignment walks once its orders are batched. Every assignment gets the same effort."""

from contextvars import Context
from typing import NamedTuple

import numpy as np

from slaprp.layout import Floats, Ints
from slaprp.planning.carts.waves import Waves
from slaprp.planning.warehouse import LocationIndices
from slaprp.routing import Router

# Ruin and recreate gets `TOTAL_EFFORT / order lines` iterations for each order, within limits.
# More would find shorter batches for all assignments alike, and delay the report.
TOTAL_EFFORT, MIN_EFFORT, MAX_EFFORT = 600_000, 1, 100


class BatchedWaves(NamedTuple):
    batch_of: Ints  # for each order, the first order of its batch
    by_wave: Floats  # the length of each wave's tours
    tours: int  # their number in all waves

    @property
    def length(self) -> float:
        return float(self.by_wave.sum())


class BatchedWalking:
    """Batches the waves for an assignment and measures the tours. Results are cached."""

    def __init__(self, waves: Waves, router: Router, seed: int, lines: int) -> None:
        self.waves, self._router, self._seed = waves, router, seed
        self._effort = min(max(TOTAL_EFFORT / lines, MIN_EFFORT), MAX_EFFORT)
        self._cache: dict[bytes, BatchedWaves] = {}

    def measure(self, location: LocationIndices) -> BatchedWaves:
        key = np.array([location[sku] for sku in self.waves.skus]).tobytes()
        if key not in self._cache:
            # An empty context has no clock, which would give some assignments less effort.
            batch, router = self.waves.batch, self._router
            batch_of = Context().run(batch, router, location, self._effort, self._seed)
            tours = self.waves.tours(batch_of)
            lengths = router.lengths([list({location[sku] for sku in tour}) for tour in tours])
            wave = np.searchsorted(self.waves.start, np.unique(batch_of), "right") - 1
            by_wave = np.bincount(wave, lengths, len(self.waves.start) - 1).astype(np.float64)
            self._cache[key] = BatchedWaves(batch_of, by_wave, len(tours))
        return self._cache[key]
