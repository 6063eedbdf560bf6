"""A proposal's figures: what each candidate costs, and what each group of steps saves."""

from collections.abc import Mapping
from functools import partial
from typing import NamedTuple

import numpy as np

from slaprp.layout import Floats
from slaprp.planning.addresses import Addresses, CrewSteps, adding_up_to
from slaprp.planning.budget import Budget
from slaprp.planning.candidates import Candidates
from slaprp.planning.carts.figures import batched_savings
from slaprp.planning.carts.search import CartSearch
from slaprp.planning.carts.walking import BatchedWalking
from slaprp.planning.comparison import PLAN, TODAY, Comparison, Measured
from slaprp.planning.copies import Copies
from slaprp.planning.measuring import Meter
from slaprp.planning.proposal import Candidate, Group, Payoff, Proposal, Relocation
from slaprp.planning.replay import Replay
from slaprp.planning.request import Request
from slaprp.planning.side_work import SideWork, Task, results
from slaprp.planning.warehouse import Placement, Warehouse
from slaprp.planning.work_list import WorkList
from slaprp.routing.move_costs.ejections import OrderLines
from slaprp.routing.walks import PROOF_SECONDS

FORECAST, FITTED, HELD_OUT, WORK = range(4)  # the columns of a group's figures


class Costs(NamedTuple):
    """What the candidates cost. With carts, `alone` has their walking with one order a tour."""

    fitted: Comparison
    held_out: Comparison | None
    alone: dict[str, float]
    unproved: int  # tours, of the candidate with the most
    tours: int  # of that candidate


class Figures:
    """Measures the candidates on all the orders of a request, beside other work where it can."""

    def __init__(
        self, request: Request, candidates: Candidates, side: SideWork, budget: Budget
    ) -> None:
        self._request, self._fitting, self._side = request, candidates.fitting, side
        self._meter = Meter(request.warehouse, self._fitting.router, request.history)
        self._placements, self._tasks = dict[str, Placement](), dict[str, Task[Measured]]()
        fitted, total = len(self._fitting.history), len(request.history)
        self._ranges = [(0, fitted), *[(fitted, total)] * (fitted < total)]
        self._batched: list[BatchedWalking] = []  # for each range
        if request.waves and isinstance(candidates.search, CartSearch):
            on_fitted = candidates.search.walking
            effort = self._fitting.router, budget, on_fitted.waves.lines
            held_out = (request.waves.part(*one) for one in self._ranges[1:])
            self._batched = [on_fitted, *(BatchedWalking(waves, *effort) for waves in held_out)]

    def start_measuring(self, placements: Mapping[str, Placement]) -> None:
        for name, placement in placements.items():
            if name not in self._tasks:
                self._placements[name] = placement
                self._tasks[name] = self._side.start(partial(self._measure, placement))

    def costs(self, names: list[str]) -> Costs:
        alone = dict(zip(self._tasks, results(list(self._tasks.values())), strict=True))
        parts = [{name: alone[name].part(*one) for name in names} for one in self._ranges]
        walking = {name: one.cost.walking for name, one in parts[-1].items()}
        counts = [(one.unproved, one.tours) for one in alone.values()]
        if self._batched:
            parts = self._with_carts(parts)
            by_name = ([part[name] for part in parts] for name in names)
            counts = [(sum(m.unproved for m in own), sum(m.tours for m in own)) for own in by_name]
        fitted, *later = (
            Comparison(end - first, part)
            for (first, end), part in zip(self._ranges, parts, strict=True)
        )
        return Costs(fitted, later[0] if later else None, walking, *max(counts))

    def of_groups(self, work_list: WorkList) -> Floats:
        """A row for each group of the list."""
        listed = [(one.saving, one.walking, 0.0, one.work) for one in work_list.groups]
        rows = np.array(listed).reshape(-1, 4)
        if len(rows) and self._ranges[1:] and not self._batched:
            fitting, later = self._fitting, self._request.history.part(*self._ranges[1])
            skus, weights = fitting.numbers(later.names)[later.skus], np.ones(len(later))
            lines = OrderLines.packed(skus, later.start, len(fitting.skus))
            threads = work_list.problem.budget.threads
            orders = Replay(fitting.router, lines, fitting.lists, weights, threads)
            problem = work_list.problem._replace(orders=orders)
            moves, start = [group.moves for group in work_list.groups], work_list.start
            rows[:, HELD_OUT] = problem.replay(moves, start, problem.first_lengths(start))[1]
        return rows

    def groups(self, steps: CrewSteps, costs: Costs) -> tuple[Group, ...]:
        """The groups, with savings in walking that add up to what was measured."""
        if not steps.groups:
            return ()
        warehouse, savings = self._request.warehouse, []
        for part, comparison in enumerate(filter(None, costs[:2])):
            saved = steps.figures[:, FITTED + part]
            if self._batched:
                ends = (warehouse.location_indices(self._placements[n]) for n in (TODAY, PLAN))
                estimates, walking = steps.figures[:, FITTED], self._batched[part]
                saved = batched_savings(steps.groups, estimates, walking, warehouse, *ends)
            total = comparison.cost(TODAY).walking - comparison.cost(PLAN).walking
            savings.append(adding_up_to(saved, total).tolist())
        later = savings[1] if costs.held_out else [None] * len(steps.groups)
        rows = enumerate(zip(steps.groups, savings[0], later, strict=True))
        return tuple(Group(*row, required=number < steps.required) for number, row in rows)

    def _with_carts(self, parts: list[dict[str, Measured]]) -> list[dict[str, Measured]]:
        """The same figures for batched orders. All get the same effort, even after Ctrl-C."""
        was_hurried, locate = self._batched[0].is_hurried, self._request.warehouse.location_indices
        located = {name: locate(placement) for name, placement in self._placements.items()}
        batched = [
            {name: walking.instead_of(alone, located[name]) for name, alone in part.items()}
            for walking, part in zip(self._batched, parts, strict=True)
        ]
        return batched if self._batched[0].is_hurried == was_hurried else self._with_carts(parts)

    def _measure(self, placement: Placement, budget: Budget) -> Measured:
        budget.report()
        return self._meter.measure(placement, 0 if budget.clock.interrupted else PROOF_SECONDS)


