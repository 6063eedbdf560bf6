"""The Markov chain of a local search, and its kernel. Python calls the kernel in short *rounds*."""

import numpy as np

from slaprp.kernels import inlined, kernel
from slaprp.layout import Ints
from slaprp.routing.move_costs.moves import track_routes
from slaprp.routing.move_costs.routes import TrackedRoutes
from slaprp.solvers.heuristics.exchange import (
    LISTED,
    ChainState,
    Counters,
    Exchanges,
    accepts,
    exchange,
)
from slaprp.solvers.heuristics.large_moves import SKU, SLOT, list_large_move
from slaprp.solvers.heuristics.storage import MoveLimit, store
from slaprp.solvers.problem import Problem


class Chain:
    """A plan under change, and the `best` plan so far. Each location has `slots` to move among."""

    def __init__(
        self, problem: Problem, plan: Ints, slots: Ints, limit: MoveLimit, seed: int
    ) -> None:
        self.storage, self.best = store(problem, plan, slots, limit.home), plan.copy()
        lengths, weights = problem.lengths(plan), problem.demand.weights
        self.routes = track_routes(problem.router, *problem.stops(plan), lengths, weights)
        rng = np.array([seed], np.int64)
        lists = np.zeros((len(plan), 2), np.int64), np.zeros(len(plan), np.int64)
        self._state = ChainState(problem.demand, self.routes, self.storage, rng, self.best, *lists)
        self.counters = Counters(0.0, limit.max_moves - limit.moved(plan), 0)

    def advance(self, exchanges: Exchanges, large_moves: int = 0, temperature: float = 0.0) -> None:
        """Try the `exchanges` once. Or make `large_moves`, each followed by the `exchanges` as its
        repair, and accept or undo each move with its repair at the `temperature`."""
        if len(self.storage.movable):
            self.counters = _round(self._state, exchanges, large_moves, temperature, self.counters)


@kernel(allocates=False)
def _round(
    state: ChainState,
    exchanges: Exchanges,
    large_moves: int,
    temperature: float,
    counters: Counters,
) -> Counters:
    if not large_moves:
        return exchange(state, exchanges, counters)
    storage, listed = state.storage, state.listed
    for _ in range(large_moves):
        before = _length(state.routes)
        for sku in storage.movable:
            state.earlier_slot[sku] = storage.slot[sku]
        rows = list_large_move(state.demand, storage, state.rng, listed)
        counters = exchange(state, _first_listed(rows), counters)
        counters = exchange(state, exchanges, counters)
        if not accepts(_length(state.routes) - before, temperature, state.rng):
            for row, sku in enumerate(storage.movable):
                listed[row, SKU], listed[row, SLOT] = sku, state.earlier_slot[sku]
            counters = exchange(state, _first_listed(len(storage.movable)), counters)
    return counters


@inlined
def _first_listed(rows: int) -> Exchanges:
    return Exchanges(LISTED, 0, rows, 0.0, 1.0, 0.0)


@inlined
def _length(routes: TrackedRoutes) -> float:
    total = 0.0
    for route in range(len(routes.lengths)):
        total += routes.weights[route] * routes.lengths[route]
    return total
