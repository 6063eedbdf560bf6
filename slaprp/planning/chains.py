"""Ejection chains: the ways to bring a SKU to its target while the warehouse is nearly full.

A SKU goes to its target and ejects a SKU there, which goes to its own target, and so on. The last
SKU takes a free slot or the slot that the first has left. If that slot is not its target, the last
SKU is *parked*, and must move again later. A SKU that is not at its target is *pending*.
"""

import heapq
import math
from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import NamedTuple

import numpy as np

from slaprp.layout import Ints
from slaprp.planning.savings import SavingEstimator, SkuMove, StepProblem
from slaprp.routing.move_costs.ejections import ALL_ORDERS, NO_SKU

MAX_CHAIN_LENGTH = 4  # SKUs that a crew has off the shelves at once
MAX_BRANCHES = 2  # SKUs that the first SKU of a chain may eject; more cost time, and gain little
MAX_SCANNED = 8  # of the SKUs that are bound for one section; more cost time in large sections

# A round evaluates `MIN_ROUND_SIZE` SKUs of the queue, or `ROUND_SHARE` of the number of chains so
# far if that is more. Larger rounds spend less time in Python, but their chains disturb each other.
MIN_ROUND_SIZE, ROUND_SHARE = 8, 0.02
# The queue is built anew when the pending SKUs have shrunk to this share. Less is quicker.
REBUILD_SHARE = 0.8
FEW = 200  # so few chains, for so few steps, are ranked on all orders even of a long history
PARKING_PENALTY = 1.0  # steps charged to a chain that parks a SKU; more makes such chains rarer


class EjectionChain(NamedTuple):
    """Each of the `skus` takes the slot of the next, and the last goes to the section `end`. If
    the first SKU was in `end`, the chain is a cycle. Otherwise `end` has a free slot."""

    skus: tuple[int, ...]
    end: int


class Transition:
    """A warehouse on its way from the sections `start` to the sections `target`, a valid plan."""

    def __init__(self, problem: StepProblem, start: Ints, target: Ints) -> None:
        self._problem, warehouse = problem, problem.warehouse
        self._allowed, self._bin_type = warehouse.types.allowed, warehouse.bin_type.tolist()
        self._capacity, lists = warehouse.capacity.tolist(), problem.orders.lists
        self._other_copies = {
            sku: lists.copies[lists.start[sku] + 1 : lists.start[sku + 1]].tolist()
            for sku in np.flatnonzero(lists.counts > 1).tolist()
        }
        self._section, self._target = start.tolist(), target.tolist()
        self._free, self._free_at_end = (  # the free slots of each section
            (warehouse.capacity - np.bincount(sections, minlength=len(self._bin_type))).tolist()
            for sections in (start, target)
        )
        # The pending SKUs: all, by section, by target, and by both. A dict is a set with an order.
        self.pending: dict[int, None] = {}
        self._leaving: dict[int, dict[int, None]] = defaultdict(dict)
        self._arriving: dict[int, dict[int, None]] = defaultdict(dict)
        self._between: dict[tuple[int, int], dict[int, None]] = defaultdict(dict)
        for sku in range(len(start)):
            self._index(sku)

    def chains(self, *skus: int) -> Iterator[EjectionChain]:
        """The chains that begin with these pending SKUs."""
        last, origin = skus[-1], self._section[skus[0]]
        section = self._target[last]
        if section == origin or self._free[section] > 0:
            yield EjectionChain(skus, section)
            return
        if len(skus) > 1 and self._may_take(last, origin):
            yield EjectionChain(skus, origin)
        if len(skus) < MAX_CHAIN_LENGTH and all(self._section[sku] != section for sku in skus):
            closing = self._between.get((section, origin))  # these close a cycle without parking
            branches = MAX_BRANCHES if len(skus) == 1 else 1
            for other in islice(closing or self._leaving[section], branches):
                yield from self.chains(*skus, other)

    def break_deadlock(self) -> EjectionChain | None:
        """Park a SKU of a cycle that is too long for one chain, and that its zones keep whole. The
        SKU goes to any free slot or, if it is misplaced already, to another wrong one."""
        free = [section for section, count in enumerate(self._free) if count > 0]
        for sku in self.pending:
            for section in free:
                if self._may_take(sku, section):
                    return EjectionChain((sku,), section)
        for sku in self.pending:
            if self._problem.is_fixed[sku] or not self._fits(sku, self._section[sku]):
                for other in self._arriving[self._section[sku]]:
                    if not self._meets_a_copy(sku, self._section[other]):
                        return EjectionChain((other, sku), self._section[other])
        return None

    def steps(self, chain: EjectionChain) -> int:
        return sum(not self._problem.is_new[sku] for sku in chain.skus)

    def parks_a_sku(self, chain: EjectionChain) -> bool:
        last = chain.skus[-1]
        return chain.end != self._target[last] and not self._may_stay(last, chain.end)

    def carry_out(self, chain: EjectionChain) -> tuple[list[SkuMove], list[int]]:
        """Returns the moves of the chain, and the SKUs whose chains have changed by it."""
        skus, vacated, last = chain.skus, self._section[chain.skus[0]], chain.skus[-1]
        moves = list(zip(skus, [*(self._section[sku] for sku in skus[1:]), chain.end], strict=True))
        changed = [last]
        if chain.end != self._target[last] and self._may_stay(last, chain.end):
            partner = self._exchange_partner(last, chain.end)
            if partner is not None and not self._free_at_end[chain.end]:
                changed.append(partner)
                self._retarget(partner, self._target[last])
            self._retarget(last, chain.end)
        for sku, section in moves:
            self._unindex(sku)
            self._section[sku] = section
            self._index(sku)
        self._free[vacated] += 1
        self._free[chain.end] -= 1
        changed += islice(self._arriving[vacated], MAX_SCANNED)
        return moves, changed

    def _fits(self, sku: int, section: int) -> bool:
        kind = self._problem.kind[sku]
        return self._capacity[section] > 0 and self._allowed[kind, self._bin_type[section]]

    def _may_take(self, sku: int, section: int) -> bool:
        """Whether a SKU may go to a section that is not its target."""
        return self._fits(sku, section) and not self._meets_a_copy(sku, section)

    def _meets_a_copy(self, sku: int, section: int) -> bool:
        others = self._other_copies.get(sku, ())
        return any(section in (self._section[other], self._target[other]) for other in others)

    def _may_go_anywhere(self, sku: int) -> bool:
        return self._problem.is_idle[sku] and not self._problem.is_fixed[sku]

    def _may_stay(self, sku: int, section: int) -> bool:
        """Whether `section` can become the target of a SKU at no cost, because the SKU is idle."""
        if not (self._may_go_anywhere(sku) and self._may_take(sku, section)):
            return False
        return self._free_at_end[section] > 0 or self._exchange_partner(sku, section) is not None

    def _exchange_partner(self, sku: int, section: int) -> int | None:
        """An idle SKU that is bound for `section`, and could go to the target of `sku` instead."""
        for other in islice(self._arriving[section], MAX_SCANNED):
            if self._may_go_anywhere(other) and self._may_take(other, self._target[sku]):
                return other
        return None

    def _retarget(self, sku: int, section: int) -> None:
        self._unindex(sku)
        self._free_at_end[self._target[sku]] += 1
        self._free_at_end[section] -= 1
        self._target[sku] = section
        self._index(sku)

    def _indexes(self, sku: int) -> tuple[dict[int, None], ...]:
        source, target = self._section[sku], self._target[sku]
        if source == target:
            return ()
        between = self._between[source, target]
        return self.pending, self._leaving[source], self._arriving[target], between

    def _index(self, sku: int) -> None:
        for skus in self._indexes(sku):
            skus[sku] = None

    def _unindex(self, sku: int) -> None:
        for skus in self._indexes(sku):
            del skus[sku]


