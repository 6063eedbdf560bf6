"""Greedy steps, which aim at no target: each is the best swap or move to a free slot that is found.

There are too many pairs of SKUs to try for each swap. So each SKU keeps the best saving that was
last found for it, and only the most promising *candidates* are evaluated again: with all partners
on a sample of their orders, and then with the best partners on more orders.
"""

import numpy as np

from slaprp.layout import Flags, Floats, Ints
from slaprp.planning.savings import SavingEstimator, SkuMove, StepProblem
from slaprp.routing.move_costs.ejections import ALL_ORDERS, NO_SKU

# For each stage, the number of partners of a candidate, and of sampled orders of a SKU. Wider
# stages miss the best partner less often, and leave time for fewer candidates.
STAGES = ((4096, 16), (128, 64), (16, ALL_ORDERS))
MAX_PARTNERS = 16_384  # drawn once for all candidates, of which each tries the allowed ones
MAX_CANDIDATES = 48  # for one swap; more find nothing better
MAX_FORESEEN = 100_000  # steps over which the effort is spread, if their number is not limited
ROUND_ROBIN_SHARE = 0.2  # of the candidates, chosen in turn because any SKU's saving can grow


class GreedySteps:
    """Starts with the SKUs in the sections `start`, a valid plan. New and fixed SKUs never move."""

    def __init__(self, problem: StepProblem, start: Ints, lengths: Floats) -> None:
        self._warehouse = warehouse = problem.warehouse
        self._section, self._kind = start.copy(), np.array(problem.kind)
        self._estimator = estimator = SavingEstimator(problem, start, lengths)
        self._movable = np.flatnonzero(~(np.array(problem.is_new) | np.array(problem.is_fixed)))
        self._ordered = self._movable[~np.array(problem.is_idle)[self._movable]]  # not idle
        self._free = warehouse.capacity - np.bincount(start, minlength=len(warehouse.capacity))
        self._least_saving = max(estimator.tolerance, problem.move_price)
        # By SKU, what one step saves beyond that. The first guess is a swap to beside the depot.
        self._best_saving = np.maximum(estimator.savings_at_depot() / 2, estimator.tolerance)
        lists, self._clock = problem.orders.lists, problem.budget.clock
        # The last entry is that of `NO_SKU`.
        self._has_copies, self._first_copy = np.append(lists.counts > 1, False), lists.first_copies
        self._round_robin, self._rng = 0.0, np.random.default_rng(0)

    def sequence(self, max_steps: float, effort: float) -> list[list[SkuMove]]:
        """Swaps and single moves, until none saves enough or `effort` or `max_steps` run out."""
        sequence: list[list[SkuMove]] = []
        estimator, effort_before, count, tried = self._estimator, self._estimator.effort, 1, 0
        while max_steps and estimator.effort < effort_before + effort:
            if self._clock.interrupted or not (self._best_saving[self._ordered] > 0).any():
                break
            candidates = self._candidates(count)
            if moves := self._best_moves(candidates, may_swap=max_steps > 1):
                self._carry_out(moves)
                sequence.append(moves)
                max_steps -= len(moves)
            tried, spent = tried + len(candidates), estimator.effort - effort_before + 1
            # The effort left for each remaining swap, over the effort of one candidate.
            swaps_left = min(max_steps, MAX_FORESEEN) / 2 + 1
            affordable = (effort - spent) / swaps_left / (spent / tried)
            count = int(np.clip(affordable, 1, MAX_CANDIDATES))
        return sequence

    def _candidates(self, count: int) -> Ints:
        ordered, first = self._ordered, int(self._round_robin)
        self._round_robin += ROUND_ROBIN_SHARE * count
        turns = np.arange(first, int(self._round_robin))
        best = np.argsort(-self._best_saving[ordered], kind="stable")[: max(1, count - len(turns))]
        return ordered[np.union1d(best, turns % len(ordered))]

    def _best_moves(self, candidates: Ints, may_swap: bool) -> list[SkuMove]:
        """The swap or move of a candidate that saves most for each step, if any saves enough."""
        shape = len(candidates), 1
        partners, targets = (np.tile(row, shape) for row in self._partners(may_swap))
        savings = np.where(self._is_allowed(candidates[:, None], partners, targets), 0.0, -np.inf)
        for width, orders in STAGES:
            kept = np.argsort(-savings, axis=1, kind="stable")[:, :width]
            partners, targets, savings = (
                np.take_along_axis(table, kept, 1) for table in (partners, targets, savings)
            )
            cells = np.nonzero(savings > -np.inf)
            skus, is_swap = candidates[cells[0]], partners[cells] != NO_SKU
            chains = np.column_stack([skus, partners[cells]])
            ends = np.where(is_swap, self._section[skus], targets[cells])
            savings[cells] = self._estimator.savings(chains, ends, orders) / (1 + is_swap)
        self._best_saving[candidates] = savings.max(axis=1, initial=0) - self._least_saving
        if self._best_saving[candidates].max() <= 0:
            return []
        best = np.unravel_index(savings.argmax(), savings.shape)
        sku, partner = int(candidates[best[0]]), int(partners[best])
        moves = [(sku, int(targets[best])), (partner, int(self._section[sku]))]
        return moves[: 1 + (partner != NO_SKU)]

    def _partners(self, may_swap: bool) -> tuple[Ints, Ints]:
        """Random partners and their sections. For a free slot, the partner is `NO_SKU`."""
        skus, free = self._movable[: len(self._movable) * may_swap], np.flatnonzero(self._free > 0)
        count = len(skus) + len(free)
        drawn = self._rng.choice(count, min(count, MAX_PARTNERS), replace=False)
        partners = np.append(skus, np.full(len(free), NO_SKU))
        return partners[drawn], np.append(self._section[skus], free)[drawn]

    def _is_allowed(self, skus: Ints, partners: Ints, targets: Ints) -> Flags:
        allowed, bin_type = self._warehouse.types.allowed, self._warehouse.bin_type
        kind, sources = self._kind, self._section[skus]
        return (
            (sources != targets)
            & allowed[kind[skus], bin_type[targets]]
            & (allowed[kind[partners], bin_type[sources]] | (partners == NO_SKU))
            & ~self._meets_a_copy(skus, targets)
            & ~self._meets_a_copy(partners, sources)
        )

    def _meets_a_copy(self, skus: Ints, sections: Ints) -> Flags:
        """Whether a copy of each SKU is in the section that the SKU would go to."""
        if not len(copies := np.flatnonzero(self._has_copies)):
            return np.zeros(1, np.bool_)
        (skus, sections), stride = np.broadcast_arrays(skus, sections), len(self._free)
        meets = self._has_copies[skus]
        held = self._first_copy[copies] * stride + self._section[copies]
        meets[meets.copy()] = np.isin(
            self._first_copy[skus[meets]] * stride + sections[meets], held
        )
        return meets

    def _carry_out(self, moves: list[SkuMove]) -> None:
        for sku, section in moves:
            self._free[self._section[sku]] += 1
            self._free[section] -= 1
            self._section[sku], self._best_saving[sku] = section, self._estimator.tolerance
        self._estimator.carry_out(moves)
