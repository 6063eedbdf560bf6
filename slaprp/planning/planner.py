"""Hold out the latest orders, fit a plan to the rest, and measure it beside the alternatives."""

import math
from collections.abc import Callable, Iterable
from dataclasses import replace
from itertools import chain

import numpy as np

from slaprp.bins import Stock
from slaprp.core.clock import Clock
from slaprp.errors import InputError, number, whole_number
from slaprp.instance import Instance, checked_orders
from slaprp.layout import AnyLayout
from slaprp.planning.budget import EFFORT_PER_SECOND, Budget, Reporter
from slaprp.planning.carts.changeover import CartChangeover
from slaprp.planning.carts.figures import with_batched_figures
from slaprp.planning.carts.fitting import CartFitting
from slaprp.planning.carts.waves import read_waves
from slaprp.planning.changeover import Changeover
from slaprp.planning.copies import Copies, OrderPicks
from slaprp.planning.fitting import Fitting
from slaprp.planning.proposal import PLAN, RANDOM, TODAY, Candidate, Group, Proposal, Relocation
from slaprp.planning.warehouse import Bin, Placement, Warehouse, Zones
from slaprp.planning.work_list import Addresses, adding_up_to, addresses_of, crew_steps
from slaprp.result import Progress
from slaprp.routing.walks import PROOF_SECONDS, best_walks, unproved_notice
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
    today: Stock | None = None,
    fixed: Stock | None = None,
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
            A SKU in several bins has a list of them, and keeps that number of bins.
        fixed: SKUs that must be at the given locations. A SKU may move its other bins.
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
    listed = checked_orders(orders)
    copies = Copies(today, fixed, chain.from_iterable(listed))
    warehouse = Warehouse(layout, bins, zones, copies)
    homes = warehouse.sections(copies.stock)
    instance = _instance(warehouse, listed, homes)
    skus = list(dict.fromkeys(chain(homes, instance.skus, warehouse.fixed)))  # with all copies
    current = copies.stock if warehouse.bins else warehouse.locations(homes)  # addresses
    per_line = SECONDS_PER_LINE * (1 if today is None else SEARCH_SHARE)
    allowance = max(MIN_SECONDS, per_line * sum(map(len, instance.orders)))
    limit = math.inf if time_limit is None else number("time_limit", time_limit)
    clock, effort = Clock(allowance if time_limit is None else limit), EFFORT_PER_SECOND * allowance
    fitted_count = max(1, len(instance.orders) - round(holdout * len(instance.orders)))
    if cart is not None:
        waves, wave = read_waves(instance.orders, orders, cart, sizes, wave, copies)
        fitted_count = waves.split(holdout)
    elif sizes is not None or wave is not None:
        raise InputError("sizes and waves of orders need a cart")
    held_out = len(instance.orders) - fitted_count

    reporter = Reporter(clock, progress) if progress else None
    budget = Budget(
        clock, effort if time_limit is None else math.inf, seed, reporter, effort, limit
    )
    with clock.running():
        budget.report()
        carts = None
        if cart is not None:
            carts = CartFitting(warehouse, waves, fitted_count, policy, skus, homes, budget)
        fitting = carts or Fitting(warehouse, instance.orders[:fitted_count], policy, skus, homes)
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
        seconds, was_interrupted = clock.seconds, clock.interrupted

        placements = {PLAN: warehouse.check_plan(planned)} | baselines
        picks, candidates, held_out_lengths = OrderPicks(instance.orders, copies), {}, {}
        unproved, tours = 0, len(instance.orders)
        for name, placement in placements.items():
            budget.report()
            located = picks.at(warehouse.location_indices(placement))
            _, lengths, not_proved, _ = best_walks(
                fitting.router, located, PROOF_SECONDS * (not was_interrupted)
            )
            addresses = planned
            if name != PLAN:
                addresses = addresses_of(
                    warehouse, copies.matched(placement, homes), current, homes
                )
            held_out_lengths[name], unproved = (
                lengths[fitted_count:],
                max(unproved, not_proved.sum()),
            )
            walking = (
                math.fsum(lengths[:fitted_count]),
                math.fsum(lengths[fitted_count:]) if held_out else None,
            )
            candidates[name] = _candidate(
                name, warehouse, addresses, walking, None if today is None else current
            )
        if steps:
            before, after = candidates[TODAY], candidates[PLAN]
            later = (before.held_out or 0.0) - (after.held_out or 0.0)
            steps = adding_up_to(steps, before.fitted - after.fitted, later)
        proposal = Proposal(
            *(instance, policy, held_out, candidates),
            moves=_moves(instance, copies, planned, current),
            seconds=seconds,
            interrupted=was_interrupted,
            fallback=fitting.best_rule if overfitted else None,
            notices=_notices(instance, fitting, today is not None, holdout, was_interrupted),
            steps=steps,
            max_moves=max_moves,
            held_out_lengths=held_out_lengths,
            unproved=int(unproved),
            cut_short=fitting.was_cut_short and not was_interrupted,
        )
        if carts and cart:
            proposal, tours = with_batched_figures(proposal, carts, placements, cart, wave)
    notice = (unproved_notice(proposal.unproved, tours),) * (proposal.unproved > 0)
    return replace(proposal, notices=proposal.notices + notice)


