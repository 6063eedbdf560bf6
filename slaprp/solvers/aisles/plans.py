"""The search for good plans beside the tree, by the heuristic and by dives.

A *dive* fixes the aisles of more and more SKUs, with a short ascent after each round, and then
rounds the relaxation to a plan.
"""

from collections.abc import Callable
from contextlib import suppress

import numpy as np

from slaprp.core.clock import OutOfTime
from slaprp.solvers.aisles.arrangement import arrange, round_to_aisles
from slaprp.solvers.aisles.ascent import Effort
from slaprp.solvers.aisles.node import Node, Shares
from slaprp.solvers.aisles.relaxation import Relaxation
from slaprp.solvers.heuristics import solver as heuristic
from slaprp.solvers.heuristics.first_plan import MAX_EFFORT, PlanImprover, first_plan
from slaprp.solvers.heuristics.local_search import Cooling, anneal, unit_of_temperature
from slaprp.solvers.run import SolverRun

HEURISTIC_SHARE, DIVING_SHARE = 0.08, 0.12  # of the time; more delays the bound
FIRST_EFFORT = 1  # of the heuristic's first call; see `first_plan`
LONG_MOVES_PER_SKU = 30_000  # about a second of moves, at the sizes that this solver takes
DIVE = Effort(iterations=40, first_step_size=0.15, last_step_size=0.03, moves=8)
DIVE_NOISE = 0.3  # how much of a share chance may take away, so that no two dives are alike
ROUNDS_PER_SKU = 3  # every this many rounds, a dive fixes one SKU more in each round
DECIDED_SHARE = 0.9  # a dive is rounded when the SKUs' largest shares have this mean
HOT, COLD, MOVES_PER_SKU = 0.3, 0.15, 600  # a short, cool annealing mends the rounded plan


class PlanFinder:
    """Offers plans to the run. Unless it `anneals`, they come from dives alone."""

    def __init__(self, run: SolverRun, anneals: bool) -> None:
        self._run, self._anneals, self._diving_seconds = run, anneals, 0.0
        self._improve_plan = PlanImprover(run, HEURISTIC_SHARE * anneals, FIRST_EFFORT)
        if anneals:
            first_plan(run, effort=FIRST_EFFORT)

    def use_share_of_time(self, relaxation: Relaxation, start_of_dive: Callable[[], Node]) -> None:
        """At each node: anneal and dive until both have had their shares of the time so far."""
        run, clock = self._run, self._run.clock
        self._improve_plan()
        while not run.proved and self._diving_seconds < DIVING_SHARE * (start := clock.seconds):
            self._dive(relaxation, start_of_dive())
            self._diving_seconds += clock.seconds - start

    def use_remaining_time(self, relaxation: Relaxation, node: Node) -> None:
        """When the bound can no longer rise: dive and anneal in turns until the time is up."""
        while not self._run.proved:
            self._dive(relaxation, node)
            if self._anneals:
                first_plan(self._run, effort=MAX_EFFORT)

    def anneal_in_advance(self) -> None:
        """Before a root whose exact pricing may take all the time: one long annealing."""
        if self._anneals and not self._run.proved:
            with self._run.clock.shortened(HEURISTIC_SHARE), suppress(OutOfTime):
                heuristic.improve(self._run, heuristic.Settings(LONG_MOVES_PER_SKU))

    def _dive(self, relaxation: Relaxation, node: Node) -> None:
        run, shares = self._run, _fix_skus(relaxation, node)
        services = relaxation.model.services[shares.walks.argmax(axis=1)]
        with run.timed("arrangement"):
            plan = arrange(run.problem, round_to_aisles(shares.aisles, relaxation.room), services)
        run.offer(plan)
        run.tick()
        if self._anneals:
            unit = unit_of_temperature(run.problem)
            with run.timed("heuristic"):
                anneal(run, plan, Cooling(HOT * unit, COLD * unit, MOVES_PER_SKU * len(plan)))


def _fix_skus(relaxation: Relaxation, node: Node) -> Shares:
    """Fix SKUs in the aisles of their largest shares, popular SKUs first. Returns the shares."""
    popularity, shares = np.sqrt(np.diff(relaxation.model.first_of_sku)), node.shares
    node = node.child()
    if shares is None:
        shares = relaxation.estimate(node, DIVE, np.inf)
    for round_ in range(len(popularity)):
        scores = shares.aisles * node.aisles * (node.aisles.sum(axis=1, keepdims=True) > 1)
        if not scores.any() or shares.aisles.max(axis=1).mean() > DECIDED_SHARE:
            break
        scores = scores * relaxation.run.rng.uniform(1 - DIVE_NOISE, 1, scores.shape)
        skus = np.argsort(-popularity * scores.max(axis=1))[: 1 + round_ // ROUNDS_PER_SKU]
        for sku in skus[scores[skus].any(axis=1)]:
            node.aisles[sku] = np.arange(len(scores[sku])) == scores[sku].argmax()
        if not relaxation.narrow(node):
            break
        shares = relaxation.estimate(node, DIVE, np.inf)
    return shares