class Score(NamedTuple):
    """Ranks a chain. The lowest score is the best."""

    parked_per_step: float  # counted only with `avoid_parking`
    added_cost_per_step: float


class Sequencer:
    """Carries out chains on `transition`, the best saving for each step first.

    What a chain saves changes as other chains are carried out, and evaluating all chains again
    after each would take quadratic time. So this is a lazy greedy method: a priority queue keeps
    the last known score of each SKU's best chain, and each round evaluates again only the SKUs at
    the front of the queue, and the SKUs whose chains the last round has changed.
    """

    def __init__(
        self,
        transition: Transition,
        estimator: SavingEstimator,
        steps: float,
        avoid_parking: bool,
        least_saving: float = -math.inf,
    ) -> None:
        self.transition, self.estimator, self.steps_left = transition, estimator, steps
        self._least_saving = least_saving  # for each step; the sequence ends if no chain has it
        self.avoid_parking = avoid_parking  # chains that park no SKU come first, whatever they save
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
                must_arrive = self.steps_left == math.inf and self._least_saving == -math.inf
                chain = transition.break_deadlock() if must_arrive else None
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
        ends, is_long = [chain.end for chain in chains], max(self.steps_left, len(chains)) > FEW
        sample_size = self.estimator.sample_size if is_long else ALL_ORDERS
        savings = self.estimator.savings(table, ends, sample_size).tolist()
        best: dict[int, tuple[Score, EjectionChain]] = {}
        for score, chain in sorted(zip(map(self._score, chains, savings), chains, strict=True)):
            if -score.added_cost_per_step > self._least_saving:
                best.setdefault(chain.skus[0], (score, chain))
        return list(best.values())

    def _affordable_chains(self, sku: int) -> Iterable[EjectionChain]:
        chains = self.transition.chains(sku)
        if self.steps_left >= MAX_CHAIN_LENGTH:
            return chains
        return (chain for chain in chains if self.transition.steps(chain) <= self.steps_left)

    def _is_possible(self, chain: EjectionChain) -> bool:
        sku = chain.skus[0]
        return sku in self.transition.pending and chain in self._affordable_chains(sku)

    def _score(self, chain: EjectionChain, saving: float) -> Score:
        steps, parks = max(1, self.transition.steps(chain)), self.transition.parks_a_sku(chain)
        added_cost = -saving / (steps + PARKING_PENALTY * parks)
        return Score(self.avoid_parking * parks / steps, added_cost)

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
