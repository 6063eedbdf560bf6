"""Assignments made from the fitted orders. Of the others, only their SKUs' codes are known here."""

import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from typing import NamedTuple

import numpy as np

from slaprp.core.clock import Clock, OutOfTime
from slaprp.instance import Instance
from slaprp.layout import Floats, Ints
from slaprp.planning.filling import Filling
from slaprp.planning.warehouse import ANY_ZONE, Placed, Warehouse
from slaprp.result import Progress
from slaprp.solvers.heuristics import rules
from slaprp.solvers.heuristics.local_search import bring_home, move_effort
from slaprp.solvers.heuristics.solver import HOT, Settings, improve
from slaprp.solvers.heuristics.storage import NOWHERE, MoveLimit
from slaprp.solvers.heuristics.zoning import Places, ZonedProblem
from slaprp.solvers.run import SolverRun

MOVES_PER_SLOT = 1_000  # tried for each SKU; more gain nothing in a small warehouse
EFFORT_PER_SECOND = 2e7  # as `move_effort` counts, and a little below what a core does
# Where SKUs are in so many orders on average, the busy ones regroup only from a hotter start. That
# pays if there are so many moves for each SKU to cool with.
BUSY_TURNOVER, AMPLE_MOVES, HOTTER = 10, 6_000, 3 * HOT


class Budget(NamedTuple):
    """What a search may use. It ends with the clock, or after `effort` as `move_effort` counts."""

    clock: Clock
    effort: float
    seed: int
    progress: Callable[[Progress], None] | None

    @contextmanager
    def share(self, share: float) -> Iterator["Budget"]:
        """That share of the effort, and of the time that is left."""
        with self.clock.shortened(share):
            yield self._replace(effort=share * self.effort)