def _instance(warehouse: Warehouse, orders: Iterable[Iterable[str]], homes: Placement) -> Instance:
    """The instance has each SKU once. It counts as fixed only if all its bins are."""
    copies = warehouse.copies
    fixed = {sku: at for sku, at in warehouse.fixed_sections.items() if copies.sku(sku) == sku}
    return Instance(warehouse.layout, orders, warehouse.locations(fixed), map(copies.sku, homes))


def _candidate(
    name: str,
    warehouse: Warehouse,
    addresses: Addresses,
    walking: tuple[float, float | None],
    today: Addresses | None,
) -> Candidate:
    copies, bins = warehouse.copies, warehouse.bins
    by_sku = copies.by_sku(addresses)
    located = copies.by_sku(warehouse.locations(warehouse.sections(addresses))) if bins else by_sku
    moves = None
    if today is not None:
        moves = sum(address not in by_sku[copies.sku(sku)] for sku, address in today.items())
    codes = {sku: str(listed[0]) for sku, listed in by_sku.items()} if bins else None
    first = {sku: listed[0] for sku, listed in located.items()}
    return Candidate(name, first, *walking, moves, codes, by_sku, located)


def _moves(
    instance: Instance, copies: Copies, planned: Addresses, today: Addresses
) -> tuple[Relocation, ...]:
    """Each bin that a SKU changes, by falling turnover."""
    turnover, before = instance.turnover, copies.by_sku(today)
    moves = []
    for sku, addresses in copies.by_sku(planned).items():
        sources = (source for source in before.get(sku, ()) if source not in addresses)
        for target in addresses:
            if target not in before.get(sku, ()):
                moves.append(Relocation(sku, next(sources, None), target, turnover[sku]))
    return tuple(sorted(moves, key=lambda move: (-move.orders, move.sku)))


def _notices(
    instance: Instance, fitting: Fitting, knows_today: bool, holdout: float, interrupted: bool
) -> tuple[str, ...]:
    """What a reader of the proposal should know beside its figures."""
    notices = ["The search was interrupted, so this is its best plan so far."] * interrupted
    if fitting.was_cut_short and not interrupted:
        notices.append(
            "The search was cut short by its time limit or a busy machine. With more time the plan "
            "may be better, and may compare otherwise with the rules."
        )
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
    if misplaced := [
        warehouse.copies.sku(s) for s, at in homes.items() if not warehouse.fits(s, at)
    ]:
        notices.append(
            "SKUs that are in a blocked bin or outside their zones today "
            f"({_counted_example(misplaced)}) are moved first, whatever that saves."
        )
    return tuple(notices)


def _counted_example(skus: list[str]) -> str:
    return f"{len(skus):,}, such as {skus[0]!r}"
