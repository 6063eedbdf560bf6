"""The search for a plan: the heuristic, on the problem that a fitting poses."""

import math
from contextlib import suppress

import numpy as np

from slaprp.core.clock import OutOfTime
from slaprp.layout import Ints
from slaprp.planning.bin_types import ANY_BIN
from slaprp.planning.budget import Budget
from slaprp.planning.fitting import Fitting
from slaprp.planning.warehouse import Placement
from slaprp.routing.move_costs.serving import CopyLists
from slaprp.solvers.heuristics.bin_costs import BinCosts
from slaprp.solvers.heuristics.local_search import (
    EFFORT_PER_SECOND,
    Cooling,
    anneal,
    bring_home,
    move_effort,
    unit_of_temperature,
)
from slaprp.solvers.heuristics.mean_field import anneal_for_future
from slaprp.solvers.heuristics.scattered import ScatteredProblem
from slaprp.solvers.heuristics.solver import ANNEALING_PER_LINE, HOT, Settings, improve
from slaprp.solvers.heuristics.storage import NOWHERE, MoveLimit
from slaprp.solvers.heuristics.warehouse import Objective, Sections, WarehouseProblem
from slaprp.solvers.run import SolverRun

MOVES_PER_SLOT = 1_000  # for each SKU, at most; more gain nothing in a small warehouse
REFINING_MOVES = 50  # likewise, for `Search.refine`
CUT_SHORT = 0.6  # a search was cut short if it did less than this share of its usual work
# If the mean turnover is high, the popular SKUs form new clusters only from a hotter start. The
# hotter start pays only if there are many moves for each SKU to cool with.
REGROUP_TURNOVER, REGROUP_MOVES, REGROUP_HOT = 10, 6_000, 3 * HOT
FUTURE_HOT, FUTURE_COLD = 15.0, 0.25  # in units of temperature, for `anneal_for_future`
PRICE_HOT = 0.2  # of the price of a move: the least heat at which a poor move is undone


