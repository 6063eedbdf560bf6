"""The basic move of the heuristic: exchanging the contents of two slots."""

from typing import NamedTuple

import numpy as np

from slaprp.core.rounding import NOISE
from slaprp.kernels import inlined, subroutine
from slaprp.kernels.random import draw
from slaprp.layout import Ints
from slaprp.routing.move_costs.moves import make_move, try_move
from slaprp.routing.move_costs.routes import TrackedRoutes
from slaprp.solvers.heuristics.large_moves import SKU, SLOT
from slaprp.solvers.heuristics.proposals import propose, slot_at_home
from slaprp.solvers.heuristics.storage import EMPTY, NOWHERE, Storage
from slaprp.solvers.problem import Demand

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
    """A plan under change, with its routes."""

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
            sku = storage.movable[draw(rng, len(storage.movable))]
            slot = propose(demand, routes, storage, rng, sku)
        elif kind == IN_TURN:
            sku, slot = storage.movable[number // len(occupant)], number % len(occupant)
        elif kind == HOMEWARD:
            sku = storage.movable[number % len(storage.movable)]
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
