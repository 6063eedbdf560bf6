"""What `plan` returns: the plan beside its alternatives, all measured on the same orders."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from itertools import accumulate
from typing import NamedTuple

from slaprp.errors import counted
from slaprp.instance import Instance
from slaprp.layout import Floats, Location
from slaprp.solvers.heuristics.rules import TURNOVER_RULES

PLAN, TODAY, RANDOM = "plan", "today", "random"
CONFIDENCE = 0.95
NOTHING: Mapping[str, tuple[Location, ...]] = {}


class Candidate(NamedTuple):
    """An assignment and its walking on the orders that were fitted, and on those held out. Of a SKU
    in several bins, `assignment` and `bins` have the first, and the last two fields have all."""

    name: str  # `plan`, `today` or a storage rule
    assignment: dict[str, Location]
    fitted: float
    held_out: float | None
    moves: int | None  # SKUs that are elsewhere than today, if today's assignment is known
    bins: dict[str, str] | None = None  # the code of each SKU's bin, if there are bins
    addresses: Mapping[str, tuple[Location, ...]] = NOTHING  # codes if there are bins, or locations
    locations: Mapping[str, tuple[Location, ...]] = NOTHING

    @property
    def walking(self) -> float:
        """The length that candidates are compared by: held out, if any orders are."""
        return self.fitted if self.held_out is None else self.held_out


class Relocation(NamedTuple):
    """A SKU that the plan stores somewhere else than today. With bins, these are their codes."""

    sku: str
    source: Location | None  # None for a new SKU
    target: Location
    orders: int  # the number of orders that ask for the SKU


class Step(NamedTuple):
    """One SKU is carried from one bin to another. These are codes, or without bins locations.

    Attributes:
        sku: Its code.
        source: Where it is. A new SKU has none, and its placing does not count as a move.
        target: Where it goes.
    """

    sku: str
    source: Location | None
    target: Location


class Group(NamedTuple):
    """A move to a free bin, or a cycle of up to four SKUs in which each takes the next one's bin.

    Attributes:
        steps: To be done together.
        saving: In walking on the fitted orders, once all earlier groups are done.
        held_out_saving: The same on the held-out orders, if there are any.
        required: Whether it is one of the first groups, which clear blocked bins and bring SKUs
            into their zones and to where they are fixed, whatever that saves.
    """

    steps: tuple[Step, ...]
    saving: float
    held_out_saving: float | None
    required: bool = False

    @property
    def moves(self) -> int:
        """Its steps, without the placing of a new SKU."""
        return sum(step.source is not None for step in self.steps)


class Saved(NamedTuple):
    """A point of `Proposal.curve`: the walking that is saved once `moves` steps are done."""

    moves: int
    fitted: float
    held_out: float | None


class Carts(NamedTuple):
    """How the held-out orders were batched, or the fitted ones if none are held out."""

    capacity: float
    wave: int | None  # the number of orders in a wave, or None if each wave is a day
    waves: int
    tours: dict[str, int]  # by candidate, its number of tours
    alone: dict[str, float]  # by candidate, its walking with one order a tour


@dataclass(frozen=True)
class Proposal:
    """A plan beside its alternatives.

    Attributes:
        instance: The layout, all the orders and the fixed SKUs.
        policy: How pickers walk.
        held_out: How many of the last orders had no part in making any candidate.
        candidates: By name, the `plan`, `today` and each storage rule, with their walking.
        moves: Each SKU that moves or is new, with `sku`, `source`, `target` and `orders`.
        seconds: Spent on the search and the steps.
        interrupted: Whether Ctrl-C ended the search.
        fallback: The turnover rule that the plan follows, if the search was found to overfit.
        notices: What else a reader should know.
        steps: The groups of steps that lead from today's assignment to the plan, in working order.
        max_moves: The limit on the steps, which also holds for the storage rules.
        held_out_lengths: By candidate, the length of each held-out order (with carts, each wave).
        carts: How the orders were batched, if they were. Each candidate then has its own batches.
        unproved: How many tours are not proved shortest, for the candidate with the most.
        cut_short: Whether the time limit left the search far less than its usual work.
    """

    instance: Instance
    policy: str
    held_out: int
    candidates: Mapping[str, Candidate] = field(repr=False)
    moves: tuple[Relocation, ...] = field(repr=False)
    seconds: float
    interrupted: bool
    fallback: str | None
    notices: tuple[str, ...]
    steps: tuple[Group, ...] = field(default=(), repr=False)
    max_moves: int | None = None
    held_out_lengths: Mapping[str, Floats] = field(default_factory=dict, repr=False, compare=False)
    carts: Carts | None = None
    unproved: int = 0
    cut_short: bool = False

    @property
    def assignment(self) -> dict[str, Location]:
        """The plan: each SKU's location, or the first of several."""
        return self.candidates[PLAN].assignment

    @property
    def bins(self) -> dict[str, str] | None:
        """The plan as the code of each SKU's bin, if there are bins."""
        return self.candidates[PLAN].bins

    @property
    def addresses(self) -> Mapping[str, tuple[Location, ...]]:
        """The plan with all the bins of each SKU: their codes, or without bins their locations."""
        return self.candidates[PLAN].addresses

    @property
    def curve(self) -> tuple[Saved, ...]:
        """Saving against moves: before the first group of steps, and after each."""
        moves = accumulate((group.moves for group in self.steps), initial=0)
        fitted = accumulate((group.saving for group in self.steps), initial=0.0)
        later = accumulate((group.held_out_saving or 0.0 for group in self.steps), initial=0.0)
        return tuple(
            Saved(count, saved, held_out if self.held_out else None)
            for count, saved, held_out in zip(moves, fitted, later, strict=True)
        )

    @property
    def best_rule(self) -> Candidate:
        """The turnover rule that walks least. Hindsight makes it the hardest one to beat."""
        rules = (self.candidates[rule] for rule in TURNOVER_RULES if rule in self.candidates)
        return min(rules, key=lambda rule: rule.walking)

    def saving(self, other: Candidate) -> float:
        """How much less the plan walks than `other`, in percent of the latter."""
        return 100 * (1 - self.candidates[PLAN].walking / other.walking) if other.walking else 0.0

    def interval(self, other: Candidate) -> tuple[float, float] | None:
        """A 95% confidence interval for `saving(other)`, if two orders or more were held out.

        This is the interval of a ratio estimator, with the orders as independent draws. So it
        allows for chance, and not for a change in demand. With carts, the draws are the waves.
        """
        draws = len(self.held_out_lengths.get(other.name, ()))
        if draws < 2 or not other.walking:
            return None
        from scipy.special import stdtrit

        ours, theirs = self.held_out_lengths[PLAN], self.held_out_lengths[other.name]
        residuals = ours - theirs * (ours.sum() / theirs.sum())
        error = residuals.std(ddof=1) / (math.sqrt(draws) * theirs.mean())
        margin = float(100 * stdtrit(draws - 1, (1 + CONFIDENCE) / 2) * error)
        return self.saving(other) - margin, min(100.0, self.saving(other) + margin)

    def verdict(self) -> list[str]:
        """The outcome in plain sentences."""
        rule, today = self.best_rule, self.candidates.get(TODAY)
        alternatives = [(today, "today's assignment")] if today else []
        limit = "" if self.max_moves is None else " with the same limit on the moves"
        if not self.fallback:
            alternatives.append((rule, f"the best rule ({rule.name}){limit}"))
        elif not today:  # the plan is a rule's, and comparing rules would give a second verdict
            alternatives.append((self.candidates[RANDOM], "random storage"))
        count = self.held_out or len(self.instance.orders)
        orders = counted(count, "held-out order" if self.held_out else "fitted order")
        compared = ", and ".join(
            f"{self._compared(alternative)} {name}" for alternative, name in alternatives
        )
        sentences = [f"On the {orders}, the plan walks {compared}."]
        if self.carts:
            sentences += self._on_batching(self.carts, today or rule)
        today_wins = today and self.saving(today) < -1e-9
        if today and today_wins and (self.fallback or today.walking <= rule.walking):
            sentences.append("Today's assignment wins: these orders give no reason to move.")
        elif self.fallback:
            sentences.append(
                "A rule wins: in a trial on the fitted orders a search did worse, so the plan is "
                f"that of {self.fallback}."
            )
        elif self.saving(rule) < -1e-9:
            moving = ""
            if rule.moves is not None and self.max_moves is None:
                moving = f", though it moves {counted(rule.moves, 'SKU')}"
            sentences.append(f"The rule wins: {rule.name} is better than this plan{moving}.")
        if not self.held_out:
            sentences.append("No order was held out, so expect a smaller saving on future ones.")
        return sentences

    def _on_batching(self, carts: Carts, before: Candidate) -> list[str]:
        """Sentences that separate the saving by batching from the saving by storage."""
        waves = f"waves of {counted(carts.wave, 'order')}" if carts.wave else "each day"
        sentences = [f"All are batched alike, in carts of {carts.capacity:g} and within {waves}."]
        if alone := carts.alone[before.name]:
            stored = "today's assignment" if before.name == TODAY else before.name
            batching, both = (1 - one.walking / alone for one in (before, self.candidates[PLAN]))
            sentences.append(
                f"Against one order a tour with {stored}, batching alone saves {batching:.1%}, "
                f"and batching with the plan's storage {both:.1%}."
            )
        return sentences

    def _compared(self, other: Candidate) -> str:
        saving = self.saving(other)
        if abs(saving) <= 1e-9:
            return "as far as"
        size = f"{abs(saving):.1f}%" if abs(saving) >= 0.05 else "under 0.1%"
        return f"{size} {'less' if saving > 0 else 'more'} than"
