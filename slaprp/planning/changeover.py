"""The changeover: the work list that leads from today's assignment to a better one.

A search gives a target assignment, and steps towards the target are listed, the most useful first.
The plan that is proposed is the assignment after the last useful step. So the plan can always be
reached, and it leaves out whatever the search moved for no gain. See `docs/steps.md`.
"""

import math
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from slaprp.errors import InputError, counted
from slaprp.planning.budget import Budget
from slaprp.planning.filling import with_all_skus
from slaprp.planning.repair import repaired
from slaprp.planning.replay import Replay
from slaprp.planning.savings import StepProblem
from slaprp.planning.search import Search
from slaprp.planning.warehouse import Placement
from slaprp.planning.work_list import WorkList
from slaprp.routing.move_costs.ejections import OrderLines
from slaprp.solvers.heuristics.local_search import EFFORT_PER_SECOND

OPENING_STEPS = 100  # the first steps, which may be greedy ones; about a day's work
# Steps towards the target open the list if they save this share of what greedy steps would.
# A higher share chooses the greedy steps more often, which makes the whole list longer.
MIN_OPENING_SAVING = 0.99
GREEDY_SHARE = 0.08  # of the budget, for greedy steps; more finds no better ones
# Steps towards a rule end when none repays this share of its work, though a later one might.
LEAST_REPAID = 0.5
WALKS_SAMPLED = 100  # sections, for the usual walk of a move


class Limits(NamedTuple):
    """What limits the moves."""

    max_steps: int | None = None
    work_price: float = 0.0  # what a move must save, by the forecast, for each unit of its work

    @property
    def exist(self) -> bool:
        return self.max_steps is not None or self.work_price > 0


