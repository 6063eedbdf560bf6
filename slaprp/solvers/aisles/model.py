"""The problem as the bound sees it.

An order visits an aisle in one of two *modes*. It *returns*, from the front to its deepest stop,
and the aisle pays for that depth. Or it *ranges* over the whole aisle by any other service, and
pays the least that this can cost itself. The *links* between an aisle and the orders each have a
multiplier. They are, mode by mode, one for each order line and one for each order's visit; then one
for each order's *reach*.

Pricing *tracks* the modes of only some orders if there are many. Each of the others may pass a pick
off as made on a return. Its reach limits that: a return makes no more picks than it reaches slots.
"""

from typing import NamedTuple

import numpy as np

from slaprp.kernels.vectors import Vectors, vectors
from slaprp.layout import Flags, Floats, Ints, Layout
from slaprp.routing.policy import Service
from slaprp.solvers.aisles.walks import inside_lengths, least_inside, list_walks
from slaprp.solvers.problem import Problem

RETURNS, RANGES = 0, 1
WIDTHS = (16, 32, 64, 128)  # of rows; each is compiled apart


class Model(NamedTuple):
    skus: Ints  # by order line
    owners: Ints  # by line: its order
    first_line: Ints  # by order
    lines_by_sku: Ints
    first_of_sku: Ints  # where each SKU's lines start there
    orders_of: Ints  # by SKU, as bits
    modes: int  # how many the policy uses
    links: int  # of one aisle in one mode
    tracked: int  # orders, as bits
    screened: int  # those of them whose modes share a table
    depth_costs: Vectors  # by aisle, mode and order: of going to the k-th free slot, if any
    reaches: Vectors  # by aisle and order: how many picks a return to that slot can make
    slot_costs: Floats  # by order: the least that a further slot adds to a return
    dearest_depth: float
    noise: float  # a smaller gain may be a rounding error
    services: Ints  # by walk and aisle
    walk_costs: Floats  # by order and walk; infinite if it misses a fixed stop
    fixed_visits: Flags  # by order and aisle


def layout_of(problem: Problem) -> Layout:
    return problem.layout.require_aisles("aisles")


def free_slots(problem: Problem) -> list[Ints]:
    """For each aisle, the bay of each free slot from the front."""
    room = problem.room.reshape(layout_of(problem).aisles, -1)
    return [np.repeat(np.arange(len(own)), own) for own in room]


def most_stored(problem: Problem) -> int:
    """How many free SKUs one aisle can hold."""
    room = problem.room.reshape(layout_of(problem).aisles, -1)
    return min(int(room.sum(axis=1).max()), len(problem.skus))


def fixed_bays(problem: Problem, order: int, aisle: int) -> list[int]:
    bays = layout_of(problem).bays
    return [stop % bays for stop in problem.orders[order].fixed_stops if stop // bays == aisle]


def build_model(problem: Problem) -> Model:
    layout, demand, orders = layout_of(problem), problem.demand, len(problem.orders)
    services, lengths = list_walks(layout, problem.policy)
    modes, inside = 1 + int((services > Service.FRONT).any()), _own_lengths(problem)
    in_aisles = inside[:, np.arange(layout.aisles), services].sum(axis=2)
    depth_costs, reaches = _rows(problem, modes)
    dearest_depth = float(2 * layout.depths[-1] * demand.weights.max())
    return Model(
        skus=demand.skus,
        owners=np.repeat(np.arange(orders, dtype=np.int64), np.diff(demand.sku_start)),
        first_line=demand.sku_start,
        lines_by_sku=np.argsort(demand.skus, kind="stable").astype(np.int64),
        first_of_sku=demand.order_start,
        orders_of=np.array([sum(1 << o for o in own) for own in problem.orders_of], np.int64),
        modes=modes,
        links=len(demand.skus) + orders,
        tracked=(1 << orders) - 1,
        screened=0,
        depth_costs=depth_costs,
        reaches=reaches,
        slot_costs=2 * layout.bay_pitch / problem.room.max() * demand.weights,
        dearest_depth=dearest_depth,
        noise=1e-4 * dearest_depth,
        services=services,
        walk_costs=np.ascontiguousarray(demand.weights[:, None] * (lengths + in_aisles)),
        fixed_visits=np.isinf(inside[:, :, Service.SKIP]),
    )


def _own_lengths(problem: Problem) -> Floats:
    """By order, aisle and service: the part of the walk inside that the order pays itself."""
    routing, aisles = problem.router.data, layout_of(problem).aisles
    unfixed = least_inside(routing)
    unfixed[[Service.SKIP, Service.FRONT]] = 0
    inside = np.tile(unfixed, (len(problem.orders), aisles, 1))
    for order, aisle in np.ndindex(inside.shape[:2]):
        if fixed := fixed_bays(problem, order, aisle):
            inside[order, aisle] = inside_lengths(routing, fixed)
    return inside


def _rows(problem: Problem, modes: int) -> tuple[Vectors, Vectors]:
    """The model's `depth_costs` and `reaches`."""
    layout, orders = layout_of(problem), len(problem.orders)
    width = next(w for w in WIDTHS if w > most_stored(problem) and w >= problem.most_picks)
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
            costs[aisle, RETURNS, number, : len(bays)] = 2 * order.weight * beyond_fixed
            reach = np.minimum(np.searchsorted(slots, bays, side="right"), len(order.skus))
            reaches["lanes"][aisle * orders + number, : len(bays)] = reach
    return depth_costs, reaches
