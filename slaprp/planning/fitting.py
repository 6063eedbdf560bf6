"""Assignments made from the fitted orders: by turnover rules, at random, and by search.

Of the held-out orders, only the codes of their SKUs are known here.
"""

import math
from collections.abc import Sequence
from contextlib import suppress

import numpy as np

from slaprp.core.clock import OutOfTime
from slaprp.instance import Instance
from slaprp.layout import Floats, Ints
from slaprp.planning.budget import EFFORT_PER_SECOND, Budget
from slaprp.planning.copies import OrderPicks
from slaprp.planning.filling import Filling, with_copies_apart
from slaprp.planning.warehouse import ANY_ZONE, Placement, Warehouse
from slaprp.routing.walks import quick_walks
from slaprp.solvers.heuristics import rules
from slaprp.solvers.heuristics.local_search import bring_home, move_effort
from slaprp.solvers.heuristics.scattered import ScatteredProblem
from slaprp.solvers.heuristics.solver import ANNEALING_PER_LINE, HOT, Settings, improve
from slaprp.solvers.heuristics.storage import NOWHERE, MoveLimit
from slaprp.solvers.heuristics.zoning import Sections, ZonedProblem
from slaprp.solvers.run import SolverRun

MOVES_PER_SLOT = 1_000  # for each SKU, at most; more gain nothing in a small warehouse
CUT_SHORT = 0.6  # a search was cut short if it made less than this share of its usual moves
# If the mean turnover is high, the popular SKUs form new clusters only from a hotter start. The
# hotter start pays only if there are many moves for each SKU to cool with.
REGROUP_TURNOVER, REGROUP_MOVES, REGROUP_HOT = 10, 6_000, 3 * HOT
# The test for overfitting searches on the earlier fitted orders, and measures on the later ones.
VALIDATION_SHARE = 0.2  # of the fitted orders that measure, and of the budget
MIN_VALIDATION_ORDERS = 20  # fewer tell nothing
STANDARD_ERRORS = 2  # by which the search must lose; fewer would reject more good plans by chance