class Changeover:
    """Makes work lists. Each begins with the required steps, which make the warehouse valid."""

    def __init__(self, search: Search, budget: Budget) -> None:
        self._search, self._fitting, self._budget = search, search.fitting, budget
        in_time = EFFORT_PER_SECOND * budget.clock.limit
        self._greedy_effort = GREEDY_SHARE * (
            in_time if math.isinf(budget.effort) else budget.effort
        )

    @cached_property
    def today(self) -> Placement:
        """Today's assignment, with the new SKUs in the slots where they are measured."""
        return with_all_skus(self._fitting.warehouse, self._fitting.arrivals, self._fitting.homes)

    def prepare(self) -> None:
        """Measure today's routes, which the first list would otherwise wait for."""
        _ = self._empty

    def find_target(self, budget: Budget, limits: Limits) -> Placement:
        max_moves = None if limits.max_steps is None else self.spare_steps(limits.max_steps)
        start = self._valid if max_moves is None else self._required_steps().placement
        with budget.share(1 - GREEDY_SHARE) as part:
            return self._search.run(part, start, max_moves, self._move_price(limits))

    def spare_steps(self, max_steps: int) -> int:
        """How many steps the required ones leave of a limit."""
        required = self._required_steps()
        if required.steps > max_steps:
            homes, valid = self._fitting.homes, required.placement
            warehouse = self._fitting.warehouse
            moved = warehouse.copies.sku(next(s for s, home in homes.items() if valid[s] != home))
            sizes = ", sizes" * warehouse.types.has_sizes
            causes = f"blocked bins, zones{sizes} and" if warehouse.bins else "the"
            raise InputError(
                f"{causes} fixed SKUs alone need {counted(required.steps, 'move')}, "
                f"such as that of {moved!r}, and the limit is {max_steps:,}"
            )
        return max_steps - required.steps

    def unlimited(self, target: Placement, is_rule: bool = False) -> WorkList:
        """The steps to a rule's assignment, or else to one that costs no more than `target`.

        The locations of a target suit each other, so the first SKUs to move may gain little until
        the others follow. If greedy steps save clearly more at first, they open the list, at the
        price that their SKUs move again later.
        """
        self._aim_at(target, Limits())
        if is_rule:
            return self._required_steps(target).towards(target).trimmed()
        target = self._search.with_fewer_moves(target, self.today)
        required = self._required_steps(target)
        max_steps = required.steps + OPENING_STEPS
        opening = required.towards(target, max_steps)
        if opening.placement != target and not self._budget.clock.interrupted:
            greedy = required.greedily(max_steps, self._greedy_effort).trimmed()
            threshold = required.saving + MIN_OPENING_SAVING * (greedy.saving - required.saving)
            if opening.saving < threshold:
                opening, target = greedy, self._search.with_fewer_moves(target, greedy.placement)
        return opening.towards(target).trimmed()

    def limited(
        self, target: Placement, limits: Limits, baselines: dict[str, Placement]
    ) -> tuple[WorkList, dict[str, Placement]]:
        """The best list within the limits. Also returns, for each baseline, the assignment that
        steps towards that baseline reach within the same limits."""
        self._aim_at(target, limits)
        max_steps = math.inf if limits.max_steps is None else limits.max_steps
        required, start = self._required_steps(), self._required_steps(target)
        to_target = _best_towards(
            target, start if start.steps <= max_steps else required, max_steps
        )
        least = LEAST_REPAID * self._move_price(limits) or -math.inf
        others = {
            name: _best_towards(one, required, max_steps, least) for name, one in baselines.items()
        }
        greedy = required.greedily(max_steps, self._greedy_effort).trimmed()
        best = _best([greedy, to_target, *others.values()])
        best = best.greedily(max_steps, self._greedy_effort / 4).trimmed()  # if steps are left over
        return best, {name: work_list.placement for name, work_list in others.items()}

    @cached_property
    def _valid(self) -> Placement:
        return repaired(self._fitting, self.today, {})

    @cached_property
    def _empty(self) -> WorkList:
        fitting, objective = self._fitting, self._search.objective
        warehouse, skus = fitting.warehouse, fitting.skus
        lines = OrderLines.packed(objective.skus, objective.start, len(skus))
        orders = Replay(
            fitting.router, lines, fitting.lists, objective.weights, self._budget.threads
        )
        problem = StepProblem(
            *(warehouse, orders, self._budget, skus),
            kind=[warehouse.kind(sku) for sku in skus],
            is_new=[sku not in fitting.homes for sku in skus],
            is_fixed=[sku in warehouse.fixed for sku in skus],
            is_idle=[fitting.is_idle(sku) for sku in skus],
            bin_costs=objective.bin_costs,
        )
        start = problem.as_array(self.today)
        return WorkList(problem, start, start, problem.first_lengths(start))

    def _aim_at(self, target: Placement, limits: Limits) -> None:
        """From now on, judge steps by the bin costs that hold near `target`, and by their work."""
        costs, price = self._search.costs_at(target), self._move_price(limits)
        problem = self._empty.problem._replace(
            bin_costs=costs, work_price=limits.work_price, move_price=price
        )
        self._empty = replace(self._empty, problem=problem)

    def _move_price(self, limits: Limits) -> float:
        """What a move with the usual walk must save."""
        warehouse = self._fitting.warehouse
        if not limits.work_price:
            return 0.0
        sections = np.linspace(0, len(warehouse.location) - 1, WALKS_SAMPLED).astype(np.int64)
        walk = float(warehouse.walks(sections, sections).mean())
        return limits.work_price * (warehouse.rates.move_distance + walk)

    def _required_steps(self, target: Placement | None = None) -> WorkList:
        """The required steps, chosen to take their SKUs straight to `target` where possible."""
        valid = self._valid
        if target and valid != self.today:
            valid = repaired(self._fitting, self.today, target)
        work_list = self._empty.towards(valid, avoid_parking=True)
        return replace(work_list, required=len(work_list.groups))


def _best_towards(
    target: Placement, start: WorkList, max_steps: float, least_saving: float = -math.inf
) -> WorkList:
    """Tries both rankings of steps. If `max_steps` nearly reach the target, moving no SKU twice
    saves more than taking the best saving for each step first."""
    lists = [start.towards(target, max_steps, avoids, least_saving) for avoids in (False, True)]
    return _best([work_list.trimmed() for work_list in lists])


def _best(lists: list[WorkList]) -> WorkList:
    """The first list whose saving is the highest, net of any work, up to rounding errors."""
    highest = max(work_list.net_saving for work_list in lists)
    return next(one for one in lists if one.net_saving >= highest - one.tolerance)
