"""Hold out the latest orders, fit a plan to the rest, and measure it beside the alternatives."""

import math
from collections.abc import Callable, Iterable, Mapping

import numpy as np

from slaprp.core.clock import Clock
from slaprp.errors import InputError, number, whole_number
from slaprp.instance import Instance
from slaprp.layout import AnyLayout, Location
from slaprp.planning.carts.changeover import CartChangeover
from slaprp.planning.carts.figures import with_batched_figures
from slaprp.planning.carts.fitting import CartFitting
from slaprp.planning.carts.waves import read_waves
from slaprp.planning.changeover import Changeover
from slaprp.planning.fitting import EFFORT_PER_SECOND, Budget, Fitting
from slaprp.planning.proposal import PLAN, RANDOM, TODAY, Candidate, Group, Proposal, Relocation
from slaprp.planning.warehouse import Bin, Warehouse, Zones
from slaprp.planning.work_list import Addresses, addresses_of, crew_steps
from slaprp.result import Progress
from slaprp.solvers.solver import thread_count

# Without a time limit the search has a set amount of work, so that a seed repeats its plan. If that
# would overrun the allowance, as on a slow machine or a large file, it cools by the clock instead.
SECONDS_PER_LINE, MIN_SECONDS = 1.8e-4, 20.0
SEARCH_SHARE = 0.65  # of the seconds for each line, if steps must be found too; they take the rest


def plan(
    orders: Iterable[Iterable[str]],
    layout: AnyLayout,
    policy: str = "optimal",
    *,
    bins: Iterable[Bin] | None = None,
    zones: Zones | None = None,
    today: Mapping[str, Location] | None = None,
    fixed: Mapping[str, Location] | None = None,
    max_moves: int | None = None,
    cart: float | None = None,
    sizes: Iterable[float] | None = None,
    wave: int | None = None,
    holdout: float = 0.2,
    time_limit: float | None = None,
    seed: int = 0,
    threads: int = 1,
    progress: Callable[[Progress], None] | None = None,
) -> Proposal:
    """Plan a warehouse, and measure the plan beside today's and the storage rules.

    Ctrl-C ends the search with its best plan.

    Args:
        orders: The SKUs of each order, from the earliest order to the latest.
        layout: The warehouse, as aisles or as a distance matrix.
        policy: How pickers walk.
        bins: All the room that there is, instead of the layout's `capacity` at each location.
            With them, `today` and `fixed` give the codes of bins.
        zones: For each SKU that is limited to some zones, their names. A SKU that no other
            argument names is taken to be out of stock, and gets no bin.
        today: Where SKUs are stored now, also those in no order. With it the proposal has steps.
        fixed: SKUs that must be at the given locations.
        max_moves: How many steps the plan may take, and so may each storage rule. Putting away a
            SKU that `today` lacks does not count.
        cart: What a cart holds, if pickers take several orders at once. The plan is then fitted to
            their tours, and all walking is that of batched orders.
        sizes: What each order takes up of a cart; by default 1.
        wave: How many orders in a row may be batched together. By default those of one day, if
            the orders come from `read_orders` with dates, and else 100.
        holdout: The share of the latest orders that only serves to measure.
        time_limit: Seconds for the search. By default it has a set amount of work, by the number
            of order lines.
        seed: The seed of the search's random choices.
        threads: Has no effect, as annealing gains nothing from more than one.
        progress: Called a few times a second.

    Raises:
        InputError: If the SKUs do not fit their zones, with the SKUs and zones that cause it.
    """
    if not 0 <= number("holdout", holdout, 0, 1) < 1:
        raise InputError("holdout must be less than 1, so that some orders are left to fit")
    if max_moves is not None and whole_number("max_moves", max_moves, 0) >= 0 and today is None:
        raise InputError("a limit on the moves needs today's assignment")
    thread_count(threads)
    rng = np.random.default_rng(whole_number("seed", seed, least=0))
    warehouse = Warehouse(layout, bins, zones, fixed)
    homes = warehouse.sections({} if today is None else today)
    fixed = warehouse.locations(warehouse.fixed_sections)
    instance = Instance(warehouse.layout, orders, fixed, homes)
    current = dict(today or {}) if warehouse.bins else warehouse.locations(homes)  # addresses
    per_line = SECONDS_PER_LINE * (1 if today is None else SEARCH_SHARE)
    allowance = max(MIN_SECONDS, per_line * sum(map(len, instance.orders)))
    effort = EFFORT_PER_SECOND * allowance if time_limit is None else math.inf
    clock = Clock(allowance if time_limit is None else number("time_limit", time_limit))
    fitted_count = max(1, len(instance.orders) - round(holdout * len(instance.orders)))
    if cart is not None:
        waves, wave = read_waves(instance.orders, orders, cart, sizes, wave)
        fitted_count = waves.split(holdout)
    elif sizes is not None or wave is not None:
        raise InputError("sizes and waves of orders need a cart")
    held_out = len(instance.orders) - fitted_count

    budget = Budget(clock, effort, seed, progress)
    with clock.running():
        carts, skus = None, instance.skus
        if cart is not None:
            carts = CartFitting(warehouse, waves, fitted_count, policy, skus, homes, budget)
        fitting = carts or Fitting(warehouse, instance.orders[:fitted_count], policy, skus, homes)
        fitting.router.check_orders(instance.orders)
        baselines = fitting.by_rule | {RANDOM: fitting.at_random(rng)}
        # A limit on the moves leaves little room to overfit, and carts validate their own search.
        overfitted = held_out and max_moves is None and not carts and fitting.overfits(budget)
        fallback = baselines[fitting.best_rule] if overfitted else None
        steps: tuple[Group, ...] = ()
        if today is None:
            placement = fallback or fitting.by_search(budget)
            planned = addresses_of(warehouse, placement, current, homes)
        else:
            changeover = CartChangeover(carts, budget) if carts else Changeover(fitting, budget)
            if max_moves is None:
                work_list = changeover.unlimited(fallback)
            else:
                work_list, baselines = changeover.limited(max_moves, baselines)
            steps, planned = crew_steps(work_list, current, instance.orders[fitted_count:])
            baselines = {TODAY: changeover.today} | baselines
        seconds = clock.seconds

    candidates, held_out_lengths = {}, {}
    for name, placement in ({PLAN: warehouse.check_plan(planned)} | baselines).items():
        lengths = fitting.lengths(placement, instance.orders)
        addresses = planned if name == PLAN else addresses_of(warehouse, placement, current, homes)
        held_out_lengths[name] = lengths[fitted_count:]
        candidates[name] = Candidate(
            name,
            warehouse.locations(placement),
            math.fsum(lengths[:fitted_count]),
            math.fsum(lengths[fitted_count:]) if held_out else None,
            None if today is None else sum(addresses[sku] != current[sku] for sku in current),
            None if bins is None else {sku: str(code) for sku, code in addresses.items()},
        )
    proposal = Proposal(
        *(instance, policy, held_out, candidates),
        moves=_moves(instance, planned, current),
        seconds=seconds,
        interrupted=clock.interrupted,
        fallback=fitting.best_rule if overfitted else None,
        notices=_notices(instance, fitting, today is not None, holdout, clock.interrupted),
        steps=steps,
        max_moves=max_moves,
        held_out_lengths=held_out_lengths,
    )
    return with_batched_figures(proposal, carts, cart, wave) if carts and cart else proposal


