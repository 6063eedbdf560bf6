"""The Markov chain that makes the moves of a local search."""

import numpy as np

from slaprp.layout import Ints
from slaprp.routing.move_costs.moves import track
from slaprp.solvers.heuristics.exchange import Counters, Exchanges, State
from slaprp.solvers.heuristics.rounds import Round, run_round
from slaprp.solvers.heuristics.storage import MoveLimit, store
from slaprp.solvers.problem import Problem


class Chain:
    """Moves the SKUs among the given number of `slots` at each location."""

    def __init__(
        self, problem: Problem, plan: Ints, slots: Ints, limit: MoveLimit, seed: int
    ) -> None:
        self.storage, self.best = store(problem, plan, slots, limit.home), plan.copy()
        lengths, weights = problem.lengths(plan), problem.demand.weights
        self.routes = track(problem.router, *problem.stops(plan), lengths, weights)
        rng = np.array([seed], np.int64)
        lists = np.zeros((len(plan), 2), np.int64), np.zeros(len(plan), np.int64)
        self._state = State(problem.demand, self.routes, self.storage, rng, self.best, *lists)
        self._counters = Counters(0.0, limit.most - limit.moved(plan), 0)

    @property
    def spare(self) -> int:
        return self._counters.spare

    def move(self, exchanges: Exchanges) -> None:
        self.run(Round(exchanges))

    def run(self, round_: Round) -> None:
        if len(self.storage.movable):
            self._counters = run_round(self._state, round_, self._counters)
