"""Where plans come from: the heuristic, dives from nodes, and the leaves of the tree."""

from contextlib import suppress

import numpy as np

from slaprp.core.clock import OutOfTime
from slaprp.solvers.aisles.arrangement import arrange, arrange_exactly, round_to_aisles
from slaprp.solvers.aisles.ascent import Effort
from slaprp.solvers.aisles.node import Node, Shares
from slaprp.solvers.aisles.relaxation import Relaxation
from slaprp.solvers.heuristics import solver as heuristic
from slaprp.solvers.heuristics.first_plan import MOST_EFFORT, PlanImprover, first_plan
from slaprp.solvers.heuristics.local_search import Cooling, anneal, unit_of_temperature
from slaprp.solvers.run import SolverRun

HEURISTIC_SHARE, DIVING_SHARE = 0.08, 0.12  # of the time; a better plan to beat delays the bound
FIRST_EFFORT = 1
ONCE_MOVES_PER_SKU = 30_000  # about a second's, at the sizes that this solver takes
DIVE = Effort(iterations=40, first_step=0.15, last_step=0.03, moves=8)
DIVE_NOISE = 0.3  # how much of a share chance may take away, so that no two dives are alike
STEPS_PER_SKU = 3  # after so many steps, each step of a dive settles one SKU more
DECIDED = 0.9  # the mean of the SKUs' largest shares at which a dive is rounded
HOT, COLD, MOVES_PER_SKU = 0.3, 0.15, 600  # a short, cool annealing mends the rounded plan


class Plans:
    """Without `heuristic`, no plan is annealed."""

    def __init__(self, run: SolverRun, heuristic: bool) -> None:
        self.run, self.heuristic, self.diving_seconds = run, heuristic, 0.0
        self.run_heuristic = PlanImprover(run, HEURISTIC_SHARE * heuristic, FIRST_EFFORT)
        if heuristic:
            first_plan(run, effort=FIRST_EFFORT)

    def improve(self, relaxation: Relaxation, node: Node) -> None:
        """Run the heuristic, and dive from the node, as far as their shares of the time allow."""
        run, clock = self.run, self.run.clock
        self.run_heuristic()
        while not run.proved and self.diving_seconds < DIVING_SHARE * (start := clock.seconds):
            self._round(relaxation, self._dive(relaxation, node))
            self.diving_seconds += clock.seconds - start

    def run_heuristic_once(self) -> None:
        """For a search whose certificates may leave no time for plans."""
        run = self.run
        if self.heuristic and not run.proved:
            with run.clock.shortened(HEURISTIC_SHARE), suppress(OutOfTime):
                heuristic.improve(run, heuristic.Settings(ONCE_MOVES_PER_SKU))

    def improve_to_the_end(self, relaxation: Relaxation, node: Node) -> None:
        """Dive from the node and run the heuristic in turns, until the time is up."""
        while not self.run.proved:
            self._round(relaxation, self._dive(relaxation, node))
            if self.heuristic:
                first_plan(self.run, effort=MOST_EFFORT)

    def _dive(self, relaxation: Relaxation, node: Node) -> Shares:
        """Settle SKUs where the relaxation wants them most, the popular ones first."""
        popularity, shares = np.sqrt(np.diff(relaxation.model.first_of_sku)), node.shares
        assert shares is not None
        node = node.child()
        for step in range(len(popularity)):
            wishes = shares.aisles * node.aisles * (node.aisles.sum(axis=1, keepdims=True) > 1)
            if not wishes.any() or shares.aisles.max(axis=1).mean() > DECIDED:
                break
            wishes = wishes * self.run.rng.uniform(1 - DIVE_NOISE, 1, wishes.shape)
            skus = np.argsort(-popularity * wishes.max(axis=1))[: 1 + step // STEPS_PER_SKU]
            for sku in skus[wishes[skus].any(axis=1)]:
                node.aisles[sku] = np.arange(len(wishes[sku])) == wishes[sku].argmax()
            if not relaxation.narrow(node):
                break
            shares = relaxation.estimate(node, DIVE, np.inf)
        return shares

    def _round(self, relaxation: Relaxation, shares: Shares) -> None:
        run, services = self.run, relaxation.model.services[shares.walks.argmax(axis=1)]
        with run.timed("arrangement"):
            plan = arrange(run.problem, round_to_aisles(shares.aisles, relaxation.room), services)
        run.offer(plan)
        run.tick()
        if self.heuristic:
            unit = unit_of_temperature(run.problem)
            with run.timed("heuristic"):
                cooling = Cooling(HOT * unit, COLD * unit, MOVES_PER_SKU * len(plan))
                run.offer(anneal(run, plan, cooling))

    def finish(self, relaxation: Relaxation, node: Node) -> None:
        """Offer the best plan of a settled node."""
        with self.run.timed("arrangement"):
            services = relaxation.model.services[node.walks.argmax(axis=1)]
            self.run.offer(arrange_exactly(self.run, node.aisles.argmax(axis=1), services))
