"""The problem as arrays for the aisle bound. `docs/aisles.md` has the equations.

An order visits an aisle in one of two *modes*. On a *return* it walks from the front to its deepest
stop, and the aisle pays for that depth. Every other service is a *full* visit, which can reach any
slot, and for which the order pays the least that the service can cost.

A *link* is a constraint that ties an aisle to the orders, and has a multiplier. For each mode, an
aisle has a link for each order line and then one for each order's visit. Last comes a link for each
order's *reach*: a return makes no more picks than it reaches slots. Reach matters only for the
orders whose mode pricing does not *track*, as these can count any pick as made on a return.
"""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from slaprp.kernels.vectors import Vectors, vectors
from slaprp.layout import Flags, Floats, Ints, Layout
from slaprp.routing.policy import Service
from slaprp.solvers.aisles.walks import inside_lengths, list_walks, shortest_inside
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
        fixed_visits=np.isinf(inside[:, :, Service.SKIP]),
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