class Fitting:
    """Makes valid assignments of all `skus`. A SKU that no order asks for is *idle*, and stays at
    its home unless its slot is needed. A turnover rule places only the first copy of a SKU in
    several bins, and treats the others as idle.

    Attributes:
        orders: Lists of SKUs that are each walked as one route.
        skus: Sorted by falling turnover.
        arrivals: The SKUs as given: those that have no home in the sequence of their first orders.
        homes: The section that each SKU is in today. A new SKU has none.
        by_rule: The assignment of each turnover rule.
        best_rule: The name of the turnover rule that walks least on the orders.
        preferred: All sections, in the sequence in which the best turnover rule fills them.
        was_cut_short: Whether the clock left the latest search far fewer moves than usual.
    """

    def __init__(
        self,
        warehouse: Warehouse,
        orders: Sequence[Sequence[str]],
        policy: str,
        skus: Sequence[str],
        homes: Placement,
    ) -> None:
        self.warehouse, self.homes, self.was_cut_short = warehouse, homes, False
        fixed = warehouse.locations(warehouse.fixed_sections)
        self._instance = Instance(warehouse.layout, orders, fixed)
        self.orders, self.turnover = self._instance.orders, self._instance.turnover
        self.skus = sorted(skus, key=lambda sku: (-self.turnover[sku], sku))
        self.arrivals = skus
        self._filling()  # refuses SKUs that do not fit
        self._policy, self._problems = policy, dict[tuple[str, ...], ZonedProblem]()
        problem = self._problem()
        self.router = problem.router
        ordered = sorted(filter(self.turnover.get, problem.skus), key=lambda s: -self.turnover[s])
        self.by_rule, preferred, length = dict[str, Placement](), {}, {}
        for rule in rules.turnover_rules(problem):
            rank = np.argsort(rules.preference(problem, rule))[warehouse.location]
            preferred[rule] = np.argsort(rank, kind="stable")
            filling = self._filling().fill(ordered, preferred[rule]).keep(self.skus, homes)
            self.by_rule[rule] = self.apart(filling.fill(self.skus, preferred[rule]).placement)
            length[rule] = problem.length(self._locations(problem, self.by_rule[rule]))
        self.best_rule = min(length, key=length.__getitem__)
        self.preferred = preferred[self.best_rule]

    def lengths(self, placement: Placement, orders: Sequence[Sequence[str]]) -> Floats:
        location = self.warehouse.location_indices(placement)
        return quick_walks(
            self.router, OrderPicks(orders, self.warehouse.copies).at(location)
        ).lengths

    def is_ordered(self, copy: str) -> bool:
        return self.turnover[self.warehouse.copies.sku(copy)] > 0

    def apart(self, placement: Placement, current: Placement | None = None) -> Placement:
        """See `with_copies_apart`."""
        return with_copies_apart(self.warehouse, placement, current or self.homes, self.skus)

    def at_random(self, rng: np.random.Generator) -> Placement:
        return self.apart(self._filling().fill_at_random(self.skus, rng).placement)

    def by_search(
        self, budget: Budget, start: Placement | None = None, max_moves: int | None = None
    ) -> Placement:
        """An annealed assignment, no longer than the best turnover rule's or than a valid `start`.

        With `max_moves` the turnover rules are not used, and at most `max_moves` SKUs more than in
        `start` are away from their homes.
        """
        start = start or self._filling().fill(self.skus, self.preferred).placement
        stocked = [sku for sku in self.skus if sku in self.homes and max_moves is not None]
        problem, limit = self._problem(stocked), None
        if not problem.orders:
            return start
        run = SolverRun(problem, budget.clock, budget.seed, budget.progress)
        run.offer(start_plan := self._locations(problem, start))
        if max_moves is None:
            run.offer(self._locations(problem, self.by_rule[self.best_rule]))
        else:
            at_home = MoveLimit(self._locations(problem, self.homes), 0)
            limit = MoveLimit(at_home.home, at_home.moved(start_plan) + max_moves)
        useful_moves = MOVES_PER_SLOT * min(int(problem.room.sum()), 2 * len(problem.skus))
        effort = move_effort(problem) * len(problem.skus)  # of one move for each SKU
        moves = math.ceil(min(useful_moves, budget.effort / effort))
        moves_in_time = EFFORT_PER_SECOND * budget.clock.remaining / effort
        may_regroup = not limit and problem.turnover.mean() >= REGROUP_TURNOVER
        hot = REGROUP_HOT if may_regroup and min(moves, moves_in_time) >= REGROUP_MOVES else HOT
        rounds: list[int] = []
        with suppress(OutOfTime):
            improve(run, Settings(moves), limit, hot, rounds.append)
        annealed = ANNEALING_PER_LINE * len(problem.demand.skus)  # any others are large moves
        usual_moves = min(useful_moves, annealed, budget.usual_effort / effort)
        self.was_cut_short = sum(rounds) < CUT_SHORT * usual_moves * len(problem.skus)
        assert run.plan is not None
        return self._to_placement(problem, run.plan, self.homes, keeps_idle=max_moves is not None)

    def with_fewer_moves(self, placement: Placement, current: Placement) -> Placement:
        """As short as `placement`, but with SKUs left as in `current` where that costs nothing."""
        problem = self._problem()
        plan = self._locations(problem, self.warehouse.copies.matched(placement, current))
        if problem.orders:
            plan = bring_home(problem, plan, self._locations(problem, current))
        return self._to_placement(problem, plan, current)

    def overfits(self, budget: Budget) -> bool:
        """Whether the search loses to the best turnover rule by more than chance explains. A
        search that was cut short says nothing about a whole one."""
        count = round(VALIDATION_SHARE * len(self.orders))
        if count < MIN_VALIDATION_ORDERS:
            return False
        earlier, searched = self._fit_first_orders(len(self.orders) - count, budget)
        later, by_rule = self.orders[-count:], earlier.by_rule[earlier.best_rule]
        losses = earlier.lengths(searched, later) - earlier.lengths(by_rule, later)
        margin = STANDARD_ERRORS * losses.std() / math.sqrt(count) + 1e-9
        return bool(losses.mean() > margin) and not (
            budget.clock.interrupted or earlier.was_cut_short
        )

    def _fit_first_orders(self, count: int, budget: Budget) -> tuple["Fitting", Placement]:
        """A fitting of the first `count` orders alone, and the assignment that its search finds."""
        earlier = Fitting(self.warehouse, self.orders[:count], self.router.policy, self.skus, {})
        with budget.share(VALIDATION_SHARE) as part:
            return earlier, earlier.by_search(part)

    def _problem(self, included: Sequence[str] = ()) -> ZonedProblem:
        """The heuristic's problem. Of the idle SKUs it has the `included` ones, and all that are
        limited to zones, because a search must keep room for those."""
        kept = [s for s in self.skus if self.warehouse.kind(s) != ANY_ZONE or self.is_ordered(s)]
        idle = tuple(sorted({sku for sku in (*kept, *included) if not self.turnover[sku]}))
        if idle not in self._problems:
            self._problems[idle] = self._new_problem(self._instance, idle)
        return self._problems[idle]

    def _new_problem(self, instance: Instance, idle: Sequence[str]) -> ZonedProblem:
        warehouse, copies = self.warehouse, self.warehouse.copies.of
        room = warehouse.free_slots(warehouse.fixed_sections)
        sections = Sections(warehouse.location, warehouse.zone, room, warehouse.allowed)
        if any(self.turnover[sku] and sku not in warehouse.fixed for sku in copies):
            return ScatteredProblem(instance, self._policy, idle, sections, warehouse.kind, copies)
        return ZonedProblem(instance, self._policy, idle, sections, warehouse.kind)

    def _locations(self, problem: ZonedProblem, placement: Placement) -> Ints:
        sections = _sections(problem, placement)
        return np.where(sections == NOWHERE, NOWHERE, self.warehouse.location[sections])

    def _to_placement(
        self, problem: ZonedProblem, plan: Ints, homes: Placement, keeps_idle: bool = False
    ) -> Placement:
        """Give the SKUs sections at their locations in `plan`, and add the idle SKUs."""
        sections = problem.sections_for(plan, _sections(problem, homes)).tolist()
        pairs = zip(problem.skus, sections, strict=True)
        filling = self._filling(
            {sku: at for sku, at in pairs if keeps_idle or self.is_ordered(sku)}
        )
        filling.keep(self.skus, homes).fill(self.skus, self.preferred)
        return self.apart(filling.placement, homes)

    def _filling(self, placement: Placement | None = None) -> Filling:
        return Filling(self.warehouse, self.skus, self.warehouse.fixed_sections | (placement or {}))


def _sections(problem: ZonedProblem, placement: Placement) -> Ints:
    return np.array([placement.get(sku, NOWHERE) for sku in problem.skus], np.int64)
