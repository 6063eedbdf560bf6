"""Moves of many SKUs at once, each written as a list of exchanges to be made in turn.

Single exchanges seldom take an order to another aisle, because on the way it would walk both.
"""

from slaprp.kernels import inlined, subroutine
from slaprp.kernels.random import draw
from slaprp.layout import Ints
from slaprp.solvers.heuristics.storage import EMPTY, Storage
from slaprp.solvers.problem import Demand

SKU, SLOT = range(2)  # the columns of a list, which has a row for each SKU at most
ORDER, GROUP, AISLES, RUNS = range(4)  # the kinds of move, which are drawn evenly
MOST_LINKS = 12  # SKUs whose orders are followed for a group; more reach for the whole aisle
IN_USE = 4  # of so many targets, one is any slot and the others are slots in use


@subroutine(allocates=False)
def list_large_move(demand: Demand, storage: Storage, rng: Ints, listed: Ints) -> int:
    """Write a random one into `listed`, and return its number of rows."""
    kind, target = draw(rng, RUNS + 1), storage.slot[_any_sku(storage, rng)]
    if draw(rng, IN_USE) == 0:
        target = draw(rng, len(storage.occupant))
    if kind >= AISLES:
        return _exchange_runs(storage, rng, listed, target, kind == AISLES)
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
    """The SKUs of one order, wherever they are."""
    order, count = draw(rng, len(demand.weights)), 0
    for sku in demand.skus[demand.sku_start[order] : demand.sku_start[order + 1]]:
        if storage.slot[sku] != EMPTY:
            listed[count, SKU], count = sku, count + 1
    return count


@inlined
def _list_group(demand: Demand, storage: Storage, rng: Ints, listed: Ints) -> int:
    """The first SKU of the list, and those in its aisle that orders link to it."""
    begin, end = _aisle_slots(storage, storage.slot[listed[0, SKU]])
    count = 1
    for row in range(1 + draw(rng, MOST_LINKS)):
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
def _exchange_runs(storage: Storage, rng: Ints, listed: Ints, target: int, whole: bool) -> int:
    """Two aisles exchange all that they hold, or a run of slots each, often the first."""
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
