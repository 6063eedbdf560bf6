"""The Markov chain of a local search, whose basic move exchanges the contents of two slots.

Python calls the chain's kernel in short *rounds*.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from slaprp.core.rounding import NOISE
from slaprp.kernels import inlined, kernel, subroutine
from slaprp.kernels.random import draw
from slaprp.layout import Ints
from slaprp.routing.move_costs.moves import make_move, track_routes, try_move
from slaprp.routing.move_costs.routes import TrackedRoutes
from slaprp.solvers.heuristics.proposals import SKU, SLOT, list_large_move, propose, slot_at_home
from slaprp.solvers.heuristics.scattered import ScatteredProblem
from slaprp.solvers.heuristics.storage import EMPTY, NOWHERE, MoveLimit, Storage, store
from slaprp.solvers.problem import Demand, Problem

# The kinds of exchanges: random proposals; every pair of a SKU and a slot in turn; each SKU with a
# slot at its home; or the rows of `ChainState.listed`, which are made whatever they cost.
AT_RANDOM, IN_TURN, HOMEWARD, LISTED = range(4)
HOPELESS = 20  # times the temperature; a dearer move is refused without drawing a random number


class Exchanges(NamedTuple):
    """Exchanges numbered from `first` on. Each multiplies the `temperature` by `cooling`."""

    kind: int
    first: int
    moves: int
    temperature: float = 0.0
    cooling: float = 1.0
    price: float = 0.0  # of each SKU that is away from home


class Counters(NamedTuple):
    excess: float  # how much longer the plan is than the best one
    spare: int  # how many more SKUs may leave home
    tried: int  # exchanges so far, which numbers them for `Storage.seen`


class ChainState(NamedTuple):
    """The arrays of a `Chain`, as its kernel takes them."""

    demand: Demand
    routes: TrackedRoutes
    storage: Storage
    rng: Ints
    best: Ints  # the shortest plan so far
    listed: Ints  # rows of a SKU and the slot that it is to take
    earlier_slot: Ints  # by SKU, for undoing a large move


@subroutine(allocates=False)
def exchange(state: ChainState, exchanges: Exchanges, counters: Counters) -> Counters:
    """Try the exchanges, keep `state.best` up to date, and return the new counters."""
    demand, routes, storage, rng = state.demand, state.routes, state.storage, state.rng
    kind, first, moves, temperature, cooling, price = exchanges
    excess, spare, tried = counters
    plan, occupant = storage.plan, storage.occupant
    for number in range(first, first + moves):
        if kind == AT_RANDOM:
            sku = draw(rng, len(plan))
            slot = propose(demand, routes, storage, rng, sku)
        elif kind == IN_TURN:
            sku, slot = number // len(occupant), number % len(occupant)
        elif kind == HOMEWARD:
            sku = number % len(plan)
            slot = slot_at_home(storage, rng, sku)
        else:
            sku, slot = state.listed[number, SKU], state.listed[number, SLOT]
        other, source, target = occupant[slot], plan[sku], storage.slot_location[slot]
        leaving = _leaves(storage, sku, source, target) + _leaves(storage, other, target, source)
        temperature *= cooling
        if source == target and kind == LISTED:  # later rows may rely on this exact slot
            _swap(storage, sku, slot)
        if source == target or leaving > spare or _breaks_zones(storage, sku, slot):
            continue
        tried += 1
        ranks = routes.ranking.rank[source], routes.ranking.rank[target]
        added, noise = _try(state, (sku, other), ranks, tried)
        if kind != LISTED and not accepts(added + price * leaving + noise, temperature, rng):
            continue
        _make(state, (sku, other), ranks, tried)
        _swap(storage, sku, slot)
        excess, spare = excess + added, spare - leaving
        if excess + noise < 0:
            excess = 0.0
            for n in range(len(plan)):
                state.best[n] = plan[n]
    return Counters(excess, spare, tried)


@inlined
def accepts(cost: float, temperature: float, rng: Ints) -> bool:
    """The Metropolis criterion."""
    if cost < 0 or cost >= HOPELESS * temperature:
        return cost < 0
    return draw(rng, 1 << 30) < np.exp(-cost / temperature) * 2**30


@inlined
def _swap(storage: Storage, sku: int, slot: int) -> None:
    other, vacated = storage.occupant[slot], storage.slot[sku]
    storage.occupant[vacated], storage.occupant[slot] = other, sku
    if other != EMPTY:
        storage.slot[other], storage.plan[other] = vacated, storage.plan[sku]
    storage.slot[sku], storage.plan[sku] = slot, storage.slot_location[slot]


@inlined
def _breaks_zones(storage: Storage, sku: int, slot: int) -> bool:
    if len(storage.slot_zone) == 0:
        return False
    other, zone, kind = storage.occupant[slot], storage.slot_zone, storage.kind
    if other != EMPTY and not storage.allowed[kind[other], zone[storage.slot[sku]]]:
        return True
    return not storage.allowed[kind[sku], zone[slot]]


@inlined
def _leaves(storage: Storage, sku: int, source: int, target: int) -> int:
    """1 if the move takes a SKU from its home, and -1 if it brings it back."""
    home = NOWHERE if sku == EMPTY else storage.home[sku]
    return int(home == source) - int(home == target)


@inlined
def _orders(demand: Demand, sku: int) -> range:
    first = demand.order_start[max(sku, 0)]
    return range(first, first if sku == EMPTY else demand.order_start[sku + 1])


@inlined
def _try(
    state: ChainState, skus: tuple[int, int], ranks: tuple[int, int], move: int
) -> tuple[float, float]:
    """The length that exchanging two SKUs adds, and a bound on its rounding error. An order with
    both SKUs keeps its stops, and is marked with `-move` in `seen`."""
    demand, routes, seen = state.demand, state.routes, state.storage.seen
    for line in _orders(demand, skus[1]):
        seen[np.uint64(demand.orders[np.uint64(line)])] = move
    added = touched = 0.0
    for side in range(2):
        source, target, both = ranks[side], ranks[1 - side], -move if side else move
        for line in _orders(demand, skus[side]):
            order = np.uint32(demand.orders[np.uint64(line)])
            if seen[order] == both:
                seen[order] = -move
            else:
                added += routes.weights[order] * try_move(routes, order, source, target)
                touched += routes.weights[order] * routes.lengths[order]
    return added, NOISE * touched


@inlined
def _make(state: ChainState, skus: tuple[int, int], ranks: tuple[int, int], move: int) -> None:
    """Update the routes for the exchange that `_try` has just measured."""
    demand, routes, seen = state.demand, state.routes, state.storage.seen
    for side in range(2):
        for line in _orders(demand, skus[side]):
            order = np.uint32(demand.orders[np.uint64(line)])
            if seen[order] != -move:
                make_move(routes, order, ranks[side], ranks[1 - side])


class Chain:
    """A plan under change, and the `best` plan so far. If SKUs have several bins, the chain revises
    which copy serves each line whenever it has tried `revise_after` exchanges."""

    def __init__(
        self,
        problem: Problem,
        plan: Ints,
        seed: int,
        limit: MoveLimit | None = None,
        revise_after: int = 0,
    ) -> None:
        limit = limit or MoveLimit(np.full(len(plan), NOWHERE), 0)
        self.storage, self.best = store(problem, plan, limit.home), plan.copy()
        lengths, weights = problem.lengths(plan), problem.demand.weights
        self.routes = track_routes(problem.router, *problem.stops(plan), lengths, weights)
        rng = np.array([seed], np.int64)
        lists = np.zeros((len(plan), 2), np.int64), np.zeros(len(plan), np.int64)
        demand, self._revise_after, self._unrevised = problem.demand, revise_after, 0
        self._revise: Callable[[Ints], float] | None = None
        if isinstance(problem, ScatteredProblem):
            serving = problem.serving(self.routes, plan)
            demand = demand._replace(orders=serving.orders, order_start=serving.order_start)
            self._revise = lambda now: serving.revise(problem.locations(now))
        self._state = ChainState(demand, self.routes, self.storage, rng, self.best, *lists)
        self.counters = Counters(0.0, limit.max_moves - limit.moved(plan), 0)

    def advance(self, exchanges: Exchanges, large_moves: int = 0, temperature: float = 0.0) -> None:
        """Try the `exchanges` once. Or make `large_moves`, each followed by the `exchanges` as its
        repair, and accept or undo each move with its repair at the `temperature`."""
        self.counters = _round(self._state, exchanges, large_moves, temperature, self.counters)
        self._unrevised += exchanges.moves
        if self._revise and self._unrevised >= self._revise_after:
            excess, self._unrevised = self.counters.excess - self._revise(self.storage.plan), 0
            if excess < 0:
                excess, self.best[:] = 0.0, self.storage.plan
            self.counters = self.counters._replace(excess=excess)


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
    storage, listed, skus = state.storage, state.listed, len(state.best)
    for _ in range(large_moves):
        before = _length(state.routes)
        for sku in range(skus):
            state.earlier_slot[sku] = storage.slot[sku]
        rows = list_large_move(state.demand, storage, state.rng, listed)
        counters = exchange(state, _first_listed(rows), counters)
        counters = exchange(state, exchanges, counters)
        if not accepts(_length(state.routes) - before, temperature, state.rng):
            for sku in range(skus):
                listed[sku, SKU], listed[sku, SLOT] = sku, state.earlier_slot[sku]
            counters = exchange(state, _first_listed(skus), counters)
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
