"""What any stock walks, measured as `plan` does, and where SKUs go that the stock lacks."""

import math
from collections.abc import Iterable
from itertools import chain
from typing import NamedTuple

from slaprp.bins import Bin, Stock
from slaprp.core.clock import Clock
from slaprp.errors import InputError, PlanError, reported_at, whole_number
from slaprp.instance import checked_orders
from slaprp.layout import AnyLayout, Floats, Location
from slaprp.planning.budget import Budget
from slaprp.planning.carts.walking import BatchedWalking
from slaprp.planning.carts.waves import read_waves
from slaprp.planning.copies import Copies, OrderPicks
from slaprp.planning.filling import with_new_skus
from slaprp.planning.warehouse import Warehouse, Zones
from slaprp.planning.work_list import addresses_of
from slaprp.routing import Router
from slaprp.routing.walks import best_walks


class Walking(NamedTuple):
    total: float
    lengths: Floats  # by order, or with a cart by wave
    tours: int
    unproved: int  # the tours that are not proved shortest


class PutAway(NamedTuple):
    placed: dict[str, Location]  # the address of each new SKU
    unplaced: list[str]  # the new SKUs for which no bin is free


def measure(
    orders: Iterable[Iterable[str]],
    layout: AnyLayout,
    assignment: Stock,
    policy: str = "optimal",
    *,
    bins: Iterable[Bin] | None = None,
    cart: float | None = None,
    sizes: Iterable[float] | None = None,
    wave: int | None = None,
    seed: int = 0,
) -> Walking:
    """The walking of orders of any length. As in today's stock, a SKU may be in a blocked bin.

    The arguments are those of `plan`, and `assignment` is like its `today`.

    Raises:
        PlanError: If an address is unknown or holds too many SKUs, or an ordered SKU has none.
    """
    listed = checked_orders(orders)
    copies = Copies(assignment, other_skus=chain.from_iterable(listed))
    warehouse = Warehouse(layout, bins, copies=copies)
    with reported_at(kind=PlanError):
        location = warehouse.location_indices(warehouse.sections(copies.stock))
    if missing := next((sku for order in listed for sku in order if sku not in location), None):
        raise PlanError(f"SKU {missing!r} has no location")
    router = Router(warehouse.layout, policy, is_quick=True)
    if cart is None:
        if sizes is not None or wave is not None:
            raise InputError("sizes and waves of orders need a cart")
        _, lengths, unproved, _ = best_walks(router, OrderPicks(listed, copies).at(location))
        return Walking(math.fsum(lengths), lengths, len(lengths), int(unproved.sum()))
    waves, _ = read_waves(listed, orders, cart, sizes, wave, copies)
    budget = Budget(Clock(math.inf), seed=whole_number("seed", seed, least=0))
    batched = BatchedWalking(waves, router, budget, waves.lines).measure(location)
    return Walking(batched.length, batched.by_wave, batched.tours, batched.unproved)


def put_away(
    orders: Iterable[Iterable[str]],
    layout: AnyLayout,
    assignment: Stock,
    *,
    bins: Iterable[Bin] | None = None,
    zones: Zones | None = None,
) -> PutAway:
    """Find bins for the ordered SKUs that `assignment` lacks. In the sequence of their first
    orders, each takes the free bin in its zones that is the quickest to pick from alone."""
    ordered = list(dict.fromkeys(chain.from_iterable(checked_orders(orders))))
    copies = Copies(assignment, other_skus=ordered)
    warehouse = Warehouse(layout, bins, zones, copies=copies)
    with reported_at(kind=PlanError):
        homes = warehouse.sections(copies.stock)
    placement = with_new_skus(warehouse, ordered, homes)
    current = copies.stock if warehouse.bins else warehouse.locations(homes)
    addresses = addresses_of(warehouse, placement, current, homes)
    new = [sku for sku in ordered if sku not in homes]
    placed = {sku: addresses[sku] for sku in new if sku in addresses}
    return PutAway(placed, [sku for sku in new if sku not in placed])
