"""The changeover: the work list that leads from today's assignment to a better one.

A search gives a target assignment, and steps towards the target are listed, the most useful first.
The plan that is proposed is the assignment after the last useful step. So the plan can always be
reached, and it leaves out whatever the search moved for no gain. See `docs/steps.md`.
"""

from collections.abc import Sequence
from dataclasses import replace

from slaprp.errors import InputError, counted
from slaprp.planning.budget import EFFORT_PER_SECOND, Budget
from slaprp.planning.filling import Filling, with_new_skus
from slaprp.planning.fitting import Fitting
from slaprp.planning.repair import repaired
from slaprp.planning.replay import Replay
from slaprp.planning.savings import StepProblem
from slaprp.planning.warehouse import ANY_ZONE, Placement
from slaprp.planning.work_list import WorkList
from slaprp.routing.move_costs.serving import CopyLists

OPENING_STEPS = 100  # the first steps, which may be greedy ones; about a day's work
# Steps towards the target open the list if they save this share of what greedy steps would.
# A higher share chooses the greedy steps more often, which makes the whole list longer.
MIN_OPENING_SAVING = 0.99
GREEDY_SHARE = 0.08  # of the budget, for greedy steps; more finds no better ones


class Changeover:
    """Makes work lists. Each begins with the required steps, which make the warehouse valid.

    Attributes:
        today: Today's assignment, with the new SKUs in the slots where they are measured.
    """

    def __init__(self, fitting: Fitting, budget: Budget) -> None:
        self._fitting, self._budget = fitting, budget
        self.today = _with_new_skus(fitting, fitting.arrivals)
        warehouse, skus = fitting.warehouse, fitting.skus
        lists = CopyLists.of(skus, warehouse.copies.of)
        problem = StepProblem(
            *(warehouse, Replay.of(fitting.router, fitting.orders, skus, lists), budget, skus),
            kind=[warehouse.kind(sku) for sku in skus],
            is_new=[sku not in fitting.homes for sku in skus],
            is_fixed=[sku in warehouse.fixed for sku in skus],
            is_idle=[not fitting.is_ordered(sku) for sku in skus],
        )
        self._greedy_effort = GREEDY_SHARE * EFFORT_PER_SECOND * budget.clock.limit
        start = problem.as_array(self.today)
        self._empty = WorkList(problem, start, start, problem.first_lengths(start))
        self._required: WorkList = self._required_for({})

    def unlimited(self, target: Placement | None = None) -> WorkList:
        """The steps to `target`, or else to the assignment that a search finds."""
        if target is None:
            return self.with_best_opening(self._search())
        return self._required_for(target).towards(target).trimmed()

    def with_best_opening(self, target: Placement) -> WorkList:
        """The steps to an assignment that walks no more than `target`.

        The locations of a target suit each other, so the first SKUs to move may gain little until
        the others follow. If greedy steps save clearly more at first, they open the list, at the
        price that their SKUs move again later.
        """
        target = self._fitting.with_fewer_moves(target, self.today)
        required = self._required_for(target)
        max_steps = required.steps + OPENING_STEPS
        opening = required.towards(target, max_steps)
        if opening.placement != target and not self._budget.clock.interrupted:
            greedy = required.greedily(max_steps, self._greedy_effort).trimmed()
            threshold = required.saving + MIN_OPENING_SAVING * (greedy.saving - required.saving)
            if opening.saving < threshold:
                opening, target = greedy, self._fitting.with_fewer_moves(target, greedy.placement)
        return opening.towards(target).trimmed()

    def limited(
        self, max_steps: int, baselines: dict[str, Placement]
    ) -> tuple[WorkList, dict[str, Placement]]:
        """The best list of up to `max_steps` steps. Also returns, for each baseline, the
        assignment that the same number of steps towards that baseline reaches."""
        required = self._required
        if required.steps > max_steps:
            homes, valid = self._fitting.homes, required.placement
            copy = next(sku for sku, home in homes.items() if valid[sku] != home)
            moved = self._fitting.warehouse.copies.sku(copy)
            causes = "blocked bins, zones and" if self._fitting.warehouse.bins else "the"
            raise InputError(
                f"{causes} fixed SKUs alone need {counted(required.steps, 'move')}, "
                f"such as that of {moved!r}, and the limit is {max_steps:,}"
            )
        target = self._search(max_steps - required.steps)
        start = self._required_for(target)
        if start.steps > max_steps:
            start = required
        to_target = _best_towards(target, start, max_steps)
        others = {name: _best_towards(one, required, max_steps) for name, one in baselines.items()}
        greedy = required.greedily(max_steps, self._greedy_effort).trimmed()
        best = _best([greedy, to_target, *others.values()])
        best = best.greedily(max_steps, self._greedy_effort / 4).trimmed()  # if steps are left over
        return best, {name: work_list.placement for name, work_list in others.items()}

    def _search(self, max_moves: int | None = None) -> Placement:
        with self._budget.share(1 - GREEDY_SHARE) as budget:
            return self._fitting.by_search(budget, self._required.placement, max_moves)

    def _required_for(self, target: Placement) -> WorkList:
        """The required steps, chosen to take their SKUs straight to `target` where possible."""
        if target and not self._required.groups:
            return self._required
        valid = repaired(self._fitting, self.today, target)
        work_list = self._empty.towards(valid, avoid_parking=True)
        return replace(work_list, required=len(work_list.groups))


def _best_towards(target: Placement, start: WorkList, max_steps: int) -> WorkList:
    """Tries both rankings of steps. If `max_steps` nearly reach the target, moving no SKU twice
    saves more than taking the best saving for each step first."""
    lists = [start.towards(target, max_steps, avoid_parking) for avoid_parking in (False, True)]
    return _best([work_list.trimmed() for work_list in lists])


def _best(lists: list[WorkList]) -> WorkList:
    """The first list whose saving is the highest, up to rounding errors."""
    highest = max(work_list.saving for work_list in lists)
    return next(one for one in lists if one.saving >= highest - one.tolerance)


def _with_new_skus(fitting: Fitting, skus: Sequence[str]) -> Placement:
    """Today's assignment, with the SKUs that it lacks put away in the sequence of `skus`. Where
    their zones have too few free slots, they take any others."""
    warehouse = fitting.warehouse
    anywhere = Filling(
        warehouse, skus, with_new_skus(warehouse, skus, fitting.homes), lambda _: ANY_ZONE
    )
    return anywhere.fill(skus, warehouse.by_single_pick).placement
