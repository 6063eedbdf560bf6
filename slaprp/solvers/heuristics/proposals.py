"""Where annealing tries to put a SKU. In a large warehouse almost every slot is a bad one, so most
proposals stay close to where the SKU is, or to a stop of one of its orders."""

from slaprp.kernels import inlined
from slaprp.kernels.random import draw
from slaprp.layout import Ints
from slaprp.routing.move_costs.routes import TrackedRoutes
from slaprp.solvers.heuristics.storage import NOWHERE, Storage
from slaprp.solvers.problem import Demand

# A number drawn below `KINDS` picks the first kind whose threshold exceeds it: the SKU's home, any
# slot, its aisle, a near aisle, the aisle of a stop of one of its orders, or next to such a stop.
# Far proposals regroup a plan, and near ones are accepted more often.
HOME, ANYWHERE, ALONG, ACROSS, SAME_AISLE, KINDS = 1, 2, 6, 10, 12, 16


@inlined
def propose(demand: Demand, routes: TrackedRoutes, storage: Storage, rng: Ints, sku: int) -> int:
    """A slot for `sku`."""
    length, location = storage.aisle_length, storage.plan[sku]
    aisles, kind = (len(storage.slot_start) - 1) // length, draw(rng, KINDS)
    aisle, bay = location // length, location % length
    first, orders = demand.order_start[sku], demand.order_start[sku + 1] - demand.order_start[sku]
    if kind < HOME and storage.home[sku] != NOWHERE:
        aisle, bay = storage.home[sku] // length, storage.home[sku] % length
    elif kind < ANYWHERE or not orders:
        return draw(rng, len(storage.occupant))
    elif kind < ALONG:
        bay += _nearby(rng, length)
    elif kind < ACROSS:
        aisle, bay = aisle + _nearby(rng, aisles), bay + draw(rng, 3) - 1
    else:
        order = demand.orders[first + draw(rng, orders)]
        begin, end = routes.start[order] + 1, routes.start[order + 1] - 1
        neighbour = routes.ranking.location[routes.stops[begin + draw(rng, end - begin)]]
        aisle = neighbour // length
        bay = (bay if kind < SAME_AISLE else neighbour % length) + _nearby(rng, length) * (kind & 1)
    location = aisle * length + bay
    if 0 <= aisle < aisles and 0 <= bay < length:
        begin, end = storage.slot_start[location], storage.slot_start[location + 1]
        if begin < end:
            return begin + draw(rng, end - begin)
    return draw(rng, len(storage.occupant)) if kind & 3 == 0 else storage.slot[sku]


@inlined
def slot_at_home(storage: Storage, rng: Ints, sku: int) -> int:
    """A random slot at the SKU's home, or its present slot if there is none."""
    home = storage.home[sku]
    count = 0 if home == NOWHERE else storage.slot_start[home + 1] - storage.slot_start[home]
    return storage.slot_start[home] + draw(rng, count) if count else storage.slot[sku]


@inlined
def _nearby(rng: Ints, count: int) -> int:
    """A random offset of up to about `count`, in either direction. Short ones are more likely."""
    return (1 + draw(rng, 1 + draw(rng, 1 + draw(rng, count)))) * (2 * draw(rng, 2) - 1)
