"""The problem as arrays for the aisle bound. `docs/aisles.md` has the equations.

A *walk* gives each aisle a service, and skips the aisles without a stop. A route's length is that
of its cheapest walk, plus what the walk's services cover inside the aisles to reach the stops.

An order visits an aisle in one of two *modes*. On a *return* it walks from the front to its deepest
stop, and the aisle pays for that depth. Every other service is a *full* visit, which can reach any
slot, and for which the order pays the least that the service can cost. From the back or from both
ends, that depends on the number of picks: those that do not fit in one bay cost extra.

A *link* is a constraint that ties an aisle to the orders, and has a multiplier. For each mode, an
aisle has a link for each order line and then one for each order's visit. Last comes a link for each
order's *reach*: a return makes no more picks than it reaches slots. Reach matters only for the
orders whose mode pricing does not *track*, as these can count any pick as made on a return.
"""

from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from slaprp.kernels.vectors import Vectors, vectors
from slaprp.layout import Flags, Floats, Ints, Layout
from slaprp.routing.data import RoutingData, moves_at
from slaprp.routing.lengths.services import service_lengths
from slaprp.routing.policy import NO_WORSE, Service
from slaprp.routing.router import Router
from slaprp.solvers.problem import Problem

RETURN, FULL = 0, 1
# Kernels are compiled for these numbers of lanes: of a row alone, and in a table of exact pricing.
WIDTHS, TABLE_WIDTHS = (16, 32, 64, 128), (12, 16, 24, 32, 48, 64, 128)
TABLE_BYTES = 1 << 30  # of all threads' tables; a table doubles with each order


class Model(NamedTuple):
    line_sku: Ints  # by order line: its SKU
    line_order: Ints  # by order line: its order
    first_line: Ints  # by order: where its lines start
    lines_by_sku: Ints  # all order lines, sorted by SKU
    first_of_sku: Ints  # by SKU: where its lines start in `lines_by_sku`
    orders_of: Ints  # by SKU: its orders, as a bit set
    modes: int  # 1 if the policy only returns, and otherwise 2
    links: int  # the number of links of one aisle in one mode
    tracked: int  # the orders whose mode pricing knows, as a bit set
    screened: int  # the tracked orders whose tables share one bound; see `screening`
    depth_costs: Vectors  # by aisle, mode and order: lane k is the cost of going to free slot k
    reaches: Vectors  # by aisle and order: lane k is the most picks of a return to free slot k
    slot_costs: Floats  # by order: the least that a further slot adds to a return
    max_depth_cost: float  # of a return to the last bay, for the order with the highest weight
    tolerance: float  # a smaller gain may be a rounding error
    services: Ints  # by walk and aisle
    walk_costs: Floats  # by order and walk; infinite if it misses a fixed stop
    fixed_visits: Flags  # by order and aisle: whether the order has a fixed stop there
    back_pick_costs: Floats  # by order and aisle: what each pick pays on a visit from the back
    bay_picks: int  # the most picks that an order can make in one bay


def as_bits(orders: Iterable[int]) -> int:
    return sum(1 << order for order in orders)


def layout_of(problem: Problem) -> Layout:
    return problem.layout.require_aisles("aisles")


def free_slots(problem: Problem) -> list[Ints]:
    """For each aisle, the bay of each free slot from the front."""
    room = problem.room.reshape(layout_of(problem).aisles, -1)
    return [np.repeat(np.arange(len(counts)), counts) for counts in room]


def aisle_capacity(problem: Problem) -> int:
    """How many free SKUs one aisle can hold."""
    return min(max(map(len, free_slots(problem))), len(problem.skus))


def lanes_for(slots: int) -> int:
    return next(lanes for lanes in TABLE_WIDTHS if lanes > slots)


