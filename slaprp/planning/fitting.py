"""Assignments made from the fitted orders. Of the others, only their SKUs' codes are known here."""

import math
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from itertools import chain

import numpy as np

from slaprp.clock import Clock
from slaprp.errors import InputError
from slaprp.heuristics import rules
from slaprp.heuristics.local_search import move_effort
from slaprp.heuristics.solver import Settings, improve
from slaprp.heuristics.storage import NOWHERE, MoveLimit
from slaprp.instance import Instance, locate
from slaprp.layout import Ints, Layout
from slaprp.planning.filling import filled
from slaprp.problem import Problem
from slaprp.result import Progress
from slaprp.search import OutOfTime, Search

Placed = dict[str, int]  # each SKU's location, by index


class Fitting:
    def __init__(
        self, instance: Instance, policy: str, skus: Sequence[str], homes: Mapping[str, int]
    ) -> None:
        assert isinstance(instance.layout, Layout)
        self._layout, self._problem, self._homes = instance.layout, Problem(instance, policy), homes
        self._fixed = locate(instance.layout, instance.fixed)
        turnover = Counter(chain.from_iterable(instance.orders))
        self._skus = sorted(skus, key=lambda sku: (-turnover[sku], sku))
        self._plans = {
            rule: rules.by_turnover(self._problem, rule) for rule in rules.TURNOVER_RULES
        }
        self._rule = min(self._plans, key=lambda rule: self._problem.length(self._plans[rule]))

    def today(self) -> Placed:
        return self._filled(self._homes, self._rule)

    def by_rule(self, rule: str) -> Placed:
        return self._whole(self._problem, self._plans[rule], rule)

    def at_random(self, random: np.random.Generator) -> Placed:
        instance = self._problem.instance
        everything = Problem(instance, self._problem.policy, self._skus)
        return self._whole(everything, rules.at_random(everything, random), self._rule)

    def by_search(
        self,
        orders: Sequence[Sequence[str]],
        max_moves: int | None,
        effort: float,
        threads: int,
        clock: Clock,
        seed: int,
        progress: Callable[[Progress], None] | None,
    ) -> Placed:
        """Anneal on `orders`, for about `effort` in the units of `move_effort`."""
        problem, start = self._problem, self._filled(self._fixed, self._rule)
        spare = None if max_moves is None else self._spare_moves(start, max_moves)
        if spare is not None or orders is not problem.instance.orders:
            idle = [] if spare is None else [sku for sku in self._skus if sku in self._homes]
            instance = Instance(self._layout, orders, problem.instance.fixed)
            problem = Problem(instance, problem.policy, idle)
        if not problem.orders:
            return start
        search, limit = Search(problem, clock, seed, progress), None
        starts = [start, *map(self.by_rule, self._plans if spare is None else ())]
        for placed in starts:
            search.offer(np.array([placed[sku] for sku in problem.skus], np.int64))
        if spare is not None:
            homes = np.array([self._homes.get(sku, NOWHERE) for sku in problem.skus], np.int64)
            limit = MoveLimit(homes, spare)
        enough = 1_000 * min(int(problem.room.sum()), 2 * len(problem.skus))
        moves = math.ceil(min(enough, effort / move_effort(problem) / len(problem.skus)))
        with suppress(OutOfTime):
            improve(search, Settings(moves, threads), limit)
        assert search.plan is not None
        return self._whole(problem, search.plan, self._rule)

    def _spare_moves(self, start: Placed, max_moves: int) -> int:
        """Those that are left for the SKUs that are not fixed."""
        moved = [sku for sku, home in self._homes.items() if start[sku] != home]
        if len(moved) > max_moves:
            raise InputError(
                f"the fixed SKUs alone need {len(moved):,} moves, such as that of {moved[0]!r}, "
                f"and max_moves is {max_moves:,}"
            )
        return max_moves - sum(sku in self._fixed for sku in moved)

    def _whole(self, problem: Problem, plan: Ints, rule: str) -> Placed:
        return self._filled(self._fixed | dict(zip(problem.skus, plan.tolist(), strict=True)), rule)

    def _filled(self, placed: Mapping[str, int], rule: str) -> Placed:
        locations = rules.preference(self._problem, rule)
        return filled(self._layout, placed, self._skus, self._homes, locations)
