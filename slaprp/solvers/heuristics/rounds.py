"""The kernel of every local search: a round of exchanges, or of large moves with their repair."""

from typing import NamedTuple

from slaprp.kernels import inlined, kernel
from slaprp.routing.move_costs.routes import Routes
from slaprp.solvers.heuristics.exchange import LISTED, Counters, Exchanges, State, accepts, exchange
from slaprp.solvers.heuristics.large_moves import SKU, SLOT, list_large_move


class Round(NamedTuple):
    """Without `large_moves`, the `exchanges` once. With them, the `exchanges` repair each, and the
    two together are kept or undone at the `temperature`."""

    exchanges: Exchanges
    large_moves: int = 0
    temperature: float = 0.0


@kernel(allocates=False)
def run_round(state: State, round_: Round, counters: Counters) -> Counters:
    """Keeps `state.best` up to date, and returns the new counters."""
    if not round_.large_moves:
        return exchange(state, round_.exchanges, counters)
    storage, listed = state.storage, state.listed
    for _ in range(round_.large_moves):
        before = _length(state.routes)
        for sku in storage.movable:
            state.earlier_slot[sku] = storage.slot[sku]
        rows = list_large_move(state.demand, storage, state.rng, listed)
        counters = exchange(state, _first_listed(rows), counters)
        counters = exchange(state, round_.exchanges, counters)
        if not accepts(_length(state.routes) - before, round_.temperature, state.rng):
            for row, sku in enumerate(storage.movable):
                listed[row, SKU], listed[row, SLOT] = sku, state.earlier_slot[sku]
            counters = exchange(state, _first_listed(len(storage.movable)), counters)
    return counters


@inlined
def _first_listed(rows: int) -> Exchanges:
    return Exchanges(LISTED, 0, rows, 0.0, 1.0, 0.0)


@inlined
def _length(routes: Routes) -> float:
    total = 0.0
    for route in range(len(routes.lengths)):
        total += routes.weights[route] * routes.lengths[route]
    return total
