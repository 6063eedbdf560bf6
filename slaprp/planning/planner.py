"""Plan a warehouse: fit a plan, test it on later orders, and measure it beside the alternatives."""

from collections.abc import Callable, Iterable, Mapping

from slaprp.bins import Article, Bin, Stock
from slaprp.errors import InputError, number, whole_number
from slaprp.instance import Instance
from slaprp.layout import AnyLayout
from slaprp.planning.bin_types import Zones
from slaprp.planning.carts.waves import read_waves
from slaprp.planning.copies import Copies
from slaprp.planning.effort import search_budget
from slaprp.planning.history import History
from slaprp.planning.proposal import Proposal
from slaprp.planning.proposing import Proposing
from slaprp.planning.rates import Rates
from slaprp.planning.request import Request
from slaprp.planning.side_work import side_work
from slaprp.planning.warehouse import Placement, Warehouse
from slaprp.result import Progress
from slaprp.solvers.solver import thread_count

MAX_CREWS = 100


def plan(
    orders: Iterable[Iterable[str]],
    layout: AnyLayout,
    policy: str = "optimal",
    *,
    bins: Iterable[Bin] | None = None,
    zones: Zones | None = None,
    today: Stock | None = None,
    fixed: Stock | None = None,
    articles: Mapping[str, Article] | None = None,
    rates: Rates | None = None,
    max_moves: int | None = None,
    payback_days: float | None = None,
    crews: int | None = None,
    cart: float | None = None,
    sizes: Iterable[float] | None = None,
    wave: int | None = None,
    holdout: float | None = 0.2,
    time_limit: float | None = None,
    seed: int = 0,
    threads: int = 1,
    progress: Callable[[Progress], None] | None = None,
) -> Proposal:
    """Plan a warehouse, and measure the plan beside today's and the storage rules.

    Ctrl-C ends the search with its best plan.

    Args:
        orders: The SKUs of each order, from the earliest order to the latest. Those from
            `read_orders` bring their dates and quantities. An order may also map SKUs to units.
        layout: The warehouse, as aisles or as a distance matrix.
        policy: How pickers walk.
        bins: All the room that there is, instead of the layout's `capacity` at each location.
            With them, `today` and `fixed` give the codes of bins.
        zones: For each SKU that is limited to some zones, their names. A SKU that no other
            argument names is taken to be out of stock, and gets no bin.
        today: Where SKUs are stored now, also those in no order. With it the proposal has steps.
            A SKU in several bins has a list of them, and keeps that number of bins.
        fixed: SKUs that must be at the given locations. A SKU may move its other bins.
        articles: The `Article` of each SKU. A SKU goes only into a bin that holds one unit of it,
            and with a walking speed its refills are part of the cost.
        rates: The walking speed, the time of a pick on each level, and the like.
        max_moves: How many steps the plan may take, and so may each storage rule. Putting away a
            SKU that `today` lacks does not count.
        payback_days: Keeps only the moves whose expected saving repays their work within this many
            days of the calendar. It holds for the storage rules too.
        crews: Among how many crews the steps are divided.
        cart: What a cart holds, if pickers take several orders at once. The plan is then fitted to
            their tours, and all walking is that of batched orders.
        sizes: What each order takes up of a cart; by default 1.
        wave: How many orders in a row may be batched together. By default those of one day, if
            the orders come from `read_orders` with dates, and else 100.
        holdout: The share of the latest orders that only serves to measure. With 0 the plan is for
            exactly these orders. With `None`, as in the command, it is for the coming month: all
            orders are fitted, and backtests give the expected saving.
        time_limit: Seconds for the search and the backtests. By default they have a set amount of
            work, by the number of order lines.
        seed: The seed of the search's random choices.
        threads: With more than one, backtests and measuring go on beside the search. 0 is one for
            each core. Without a time limit, the plan does not depend on it.
        progress: Called a few times a second.

    Raises:
        InputError: If the SKUs do not fit their zones or bins, with the SKUs that cause it.
    """
    if holdout is not None and not 0 <= number("holdout", holdout, 0, 1) < 1:
        raise InputError("holdout must be less than 1, so that some orders are left to fit")
    if max_moves is not None and whole_number("max_moves", max_moves, 0) >= 0 and today is None:
        raise InputError("a limit on the moves needs today's assignment")
    if crews is not None and whole_number("crews", crews, 1, MAX_CREWS) and today is None:
        raise InputError("crews need today's assignment, without which there are no steps")
    threads, seed = thread_count(threads), whole_number("seed", seed, least=0)
    time_limit = None if time_limit is None else number("time_limit", time_limit)
    history = History.of(orders, rates if isinstance(rates, Rates) else None)
    copies = Copies(today, fixed, history.names)
    warehouse = Warehouse(layout, bins, zones, copies, articles, rates)
    warehouse.rates = history.completing(warehouse.rates)
    if payback_days is not None:
        _check_payback(payback_days, warehouse.rates, today is not None)
    history = history.with_units(orders) if warehouse.counts_refills else history
    homes, waves = warehouse.sections(copies.stock), None
    instance = _instance(warehouse, history, homes)
    fitted = max(1, len(history) - round((holdout or 0) * len(history)))
    if cart is not None:
        waves, wave = read_waves(history, orders, cart, sizes, wave, copies)
        fitted = waves.split(holdout or 0)
    elif sizes is not None or wave is not None:
        raise InputError("sizes and waves of orders need a cart")
    limits = None if today is None else homes, max_moves, payback_days
    request = Request(warehouse, policy, history, waves, holdout, fitted, *limits)
    budget = search_budget(request, time_limit, seed, progress)._replace(threads=threads)
    with budget.clock.running(), side_work(budget) as side:
        budget.report()
        return Proposing(request, budget, side).propose(instance, crews, cart, wave)


def _check_payback(days: float, rates: Rates, knows_today: bool) -> None:
    number("payback_days", days, 0.01, 1e6)
    needed = {
        "today's assignment": knows_today,
        "the walking speed": rates.walking_speed,
        "the minutes of a move": rates.minutes_per_move,
        "the orders a day, or orders with dates": rates.orders_per_day,
    }
    if missing := [what for what, is_known in needed.items() if not is_known]:
        raise InputError(f"a time to pay back needs {' and '.join(missing)}")


def _instance(warehouse: Warehouse, history: History, homes: Placement) -> Instance:
    """The instance has each SKU once. It counts as fixed only if all its bins are."""
    copies = warehouse.copies
    fixed = {sku: at for sku, at in warehouse.fixed_sections.items() if copies.sku(sku) == sku}
    return Instance(
        warehouse.layout, history.orders, warehouse.locations(fixed), map(copies.sku, homes)
    )
