"""Puts the ejection chains towards a target in sequence, the best saving for each step first.

What a chain saves changes as other chains are carried out, and evaluating all chains again after
each would take quadratic time. So this is a lazy greedy method: a priority queue keeps the last
known score of each SKU's best chain, and each round evaluates again only the SKUs at the front of
the queue, and the SKUs whose chains the last round has changed.
"""

import heapq
import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from slaprp.planning.chains import MAX_CHAIN_LENGTH, EjectionChain, Transition
from slaprp.planning.savings import NO_SKU, SavingEstimator, SkuMove

# A round evaluates `MIN_ROUND_SIZE` SKUs of the queue, or `ROUND_SHARE` of the number of chains so
# far if that is more. Larger rounds spend less time in Python, but their chains disturb each other.
MIN_ROUND_SIZE, ROUND_SHARE = 8, 0.02
# The queue is built anew when the pending SKUs have shrunk to this share. Less is quicker.
REBUILD_SHARE = 0.8
PARKING_PENALTY = 1.0  # steps charged to a chain that parks a SKU; more makes such chains rarer


class Score(NamedTuple):
    """Ranks a chain. The lowest score is the best."""

    parked_per_step: float  # counted only with `avoid_parking`
    added_walking_per_step: float


@dataclass
class Sequencer:
    """Carries out chains on `transition`, one after another."""

    transition: Transition
    estimator: SavingEstimator
    steps_left: float
    avoid_parking: bool  # chains that park no SKU come first, whatever they save

    def __post_init__(self) -> None:
        self._queue: list[tuple[Score, int]] = []
        self._scores: dict[int, Score] = {}  # by SKU; a queue entry with another score is outdated
        self._sequence: list[list[SkuMove]] = []

    def sequence(self) -> list[list[SkuMove]]:
        """The moves of each chain. They reach the target, unless the steps run out or the zones
        leave no way to the target."""
        transition = self.transition
        while transition.pending:
            chains_before = len(self._sequence)
            self._rounds_until(REBUILD_SHARE * len(transition.pending))
            if len(self._sequence) == chains_before:
                chain = transition.break_deadlock() if self.steps_left == math.inf else None
                if chain is None:
                    break
                self._carry_out([chain])
        return self._sequence

    def _rounds_until(self, pending_left: float) -> None:
        """Evaluate all pending SKUs, and go on in rounds until only `pending_left` are pending."""
        self._queue, self._scores = [], {}
        skus = list(self.transition.pending)
        while skus and len(self.transition.pending) > pending_left:
            scored, round_size = self._best_chains(skus), int(ROUND_SHARE * len(self._sequence))
            front = [(self._scores[sku], sku) for sku in self._pop_best(1)]
            # A chain is chosen only if no SKU that is still in the queue had a better score.
            chosen = [chain for score, chain in scored if not front or score <= front[0][0]]
            for score, sku in [*front, *((score, chain.skus[0]) for score, chain in scored)]:
                self._scores[sku] = score
                heapq.heappush(self._queue, (score, sku))
            # The filter is lazy, so it checks each chain after the earlier ones are carried out.
            changed = self._carry_out(filter(self._is_possible, chosen[: 1 + round_size]))
            skus = [*dict.fromkeys(changed + self._pop_best(max(MIN_ROUND_SIZE, round_size)))]
            for sku in skus:
                self._scores.pop(sku, None)

    def _best_chains(self, skus: Iterable[int]) -> list[tuple[Score, EjectionChain]]:
        """The best chain of each SKU that has a chain, sorted by score."""
        chains = [chain for sku in skus for chain in self._affordable_chains(sku)]
        rows = [(*chain.skus, *[NO_SKU] * (MAX_CHAIN_LENGTH - len(chain.skus))) for chain in chains]
        table = np.array(rows, np.int64).reshape(-1, MAX_CHAIN_LENGTH)
        savings = self.estimator.savings(table, [chain.end for chain in chains]).tolist()
        best: dict[int, tuple[Score, EjectionChain]] = {}
        for score, chain in sorted(zip(map(self._score, chains, savings), chains, strict=True)):
            best.setdefault(chain.skus[0], (score, chain))
        return list(best.values())

    def _affordable_chains(self, sku: int) -> Iterable[EjectionChain]:
        chains = self.transition.chains(sku)
        return (chain for chain in chains if self.transition.steps(chain) <= self.steps_left)

    def _is_possible(self, chain: EjectionChain) -> bool:
        sku = chain.skus[0]
        return sku in self.transition.pending and chain in self._affordable_chains(sku)

    def _score(self, chain: EjectionChain, saving: float) -> Score:
        steps, parks = max(1, self.transition.steps(chain)), self.transition.parks_a_sku(chain)
        return Score(
            self.avoid_parking * parks / steps, -saving / (steps + PARKING_PENALTY * parks)
        )

    def _pop_best(self, count: int) -> list[int]:
        """Take the `count` best pending SKUs from the queue."""
        skus: dict[int, None] = {}
        while self._queue and len(skus) < count:
            score, sku = heapq.heappop(self._queue)
            if self._scores.get(sku) == score and sku in self.transition.pending:
                skus[sku] = None
        return list(skus)

    def _carry_out(self, chains: Iterable[EjectionChain]) -> list[int]:
        """Append chains to the sequence. Returns the pending SKUs whose chains have changed."""
        changed, first = list[int](), len(self._sequence)
        for chain in chains:
            self.steps_left -= self.transition.steps(chain)
            moves, affected = self.transition.carry_out(chain)
            self._sequence.append(moves)
            changed += affected
        self.estimator.carry_out([move for moves in self._sequence[first:] for move in moves])
        return [sku for sku in changed if sku in self.transition.pending]