class Search:
    """Minimises `objective`, which by default is the fitting's own.

    Attributes:
        was_cut_short: Whether the clock left the latest search far less work than usual.
    """

    def __init__(self, fitting: Fitting, objective: Objective | None = None) -> None:
        self.fitting, self.objective = fitting, objective or fitting.objective
        self.was_cut_short, self._problems = False, dict[bool, WarehouseProblem]()

    def run(
        self,
        budget: Budget,
        start: Placement | None = None,
        max_moves: int | None = None,
        move_price: float = 0.0,
    ) -> Placement:
        """An annealed assignment that costs no more than a valid `start`.

        Under `max_moves`, at most that many SKUs more than in `start` are away from their homes.
        Each SKU that is away costs `move_price`. With neither, the assignment also costs no more
        than the best turnover rule's.
        """
        fitting, is_limited = self.fitting, max_moves is not None or move_price > 0
        starts = [start or fitting.filling().fill(fitting.skus, fitting.preferred).placement]
        problem, limit = self._problem(with_stock=is_limited), None
        if not len(problem.demand.weights):
            return starts[0]
        if is_limited:
            home = _plan(problem, fitting.homes)
            away = MoveLimit(home, 0).moved(_plan(problem, starts[0]))
            limit = MoveLimit(
                home, len(home) if max_moves is None else away + max_moves, move_price
            )
        else:
            starts.append(fitting.by_rule[fitting.best_rule])
        run = SolverRun(problem, budget.clock, budget.seed, budget.progress)
        useful_moves = MOVES_PER_SLOT * min(int(problem.room.sum()), 2 * len(problem.skus))
        if problem.is_screened or move_price:
            start = min(starts, key=fitting.rough_cost)
            plan = self._for_future(
                run, problem, _plan(problem, start), budget, useful_moves, limit
            )
        else:
            for start in starts:
                run.offer(_plan(problem, start))
            plan = self._for_known_orders(run, budget, useful_moves, limit)
        return self._to_placement(problem, plan, fitting.homes, keeps_idle=is_limited)

    def refine(self, budget: Budget, start: Placement, hot: float, cold: float) -> Placement:
        """Anneal between these temperatures, given in their unit, from a good assignment."""
        problem = self._problem()
        run = SolverRun(problem, budget.clock, budget.seed, budget.progress)
        plan = _plan(problem, start)
        unit = unit_of_temperature(problem)
        moves = REFINING_MOVES * len(plan) * int(problem.room.sum())
        cooling = Cooling(
            hot * unit, cold * unit, moves, budget.clock.remaining + 1e-9, budget.effort
        )
        if problem.is_screened:
            plan = anneal_for_future(run, problem, plan, cooling, None)
        else:
            run.offer(plan)
            with suppress(OutOfTime):
                anneal(
                    run,
                    plan,
                    cooling._replace(
                        moves=math.ceil(min(moves, budget.effort / move_effort(problem)))
                    ),
                )
            assert run.plan is not None
            plan = run.plan
        return self._to_placement(problem, plan, self.fitting.homes)

    @property
    def has_routes(self) -> bool:
        """Whether any order asks for a SKU that may move."""
        return len(self._problem().demand.weights) > 0

    def rough_cost(self, placement: Placement) -> float:
        return self.fitting.rough_cost(placement)

    def with_fewer_moves(self, placement: Placement, current: Placement) -> Placement:
        """As cheap as `placement`, but with SKUs left as in `current` where that costs nothing."""
        problem = self._problem()
        plan = _plan(problem, self.fitting.warehouse.copies.matched(placement, current))
        if self.has_routes:
            plan = bring_home(problem, plan, _plan(problem, current))
        return self._to_placement(problem, plan, current)

    def costs_at(self, placement: Placement) -> BinCosts:
        """The bin costs of all SKUs. Each copy has the lines that it serves in `placement`."""
        costs = self.objective.bin_costs
        if not (costs.exist and self.fitting.warehouse.copies.of):
            return costs
        problem, by_sku = self._problem(), costs.by_sku.copy()
        numbers = self.fitting.numbers([*problem.skus, *self.fitting.warehouse.fixed_sections])
        if self.has_routes:
            by_sku[numbers] = problem.costs_at(_plan(problem, placement)).by_sku
        return costs._replace(by_sku=by_sku)

    def _for_known_orders(
        self, run: SolverRun, budget: Budget, useful_moves: int, limit: MoveLimit | None
    ) -> Ints:
        """`useful_moves` is for each SKU, as are all counts of moves here."""
        problem = run.problem
        effort = move_effort(problem) * len(problem.skus)
        moves = math.ceil(min(useful_moves, budget.effort / effort))
        moves_in_time = EFFORT_PER_SECOND * budget.clock.remaining / effort
        may_regroup = not limit and problem.turnover.mean() >= REGROUP_TURNOVER
        hot = REGROUP_HOT if may_regroup and min(moves, moves_in_time) >= REGROUP_MOVES else HOT
        rounds: list[int] = []
        with suppress(OutOfTime):
            improve(run, Settings(moves), limit, hot, lambda count, _: rounds.append(count))
        annealed = ANNEALING_PER_LINE * len(problem.demand.skus)  # any others are large moves
        usual_moves = min(useful_moves, annealed, budget.usual_effort / effort)
        self.was_cut_short = sum(rounds) < CUT_SHORT * usual_moves * len(problem.skus)
        assert run.plan is not None
        return run.plan

    def _for_future(
        self,
        run: SolverRun,
        problem: WarehouseProblem,
        plan: Ints,
        budget: Budget,
        useful_moves: int,
        limit: MoveLimit | None,
    ) -> Ints:
        unit, moves, shares = unit_of_temperature(problem), useful_moves * len(plan), [0.0]
        hot = max(FUTURE_HOT * unit, PRICE_HOT * limit.price if limit else 0.0)

        def count(tried: int, effort: float) -> None:
            shares.append(max(tried / moves, effort / (budget.usual_effort or math.inf)))

        seconds = budget.clock.remaining + 1e-9
        cooling = Cooling(hot, FUTURE_COLD * unit, moves, seconds, budget.effort, count)
        plan = anneal_for_future(run, problem, plan, cooling, limit)
        self.was_cut_short = sum(shares) < CUT_SHORT
        return plan

    def _problem(self, with_stock: bool = False) -> WarehouseProblem:
        """Of the idle SKUs, it has those that only some bins suit, because a search must keep room
        for them. It has all the stocked ones if it matters whether they move."""
        if with_stock not in self._problems:
            self._problems[with_stock] = self._new_problem(with_stock)
        return self._problems[with_stock]

    def _new_problem(self, with_stock: bool) -> WarehouseProblem:
        fitting, warehouse, objective = self.fitting, self.fitting.warehouse, self.objective
        fixed = warehouse.fixed_sections
        skus = [
            sku
            for sku in fitting.skus
            if sku not in fixed
            and (
                (with_stock and sku in fitting.homes)
                or warehouse.kind(sku) != ANY_BIN
                or not fitting.is_idle(sku)
            )
        ]
        numbers = fitting.numbers([*skus, *fixed])
        renumbered = np.zeros(len(fitting.skus), np.int64)
        renumbered[numbers] = np.arange(len(numbers))
        room = warehouse.free_slots(fixed)
        problem = WarehouseProblem(
            fitting.router,
            Sections(warehouse.location, warehouse.bin_type, room, warehouse.types.allowed),
            skus,
            np.array([warehouse.kind(sku) for sku in skus], np.int64),
            np.array(list(fixed.values()), np.int64),
            objective._replace(
                skus=renumbered[objective.skus], bin_costs=objective.bin_costs.for_skus(numbers)
            ),
            is_screened=fitting.forecast.is_for_future,
        )
        ordered = set(fitting.history.names) - fixed.keys()
        copies = {sku: names for sku, names in warehouse.copies.of.items() if sku in ordered}
        return (
            ScatteredProblem(problem, CopyLists.of([*skus, *fixed], copies)) if copies else problem
        )

    def _to_placement(
        self, problem: WarehouseProblem, plan: Ints, homes: Placement, keeps_idle: bool = False
    ) -> Placement:
        """Add the idle SKUs to a plan."""
        fitting, pairs = self.fitting, zip(problem.skus, plan.tolist(), strict=True)
        placed = {sku: at for sku, at in pairs if keeps_idle or not fitting.is_idle(sku)}
        filling = fitting.filling(placed).keep(fitting.skus, homes)
        return fitting.apart(filling.fill(fitting.skus, fitting.preferred).placement, homes)


def _plan(problem: WarehouseProblem, placement: Placement) -> Ints:
    return np.array([placement.get(sku, NOWHERE) for sku in problem.skus], np.int64)
