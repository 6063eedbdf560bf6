"""Moves of many SKUs at once, each written as a list of exchanges to be made in turn.

Single exchanges seldom take an order to another aisle, because on the way it would walk both.
"""

from slaprp.kernels import inlined, subroutine
from slaprp.kernels.random import draw
from slaprp.layout import Ints
from slaprp.solvers.heuristics.storage import EMPTY, Storage
from slaprp.solvers.problem import Demand

SKU, SLOT = range(2)  # the columns of a list, which has a row for each SKU at most
ORDER, GROUP, AISLES, STRETCHES = range(4)  # the kinds of move, which are drawn evenly
MAX_FOLLOWED = 12  # SKUs whose orders are followed for a group; more would take the whole aisle
ANY_SLOT_ODDS = 4  # one target in this many is any slot; the others are occupied slots


@subroutine(allocates=False)
def list_large_move(demand: Demand, storage: Storage, rng: Ints, listed: Ints) -> int:
    """Write a random large move into `listed`, and return its number of rows."""
    kind, target = draw(rng, STRETCHES + 1), storage.slot[_any_sku(storage, rng)]
    if draw(rng, ANY_SLOT_ODDS) == 0:
        target = draw(rng, len(storage.occupant))
    if kind >= AISLES:
        return _exchange_stretches(storage, rng, listed, target, kind == AISLES)
    listed[0, SKU] = _any_sku(storage, rng)
    count = _list_order(demand, storage, rng, listed) if kind == ORDER else 0
    count = count or _list_group(demand, storage, rng, listed)
    # The listed SKUs go side by side into the target's aisle.
    begin, end = _aisle_slots(storage, target)
    count = min(count, end - begin)
    for row in range(count):
        listed[row, SLOT] = min(target, end - count) + row
    return count


@inlined
def _any_sku(storage: Storage, rng: Ints) -> int:
    return storage.movable[draw(rng, len(storage.movable))]


@inlined
def _aisle_slots(storage: Storage, slot: int) -> tuple[int, int]:
    """The first slot of a slot's aisle, and the one after its last."""
    first = storage.slot_location[slot] // storage.aisle_length * storage.aisle_length
    return storage.slot_start[first], storage.slot_start[first + storage.aisle_length]


@inlined
def _list_order(demand: Demand, storage: Storage, rng: Ints, listed: Ints) -> int:
    """List the SKUs of a random order. Returns their number."""
    order, count = draw(rng, len(demand.weights)), 0
    for sku in demand.skus[demand.sku_start[order] : demand.sku_start[order + 1]]:
        if storage.slot[sku] != EMPTY:
            listed[count, SKU], count = sku, count + 1
    return count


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
    one, one_end = _aisle_slots(storage, storage.slot[_any_sku(storage, rng)])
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
