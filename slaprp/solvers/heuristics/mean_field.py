"""Annealing for future orders, in which rare SKUs will not meet as they did in the past.

Fitted to past orders alone, a rare SKU hides deep in an aisle that its one order happened to walk.
So a share of each SKU's lines is costed by the *mean detour* to its location: what a random line
adds to its route if it is moved there. The detours depend on the whole plan, and are estimated
again and again while the plan cools.
"""

import math
from contextlib import suppress

import numpy as np

from slaprp.core.clock import OutOfTime
from slaprp.layout import Floats, Ints
from slaprp.routing.move_costs.ejections import try_stops
from slaprp.routing.move_costs.moves import try_move_effort
from slaprp.solvers.heuristics.bin_costs import FORECAST
from slaprp.solvers.heuristics.chain import Chain
from slaprp.solvers.heuristics.local_search import (
    EFFORT_PER_SECOND,
    Cooling,
    cool,
    move_effort,
    new_chain,
)
from slaprp.solvers.heuristics.storage import MoveLimit
from slaprp.solvers.heuristics.warehouse import WarehouseProblem
from slaprp.solvers.run import SolverRun

ESTIMATING_SHARE = 0.05  # of the annealing's effort
ESTIMATES = 40  # in an annealing
MEMORY = 0.8  # the weight that earlier estimates keep; more is steadier, and lags behind the plan
MIN_LINES, MAX_LINES = 4, 2_000  # sampled for one estimate
MAX_TRIES = 200_000  # in one call of the kernel, which bounds the memory


class MeanDetours:
    """Keeps the column `FORECAST` of the problem's bin costs up to date with a chain's plan."""

    def __init__(
        self, problem: WarehouseProblem, chain: Chain, effort: float, rng: np.random.Generator
    ) -> None:
        self._problem, self._chain, self._rng = problem, chain, rng
        self._locations = np.unique(chain.storage.slot_location)
        self._sizes = sizes = np.diff(problem.demand.sku_start + problem.demand.fixed_start)
        # Each line of a long route is dear to try and has small detours, so fewer are drawn.
        odds = problem.demand.weights * np.sqrt(sizes)
        self._odds = odds / odds.sum()
        for_a_line = len(self._locations) * (try_move_effort(problem.router, sizes) @ self._odds)
        self._count = int(np.clip(effort / ESTIMATES / for_a_line, MIN_LINES, MAX_LINES))
        self._sums, self._weight = np.zeros(len(self._locations)), 0.0

    def estimate(self) -> None:
        drawn = self._rng.choice(len(self._odds), self._count, p=self._odds)
        self._sums, self._weight = MEMORY * self._sums, MEMORY * self._weight
        size = max(1, MAX_TRIES // len(self._locations))
        for routes in np.split(drawn, range(size, len(drawn), size)):
            weights = np.sqrt(self._sizes[routes])
            self._sums += weights @ self._detours(routes)
            self._weight += weights.sum()
        # A location without slots gets the largest detour, as nothing is known of it.
        by_location = np.full(self._problem.layout.size, self._sums.max())
        by_location[self._locations] = self._sums
        detours = (by_location - self._sums.min()) / self._weight
        self._problem.bin_costs.by_section[:, FORECAST] = detours[self._problem.sections.location]

    def _detours(self, routes: Ints) -> Floats:
        """By route and location: what the route gains in length if a random stop moves there."""
        tracked = self._chain.routes
        first, counts = tracked.start[routes] + 1, self._sizes[routes]
        position = first + self._rng.integers(counts)
        if tracked.kept_states is not None:  # these routes list the depot's crossing too
            position += tracked.stops[position] >= tracked.ranking.rank[-1]
        targets = tracked.ranking.rank[self._locations]
        return try_stops(tracked, routes, tracked.stops[position].astype(np.int64), targets)


def anneal_for_future(
    run: SolverRun, problem: WarehouseProblem, plan: Ints, cooling: Cooling, limit: MoveLimit | None
) -> Ints:
    """The annealed plan, or `plan` itself if the search was ended before it had a better one."""
    chain, weights, costs = new_chain(run, plan, limit), problem.demand.weights, problem.bin_costs
    walking_at_start, detours = float(chain.routes.lengths @ weights), None
    if costs.by_sku[:, FORECAST].any():
        in_time = EFFORT_PER_SECOND * cooling.seconds if math.isinf(cooling.effort) else math.inf
        effort = min(cooling.effort, in_time, cooling.moves * move_effort(problem))
        detours = MeanDetours(problem, chain, ESTIMATING_SHARE * effort, run.rng)
        detours.estimate()
    estimates = 1
    with suppress(OutOfTime):
        for progress in cool(run, chain, cooling, limit):
            if detours and estimates <= progress * ESTIMATES:
                detours.estimate()
                estimates = int(progress * ESTIMATES) + 1

    def cost(walking: float, of: Ints) -> float:
        moving = limit.price * limit.moved(of) if limit else 0.0
        return walking + moving + problem.costs_at(of).total(np.append(of, problem.fixed))

    # A record of the best plan on the way would mean nothing, as the costs have changed since.
    annealed, walking = chain.storage.plan, float(chain.routes.lengths @ weights)
    return annealed if cost(walking, annealed) < cost(walking_at_start, plan) else plan
