"""What `plan` returns: the plan beside its alternatives, all measured on the same orders."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import accumulate
from typing import NamedTuple

from slaprp.instance import Instance
from slaprp.layout import Floats, Location
from slaprp.planning.comparison import (
    PLAN,
    Backtest,
    Comparison,
    ExpectedSaving,
    mean_saving,
    spanning_interval,
)
from slaprp.planning.rates import Rates
from slaprp.planning.verdict import verdict
from slaprp.solvers.heuristics.rules import TURNOVER_RULES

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


class Payoff(NamedTuple):
    """What a group of steps is worth, and what it takes."""

    share: float  # its part of the expected saving; without one, of the saving on the fitted orders
    work: float  # its handling and its walk, as a distance for `Rates.hours`; 0 without a speed


class Crew(NamedTuple):
    """Groups of steps that depend on no other crew's."""

    groups: tuple[int, ...]  # their positions in `Proposal.steps`, in working order
    work: float  # as in `Payoff`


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
        rates: Those that were given, with the orders a day and the days a week that the dates show.
        on_fitted: What each candidate costs on the fitted orders, by the parts of the cost.
        on_held_out: The same on the held-out orders, if there are any.
        backtests: Plans of earlier dates, each measured on the month after; the latest first.
        expected: The saving in the coming month, unless no order was held out or tested.
        payoffs: For each group of `steps`, its `share` of that saving and its `work`.
        payback_days: The time in which the moves had to repay their work.
        free_bins: The addresses that the plan keeps for new SKUs, in the sequence of their use.
        crews: For each crew, its `groups` and its `work`.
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
    rates: Rates = field(default_factory=Rates)
    on_fitted: Comparison = field(default=Comparison(0, {}), repr=False, compare=False)
    on_held_out: Comparison | None = field(default=None, repr=False, compare=False)
    backtests: tuple[Backtest, ...] = field(default=(), repr=False, compare=False)
    expected: ExpectedSaving | None = None
    payoffs: tuple[Payoff, ...] = field(default=(), repr=False)
    payback_days: float | None = None
    free_bins: tuple[Location, ...] = field(default=(), repr=False)
    crews: tuple[Crew, ...] = field(default=(), repr=False)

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
    def evidence(self) -> Sequence[Comparison]:
        """What candidates are compared by: held-out orders, or backtests, or the fitted orders."""
        return [self.on_held_out] if self.on_held_out else self.backtests or [self.on_fitted]

    @property
    def counts_handling(self) -> bool:
        """Whether the cost has picks or refills beside walking."""
        return any(
            one.picking.any() or one.refilling.any() for one in self.on_fitted.measured.values()
        )

    @property
    def best_rule(self) -> Candidate:
        """The turnover rule that costs least. Hindsight makes it the hardest one to beat."""
        rules = (self.candidates[rule] for rule in TURNOVER_RULES if rule in self.candidates)
        return min(rules, key=self.saving)

    def saving(self, other: Candidate) -> float:
        """How much less the plan costs than `other`, in percent of the latter, by the `evidence`.
        Without levels and refills, the cost is walking."""
        return 100 * mean_saving(self.evidence, other.name)

    def interval(self, other: Candidate) -> tuple[float, float] | None:
        """A 95% confidence interval for `saving(other)`, if two orders or more were held out.

        It allows for the chance of which orders came, and not for a change in demand. With
        backtests, it spans the intervals of them all.
        """
        is_tested = self.on_held_out or self.backtests
        ends = spanning_interval(self.evidence, other.name) if is_tested else None
        return ends and (100 * ends[0], 100 * ends[1])

    def verdict(self) -> list[str]:
        """The outcome in plain sentences."""
        return verdict(self)
