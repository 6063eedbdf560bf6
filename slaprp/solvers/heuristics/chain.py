"""The Markov chain of a local search, whose basic move exchanges the contents of two slots.

Python calls the chain's kernel in short *rounds*.
"""

from typing import NamedTuple

import numpy as np

from slaprp.core.rounding import NOISE
from slaprp.kernels import inlined, kernel, subroutine
from slaprp.kernels.random import draw
from slaprp.layout import Ints
from slaprp.routing.move_costs.moves import has_only_estimates, make_move, track_routes, try_move
from slaprp.routing.move_costs.routes import TrackedRoutes
from slaprp.routing.move_costs.serving import Serving
from slaprp.solvers.heuristics.bin_costs import BinCosts, bin_cost
from slaprp.solvers.heuristics.proposals import (
    SKU,
    SLOT,
    list_large_move,
    propose,
    slot_at_home,
    with_levels_in_mind,
)
from slaprp.solvers.heuristics.scattered import ScatteredProblem
from slaprp.solvers.heuristics.screening import acceptable_cost, lines_of_sku, screen
from slaprp.solvers.heuristics.storage import EMPTY, NOWHERE, MoveLimit, Storage, store
from slaprp.solvers.heuristics.warehouse import WarehouseProblem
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
    lines: int = 0  # the order lines that screened exchanges have tried or moved


class ChainState(NamedTuple):
    """The arrays of a `Chain`, as its kernel takes them."""

    demand: Demand
    routes: TrackedRoutes
    storage: Storage
    rng: Ints
    best: Ints  # the shortest plan so far, unless the chain is screened
    listed: Ints  # rows of a SKU and the slot that it is to take
    earlier_slot: Ints  # by SKU, for undoing a large move
    bin_costs: BinCosts
    has_levels: bool  # whether the slots of a location differ in their costs
    is_screened: bool


@subroutine(allocates=False)
def exchange(state: ChainState, exchanges: Exchanges, counters: Counters) -> Counters:
    """Try the exchanges, keep `state.best` up to date, and return the new counters."""
    demand, routes, storage, rng = state.demand, state.routes, state.storage, state.rng
    kind, first, moves, temperature, cooling, price = exchanges
    excess, spare, tried, lines = counters
    plan, occupant, is_screened = storage.plan, storage.occupant, state.is_screened
    for number in range(first, first + moves):
        if kind == AT_RANDOM:
            sku = draw(rng, len(plan))
            slot = propose(demand, routes, storage, rng, sku)
            if state.has_levels:
                slot = with_levels_in_mind(storage, rng, sku, slot)
        elif kind == IN_TURN:
            sku, slot = number // len(occupant), number % len(occupant)
        elif kind == HOMEWARD:
            sku = number % len(plan)
            slot = slot_at_home(storage, rng, sku)
        else:
            sku, slot = state.listed[number, SKU], state.listed[number, SLOT]
        other, source, target = occupant[slot], plan[sku], storage.slot_section[slot]
        leaving = _leaves(storage, sku, source, target) + _leaves(storage, other, target, source)
        temperature *= cooling
        if source == target and kind == LISTED:  # later rows may rely on this exact slot
            _swap(storage, sku, slot)
        if source == target or leaving > spare or _is_forbidden(storage, sku, slot):
            continue
        tried += 1
        rank, location = routes.ranking.rank, storage.slot_location
        skus, ranks = (sku, other), (rank[location[storage.slot[sku]]], rank[location[slot]])
        added, noise = _added_bin_costs(state.bin_costs, skus, source, target)
        moves_stops, acceptable, concerned = ranks[0] != ranks[1], 0.0, 0
        if is_screened:
            acceptable = acceptable_cost(temperature, rng)
        if is_screened and moves_stops:
            for_walking = acceptable - added - price * leaving
            is_hopeless, sampled = screen(demand, routes, rng, skus, ranks, for_walking)
            lines += sampled
            if is_hopeless:
                continue
            concerned = len(lines_of_sku(demand, sku)) + len(lines_of_sku(demand, other))
        if moves_stops:
            walking, rounding = _try(state, skus, ranks, tried)
            added, noise, lines = added + walking, noise + rounding, lines + concerned
        cost = added + price * leaving + noise
        if is_screened:
            is_made = cost < acceptable
        else:
            is_made = kind == LISTED or accepts(cost, temperature, rng)
        if not is_made:
            continue
        if moves_stops:
            _make(state, skus, ranks, tried)
            lines += concerned
        _swap(storage, sku, slot)
        excess, spare = excess + added, spare - leaving
        if excess + noise < 0 and not is_screened:
            excess = 0.0
            for n in range(len(plan)):
                state.best[n] = plan[n]
    return Counters(excess, spare, tried, lines)