class Fitting:
    """Each assignment is valid, and has all of `skus`. Those that no order asks for are *idle*,
    and stay at their `homes` unless their slots are needed.

    Attributes:
        orders: Any lists of SKUs that are each walked as one route.
        skus: Those in most orders first.
        rule: The best of the `rules` on the orders.
    """

    def __init__(
        self,
        warehouse: Warehouse,
        orders: Sequence[Sequence[str]],
        policy: str,
        skus: Sequence[str],
        homes: Placed,
    ) -> None:
        self.warehouse, self.homes = warehouse, homes
        self._instance = Instance(warehouse.layout, orders, warehouse.locations(warehouse.pinned))
        self.orders, self.turnover = self._instance.orders, self._instance.turnover
        self.skus = sorted(skus, key=lambda sku: (-self.turnover[sku], sku))
        Filling(warehouse, self.skus, warehouse.pinned)  # refuses what does not fit
        self._policy, self._problems = policy, dict[tuple[str, ...], ZonedProblem]()
        problem = self._problem(self._limited)
        self.router, self.rules = problem.router, rules.turnover_rules(problem)
        self._busy = sorted(
            (sku for sku in problem.skus if self.turnover[sku]), key=lambda s: -self.turnover[s]
        )
        self._preferences = {
            rule: np.argsort(
                np.argsort(rules.preference(problem, rule))[warehouse.location], kind="stable"
            )
            for rule in self.rules
        }
        self._by_rule = {rule: self._by_turnover(rule) for rule in self.rules}
        self.rule = min(
            self.rules, key=lambda r: problem.length(self._plan(problem, self.by_rule(r)))
        )
        self.preferred = self._preferences[self.rule]

    def lengths(self, placed: Placed, orders: Sequence[Sequence[str]]) -> Floats:
        at = dict(zip(placed, self.warehouse.location[list(placed.values())].tolist(), strict=True))
        return self.router.lengths([[at[sku] for sku in order] for order in orders])

    def by_rule(self, rule: str) -> Placed:
        return self._by_rule[rule]

    def at_random(self, rng: np.random.Generator) -> Placed:
        return self._filling(self.warehouse.pinned).scatter(self.skus, rng).placed

    def by_search(
        self, budget: Budget, start: Placed | None = None, most: int | None = None
    ) -> Placed:
        """No longer than the best rule's assignment, nor than `start`, which must be valid.

        With `most`, the rules have no part, and only so many SKUs more than in `start` are away
        from their homes.
        """
        start = start or self._filling(self.warehouse.pinned).fill(self.skus, self.preferred).placed
        housed = [sku for sku in self.skus if sku in self.homes and most is not None]
        problem, limit = self._problem([*self._limited, *housed]), None
        if not problem.orders:
            return start
        run = SolverRun(problem, budget.clock, budget.seed, budget.progress)
        run.offer(self._plan(problem, start))
        if most is None:
            run.offer(self._plan(problem, self.by_rule(self.rule)))
        else:
            limit = MoveLimit(self._plan(problem, self.homes), 0)
            limit = limit._replace(most=limit.moved(self._plan(problem, start)) + most)
        enough = MOVES_PER_SLOT * min(int(problem.room.sum()), 2 * len(problem.skus))
        effort = move_effort(problem) * len(problem.skus)  # of one move for each SKU
        moves = math.ceil(min(enough, budget.effort / effort))
        in_time = EFFORT_PER_SECOND * budget.clock.remaining / effort
        regroups = min(moves, in_time) >= AMPLE_MOVES and problem.turnover.mean() >= BUSY_TURNOVER
        hot = HOTTER if regroups and not limit else HOT
        with suppress(OutOfTime):
            improve(run, Settings(moves), limit, hot)
        assert run.plan is not None
        return self._seated(problem, run.plan, self.homes, keeps_idle=most is not None)

    def nearest_to(self, homes: Placed, placed: Placed) -> Placed:
        """An assignment as short as `placed`, with as many SKUs at `homes` as are easily had."""
        problem = self._problem(self._limited)
        plan = self._plan(problem, placed)
        if problem.orders:
            plan = bring_home(problem, plan, self._plan(problem, homes))
        return self._seated(problem, plan, homes)

    @property
    def _limited(self) -> list[str]:
        """A search must keep room for these, even if they are idle."""
        return [sku for sku in self.skus if self.warehouse.kind(sku) != ANY_ZONE]

    def _problem(self, kept: Sequence[str]) -> ZonedProblem:
        idle = tuple(sorted({sku for sku in kept if not self.turnover[sku]}))
        if idle not in self._problems:
            house = self.warehouse
            places = Places(
                house.location, house.zone, house.room_beside(house.pinned), house.allowed
            )
            self._problems[idle] = ZonedProblem(
                self._instance, self._policy, idle, places, house.kind
            )
        return self._problems[idle]

    def _plan(self, problem: ZonedProblem, placed: Placed) -> Ints:
        places = _places(problem, placed)
        return np.where(places == NOWHERE, NOWHERE, self.warehouse.location[places])

    def _seated(
        self, problem: ZonedProblem, plan: Ints, homes: Placed, keeps_idle: bool = False
    ) -> Placed:
        places = problem.seat(plan, _places(problem, homes)).tolist()
        seats = zip(problem.skus, places, strict=True)
        placed = {sku: place for sku, place in seats if keeps_idle or self.turnover[sku]}
        filling = self._filling(self.warehouse.pinned | placed)
        return filling.keep(self.skus, homes).fill(self.skus, self.preferred).placed

    def _by_turnover(self, rule: str) -> Placed:
        filling = self._filling(self.warehouse.pinned).fill(self._busy, self._preferences[rule])
        return filling.keep(self.skus, self.homes).fill(self.skus, self._preferences[rule]).placed

    def _filling(self, placed: Placed) -> Filling:
        return Filling(self.warehouse, self.skus, placed)


def _places(problem: ZonedProblem, placed: Placed) -> Ints:
    return np.array([placed.get(sku, NOWHERE) for sku in problem.skus], np.int64)