def fixed_bays(problem: Problem, order: int, aisle: int) -> list[int]:
    bays = layout_of(problem).bays
    return [stop % bays for stop in problem.orders[order].fixed_stops if stop // bays == aisle]


def build_model(problem: Problem) -> Model:
    layout, demand, orders = layout_of(problem), problem.demand, len(problem.orders)
    services, lengths = list_walks(layout, problem.policy)
    modes, inside = 1 + int((services > Service.FRONT).any()), _paid_by_order(problem)
    in_aisles = inside[:, np.arange(layout.aisles), services].sum(axis=2)
    depth_costs, reaches = _depth_costs_and_reaches(problem, modes)
    max_depth_cost = float(2 * layout.depths[-1] * demand.weights.max())
    fixed_visits = np.isinf(inside[:, :, Service.SKIP])
    bay_picks = min(int(problem.room.max()), problem.max_picks)
    back_pick_costs = _back_pick_costs(problem, bay_picks)[:, None] * ~fixed_visits
    return Model(
        line_sku=demand.skus,
        line_order=np.repeat(np.arange(orders, dtype=np.int64), np.diff(demand.sku_start)),
        first_line=demand.sku_start,
        lines_by_sku=np.argsort(demand.skus, kind="stable").astype(np.int64),
        first_of_sku=demand.order_start,
        orders_of=np.array([as_bits(orders) for orders in problem.orders_of], np.int64),
        modes=modes,
        links=len(demand.skus) + orders,
        tracked=(1 << orders) - 1,
        screened=0,
        depth_costs=depth_costs,
        reaches=reaches,
        slot_costs=2 * layout.bay_pitch / problem.room.max() * demand.weights,
        max_depth_cost=max_depth_cost,
        tolerance=1e-4 * max_depth_cost,
        services=services,
        walk_costs=np.ascontiguousarray(demand.weights[:, None] * (lengths + in_aisles)),
        fixed_visits=fixed_visits,
        back_pick_costs=back_pick_costs,
        bay_picks=bay_picks,
    )


def _paid_by_order(problem: Problem) -> Floats:
    """By order, aisle and service: the part of the walk inside that the order pays itself."""
    routing, aisles = problem.router.data, layout_of(problem).aisles
    unfixed = shortest_inside(routing)
    unfixed[[Service.SKIP, Service.FRONT]] = 0
    inside = np.tile(unfixed, (len(problem.orders), aisles, 1))
    for order, aisle in np.ndindex(inside.shape[:2]):
        if fixed := fixed_bays(problem, order, aisle):
            inside[order, aisle] = inside_lengths(routing, fixed)
    return inside


def _back_pick_costs(problem: Problem, bay_picks: int) -> Floats:
    """By order: what each pick costs on a visit from the back, once one bay is used up.

    A further bay is the next one in the aisle, or the first one at the other end. The shorter of
    these two walks is divided among a bay's picks. An order that fits in one bay pays nothing.
    """
    other_end = shortest_inside(problem.router.data)[Service.GAP]
    further_bay, demand = min(2 * layout_of(problem).bay_pitch, other_end), problem.demand
    return further_bay / bay_picks * demand.weights * (np.diff(demand.sku_start) > bay_picks)


def _depth_costs_and_reaches(problem: Problem, modes: int) -> tuple[Vectors, Vectors]:
    layout, orders = layout_of(problem), len(problem.orders)
    width = next(w for w in WIDTHS if w > aisle_capacity(problem) and w >= problem.max_picks)
    depth_costs = vectors(layout.aisles * modes * orders, width)
    reaches = vectors(layout.aisles * orders, width)
    costs = depth_costs["lanes"].reshape(layout.aisles, modes, orders, width)
    for aisle, slots in enumerate(free_slots(problem)):
        stored = slots[: len(problem.skus)]
        costs[aisle, :, :, len(stored) + 1 :] = np.inf
        for number, order in enumerate(problem.orders if len(slots) else []):
            fixed = max(fixed_bays(problem, number, aisle), default=-1)
            # An order that enters has a stop: a fixed one, or at least the first free slot.
            bays = np.maximum(np.append(slots[0] if fixed < 0 else fixed, stored), fixed)
            beyond_fixed = layout.depths[bays] - (0 if fixed < 0 else layout.depths[fixed])
            costs[aisle, RETURN, number, : len(bays)] = 2 * order.weight * beyond_fixed
            reach = np.minimum(np.searchsorted(slots, bays, side="right"), len(order.skus))
            reaches["lanes"][aisle * orders + number, : len(bays)] = reach
    return depth_costs, reaches


class Walks(NamedTuple):
    services: Ints  # by walk and aisle
    lengths: Floats  # by walk: its length outside the aisles that have a stop


def inside_lengths(routing: RoutingData, bays: list[int]) -> Floats:
    """What each service walks inside an aisle with stops at these bays."""
    lengths, stops = np.empty(len(Service)), np.array(sorted(bays), np.int64)
    service_lengths(routing, stops, 0, lengths)
    return lengths


def shortest_inside(routing: RoutingData) -> Floats:
    """The least that each service walks inside an aisle with a stop."""
    last_bay = len(routing.depths) - 1
    return np.minimum(inside_lengths(routing, [0]), inside_lengths(routing, [last_bay]))


@lru_cache(maxsize=8)
def list_walks(layout: Layout, policy: str) -> Walks:
    """All undominated walks. A walk is dominated if one through the same aisles is never longer."""
    routing, walks = Router(layout, policy).data, []
    for subset in range(1, 1 << layout.aisles):
        visited = [aisle for aisle in range(layout.aisles) if subset >> aisle & 1]
        walks.append(_undominated(routing, _walks_through(layout, routing, visited)))
    return Walks(*map(np.concatenate, zip(*walks, strict=True)))


def _walks_through(layout: Layout, routing: RoutingData, visited: list[int]) -> Walks:
    """The walks with stops in the `visited` aisles, from the moves of the policy's automaton."""
    services = np.full((1, layout.aisles), Service.SKIP, np.int64)
    to_state = np.full((1, len(routing.final)), np.inf)
    to_state[0, 0] = routing.depot_walk
    aisles, empty = sorted({*visited, routing.depot_aisle}), inside_lengths(routing, [])
    for previous, aisle in zip([aisles[0], *aisles], aisles, strict=False):
        after = np.full((len(Service), *to_state.shape), np.inf)
        for move in moves_at(routing, aisle):
            source, service, target = routing.moves[move, :3]
            length = to_state[:, source] + (aisle - previous) * routing.cross_walk[move]
            if aisle not in visited:
                service, length = Service.SKIP, length + empty[service]
            elif service == Service.SKIP:
                continue
            after[service, :, target] = np.minimum(after[service, :, target], length)
        chosen, walk = np.nonzero(np.isfinite(after).any(axis=2))
        services, to_state = services[walk], after[chosen, walk]
        services[:, aisle] = chosen
    lengths = to_state[:, routing.final].min(axis=1)
    return Walks(services[np.isfinite(lengths)], lengths[np.isfinite(lengths)])


def _undominated(routing: RoutingData, walks: Walks) -> Walks:
    if len(walks.lengths) == 1:
        return walks
    shortest = shortest_inside(routing)
    longest = inside_lengths(routing, list(range(len(routing.depths))))
    shortest[Service.SKIP] = longest[Service.SKIP] = 0
    # By how much the row's service can be longer than the column's, for the same stops.
    excess = longest[:, None] - shortest
    np.fill_diagonal(excess, 0)
    for service, others in NO_WORSE.items():
        excess[others, service] = np.minimum(excess[others, service], 0)
    services, lengths = walks
    remaining, kept = np.argsort(lengths + longest[services].sum(axis=1), kind="stable"), []
    while len(remaining):
        kept.append(walk := remaining[0])
        worst = lengths[walk] + excess[services[walk], services[remaining]].sum(axis=1)
        remaining = remaining[worst > lengths[remaining]]
    return Walks(services[kept], lengths[kept])
