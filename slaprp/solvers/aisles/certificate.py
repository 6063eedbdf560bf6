"""The bound itself: the value of given multipliers under exact pricing, less rounding errors."""

from typing import NamedTuple

import numpy as np

from slaprp.kernels import inlined, kernel, out_of_time
from slaprp.kernels.vectors import (
    Singles,
    Vector,
    Vectors,
    add,
    count_bits,
    filled,
    first_bit,
    least,
    load,
    save,
)
from slaprp.layout import Floats
from slaprp.solvers.aisles.aisle import (
    Aisle,
    live_orders,
    prepare,
    set_duals,
    start_cost,
    store_after,
)
from slaprp.solvers.aisles.ascent import Work
from slaprp.solvers.aisles.exact import Table, copy_row, fill_table, read_sequence
from slaprp.solvers.aisles.model import RANGES, Model
from slaprp.solvers.aisles.node import Domain
from slaprp.solvers.aisles.orders import cheapest_walk
from slaprp.solvers.aisles.patterns import Visits, cheapest, lowest_lane, remember
from slaprp.solvers.aisles.screening import Screen, bound_cost_to_come, may_beat

POLL_EVERY = 1 << 18  # sets of orders between two looks at the clock
SETUP_SETS = 30  # as many sets take as long as setting up a table
ROUNDING = 2.0**-24  # the relative error of one operation in single precision


class Orders(NamedTuple):
    """Those of one table, as bits."""

    live: int  # that may still start
    ranging: int  # that have started
    may_range: int  # as they are not tracked


@kernel
def walk_costs(model: Model, domain: Domain, picks: Vectors, multipliers: Singles) -> Floats:
    """What each open walk costs its order."""
    costs = np.empty(len(domain.walks))
    for order in range(len(model.walk_costs)):
        cheapest_walk(model, domain, multipliers, order, picks, costs, np.inf)
    return costs


@kernel
def price_exactly(
    model: Model, work: Work, table: Table, screen: Screen, number: int, prices: Singles
) -> float:
    """The least reduced cost of an aisle's patterns, less at most `model.noise`, or minus infinity
    if the clock runs out. The best pattern joins the pool.

    Each set of tracked orders that range has a table of its own. Those that differ only in screened
    orders share a bound, which shows for most of them that they hold nothing better.
    """
    aisle, live = work.aisle, prepare(model, work.aisle, number, prices)
    known, rangers = cheapest(work.pool, number, prices)[1], _able_to_range(model, aisle)
    # Many patterns tie with the known one, and none of them needs to be found.
    lowest = known - model.noise if model.screened else 0.0
    unscreened, sets = model.tracked ^ model.screened, 0
    choices = before = live & rangers & unscreened
    while True:
        so_far = _start_ranging(model, aisle, unscreened, work.visits, before)
        others, gain = live_orders(aisle, live ^ before, before, rangers & ~unscreened)
        screened = added = others & rangers & model.screened
        is_open = least(so_far) - gain < lowest
        if is_open and screened and not bound_cost_to_come(aisle, table, screen, others, before):
            return -np.inf
        while is_open:
            orders = Orders(others ^ added, before | added, rangers & ~model.tracked)
            so_far = _start_ranging(model, aisle, model.tracked, work.visits, orders.ranging)
            save(aisle.rows, 0, so_far)
            if not screened or may_beat(
                aisle, screen, orders.live, orders.ranging, orders.may_range, lowest
            ):
                save(aisle.rows, 0, so_far)
                lowest = min(lowest, _price_table(model, work, table, number, orders, known))
            sets += (1 << count_bits(orders.live)) + SETUP_SETS
            if lowest == -np.inf or (sets > POLL_EVERY and out_of_time()):
                return -np.inf
            sets *= sets <= POLL_EVERY
            is_open, added = added != 0, added - 1 & screened
        if not before:
            return lowest
        before = before - 1 & choices


@inlined
def _price_table(
    model: Model, work: Work, table: Table, number: int, orders: Orders, known: float
) -> float:
    """The best pattern, given the cost so far in `work.aisle.rows[0]`. It joins the pool if it
    beats the `known` one."""
    aisle, so_far = work.aisle, load(work.aisle.rows, 0)
    if not fill_table(aisle, table, orders.live, orders.ranging, orders.may_range):
        return -np.inf
    copy_row(aisle, table, 0)
    save(aisle.rows, 0, add(so_far, load(aisle.rows, 0)))
    left = lowest_lane(aisle.rows[0]["lanes"])
    cost = aisle.rows[0]["lanes"][left]
    if cost < known - model.noise:
        read_sequence(
            aisle, table, orders.live, orders.ranging, orders.may_range, left, work.visits
        )
        remember(model, aisle, work.pool, number, work.visits, orders.live | orders.ranging)
    return cost


@inlined
def _able_to_range(model: Model, aisle: Aisle) -> int:
    orders = 0
    for order in range(len(aisle.needs) if model.modes > 1 else 0):
        orders |= int(aisle.prices[model.links + len(model.skus) + order] > -np.inf) << order
    return orders


@inlined
def _start_ranging(
    model: Model, aisle: Aisle, tracked: int, visits: Visits, ranging: int
) -> Vector:
    """Set the duals for the case that just these of the tracked orders range. Returns the cost so
    far once they have started."""
    for order in range(len(visits.modes)):
        visits.modes[order] = ranging >> order & 1
    set_duals(model, aisle, tracked, visits.modes, aisle.every_sku)
    row, started = filled(aisle.rows, 0.0), 0
    while started != ranging:
        order = first_bit(ranging ^ started)
        started |= 1 << order
        row = add(row, start_cost(aisle, order, RANGES))
        row = store_after(aisle, row, order, RANGES, started)
    return row


def rounding_error(model: Model, domain: Domain, multipliers: Singles) -> float:
    """The most by which single precision can have raised the bound.

    Rounding is monotone, so a computed minimum is at most the computed cost of the truly best
    choice. That is a sum, in which each reward and depth occurs at most once, after at most `steps`
    roundings. So does each multiplier, on each side, or once for each line if it prices a reach.
    """
    orders, width = len(model.walk_costs), model.depth_costs["lanes"].shape[1]
    steps, magnitudes = 2 * orders + width + 8, np.abs(multipliers).astype(np.float64)
    magnitudes[:, model.modes * model.links :] *= np.diff(model.first_line)
    depths = len(multipliers) * orders * model.dearest_depth
    return float(steps * ROUNDING * (2 * magnitudes.sum() + domain.rewards + depths))