@inlined
def _added_bin_costs(
    costs: BinCosts, skus: tuple[int, int], source: int, target: int
) -> tuple[float, float]:
    """What exchanging two SKUs adds to their bin costs, and a bound on its rounding error."""
    if len(costs.by_sku) == 0:
        return 0.0, 0.0
    before, after = bin_cost(costs, skus[0], source), bin_cost(costs, skus[0], target)
    if skus[1] != EMPTY:
        before += bin_cost(costs, skus[1], target)
        after += bin_cost(costs, skus[1], source)
    return after - before, NOISE * before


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
    storage.slot[sku], storage.plan[sku] = slot, storage.slot_section[slot]


@inlined
def _is_forbidden(storage: Storage, sku: int, slot: int) -> bool:
    if len(storage.slot_type) == 0:
        return False
    other, bin_type, kind = storage.occupant[slot], storage.slot_type, storage.kind
    if other != EMPTY and not storage.allowed[kind[other], bin_type[storage.slot[sku]]]:
        return True
    return not storage.allowed[kind[sku], bin_type[slot]]


@inlined
def _leaves(storage: Storage, sku: int, source: int, target: int) -> int:
    """1 if the move takes a SKU from its home, and -1 if it brings it back."""
    home = NOWHERE if sku == EMPTY else storage.home[sku]
    return int(home == source) - int(home == target)


@inlined
def _try(
    state: ChainState, skus: tuple[int, int], ranks: tuple[int, int], move: int
) -> tuple[float, float]:
    """The length that exchanging two SKUs adds, and a bound on its rounding error. An order with
    both SKUs keeps its stops, and is marked with `-move` in `seen`."""
    demand, routes, seen = state.demand, state.routes, state.storage.seen
    for line in lines_of_sku(demand, skus[1]):
        seen[np.uint64(demand.orders[np.uint64(line)])] = move
    added = touched = 0.0
    for side in range(2):
        source, target, both = ranks[side], ranks[1 - side], -move if side else move
        for line in lines_of_sku(demand, skus[side]):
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
        for line in lines_of_sku(demand, skus[side]):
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
        self._problem, self._revise_after, self._unrevised = problem, revise_after, 0
        self.storage, self.best = store(problem, plan, limit.home), plan.copy()
        self.routes, demand = _tracked_routes(problem, plan), problem.demand
        costs, has_levels, is_screened = BinCosts.none(), False, False
        if isinstance(problem, WarehouseProblem):
            costs, is_screened = problem.costs_at(plan), problem.is_screened
            has_levels = problem.has_levels
        self._serving: Serving | None = None
        if isinstance(problem, ScatteredProblem):
            self._serving = serving = problem.serving(self.routes, plan)
            demand = demand._replace(orders=serving.orders, order_start=serving.order_start)
        lists = np.zeros((len(plan), 2), np.int64), np.zeros(len(plan), np.int64)
        self._state = ChainState(
            *(demand, self.routes, self.storage, np.array([seed], np.int64), self.best, *lists),
            *(costs, has_levels, is_screened),
        )
        self.counters = Counters(0.0, limit.max_moves - limit.moved(plan), 0)

    def advance(self, exchanges: Exchanges, large_moves: int = 0, temperature: float = 0.0) -> None:
        """Try the `exchanges` once. Or make `large_moves`, each followed by the `exchanges` as its
        repair, and accept or undo each move with its repair at the `temperature`."""
        self.counters = _round(self._state, exchanges, large_moves, temperature, self.counters)
        self._unrevised += exchanges.moves
        if self._serving and self._unrevised >= self._revise_after:
            excess, self._unrevised = self.counters.excess - self._revise(self._serving), 0
            if excess < 0:
                excess, self.best[:] = 0.0, self.storage.plan
            self.counters = self.counters._replace(excess=excess)

    def _revise(self, serving: Serving) -> float:
        """Give each line the copy that makes its route shortest, and return what that saves."""
        problem, plan, costs = self._problem, self.storage.plan, self._state.bin_costs
        assert isinstance(problem, ScatteredProblem)
        saving, sections = serving.revise(problem.locations(plan)), np.append(plan, problem.fixed)
        if saving and costs.exist:
            before = costs.total(sections)
            costs.by_sku[:] = problem.shared_out(*serving.choices).by_sku
            saving += before - costs.total(sections)
        return saving


def _tracked_routes(problem: Problem, plan: Ints) -> TrackedRoutes:
    stops, start = problem.stops(plan)
    if has_only_estimates(problem.router, sizes := np.diff(start)):
        lengths = sizes * problem.round_trips.max()  # only the scale of rounding errors matters
    else:
        lengths = problem.lengths(plan)
    return track_routes(problem.router, stops, start, lengths, problem.demand.weights)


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
