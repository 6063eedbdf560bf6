"""Hill climbing and simulated annealing over exchanges of two slots."""

from collections.abc import Iterator

import numpy as np

from slaprp.heuristics.exchange import exchange, store
from slaprp.layout import Floats, Ints
from slaprp.search import Search

BATCH_SECONDS = 0.02
HOT, COLD = 0.5, 0.15


class Walker:
    """Makes moves in batches short enough for the clock, and offers the best plan that it meets."""

    def __init__(self, search: Search, plan: Ints) -> None:
        self.search, self.storage = search, store(search.problem, plan)
        self.best, self._excess, self._batch = plan.copy(), 0.0, 1

    def batches(self, moves: int) -> Iterator[Ints]:
        """The numbers below `moves`, a batch at a time."""
        clock, done = self.search.clock, 0
        try:
            while done < moves:
                self.search.tick()
                start, end = clock.seconds, min(moves, done + self._batch)
                yield np.arange(done, end, dtype=np.int64)
                if clock.seconds - start > BATCH_SECONDS:
                    self._batch = max(1, self._batch // 2)
                elif end - done == self._batch:
                    self._batch = min(4 * self._batch, 1 << 14)
                done = end
        finally:
            self.search.offer(self.best)

    def move(self, skus: Ints, slots: Ints, allowances: Floats) -> None:
        problem = self.search.problem
        self._excess = exchange(
            *(problem.router.metric, problem.demand, self.storage),
            *(skus, slots, allowances, self._excess, self.best),
        )


def hill_climb(search: Search, plan: Ints, seconds: float = np.inf) -> Ints:
    """Make exchanges that shorten the plan, until there is none or `seconds` have passed."""
    walker, end = Walker(search, plan), search.clock.seconds + seconds
    slots = len(walker.storage.holder)
    least_gain = 1e-10 * float(walker.storage.lengths @ search.problem.demand.weights)
    before = None
    while before is None or not np.array_equal(before, walker.best):
        before = walker.best.copy()
        for moves in walker.batches(len(plan) * slots):
            walker.move(moves // slots, moves % slots, np.full(len(moves), -least_gain))
            if search.clock.seconds > end:
                return walker.best
    return walker.best


def anneal(search: Search, plan: Ints, moves: int, seconds: float = np.inf) -> Ints:
    """Cool over `moves` random exchanges, or over `seconds` if those run out first."""
    walker, random, problem = Walker(search, plan), search.random, search.problem
    # Heat is measured in what it costs a usual SKU to move one location further out.
    distances = np.unique(problem.round_trips[walker.storage.slot_location].round(9))
    rung = float(np.ptp(distances) / (len(distances) - 1)) if len(distances) > 1 else 1.0
    picks = np.diff(problem.demand.sku_start) @ problem.demand.weights
    heat = rung * np.sqrt(picks / len(plan))
    start = search.clock.seconds
    for numbers in walker.batches(moves):
        late = (search.clock.seconds - start) / seconds
        cooled = np.maximum(numbers / moves, late if late > 0.1 else 0)
        # A stream of its own for each move keeps the run the same however it is cut into batches.
        sku, slot, luck = random.random((len(numbers), 3)).T
        walker.move(
            (sku * len(plan)).astype(np.int64),
            (slot * len(walker.storage.holder)).astype(np.int64),
            -np.log1p(-luck) * heat * np.maximum(HOT - (HOT - COLD) * cooled, 0),
        )
        if late >= 1:
            break
    return walker.best