def payoffs(proposal: Proposal, steps: CrewSteps) -> tuple[Payoff, ...]:
    """The groups divide the plan's saving among them as the forecast does. If that saving is one of
    walking on the fitted or held-out orders, their own savings are known."""
    share = proposal.expected.share if proposal.expected else proposal.on_fitted.saving(TODAY)
    savings = steps.figures[:, FORECAST]
    if not (proposal.counts_handling or proposal.backtests):
        savings = np.array(
            [one.held_out_saving if proposal.held_out else one.saving for one in proposal.steps]
        )
        scale = 1 / (proposal.candidates[TODAY].walking or 1)
    else:
        scale = abs(share) / (abs(savings).sum() or 1)
    shares = adding_up_to(scale * savings, share)
    return tuple(map(Payoff, shares.tolist(), steps.figures[:, WORK].tolist()))


def candidate(
    name: str, warehouse: Warehouse, addresses: Addresses, costs: Costs, today: Addresses | None
) -> Candidate:
    copies, bins = warehouse.copies, warehouse.bins
    by_sku = copies.by_sku(addresses)
    located = by_sku
    if bins:
        located = copies.by_sku(warehouse.locations(warehouse.sections(addresses)))
    moves = None
    if today is not None:
        moves = sum(address not in by_sku[copies.sku(sku)] for sku, address in today.items())
    codes = {sku: str(listed[0]) for sku, listed in by_sku.items()} if bins else None
    first = {sku: listed[0] for sku, listed in located.items()}
    held_out = costs.held_out.cost(name).walking if costs.held_out else None
    return Candidate(
        name, first, costs.fitted.cost(name).walking, held_out, moves, codes, by_sku, located
    )


def relocations(
    turnover: Mapping[str, int], copies: Copies, planned: Addresses, today: Addresses
) -> tuple[Relocation, ...]:
    """Each bin that a SKU changes, by falling turnover."""
    before, moves = copies.by_sku(today), []
    for sku, addresses in copies.by_sku(planned).items():
        sources = (source for source in before.get(sku, ()) if source not in addresses)
        for target in addresses:
            if target not in before.get(sku, ()):
                moves.append(Relocation(sku, next(sources, None), target, turnover[sku]))
    return tuple(sorted(moves, key=lambda move: (-move.orders, move.sku)))