def _moves(instance: Instance, planned: Addresses, today: Addresses) -> tuple[Relocation, ...]:
    """Each SKU whose address changes, by falling turnover."""
    turnover = instance.turnover
    return tuple(
        Relocation(sku, today.get(sku), planned[sku], turnover[sku])
        for sku in sorted(planned, key=lambda sku: (-turnover[sku], sku))
        if planned[sku] != today.get(sku)
    )


def _notices(
    instance: Instance, fitting: Fitting, knows_today: bool, holdout: float, interrupted: bool
) -> tuple[str, ...]:
    """What a reader of the proposal should know beside its figures."""
    notices = ["The search was interrupted, so this is its best plan so far."] * interrupted
    if holdout and len(fitting.orders) == len(instance.orders):
        notices.append("There are too few orders to hold any out.")
    warehouse, homes = fitting.warehouse, fitting.homes
    if unseen := instance.turnover.keys() - fitting.turnover.keys() - warehouse.fixed.keys():
        count = len(unseen)
        notices.append(f"SKUs seen only in held-out orders ({count:,}) count as never ordered.")
    if knows_today and (new := [sku for sku in instance.skus if sku not in homes]):
        notices.append(
            f"SKUs that today's assignment lacks ({_counted_example(new)}) are measured "
            "in its best free slots, and placing them does not count as a move."
        )
    if misplaced := [sku for sku, home in homes.items() if not warehouse.fits(sku, home)]:
        notices.append(
            "SKUs that are in a blocked bin or outside their zones today "
            f"({_counted_example(misplaced)}) are moved first, whatever that saves."
        )
    return tuple(notices)


def _counted_example(skus: list[str]) -> str:
    return f"{len(skus):,}, such as {skus[0]!r}"
