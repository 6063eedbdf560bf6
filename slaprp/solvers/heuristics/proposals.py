"""The random moves that a local search tries: a slot for one SKU, or a *large move* of many."""

from slaprp.kernels import inlined, subroutine
from slaprp.kernels.random import draw
from slaprp.layout import Ints
from slaprp.routing.move_costs.routes import TrackedRoutes
from slaprp.solvers.heuristics.storage import EMPTY, NOWHERE, Storage
from slaprp.solvers.problem import Demand

# A number drawn below `KINDS` picks the first kind whose threshold exceeds it: the SKU's home, any
# slot, its aisle, a near aisle, the aisle of a stop of one of its orders, or next to such a stop.
# Far proposals regroup a plan, and near ones are accepted more often.
HOME, ANYWHERE, ALONG, ACROSS, SAME_AISLE, KINDS = 1, 2, 6, 10, 12, 16
OTHER_LEVEL, SAME_LEVEL = 2, 9  # likewise, for `with_levels_in_mind`

SKU, SLOT = range(2)  # the columns of a large move's list, which has a row for each SKU at most
ORDER, GROUP, AISLES, STRETCHES = range(4)  # the kinds of large move, which are drawn evenly
MAX_FOLLOWED = 12  # SKUs whose orders are followed for a group; more would take the whole aisle
ANY_SLOT_ODDS = 4  # one target in this many is any slot; the others are occupied slots


@inlined
def propose(demand: Demand, routes: TrackedRoutes, storage: Storage, rng: Ints, sku: int) -> int:
    """A random slot for `sku`. In a large warehouse almost every slot is a bad one, so most
    proposals stay close to where the SKU is, or to a stop of one of its orders."""
    length, location = storage.aisle_length, storage.slot_location[storage.slot[sku]]
    aisles, kind = (len(storage.slot_start) - 1) // length, draw(rng, KINDS)
    aisle, bay = location // length, location % length
    first, orders = demand.order_start[sku], demand.order_start[sku + 1] - demand.order_start[sku]
    if kind < HOME and storage.home[sku] != NOWHERE:
        return slot_at_home(storage, rng, sku)
    if kind < ANYWHERE or not orders:
        return draw(rng, len(storage.occupant))
    if kind < ALONG:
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
def with_levels_in_mind(storage: Storage, rng: Ints, sku: int, slot: int) -> int:
    """A proposed slot, or instead a slot at the SKU's own location, or the slot of the proposed
    location that lies like the SKU's own. A move that changes both level and location mostly costs
    too much in one of them."""
    kind, own = draw(rng, KINDS), storage.slot[sku]
    here, there = storage.slot_location[own], storage.slot_location[slot]
    if kind < OTHER_LEVEL:
        begin = storage.slot_start[here]
        return begin + draw(rng, storage.slot_start[here + 1] - begin)
    alike = storage.slot_start[there] + own - storage.slot_start[here]
    return alike if kind < SAME_LEVEL and alike < storage.slot_start[there + 1] else slot


@inlined
def slot_at_home(storage: Storage, rng: Ints, sku: int) -> int:
    """A random slot at the SKU's home, or its present slot if there is none."""
    home = storage.home[sku]
    count = 0 if home == NOWHERE else storage.section_start[home + 1] - storage.section_start[home]
    return storage.section_start[home] + draw(rng, count) if count else storage.slot[sku]


@inlined
def _nearby(rng: Ints, count: int) -> int:
    """A random offset of up to about `count`, in either direction. Short ones are more likely."""
    return (1 + draw(rng, 1 + draw(rng, 1 + draw(rng, count)))) * (2 * draw(rng, 2) - 1)


@subroutine(allocates=False)
def list_large_move(demand: Demand, storage: Storage, rng: Ints, listed: Ints) -> int:
    """Write a random large move into `listed`, and return its number of rows. Each row is an
    exchange. Single exchanges seldom take an order to another aisle, because on the way the order
    would walk both aisles."""
    kind, target = draw(rng, STRETCHES + 1), storage.slot[draw(rng, len(storage.plan))]
    if draw(rng, ANY_SLOT_ODDS) == 0:
        target = draw(rng, len(storage.occupant))
    if kind >= AISLES:
        return _exchange_stretches(storage, rng, listed, target, kind == AISLES)
    listed[0, SKU] = draw(rng, len(storage.plan))
    if kind == ORDER:
        order, count = draw(rng, len(demand.weights)), 0
        for sku in demand.skus[demand.sku_start[order] : demand.sku_start[order + 1]]:
            listed[count, SKU], count = sku, count + 1
    else:
        count = _list_group(demand, storage, rng, listed)
    # The listed SKUs go side by side into the target's aisle.
    begin, end = _aisle_slots(storage, target)
    count = min(count, end - begin)
    for row in range(count):
        listed[row, SLOT] = min(target, end - count) + row
    return count


@inlined
def _aisle_slots(storage: Storage, slot: int) -> tuple[int, int]:
    """The first slot of a slot's aisle, and the one after its last."""
    first = storage.slot_location[slot] // storage.aisle_length * storage.aisle_length
    return storage.slot_start[first], storage.slot_start[first + storage.aisle_length]


@inlined
def _list_group(demand: Demand, storage: Storage, rng: Ints, listed: Ints) -> int:
    """Add to the list's first SKU those in its aisle that orders link to it. Returns the count."""
    begin, end = _aisle_slots(storage, storage.slot[listed[0, SKU]])
    count = 1
    for row in range(1 + draw(rng, MAX_FOLLOWED)):
        if row == count:
            break
        sku = listed[row, SKU]
        for order in demand.orders[demand.order_start[sku] : demand.order_start[sku + 1]]:
            for other in demand.skus[demand.sku_start[order] : demand.sku_start[order + 1]]:
                is_new = begin <= storage.slot[other] < end
                for earlier in range(count):
                    is_new &= listed[earlier, SKU] != other
                if is_new:
                    listed[count, SKU], count = other, count + 1
    return count


@inlined
def _exchange_stretches(storage: Storage, rng: Ints, listed: Ints, target: int, whole: bool) -> int:
    """Two aisles exchange their `whole` contents, or a stretch of slots, often from the front."""
    one, one_end = _aisle_slots(storage, storage.slot[draw(rng, len(storage.plan))])
    other, other_end = _aisle_slots(storage, target)
    length, count = min(one_end - one, other_end - other), 0
    if not whole:
        length = 1 + draw(rng, length)
        one += draw(rng, 2) * draw(rng, one_end - one - length + 1)
        other += draw(rng, 2) * draw(rng, other_end - other - length + 1)
    for n in range(length):
        sku, slot = storage.occupant[one + n], other + n
        if sku == EMPTY:
            sku, slot = storage.occupant[other + n], one + n
        if sku != EMPTY and count < len(listed):
            listed[count, SKU], listed[count, SLOT], count = sku, slot, count + 1
    return count
